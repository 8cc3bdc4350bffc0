// Package handout lays out working for people to read, as text, Markdown or LaTeX:
// headings, sentences, and blocks of lines that break only between their parts.
package handout

import (
	"bufio"
	"io"
	"strings"

	"github.com/cykit/cykit/internal/escape"
)

// A Format is a way to write a handout.
type Format uint8

// The formats.
const (
	Text Format = iota
	Markdown
	LaTeX // a part of a document, which needs no package
)

// Widths of text, in cells of a terminal.
const (
	lineWidth = 80
	// noteColumn is the widest line that still has its note beside it.
	noteColumn = 40
	noteGap    = 4
	indent     = 4
)

// A Handout is a document that is being written. Its first error is kept for [Handout.Close].
type Handout struct {
	format  Format
	w       io.Writer
	out     *bufio.Writer
	held    strings.Builder // LaTeX, until it is known what must come before it
	started bool
	outline *Outline // if not nil, it takes the parts in place of their text
}

// New starts a handout on w.
func New(w io.Writer, format Format) *Handout {
	h := &Handout{format: format, w: w}
	switch format {
	case LaTeX:
		w = &h.held
	case Text:
		h.outline, _ = w.(*Outline)
	}
	h.out = bufio.NewWriter(w)
	return h
}

// Close writes out what is left.
func (h *Handout) Close() error {
	if err := h.out.Flush(); err != nil || h.format != LaTeX {
		return err
	}
	_, err := io.WriteString(h.w, escape.LaTeXPreamble(h.held.String())+h.held.String())
	return err
}

func (h *Handout) put(text string) {
	_, _ = h.out.WriteString(text)
	h.started = true
}

// Pick returns the spelling of something for the handout's format.
func (h *Handout) Pick(plain, latex string) string {
	if h.format == LaTeX {
		return latex
	}
	return plain
}

// words escapes a text that stands outside a block.
func (h *Handout) words(text string) string {
	switch h.format {
	case Markdown:
		return escape.Markdown(text)
	case LaTeX:
		return strings.ReplaceAll(escape.LaTeX(text), escape.LaTeXBlank, " ")
	}
	return escape.Terminal(text)
}

// Heading begins a section.
func (h *Handout) Heading(text string) {
	switch {
	case h.outline != nil:
		h.outline.add(Part{Kind: HeadingPart, Text: h.words(text)})
	case h.format == Markdown:
		h.put("## " + h.words(text) + "\n\n")
	case h.format == LaTeX:
		h.put("\n\\subsection*{" + h.words(text) + "}\n")
	default:
		h.Paragraph(text)
	}
}

// Paragraph writes a text that stands by itself. As text it stays on one line, for scripts to match.
func (h *Handout) Paragraph(text string) {
	switch {
	case h.outline != nil:
		h.outline.add(Part{Kind: ParagraphPart, Text: h.words(text)})
	case h.format == Markdown:
		h.put(h.words(text) + "\n\n")
	case h.format == LaTeX:
		h.latexParagraph(h.words(text))
	case h.started:
		h.put("\n" + h.words(text) + "\n")
	default:
		h.put(h.words(text) + "\n")
	}
}

// Label introduces a block. Its text is the program's own, or comes from a [Speller].
func (h *Handout) Label(text string) {
	switch {
	case h.outline != nil:
		h.outline.add(Part{Kind: LabelPart, Text: text})
	case h.format == Markdown:
		h.put(text + "\n\n")
	case h.format == LaTeX:
		h.put(LaTeXOpen + `\smallskip\noindent\hangindent=4em ` + text + "\\par\\nopagebreak}\n")
	default:
		h.put("  " + text + "\n")
	}
}

// A Line of a block is in the handout's format already, as a [Speller] gives it.
type Line struct {
	// Parts have blanks between them, at which a long line goes on below. A part is cut
	// only in LaTeX, and only if it is wider than the page.
	Parts []string
	// Hang is how far to the right, in text, the line goes on.
	Hang int
	// Note, if not empty, comments on the line.
	Note string
}

// List returns the line that has a label, if that is not empty, and some items with commas between them.
func List(label string, items []string) Line {
	line := Line{Hang: indent}
	for i, item := range items {
		if i < len(items)-1 {
			item += ","
		}
		line.Parts = append(line.Parts, item)
	}
	if label != "" {
		line.Parts = append([]string{label}, line.Parts...)
	}
	return line
}

// Block writes some lines. Markdown has them in a code block, which none can end, since no
// line begins with a terminal.
func (h *Handout) Block(lines ...Line) {
	switch {
	case h.outline != nil:
		h.outline.addBlock(lines)
	case h.format == Markdown:
		h.put("```\n")
		h.textLines(lines, "")
		h.put("```\n\n")
	case h.format == LaTeX:
		h.latexLines(lines)
	default:
		h.textLines(lines, strings.Repeat(" ", indent))
	}
}

// Verbatim is [Handout.Block] without an indent, for a text that write makes. It is not for LaTeX.
func (h *Handout) Verbatim(write func(io.Writer) error) error {
	if h.outline != nil {
		return write(h.outline)
	}
	if h.format == Markdown {
		h.put("```\n")
		defer h.put("```\n")
	}
	return write(h.out)
}

func (h *Handout) textLines(lines []Line, margin string) {
	column := 0 // of the notes
	for _, line := range lines {
		if width := line.width(); line.Note != "" && width <= noteColumn {
			column = max(column, width)
		}
	}
	for _, line := range lines {
		h.put(margin)
		h.wrap(line, margin)
		switch width := line.width(); {
		case line.Note == "":
		case width <= column:
			h.put(strings.Repeat(" ", column-width+noteGap) + line.Note)
		default:
			h.put("\n" + margin + strings.Repeat(" ", column+noteGap) + line.Note)
		}
		h.put("\n")
	}
}

func (l Line) width() int {
	width := len(l.Parts) - 1
	for _, part := range l.Parts {
		width += escape.Width(part)
	}
	return width
}

func (h *Handout) wrap(line Line, margin string) {
	used := len(margin)
	for i, part := range line.Parts {
		width := escape.Width(part)
		switch {
		case i == 0:
		case used+1+width > lineWidth:
			used = len(margin) + line.Hang
			h.put("\n" + strings.Repeat(" ", used))
		default:
			used++
			h.put(" ")
		}
		h.put(part)
		used += width
	}
}
