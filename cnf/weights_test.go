package cnf_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite/rewritetest"
)

func TestWordsKeepTheirWeights(t *testing.T) {
	for g, rng := range rewritetest.Grammars(3, 400) {
		rewritetest.Weigh(rng, g, 0.85)
		for _, opts := range []cnf.Options{{}, classic, {DropEmpty: true, KeepStart: true}} {
			rewritetest.Same(t, g, convert(t, g, opts).Grammar, opts.DropEmpty)
		}
	}
}

func TestProbabilitiesStillAddUpToOne(t *testing.T) {
	g := rewritetest.Weighted(t, `S -> S S | A "b" A | A | ; A -> S | "a" |`, 0.2, 0.1, 0.3, 0.4, 0.25, 0.5, 0.25)
	for _, opts := range []cnf.Options{{}, classic} {
		out := convert(t, g, opts).Grammar
		rewritetest.Same(t, g, out, false)
		for _, rules := range out.RulesByHead() {
			sum := 0.0
			for _, id := range rules {
				sum += out.Rules[id].Weight
			}
			assert.InDelta(t, 1, sum, 1e-12)
		}
	}
}

func TestWeightsInClosedForm(t *testing.T) {
	cycle := convert(t, rewritetest.Weighted(t, `S -> A | "a"; A -> S | "b"`, 0.5, 0.5, 0.4, 0.6), cnf.Options{}).Grammar
	require.Equal(t, []string{"S' -> a", "S' -> b"}, rewritetest.Rules(cycle))
	assert.Equal(t, []float64{0.625, 0.375}, []float64{cycle.Rules[0].Weight, cycle.Rules[1].Weight})

	quadratic := convert(t, rewritetest.Weighted(t, `S -> S S |`, 0.25, 0.5), cnf.Options{}).Grammar
	require.Len(t, quadratic.Rules, 1)
	assert.InDelta(t, 2-math.Sqrt2, quadratic.Rules[0].Weight, 1e-14)
}

func TestWeightsThatCannotBeKept(t *testing.T) {
	for cause, grammars := range map[string][]*grammar.Grammar{
		"an infinite weight": {
			rewritetest.Weighted(t, `S -> A | "a"; A -> S`, 1, 0.5, 1),
			rewritetest.Weighted(t, `S -> S S | "a" |`, 0.5, 0.1, 0.6),
			rewritetest.Weighted(t, `S -> "a" A; A -> A |`, 1, 2, 1),
		},
		"cannot be computed exactly": {
			rewritetest.Weighted(t, `S -> S S |`, 0.5, 0.5),
			rewritetest.Weighted(t, `S -> A; A -> "a"`, 1e-200, 1e-200),
			rewritetest.Weighted(t, `S -> A; A -> "a"`, 1e200, 1e200),
			rewritetest.Weighted(t, `S -> A | B | C | "a"; A -> S; B -> S; C -> S`, 0.7, 0.2, 0.1-1e-16, 1, 1, 1, 1),
		},
	} {
		for _, g := range grammars {
			_, err := cnf.Convert(t.Context(), g, cnf.Options{})
			assert.ErrorIs(t, err, cnf.ErrWeights)
			assert.ErrorContains(t, err, cause)
			assert.False(t, convert(t, g, cnf.Options{DropWeights: true}).Grammar.Weighted)
		}
	}
}

func TestCyclesThatNoWordNeedsAreHarmless(t *testing.T) {
	for _, g := range []*grammar.Grammar{
		rewritetest.Weighted(t, `S -> "a"; A -> A | "b"`, 1, 2, 1),
		rewritetest.Weighted(t, `S -> "a" | A; A -> A`, 0.5, 0.5, 1),
		rewritetest.Weighted(t, `S -> "a" | "b" A; A -> A | "b"`, 0.5, 0, 2, 1),
	} {
		for _, opts := range []cnf.Options{{}, {Order: cnf.Classic, Steps: true}} {
			out := convert(t, g, opts).Grammar
			require.NoError(t, out.Validate())
			assert.Equal(t, g.Rules[0].Weight, out.Rules[0].Weight)
		}
	}
}
