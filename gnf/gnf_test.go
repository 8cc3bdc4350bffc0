package gnf_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite"
	"github.com/cykit/cykit/internal/rewrite/rewritetest"
	"github.com/cykit/cykit/internal/testkit"
)

var classic = gnf.Options{Method: gnf.Classic}

type converter func(context.Context, *grammar.Grammar, gnf.Options) (*cnf.Result, error)

func run(t testing.TB, convert converter, g *grammar.Grammar, opts gnf.Options) *cnf.Result {
	t.Helper()
	result, err := convert(t.Context(), g, opts)
	require.NoError(t, err)
	return result
}

// eachRandom checks what every conversion keeps, and hands on the result.
func eachRandom(t *testing.T, convert converter, base gnf.Options, check func(out *grammar.Grammar)) {
	const count = 250
	refused := 0
	for g, rng := range rewritetest.Grammars(5, count) {
		opts := base
		opts.DropEmpty, opts.MaxRules = rng.IntN(4) == 0, 1500
		if rng.IntN(3) == 0 {
			rewritetest.Weigh(rng, g, 0.85)
		}
		if opts.Method == gnf.Classic {
			for _, n := range rng.Perm(len(g.Nonterminals))[:rng.IntN(len(g.Nonterminals)+1)] {
				opts.Ordering = append(opts.Ordering, g.Nonterminals[n].Name)
			}
		}
		result, err := convert(t.Context(), g, opts)
		if _, ok := errors.AsType[*grammar.LimitError](err); ok {
			refused++
			continue
		}
		require.NoError(t, err)
		rewritetest.Same(t, g, result.Grammar, opts.DropEmpty)
		check(result.Grammar)

		opts.Steps, opts.MaxRules = true, 0
		shown := run(t, convert, g, opts)
		require.Equal(t, rewritetest.Rules(result.Grammar), rewritetest.Rules(shown.Grammar), "steps change no result")
		if len(shown.Steps) > 0 {
			require.Equal(t, shown.Grammar, shown.Steps[len(shown.Steps)-1].After)
		}
	}
	assert.Less(t, refused, count/4)
}

func TestConvertKeepsLanguageAndGivesTheForm(t *testing.T) {
	for _, opts := range []gnf.Options{{}, classic} {
		eachRandom(t, gnf.Convert, opts, func(out *grammar.Grammar) {
			_, ok := gnf.Check(out)
			require.True(t, ok, testkit.Format(out))
			require.NotContains(t, out.Reachable(), false)
			if len(out.Rules) > 0 {
				require.NotContains(t, out.Generating(), false)
			}
		})
	}
}

func TestNoLeftRecursionIsLeft(t *testing.T) {
	for _, opts := range []gnf.Options{classic, {Method: gnf.Classic, EmptyTails: true}, {Method: gnf.Compact}} {
		eachRandom(t, gnf.RemoveLeftRecursion, opts, func(out *grammar.Grammar) {
			require.NotContains(t, out.LeftRecursive(), true, testkit.Format(out))
		})
	}
}

func TestLeftRecursionAsInTheBooks(t *testing.T) {
	for _, c := range []struct {
		name, text string
		opts       gnf.Options
		want       []string
	}{
		{"direct", `A -> A "a" | "b"`, gnf.Options{}, []string{"A -> b", "A -> b A'", "A' -> a", "A' -> a A'"}},
		{"empty tails", `A -> A "a" | "b"`, gnf.Options{EmptyTails: true}, []string{"A -> b A'", "A' -> a A'", "A' -> ε"}},
		{"indirect, with a harmless empty rule", `S -> A "a" | "b"; A -> A "c" | S "d" |`, gnf.Options{EmptyTails: true},
			[]string{"S -> A a", "S -> b", "A -> b d A'", "A -> A'", "A' -> c A'", "A' -> a d A'", "A' -> ε"}},
		{"another order", `S -> A "a" | "b"; A -> S "d"`, gnf.Options{EmptyTails: true, Ordering: []string{"A"}},
			[]string{"S -> b S'", "S' -> d a S'", "S' -> ε", "A -> S d"}},
		{"hidden", `S -> Q S "x" | "y"; Q -> "z" |`, gnf.Options{EmptyTails: true},
			[]string{"S -> Q S x S'", "S -> y S'", "S' -> x S'", "S' -> ε", "Q -> z"}},
		{"none", `S -> A "a"; B -> S | ; A -> "b" B`, gnf.Options{}, []string{"S -> A a", "B -> S", "B -> ε", "A -> b B"}},
	} {
		out := run(t, gnf.RemoveLeftRecursion, testkit.Grammar(t, c.text), c.opts).Grammar
		assert.ElementsMatch(t, c.want, rewritetest.Rules(out), c.name)
	}
}

