package testkit

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
)

var plainField = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[;|\n]|[^\s;|]+`)

// Grammar reads a fixed notation that depends on no reader:
//
//	S -> "a" S "b" | ; S -> T
//
// A semicolon or a line end follows a rule, blanks part the symbols, terminals
// are Go strings, and the first head is the start symbol.
func Grammar(t testing.TB, text string) *grammar.Grammar {
	t.Helper()
	var b grammar.Builder
	for fields := plainField.FindAllString(text+"\n", -1); len(fields) > 0; fields = fields[1:] {
		if fields[0] == ";" || fields[0] == "\n" {
			continue
		}
		require.Equal(t, "->", fields[1], "after the head %s", fields[0])
		head := b.Nonterminal(fields[0])
		var body []grammar.Symbol
		for fields = fields[2:]; fields[0] != ";" && fields[0] != "\n"; fields = fields[1:] {
			if fields[0] == "|" {
				b.Rule(head, body...)
				body = nil
			} else if literal, err := strconv.Unquote(fields[0]); err == nil {
				body = append(body, b.Literal(literal).Symbol())
			} else {
				body = append(body, b.Nonterminal(fields[0]).Symbol())
			}
		}
		b.Rule(head, body...)
	}
	return b.Grammar(0)
}

// Format writes g for a test's message, in the notation that [Grammar] reads.
func Format(g *grammar.Grammar) string {
	var b strings.Builder
	fmt.Fprintf(&b, "(start %s)\n", g.Name(g.Start.Symbol()))
	for _, r := range g.Rules {
		b.WriteString(g.Name(r.Head.Symbol()) + " ->")
		for _, s := range r.Body {
			if s.IsTerminal() {
				fmt.Fprintf(&b, " %q", g.Name(s))
			} else {
				b.WriteString(" " + g.Name(s))
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}

// A Shape bounds a random grammar. A field that is zero is drawn at random,
// and small.
type Shape struct {
	Nonterminals int
	Terminals    int // at most 26
	Rules        int // about so many
	MaxBody      int
	NoEmpty      bool // no empty rules
}

// RandomGrammar draws a grammar over the terminals a, b, c... It often has
// empty rules, cycles and useless symbols, and sometimes an empty language.
func RandomGrammar(rng *rand.Rand, shape Shape) *grammar.Grammar {
	nonterminals := cmp.Or(shape.Nonterminals, 1+rng.IntN(5))
	terminals := cmp.Or(shape.Terminals, 1+rng.IntN(3))
	rules := cmp.Or(shape.Rules, nonterminals+1+rng.IntN(2*nonterminals+1))
	maxBody := cmp.Or(shape.MaxBody, 2+rng.IntN(3))
	terminalShare := 0.25 + 0.4*rng.Float64()

	var b grammar.Builder
	for n := range nonterminals {
		b.Nonterminal("N" + strconv.Itoa(n))
	}
	for t := range terminals {
		b.Literal(string(rune('a' + t)))
	}
	for r := range rules {
		head := r
		if r >= nonterminals || r > 0 && rng.IntN(10) == 0 {
			head = rng.IntN(nonterminals)
		}
		body := make([]grammar.Symbol, 1+rng.IntN(maxBody))
		if !shape.NoEmpty && rng.IntN(8) == 0 {
			body = nil
		}
		for i := range body {
			body[i] = grammar.Nonterminal(rng.IntN(nonterminals)).Symbol()
			if rng.Float64() < terminalShare {
				body[i] = grammar.Terminal(rng.IntN(terminals)).Symbol()
			}
		}
		b.Rule(grammar.Nonterminal(head), body...)
	}
	return b.Grammar(0)
}
