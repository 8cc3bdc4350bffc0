package summary_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/grammar/summary"
	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/testkit"
)

const expressions = `E -> E "+" T | T; T -> T "*" F | F; F -> "(" E ")" | "id"`

var parsers = []summary.Parser{summary.LL1, summary.LR0, summary.SLR1, summary.LALR1, summary.LR1}

// lowered are grammars whose tables are over helpers or kinds of tokens.
var lowered = []string{
	`S -> "a"{1,3} ("b" | [a-z] | "if"i)* "$"`,
	`S -> "a"* "b"+ ("," S)? | "{" "%" "_" "é" "字" " "`,
	`S -> [a-m] "x" | [m-z] "y"`,
	"%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | 'n';",
}

func parse(t *testing.T, text string) *grammar.Grammar {
	g, err := notation.Parse(text)
	require.NoError(t, err)
	return g
}

func tableOf(t *testing.T, g *grammar.Grammar, parser summary.Parser, latex bool) string {
	var b strings.Builder
	require.NoError(t, summary.WriteTable(t.Context(), &b, g, parser, latex))
	return b.String()
}

func TestTheDragonBooksTable(t *testing.T) {
	g := parse(t, expressions)
	assert.Contains(t, tableOf(t, g, summary.SLR1, false), `The SLR(1) table has no conflict.

state  "+"  "*"  "("  ")"  "id"  $    E  T  F
0                s4        s5         1  2  3
1      s6                        acc
2      r2   s7        r2         r2
3      r4   r4        r4         r4
4                s4        s5         8  2  3
5      r6   r6        r6         r6
6                s4        s5            9  3
7                s4        s5               10
8      s6             s11
9      r1   s7        r1         r1
10     r3   r3        r3         r3
11     r5   r5        r5         r5
`)
	assert.Contains(t, tableOf(t, g, summary.LALR1, false), `
  State 2
    E -> T •          {")", "+", $}
    T -> T • "*" F    {")", "*", "+", $}
    edges: "*" to 7
`)
	assert.Contains(t, tableOf(t, g, summary.LL1, false), `The LL(1) table has 4 cells with a conflict, marked !.

   "+"  "*"  "("     ")"  "id"    $
E            1, 2 !       1, 2 !
T            3, 4 !       3, 4 !
F            5            6
`)
}

func TestTablesAgreeWithTheClasses(t *testing.T) {
	var grammars []*grammar.Grammar
	for _, text := range append(lowered, `S -> "a" | A; A -> A "b"`, `S -> "a"; A -> "b" | "b" "c"`) {
		grammars = append(grammars, parse(t, text))
	}
	rng := rand.New(rand.NewPCG(17, 4))
	for round := range 1500 { // with useless symbols
		shape := testkit.Shape{Nonterminals: 3, Terminals: 3, Rules: 3 + round%5}
		grammars = append(grammars, testkit.RandomGrammar(rng, shape))
	}
	compared := map[bool]int{}
	for _, g := range grammars {
		s, err := summary.New(t.Context(), &notation.Result{Grammar: g})
		require.NoError(t, err)
		for i, member := range []*bool{s.Classes.LL1, s.Classes.LR0, s.Classes.SLR1, s.Classes.LALR1, s.Classes.LR1} {
			text := tableOf(t, g, parsers[i], false)
			if member != nil {
				require.Equal(t, *member, strings.Contains(text, "has no conflict.\n"), text)
				compared[*member]++
			}
		}
	}
	assert.Greater(t, compared[true]+compared[false], 7500)
	assert.Greater(t, min(compared[true], compared[false]), 1500)
}

func TestATableKeepsItsOutline(t *testing.T) {
	var outline handout.Outline
	require.NoError(t, summary.WriteTable(t.Context(), &outline, parse(t, `S -> S' "a"; S' -> ε`), summary.LR1, false))
	parts := outline.Parts()
	assert.Equal(t, "The LR(1) table has no conflict.", parts[0].Text)
	assert.Equal(t, []string{"state", `"a"`, "$", "S", "S'"}, parts[1].Rows[0])
	assert.Equal(t, "(0) S'' -> S", parts[4].Rows[0][0])
}

func TestTablesAreTypeset(t *testing.T) {
	var body strings.Builder
	for _, text := range append(lowered, expressions) {
		for _, parser := range parsers {
			body.WriteString(tableOf(t, parse(t, text), parser, true))
		}
	}
	testkit.Typeset(t, "", body.String())
}

func TestALargeTableIsRefused(t *testing.T) {
	numbered := func(format string, n int) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	for limit, text := range map[string]string{
		"500 rules":     numbered("S -> \"a%d\"\n", 501),
		"500 states":    "S ->" + strings.Repeat(` "a"`, 500),
		"20,000 cells":  numbered("S -> \"a%d\"\n", 200),
		"steps of work": numbered("S -> A%d\nA%[1]d ->"+strings.Repeat(` "a"`, 300)+"\n", 20),
	} {
		for _, parser := range parsers[1:] {
			var b strings.Builder
			err := summary.WriteTable(t.Context(), &b, parse(t, text), parser, false)
			require.ErrorAs(t, err, new(*grammar.LimitError), limit)
			require.ErrorContains(t, err, limit)
			assert.Empty(t, b.String())
		}
	}
	wide := parse(t, numbered("A%d -> \"a%[1]d\"\n", 200))
	assert.ErrorContains(t, summary.WriteTable(t.Context(), io.Discard, wide, summary.LL1, false), "20,000 cells")
}

func TestATableNeedsAParserAndTime(t *testing.T) {
	g := parse(t, expressions)
	require.ErrorContains(t, summary.WriteTable(t.Context(), io.Discard, g, "lr2", false), `no parser "lr2"`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, summary.WriteTable(ctx, io.Discard, g, summary.LR1, false), context.Canceled)
}
