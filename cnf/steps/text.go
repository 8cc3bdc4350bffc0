package steps

import (
	"bufio"
	"strings"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/escape"
)

// plain spells as the cfg notation does.
func plain(indent string) spelling {
	return spelling{
		symbol: (*grammar.Grammar).FormatSymbol,
		begin:  indent, arrow: " ->", blank: " ", bar: " |", empty: "ε", comma: ", ", end: "\n",
	}
}

// capital is for the names of sets, which are ASCII.
func capital(name string) string {
	first := min(1, len(name))
	return strings.ToUpper(name[:first]) + name[first:]
}

type textStyle struct {
	out   *bufio.Writer
	begun bool
}

func (t *textStyle) heading(text string) {
	if t.begun {
		t.out.WriteString("\n")
	}
	t.begun = true
	t.out.WriteString(escape.Terminal(text) + "\n")
}

func (t *textStyle) sentence(text string) { t.out.WriteString("  " + text + "\n") }

func (t *textStyle) set(name string, g *grammar.Grammar, rounds [][]cnf.Member) {
	t.sentence(capital(name) + ":")
	plain("    ").writeSet(t.out, g, rounds)
}

func (t *textStyle) rules(caption string, list ruleList) {
	if caption != "" {
		t.sentence(caption + ":")
	}
	plain("    ").writeRules(t.out, list)
}

func (t *textStyle) result(g *grammar.Grammar) error { return notation.Write(t.out, g, notation.CFG) }

// markdownStyle puts users' text in code blocks. No line of the cfg notation
// begins with a backtick, so none can end one.
type markdownStyle struct{ out *bufio.Writer }

func (m *markdownStyle) heading(text string) {
	m.out.WriteString("## " + escape.Markdown(text) + "\n\n")
}

func (m *markdownStyle) sentence(text string) { m.out.WriteString(text + "\n\n") }

func (m *markdownStyle) set(name string, g *grammar.Grammar, rounds [][]cnf.Member) {
	m.out.WriteString(capital(name) + ":\n\n```\n")
	plain("").writeSet(m.out, g, rounds)
	m.out.WriteString("```\n\n")
}

func (m *markdownStyle) rules(caption string, list ruleList) {
	if caption != "" {
		m.sentence(caption + ":")
	}
	m.out.WriteString("```\n")
	plain("").writeRules(m.out, list)
	m.out.WriteString("```\n\n")
}

func (m *markdownStyle) result(g *grammar.Grammar) error {
	m.out.WriteString("```\n")
	err := notation.Write(m.out, g, notation.CFG)
	m.out.WriteString("```\n")
	return err
}
