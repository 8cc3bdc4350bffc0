// Package rewritetest compares a converted grammar with its original, and makes
// the grammars that strain a conversion.
package rewritetest

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

// Grammars yields small random grammars over a and b, the same ones each time.
func Grammars(seed uint64, count int) iter.Seq2[*grammar.Grammar, *rand.Rand] {
	return func(yield func(*grammar.Grammar, *rand.Rand) bool) {
		rng := rand.New(rand.NewPCG(seed, 0))
		for range count {
			if !yield(testkit.RandomGrammar(rng, testkit.Shape{Terminals: 2}), rng) {
				return
			}
		}
	}
}

// Weigh gives g random weights that add up to total for each head.
func Weigh(rng *rand.Rand, g *grammar.Grammar, total float64) {
	g.Weighted = true
	for _, rules := range g.RulesByHead() {
		sum := 0.0
		for _, id := range rules {
			g.Rules[id].Weight = 0.2 + rng.Float64()
			sum += g.Rules[id].Weight
		}
		for _, id := range rules {
			g.Rules[id].Weight *= total / sum
		}
	}
}

// Weighted reads a grammar as [testkit.Grammar] does, and gives its rules weights.
func Weighted(t testing.TB, text string, weights ...float64) *grammar.Grammar {
	g := testkit.Grammar(t, text)
	require.Len(t, weights, len(g.Rules))
	g.Weighted = true
	for i, w := range weights {
		g.Rules[i].Weight = w
	}
	return g
}

// Rules lists the rules of g in order, without quotes.
func Rules(g *grammar.Grammar) []string {
	rules := make([]string, len(g.Rules))
	for id := range g.Rules {
		rules[id] = strings.ReplaceAll(g.FormatRule(grammar.RuleID(id)), `"`, "")
	}
	return rules
}

// Same requires that after is well formed and has the alphabet and the words of
// before, with their weights: all short words, and some longer ones.
func Same(t testing.TB, before, after *grammar.Grammar, dropEmpty bool) {
	t.Helper()
	require.NoError(t, after.Validate())
	require.Equal(t, before.Terminals, after.Terminals)
	require.Equal(t, before.Mode(), after.Mode())
	require.Equal(t, before.Weighted, after.Weighted)
	fail := func(word testkit.Word, want, got any) {
		t.Helper()
		t.Fatalf("%q: want %v, got %v\n%s\nbecame\n%s",
			testkit.Text(before, word), want, got, testkit.Format(before), testkit.Format(after))
	}
	if before.Weighted {
		want, got := newWeigher(before), newWeigher(after)
		for word := range testkit.AllWords(before, 3) {
			w, g := want.weigh(word), got.weigh(word)
			if dropEmpty && len(word) == 0 {
				w = 0
			}
			if math.IsNaN(g) || math.Abs(w-g) > 1e-9*w {
				fail(word, w, g)
			}
		}
		return
	}
	want, got := testkit.NewOracle(before), testkit.NewOracle(after)
	for _, word := range samples(before, after) {
		if w := want.Accepts(word) && (len(word) > 0 || !dropEmpty); w != got.Accepts(word) {
			fail(word, w, !w)
		}
	}
}

func samples(before, after *grammar.Grammar) []testkit.Word {
	var words []testkit.Word
	for word := range testkit.AllWords(before, 3) {
		words = append(words, append(testkit.Word{}, word...))
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for length := 4; length <= 7; length++ {
		for _, g := range []*grammar.Grammar{before, after} {
			if word, ok := testkit.RandomWord(rng, g, length); ok {
				words = append(words, word)
			}
		}
	}
	return words
}

// A weigher sums over the trees of words by plain iteration. It must be given
// every word after all shorter ones.
type weigher struct {
	g       *grammar.Grammar
	weights map[string][]float64 // by word and nonterminal
}

func newWeigher(g *grammar.Grammar) *weigher { return &weigher{g, map[string][]float64{}} }

func (w *weigher) weigh(word testkit.Word) float64 {
	text := testkit.Text(w.g, word)
	w.weights[text] = make([]float64, len(w.g.Nonterminals))
	for changed := true; changed; {
		next := make([]float64, len(w.g.Nonterminals))
		for _, rule := range w.g.Rules {
			next[rule.Head] += rule.Weight * w.body(rule.Body, text)
		}
		changed = false
		for n, weight := range next {
			changed = changed || weight > w.weights[text][n]*(1+1e-15)
		}
		w.weights[text] = next
	}
	return w.weights[text][w.g.Start]
}

func (w *weigher) body(body []grammar.Symbol, text string) float64 {
	if len(body) == 0 {
		if text == "" {
			return 1
		}
		return 0
	}
	if body[0].IsTerminal() {
		if rest, ok := strings.CutPrefix(text, w.g.Name(body[0])); ok {
			return w.body(body[1:], rest)
		}
		return 0
	}
	sum := 0.0
	for cut := range len(text) + 1 {
		if first := w.weights[text[:cut]][body[0]]; first > 0 {
			sum += first * w.body(body[1:], text[cut:])
		}
	}
	return sum
}

// Chain returns the grammar of link for i = 1 to n-1 and then of end for i = n.
// Both are formats in which %[1]d is i and %[2]d is i+1.
func Chain(t testing.TB, n int, link, end string) *grammar.Grammar {
	var text strings.Builder
	for i := 1; i < n; i++ {
		fmt.Fprintf(&text, link+"\n", i, i+1)
	}
	fmt.Fprintf(&text, end, n)
	return testkit.Grammar(t, text.String())
}

// Optionals returns a grammar with n optional symbols in one body. They go round
// kinds distinct ones.
func Optionals(t testing.TB, n, kinds int) *grammar.Grammar {
	var text strings.Builder
	text.WriteString("S ->")
	for i := range n {
		fmt.Fprintf(&text, " Q%d", i%kinds)
	}
	for i := range kinds {
		fmt.Fprintf(&text, "\nQ%[1]d -> \"t%[1]d\" |", i)
	}
	return testkit.Grammar(t, text.String())
}
