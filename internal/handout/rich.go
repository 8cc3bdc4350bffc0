package handout

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/internal/escape"
)

// Rich is text in several fonts, without line ends. It is not yet in any format.
type Rich []Span

// A Span is text in one font. The text is not yet escaped.
type Span struct {
	Text string
	Role Role
}

// A Role says what a span is, which decides its font.
type Role uint8

// The roles.
const (
	Sign     Role = iota // prose, punctuation, or ε
	Terminal             // what an automaton reads
	Name                 // a nonterminal or a stack symbol, which may have a subscript
	State                // likewise, but q0 has a subscript too, and a number is upright
)

// Plain returns prose.
func Plain(text string) Rich { return Rich{{text, Sign}} }

// Typed returns terminals.
func Typed(text string) Rich { return Rich{{text, Terminal}} }

// Richf is fmt.Sprintf for rich text, with %s as its only verb.
func Richf(format string, texts ...Rich) Rich {
	var result Rich
	for i, prose := range strings.Split(format, "%s") {
		if i > 0 {
			result = append(result, texts[i-1]...)
		}
		result = append(result, Span{prose, Sign})
	}
	return result
}

// JoinRich puts a separator between texts.
func JoinRich(texts []Rich, separator string) Rich {
	var result Rich
	for i, text := range texts {
		if i > 0 {
			result = append(result, Span{separator, Sign})
		}
		result = append(result, text...)
	}
	return result
}

// String returns r as it is safe to show on a terminal.
func (r Rich) String() string {
	var b strings.Builder
	for _, span := range r {
		b.WriteString(escape.Terminal(span.Text))
	}
	return b.String()
}

var numbered = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\pL)([0-9]+)$`) })

// Typeset returns s as the typeset formats take it, which know no [State].
func (s Span) Typeset() Span {
	switch {
	case s.Role != State:
		return s
	case strings.Trim(s.Text, "0123456789") == "":
		return Span{s.Text, Sign}
	}
	return Span{numbered().ReplaceAllString(s.Text, "${1}_$2"), Name}
}

// LaTeX returns r for LaTeX's text mode. It may need [escape.LaTeXPreamble].
func (r Rich) LaTeX() string {
	var b strings.Builder
	for _, span := range r {
		span = span.Typeset()
		switch span.Role {
		case Terminal:
			b.WriteString(`\texttt{` + escape.LaTeX(span.Text) + "}")
		case Name:
			b.WriteString(escape.LaTeXNonterminal(span.Text))
		default:
			b.WriteString(readable.Replace(escape.LaTeX(span.Text)))
		}
	}
	return b.String()
}

// readable undoes the escapes that prose can do without, for those who edit the result.
var readable = strings.NewReplacer(escape.LaTeXBlank, " ", "{,}", ",", "{=}", "=")

// LaTeXWidth returns a bound on how wide r is printed, in points of LaTeX's own 10-point fonts.
func (r Rich) LaTeXWidth() int {
	points := 0.0
	for _, span := range r {
		span = span.Typeset()
		parts, lowered := escape.Subscript(span.Text)
		if lowered && span.Role == Name {
			span.Text = parts.Letter + parts.Index + parts.Primes
		}
		for _, c := range escape.Terminal(span.Text) {
			points += charWidth(c, span.Role)
		}
		if span.Role == Name {
			points += 2 // the italic correction
		}
		if span.Role == Name && (strings.Contains(span.Text, " ") || span.Text == epsilon) {
			points += 10 // the angle brackets
		}
	}
	return int(math.Ceil(points))
}

func charWidth(c rune, role Role) float64 {
	switch {
	case c == 'ε':
		return 5
	case strings.ContainsRune("⟶⟵⟷⟹⟸⟺", c):
		return 19
	case c >= utf8.RuneSelf:
		return float64(escape.LaTeXWidth(string(c))) + 3
	case role == Terminal && !strings.ContainsRune("<>_", c):
		return 5.25
	case strings.ContainsRune("MW", c):
		return 10.3
	case unicode.IsUpper(c) || strings.ContainsRune("mw+=<>%#&@$_", c):
		return 8.4
	case strings.ContainsRune(" ,.:;il", c):
		return 3.6
	}
	return 5.7
}

// breakable is [Rich.LaTeX], but lets TeX end a line within a stretch of terminals or a name
// that has no blank and is wider than so many points. Its own lines are short, as TeX needs.
func (r Rich) breakable(points int) string {
	const pieceLength = 2
	var b strings.Builder
	for _, span := range r {
		if span.Role == Sign || (Rich{span}).LaTeXWidth() <= points {
			b.WriteString(Rich{span}.LaTeX())
			continue
		}
		piece := func(text string) Rich { return Rich{{text, span.Typeset().Role}} }
		for field := range strings.SplitAfterSeq(escape.Terminal(span.Text), " ") {
			length := max(1, len(field))
			if piece(field).LaTeXWidth() > points {
				length = pieceLength
			}
			for part := range slices.Chunk([]rune(field), length) {
				b.WriteString(piece(string(part)).LaTeX() + escape.LaTeXBreak + "%\n")
			}
		}
	}
	return b.String()
}

// Prose writes some sentences as a paragraph. Unlike [Handout.Paragraph], it has fonts and wraps its text.
func (h *Handout) Prose(sentences ...Rich) {
	text := JoinRich(sentences, " ")
	switch {
	case h.format == Markdown, h.outline != nil:
		h.Paragraph(text.String())
	case h.format == LaTeX:
		h.latexParagraph(text.breakable(cellWidth))
	default:
		if h.started {
			h.put("\n")
		}
		h.wrap(Line{Parts: strings.Split(text.String(), " ")}, "")
		h.put("\n")
	}
}

// Detail writes a block of one line.
func (h *Handout) Detail(text Rich) {
	parts := strings.Split(text.String(), " ")
	if h.format == LaTeX {
		parts = []string{text.breakable(cellWidth)}
	}
	h.Block(Line{Parts: parts, Hang: indent})
}
