package steps

import (
	"bufio"
	"fmt"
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
		fmt.Fprint(t.out, "\n")
	}
	t.begun = true
	fmt.Fprint(t.out, escape.Terminal(text)+"\n")
}

func (t *textStyle) sentence(text string) { fmt.Fprint(t.out, "  "+text+"\n") }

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
	fmt.Fprint(m.out, "## "+escape.Markdown(text)+"\n\n")
}

func (m *markdownStyle) sentence(text string) { fmt.Fprint(m.out, text+"\n\n") }

func (m *markdownStyle) set(name string, g *grammar.Grammar, rounds [][]cnf.Member) {
	fmt.Fprint(m.out, capital(name)+":\n\n```\n")
	plain("").writeSet(m.out, g, rounds)
	fmt.Fprint(m.out, "```\n\n")
}

func (m *markdownStyle) rules(caption string, list ruleList) {
	if caption != "" {
		m.sentence(caption + ":")
	}
	fmt.Fprint(m.out, "```\n")
	plain("").writeRules(m.out, list)
	fmt.Fprint(m.out, "```\n\n")
}

func (m *markdownStyle) result(g *grammar.Grammar) error {
	fmt.Fprint(m.out, "```\n")
	err := notation.Write(m.out, g, notation.CFG)
	fmt.Fprint(m.out, "```\n")
	return err
}
