package summary

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// A tabular cannot be broken, so it is written only if it surely fits: in so many rows, and in the
// width of a page less the room around its three columns.
const (
	latexTableRows  = 30
	latexTableWidth = escape.LaTeXPageWidth - 30
	latexItemGap    = 7 // points for a comma and a blank
)

// latexSigns are those of a table. Quotes keep a terminal apart from them.
var latexSigns = []string{endOfInput, "ε", "∅", ",", "{", "}"}

// A latexSet is the members of a set as LaTeX, and about how many points they take.
type latexSet struct {
	members []string
	points  int
}

func (s *latexSet) add(member string, points int) {
	s.members, s.points = append(s.members, member), s.points+points+latexItemGap
}

func (s *latexSet) join(separator string) string {
	if len(s.members) == 0 {
		return `$\emptyset$`
	}
	const perParagraph = 5000 // TeX holds a whole one in its memory
	var paragraphs []string
	for part := range slices.Chunk(s.members, perParagraph) {
		paragraphs = append(paragraphs, strings.Join(part, separator))
	}
	return `$\{$` + strings.Join(paragraphs, ",\\par\\noindent\\hangindent=2em\\hangafter=0\n  ") + `$\}$`
}

type latexWriter struct {
	*Summary
	look      *grammar.Lookahead
	nullable  []bool
	terminals []string
	widths    []int // by terminal, in points
}

// WriteLaTeX writes the FIRST and FOLLOW sets as a part of a document, which needs no package: a
// table if that fits on a page, and otherwise a paragraph for each set. The error is the context's,
// that of w or a [*grammar.LimitError].
func (s *Summary) WriteLaTeX(ctx context.Context, w io.Writer) error {
	return s.write(w, func(out *bufio.Writer) error { return s.writeLaTeX(ctx, out) })
}

func (s *Summary) writeLaTeX(ctx context.Context, out *bufio.Writer) error {
	look, err := s.grammar.Lookahead(ctx)
	if err != nil {
		return err
	}
	w := latexWriter{Summary: s, look: look, nullable: s.grammar.Nullable()}
	for t, info := range s.grammar.Terminals {
		name := info.Name()
		if slices.Contains(latexSigns, name) || info.IgnoreCase {
			name = s.grammar.FormatSymbol(grammar.Terminal(t).Symbol())
		}
		w.terminals = append(w.terminals, escape.LaTeXTerminal(name))
		w.widths = append(w.widths, escape.LaTeXWidth(name))
	}
	put(out, escape.LaTeXPreamble(strings.Join(w.terminals, "")+escape.LaTeX(strings.Join(s.Nonterminals, ""))))
	if w.fitsTable() {
		w.writeTable(out)
		return nil
	}
	return w.writeParagraphs(ctx, out)
}

func (w *latexWriter) sets(sym symbol) (first, follow latexSet) {
	for _, t := range sym.union(w.look.First) {
		first.add(w.terminals[t], w.widths[t])
	}
	if sym.has(w.nullable) {
		first.add(`$\varepsilon$`, escape.LaTeXWidth("e"))
	}
	for _, t := range sym.union(w.look.Follow) {
		follow.add(w.terminals[t], w.widths[t])
	}
	if slices.ContainsFunc(sym.members, w.look.CanEnd) {
		follow.add(`\$`, escape.LaTeXWidth(endOfInput))
	}
	return first, follow
}

func (w *latexWriter) fitsTable() bool {
	if len(w.symbols) > latexTableRows {
		return false
	}
	names, firsts, follows := 0, escape.LaTeXWidth("FIRST"), escape.LaTeXWidth("FOLLOW")
	for _, sym := range w.symbols {
		first, follow := w.sets(sym)
		names = max(names, escape.LaTeXWidth(sym.name))
		firsts, follows = max(firsts, first.points), max(follows, follow.points)
	}
	return names+firsts+follows <= latexTableWidth
}

func (w *latexWriter) writeTable(out *bufio.Writer) {
	put(out, "\\begin{center}\\begin{tabular}{l|l|l}\n & FIRST & FOLLOW \\\\ \\hline\n")
	for _, sym := range w.symbols {
		first, follow := w.sets(sym)
		put(out, escape.LaTeXNonterminal(sym.name)+" & "+first.join(", ")+" & "+follow.join(", ")+" \\\\\n")
	}
	put(out, "\\end{tabular}\\end{center}\n")
}

// writeParagraphs gives each member a line of the source, since TeX reads lines of a limited length.
func (w *latexWriter) writeParagraphs(ctx context.Context, out *bufio.Writer) error {
	const begin, separator = `\noindent\hangindent=2em `, ",\n  "
	put(out, "\\par\\medskip{\\raggedright\n")
	for _, sym := range w.symbols {
		first, follow := w.sets(sym)
		name := "(" + escape.LaTeXNonterminal(sym.name) + ") $=$ "
		put(out, begin+"FIRST"+name+first.join(separator)+"\\par\n")
		_, err := out.WriteString(begin + "FOLLOW" + name + follow.join(separator) + "\\par\\smallskip\n")
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	put(out, "}\\medskip\n")
	return nil
}
