package answer

import (
	"fmt"
	"io"
	"strings"

	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/svg"
)

// A Format is one in which a result is saved. The page makes a PNG of the SVG.
type Format string

// A writer writes a result in one format.
type writer func(io.Writer) error

// writers has those of a result. Without one for SVG, its picture is that of its text.
type writers struct{ text, svg, latex writer }

func (w writers) save(format Format) (string, error) {
	switch {
	case w.latex == nil:
		return "", fmt.Errorf("there is nothing to save as %s", format)
	case format == "latex":
		return w.latex.capture()
	case format != "svg":
		return "", unknown("format", format)
	case w.svg != nil:
		return w.svg.capture()
	}
	text, err := w.text.capture()
	if err != nil {
		return "", err
	}
	return pictureOfText(text), nil
}

// asHandout returns the writers of a result that the library has no format for.
func asHandout(fill func(*handout.Handout)) writers {
	in := func(format handout.Format) writer {
		return func(w io.Writer) error {
			h := handout.New(w, format)
			fill(h)
			return h.Close()
		}
	}
	return writers{text: in(handout.Text), latex: in(handout.LaTeX)}
}

func (write writer) capture() (string, error) {
	var out boundedText
	err := write(&out)
	return out.text.String(), err
}

// A boundedText refuses to grow past maxOutput.
type boundedText struct{ text strings.Builder }

func (b *boundedText) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > maxOutput {
		return 0, errTooLarge
	}
	return b.text.Write(p)
}

func pictureOfText(text string) string {
	const lineHeight = 20
	var body strings.Builder
	columns, y := 0, svg.Margin
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		body.WriteString(svg.Text(svg.Margin, y+lineHeight/2, svg.Plain+` text-anchor="start"`, escape.XML(line)))
		columns = max(columns, escape.Width(line))
		y += lineHeight
	}
	// Fonts are a little wider than CharWidth, which adds up along a line.
	width := columns*svg.CharWidth + columns/8 + 2*svg.Margin
	return svg.Begin(width, y+svg.Margin) + body.String() + svg.End
}
