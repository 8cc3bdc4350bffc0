package cyk_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/internal/testkit"
)

const (
	sumsGrammar   = `E -> E "+" T | T; T -> T "*" F | F; F -> "(" E ")" | "a"`
	valuesGrammar = `V -> O | A | "s" | "n" | "t" | "f" | "0"; O -> "{" "}" | "{" M "}"; M -> P | M "," P; P -> "s" ":" V
		A -> "[" "]" | "[" L "]"; L -> V | L "," V`
	// bracketingsGrammar is dense for membership too, unlike S -> S S | "a".
	bracketingsGrammar = `S -> A A | "a" | "b"; A -> S`
)

// randomSum returns an expression of about n tokens.
func randomSum(n int) string {
	rng, open := rand.New(rand.NewPCG(1, 2)), 0
	var b strings.Builder
	for b.Len()+open < n {
		for ; rng.IntN(5) == 0; open++ {
			b.WriteByte('(')
		}
		for b.WriteByte('a'); open > 0 && rng.IntN(4) == 0; open-- {
			b.WriteByte(')')
		}
		b.WriteByte("+*"[rng.IntN(2)])
	}
	return b.String() + "a" + strings.Repeat(")", open)
}

// randomValues returns an array of JSON's tokens, about n long.
func randomValues(n int) string {
	rng := rand.New(rand.NewPCG(1, 2))
	var value func(depth int) string
	value = func(depth int) string {
		if depth == 0 || rng.IntN(3) > 0 {
			return string("snnstf0"[rng.IntN(7)])
		}
		items := make([]string, 1+rng.IntN(5))
		for i := range items {
			items[i] = value(depth - 1)
		}
		if rng.IntN(2) == 0 {
			return "[" + strings.Join(items, ",") + "]"
		}
		return "{s:" + strings.Join(items, ",s:") + "}"
	}
	var b strings.Builder
	for b.WriteString("[n"); b.Len() < n; {
		b.WriteString("," + value(5))
	}
	return b.String() + "]"
}

func randomLetters(n int) string {
	rng, letters := rand.New(rand.NewPCG(1, 2)), make([]byte, n)
	for i := range letters {
		letters[i] = "ab"[rng.IntN(2)]
	}
	return string(letters)
}

// BenchmarkOneTree reports the least time of Parse and Tree as a multiple of the
// least time of Check, and the bytes allocated for each token.
func BenchmarkOneTree(b *testing.B) {
	for _, c := range []struct {
		name, grammar, input string
		engine               cyk.Engine
	}{
		{"expr", sumsGrammar, randomSum(1_000_000), cyk.Auto},
		{"json", valuesGrammar, randomValues(1_000_000), cyk.Auto},
		{"dense", bracketingsGrammar, randomLetters(4000), cyk.Auto},
		{"catalan", `S -> S S | "a"`, strings.Repeat("a", 4000), cyk.Dense},
		{"expr-amb", `E -> E "+" E | E "*" E | "(" E ")" | "a"`, randomSum(4000), cyk.Dense},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, err := cyk.New(testkit.Grammar(b, c.grammar), cyk.Options{Engine: c.engine})
			require.NoError(b, err)
			check, parse, walk := time.Hour, time.Hour, time.Hour
			var before, after runtime.MemStats
			for b.Loop() {
				began := time.Now()
				_, err := p.Check(b.Context(), c.input)
				check = min(check, time.Since(began))
				require.NoError(b, err)

				runtime.ReadMemStats(&before)
				began = time.Now()
				f, err := p.Parse(b.Context(), c.input)
				parsed := time.Now()
				require.NoError(b, err)
				first, err := f.Tree(b.Context())
				parse, walk = min(parse, parsed.Sub(began)), min(walk, time.Since(parsed))
				runtime.ReadMemStats(&after)
				require.NoError(b, err)
				require.Equal(b, c.input, first.Root().Text())
			}
			tokens := float64(len(c.input))
			b.ReportMetric(float64(parse+walk)/float64(check), "x-membership")
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/tokens, "B/token")
			b.ReportMetric(float64(check)/tokens, "check-ns/token")
			b.ReportMetric(float64(parse)/tokens, "table-ns/token")
			b.ReportMetric(float64(walk)/tokens, "tree-ns/token")
		})
	}
}

func BenchmarkCount(b *testing.B) {
	for _, c := range []struct{ name, grammar, input string }{
		{"expr/100000", sumsGrammar, randomSum(100_000)},
		{"expr/1000000", sumsGrammar, randomSum(1_000_000)},
		{"catalan/1000", `S -> S S | "a"`, strings.Repeat("a", 1000)},
		{"random/300", `S -> S S | "a" | "b"`, randomLetters(300)},
		{"random/1000", `S -> S S | "a" | "b"`, randomLetters(1000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			f := forestOf(b, testkit.Grammar(b, c.grammar), c.input, cyk.Options{})
			for b.Loop() {
				_, err := f.Count(b.Context())
				require.NoError(b, err)
			}
		})
	}
}

// BenchmarkWriteDeepTree should take the same time for a level at both depths.
func BenchmarkWriteDeepTree(b *testing.B) {
	for _, format := range []tree.Format{tree.JSON, tree.Nodes, tree.Penn, tree.DOT, tree.Text, tree.LaTeX} {
		for _, depth := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", format, depth), func(b *testing.B) {
				g, input := testkit.Grammar(b, `S -> "(" S ")" |`), strings.Repeat("(", depth)+strings.Repeat(")", depth)
				for b.Loop() {
					require.NoError(b, tree.Write(io.Discard, treeOf(b, g, input), format))
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*depth), "ns/level")
			})
		}
	}
}
