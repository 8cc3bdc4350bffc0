package cnf_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite/rewritetest"
)

// Each of these has a quadratic number of unit pairs, and a linear normal form.
var chains = []struct {
	name, link, end string
	rulesPerLink    int
}{
	{"units", `A%[1]d -> A%[2]d`, `A%d -> "a"`, 0},
	{"nullable", `A%[1]d -> A%[2]d`, `A%d -> "a" |`, 0},
	{"exits", `A%[1]d -> A%[2]d | "t%[1]d"`, `A%d -> "a"`, 1},
	{"ring", `A%[1]d -> A%[2]d | "t%[1]d"`, `A%d -> A1 | "a"`, 1},
	{"ladder", `A%[1]d -> A%[2]d | B%[2]d; B%[1]d -> A%[2]d | "t%[1]d"`, `A%[1]d -> "a"; B%[1]d -> "b"`, 1},
	{"star", `S -> A%[1]d; A%[1]d -> S | "t%[2]d"`, `S -> "t%d"`, 1},
	{"all used", `S -> A%[1]d A%[1]d; A%[1]d -> A%[2]d`, `A%d -> "a"`, 2},
}

func TestChainsStayLinear(t *testing.T) {
	const n = 5000
	for _, chain := range chains {
		g := rewritetest.Chain(t, n, chain.link, chain.end)
		for _, order := range []cnf.Order{cnf.Compact, cnf.Classic} {
			out := convert(t, g, cnf.Options{Order: order, MaxRules: 5 * n}).Grammar
			assert.InDelta(t, n*chain.rulesPerLink, len(out.Rules), 2, chain.name)
		}
	}
}

func TestWeightedStarStaysSparse(t *testing.T) {
	g := rewritetest.Chain(t, 5000, chains[5].link, chains[5].end)
	rewritetest.Weigh(rand.New(rand.NewPCG(1, 1)), g, 1)
	sum := 0.0
	for _, rule := range convert(t, g, cnf.Options{MaxRules: 20000}).Grammar.Rules {
		sum += rule.Weight
	}
	assert.InDelta(t, 1, sum, 1e-10)
}

func TestOptionalSymbols(t *testing.T) {
	distinct := rewritetest.Optionals(t, 40, 40)
	assert.Less(t, len(convert(t, distinct, cnf.Options{}).Grammar.Rules), 500)
	for _, g := range []*grammar.Grammar{distinct, rewritetest.Optionals(t, 3000, 3000), rewritetest.Optionals(t, 3000, 2)} {
		_, err := cnf.Convert(t.Context(), g, classic)
		limit, ok := errors.AsType[*grammar.LimitError](err)
		require.True(t, ok)
		assert.Equal(t, grammar.RuleLimit, limit.Limit)
		assert.Equal(t, "removing empty rules needs more than the limit of 5,000,000 rules (the compact order is at most quadratic)", limit.Message)
	}
	assert.Len(t, convert(t, rewritetest.Optionals(t, 40, 1), classic).Grammar.Rules, 80)

	mixed := rewritetest.Optionals(t, 11, 3)
	rewritetest.Same(t, mixed, convert(t, mixed, cnf.Options{}).Grammar, false)
}

func TestLimitIsExact(t *testing.T) {
	for g := range rewritetest.Grammars(4, 200) {
		n := len(simplify(t, g, cnf.Options{}, cnf.Epsilon).Grammar.Rules)
		if n > len(g.Rules) {
			simplify(t, g, cnf.Options{MaxRules: n}, cnf.Epsilon)
			_, err := cnf.Simplify(t.Context(), g, cnf.Options{MaxRules: n - 1}, cnf.Epsilon)
			require.ErrorContains(t, err, fmt.Sprintf("limit of %d rules", n-1))
		}
	}
}

func TestOtherLimits(t *testing.T) {
	_, err := cnf.Simplify(t.Context(), rewritetest.Optionals(t, 100, 1), cnf.Options{MaxRules: 200})
	assert.ErrorContains(t, err, "2,000 body symbols")
	_, err = cnf.Simplify(t.Context(), rewritetest.Chain(t, 100, chains[2].link, chains[2].end), cnf.Options{MaxRules: 1000}, cnf.Unit)
	assert.ErrorContains(t, err, "removing unit rules needs more than the limit of 1,000 rules")
	_, err = cnf.Convert(t.Context(), rewritetest.Chain(t, 100, chains[0].link, chains[0].end), cnf.Options{MaxRules: 1000, Steps: true})
	assert.ErrorContains(t, err, "showing the steps needs more")
}

func BenchmarkChain(b *testing.B) {
	for _, chain := range chains {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", chain.name, n), func(b *testing.B) {
				benchmarkConvert(b, rewritetest.Chain(b, n, chain.link, chain.end))
			})
		}
	}
}

func BenchmarkOptionals(b *testing.B) {
	for _, n := range []int{40, 400, 4000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmarkConvert(b, rewritetest.Optionals(b, n, n)) })
	}
}

func benchmarkConvert(b *testing.B, g *grammar.Grammar) {
	b.ReportAllocs()
	var out *grammar.Grammar
	for b.Loop() {
		out = convert(b, g, cnf.Options{}).Grammar
	}
	b.ReportMetric(float64(len(out.Rules)), "rules")
}
