package steps

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// latexStyle makes a paragraph of each head's rules, so that they break over
// lines and pages. Each body is on its own line, since TeX reads lines of a
// limited length.
type latexStyle struct{ out *bufio.Writer }

var latexSpelling = spelling{
	symbol: latexSymbol,
	begin:  `\noindent\hangindent=4em\quad `, arrow: `~$\to$`, blank: " ", fold: "\n  ", bar: "\n  $\\mid$", empty: `$\varepsilon$`,
	comma: ",\n  ", end: "\\par\n",
}

// latexText escapes text, and writes each of its blanks as blank.
func latexText(text, blank string) string {
	words := strings.Split(text, " ")
	for i, word := range words {
		words[i] = escape.LaTeX(word)
	}
	return strings.Join(words, blank)
}

func latexSymbol(g *grammar.Grammar, s grammar.Symbol) string {
	if s.IsTerminal() {
		return `\texttt{` + latexText(g.Name(s), `\textvisiblespace{}`) + `}`
	}
	if strings.Contains(g.Name(s), " ") {
		return `$\langle$\textit{` + escape.LaTeX(g.Name(s)) + `}$\rangle$`
	}
	name := strings.TrimRight(g.Name(s), "'")
	marks := g.Name(s)[len(name):]
	if stem, index, _ := strings.Cut(name, "_"); len(stem) == 1 && index != "" && !strings.Contains(index, "/") {
		name, marks = stem, marks+`_{\mbox{\scriptsize `+escape.LaTeX(index)+`}}`
	}
	if marks != "" {
		marks = "$" + marks + "$"
	}
	return `\textit{` + escape.LaTeX(name) + `}` + marks
}

func (l *latexStyle) heading(text string) {
	fmt.Fprint(l.out, "\n\\subsection*{"+latexText(text, " ")+"}\n")
}

func (l *latexStyle) sentence(text string) {
	fmt.Fprint(l.out, `\smallskip\noindent `+latexText(text, " ")+"\\par\\nopagebreak[3]\n")
}

func (l *latexStyle) set(name string, g *grammar.Grammar, rounds [][]cnf.Member) {
	l.sentence(capital(name) + ":")
	fmt.Fprint(l.out, "{\\raggedright\n")
	latexSpelling.writeSet(l.out, g, rounds)
	fmt.Fprint(l.out, "}\n")
}

func (l *latexStyle) rules(caption string, list ruleList) {
	if caption != "" {
		l.sentence(caption + ":")
	}
	fmt.Fprint(l.out, "{\\raggedright\n")
	latexSpelling.writeRules(l.out, list)
	fmt.Fprint(l.out, "}\n")
}

func (l *latexStyle) result(g *grammar.Grammar) error {
	if len(g.Rules) == 0 {
		l.sentence("The grammar has no rules.")
	}
	l.rules("", wholeGrammar(g))
	return nil
}