func TestProbabilitiesStillAddUpToOne(t *testing.T) {
	g := rewritetest.Weighted(t, `S -> S "a" A | A | ; A -> S "b" | A A | "a" | "b" S`, 0.2, 0.3, 0.5, 0.1, 0.2, 0.4, 0.3)
	for _, opts := range []gnf.Options{classic, {Method: gnf.Compact}, {EmptyTails: true}} {
		for _, convert := range []converter{gnf.RemoveLeftRecursion, gnf.Convert} {
			out := run(t, convert, g, opts).Grammar
			rewritetest.Same(t, g, out, false)
			assert.True(t, rewrite.Proper(out), opts)
			opts.EmptyTails = false
		}
	}
}

func TestClassicSteps(t *testing.T) {
	g := testkit.Grammar(t, `S -> A A | "a"; A -> S S | "b"`)
	var titles []string
	for _, step := range run(t, gnf.Convert, g, gnf.Options{Method: gnf.Classic, Steps: true}).Steps {
		titles = append(titles, step.Title)
	}
	assert.Equal(t, []string{
		"Order the nonterminals", "Substitute the earlier nonterminals into A", "Remove the direct left recursion of A",
		"Substitute back into S", "Substitute back into A'",
	}, titles)
}

func TestCheck(t *testing.T) {
	for text, want := range map[string]grammar.RuleID{
		`S -> "a" S S | "a"`:     grammar.NoRule,
		`S -> "a" A |; A -> "a"`: grammar.NoRule,
		`S -> "a" S |`:           1,
		`S -> "a" A; A ->`:       1,
		`S -> "a" | S "a"`:       1,
		`S -> "a" S "b" | "a"`:   0,
	} {
		got, ok := gnf.Check(testkit.Grammar(t, text))
		assert.Equal(t, want, got, text)
		assert.Equal(t, want == grammar.NoRule, ok, text)
	}
}

func TestBadCalls(t *testing.T) {
	g := testkit.Grammar(t, `S -> S "a" | "a"`)
	for want, opts := range map[string]gnf.Options{
		`unknown method "best"`:           {Method: "best"},
		`"T", which is not a nonterminal`: {Ordering: []string{"T"}},
		`names "S" twice`:                 {Ordering: []string{"S", "S"}},
		"belong to the classic method":    {Method: gnf.Compact, Ordering: []string{"S"}},
		"has no place":                    {EmptyTails: true},
	} {
		_, err := gnf.Convert(t.Context(), g, opts)
		assert.ErrorContains(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, convert := range []converter{gnf.Convert, gnf.RemoveLeftRecursion} {
		_, err := convert(ctx, g, gnf.Options{})
		assert.ErrorIs(t, err, context.Canceled)
	}
}

// Whichever stage meets the limit, the conversion must end with that error.
func TestEveryStageStopsAtTheLimit(t *testing.T) {
	g := testkit.Grammar(t, `S -> Q Q Q Q S "x" | A; A -> S | A "b" Q | "a"; Q -> "q" |`)
	for _, convert := range []converter{gnf.Convert, gnf.RemoveLeftRecursion} {
		for _, method := range []gnf.Method{gnf.Compact, gnf.Classic} {
			for limit := 1; limit < 400; limit++ {
				_, err := convert(t.Context(), g, gnf.Options{Method: method, MaxRules: limit/2 + 1, Steps: limit%2 == 0})
				_, ok := errors.AsType[*grammar.LimitError](err)
				require.True(t, ok || err == nil && limit > 20, "%v at %d", err, limit)
			}
		}
	}
}
