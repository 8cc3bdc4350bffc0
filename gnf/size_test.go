package gnf_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite/rewritetest"
)

// The compact normal form of each of these is linear in its length.
var chains = []struct {
	name, link, end string
	rulesPerLink    int
}{
	{"doubling", `A%[1]d -> A%[2]d "a" | A%[2]d "b"`, `A%d -> "a" | A1 "c"`, 2},
	{"units", `A%[1]d -> A%[2]d`, `A%d -> "a"`, 0},
	{"ring", `A%[1]d -> A%[2]d | "t%[1]d"`, `A%d -> A1 | "a"`, 1},
	{"left", `A%[1]d -> A%[2]d "a" | "b"`, `A%d -> "a"`, 2},
	{"all used", `S -> "a" A%[1]d; A%[1]d -> A%[2]d`, `A%d -> "a"`, 2},
}

func TestChainsStayLinear(t *testing.T) {
	const n = 3000
	for _, chain := range chains {
		out := run(t, gnf.Convert, rewritetest.Chain(t, n, chain.link, chain.end), gnf.Options{MaxRules: 5 * n}).Grammar
		assert.LessOrEqual(t, len(out.Rules), n*chain.rulesPerLink+10, chain.name)
	}
}

func TestOnlyTheClassicMethodExplodes(t *testing.T) {
	for most, g := range map[int]*grammar.Grammar{
		100:  rewritetest.Chain(t, 30, chains[0].link, chains[0].end),
		1200: rewritetest.Optionals(t, 40, 40),
	} {
		assert.Less(t, len(run(t, gnf.Convert, g, gnf.Options{}).Grammar.Rules), most)
		_, err := gnf.Convert(t.Context(), g, gnf.Options{Method: gnf.Classic, MaxRules: 20_000})
		assert.ErrorContains(t, err, "(the compact method is polynomial)")
	}
}

// Sharing every level of a ladder of operators would double the bodies at each.
func TestOperatorLevelsStayPolynomial(t *testing.T) {
	g := rewritetest.Chain(t, 30, `E%[1]d -> E%[2]d | E%[1]d "o%[1]d" E%[2]d`, `E%d -> "a" | "(" E1 ")"`)
	out := run(t, gnf.Convert, g, gnf.Options{}).Grammar
	assert.Less(t, len(out.Rules), 30*30*30/2)
}

func BenchmarkChain(b *testing.B) {
	for _, chain := range chains {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", chain.name, n), func(b *testing.B) {
				g := rewritetest.Chain(b, n, chain.link, chain.end)
				b.ReportAllocs()
				for b.Loop() {
					run(b, gnf.Convert, g, gnf.Options{})
				}
			})
		}
	}
}
