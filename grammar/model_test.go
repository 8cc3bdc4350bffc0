package grammar_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

func TestRangesAreSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	draw := func() (set grammar.Ranges, members [24]bool) {
		var ranges []grammar.Range
		for range rng.IntN(4) {
			r := grammar.Range{Lo: rng.Int32N(20), Hi: rng.Int32N(20)}
			for c := r.Lo; c <= r.Hi; c++ {
				members[c] = true
			}
			ranges = append(ranges, r)
		}
		return grammar.NewRanges(ranges...), members
	}
	for range 500 {
		a, inA := draw()
		b, inB := draw()
		for c := range rune(len(inA)) {
			require.Equal(t, inA[c], a.Contains(c))
			require.Equal(t, !inA[c], a.Complement().Contains(c))
			require.Equal(t, inA[c] && !inB[c], a.Minus(b).Contains(c))
		}
		require.True(t, a.Complement().Contains(unicode.MaxRune))
	}
}

func TestRangesPrintAsClasses(t *testing.T) {
	for want, set := range map[string]grammar.Ranges{
		`[0-9ab]`:           {{Lo: '0', Hi: '9'}, {Lo: 'a', Hi: 'b'}},
		`[^"]`:              grammar.Ranges{{Lo: '"', Hi: '"'}}.Complement(),
		`[\n\-\]]`:          {{Lo: '\n', Hi: '\n'}, {Lo: '-', Hi: '-'}, {Lo: ']', Hi: ']'}},
		`[\x80-\U0010FFFF]`: {{Lo: 0x80, Hi: unicode.MaxRune}},
	} {
		require.Equal(t, want, set.String())
	}
}

func TestBuilderSharesSymbolsAndRules(t *testing.T) {
	var b grammar.Builder
	s, a := b.Nonterminal("S"), b.Literal("a")
	require.Equal(t, a, b.Literal("a"))
	require.NotEqual(t, a, b.Terminal(grammar.TerminalInfo{Text: "a", IgnoreCase: true}))
	require.Equal(t, b.Rule(s, a.Symbol()), b.Rule(s, a.Symbol()))
	b.Nonterminal("S_1")
	helper := b.Helper(grammar.NonterminalInfo{Name: "S"})
	g := b.Grammar(s)
	require.Equal(t, "S_2", g.Name(helper.Symbol()))
	require.Len(t, g.Rules, 1)
	require.NoError(t, g.Validate())
}

func TestValidateNamesTheFault(t *testing.T) {
	for cause, spoil := range map[string]func(*grammar.Grammar){
		"no start symbol":      func(g *grammar.Grammar) { g.Start = 9 },
		"unknown token mode":   func(g *grammar.Grammar) { g.Tokens = "lines" },
		`are named "S"`:        func(g *grammar.Grammar) { g.Nonterminals[1].Name = "S" },
		"has no text":          func(g *grammar.Grammar) { g.Terminals[0].Text = "" },
		"overlap":              func(g *grammar.Grammar) { g.Terminals[0].Ranges = grammar.Ranges{{Lo: 1, Hi: 5}, {Lo: 3, Hi: 9}} },
		"does not have":        func(g *grammar.Grammar) { g.Terminals = nil },
		"finite and not negat": func(g *grammar.Grammar) { g.Weighted, g.Rules[0].Weight = true, math.NaN() },
	} {
		g := testkit.Grammar(t, `S -> A "a"; A ->`)
		spoil(g)
		require.ErrorContains(t, g.Validate(), cause)
	}
}

func TestPlacesCountCharacters(t *testing.T) {
	place := grammar.PlaceAt("a\r\néé\xffx", 8)
	require.Equal(t, grammar.Place{Offset: 8, Line: 2, Column: 4}, place)
	require.Equal(t, 20, grammar.PlaceAt("0123456789abcdeé012x", 20).Column)
	require.EqualError(t, &grammar.Error{File: "g.cfg", Place: place, Message: "why"}, "g.cfg:2:4: why")
	require.EqualError(t, &grammar.Error{Place: place, Message: "why"}, "2:4: why")
}
