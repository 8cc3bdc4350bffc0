package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
)

// wordsUpTo lists each nonterminal's words by the definition of a derivation.
func wordsUpTo(g *grammar.Grammar, maxLength int) []map[string]bool {
	words := make([]map[string]bool, len(g.Nonterminals))
	for n := range words {
		words[n] = map[string]bool{}
	}
	for changed := true; changed; {
		changed = false
		for _, r := range g.Rules {
			prefixes := map[string]bool{"": true}
			for _, s := range r.Body {
				parts := map[string]bool{g.Name(s): true}
				if !s.IsTerminal() {
					parts = words[s]
				}
				longer := map[string]bool{}
				for p := range prefixes {
					for w := range parts {
						if len(p+w) <= maxLength {
							longer[p+w] = true
						}
					}
				}
				prefixes = longer
			}
			for w := range prefixes {
				changed = changed || !words[r.Head][w]
				words[r.Head][w] = true
			}
		}
	}
	return words
}

func TestOracleAgreesWithTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g := RandomGrammar(rng, Shape{})
		o, words := NewOracle(g), wordsUpTo(g, 4)
		var lengths []int
		for w := range AllWords(g, 4) {
			member := words[g.Start][Text(g, w)]
			require.Equal(t, member, o.Accepts(w), Format(g))
			n, infinite := o.Count(w)
			require.Equal(t, member, infinite || n.Sign() > 0)
			spans := o.Spans(w)
			for n := range words {
				require.Equal(t, words[n][Text(g, w[len(w)/2:])], spans(grammar.Nonterminal(n), len(w)/2, len(w)))
			}
			if member {
				lengths = append(lengths, len(w))
			}
		}
		for length := range 5 {
			w, ok := RandomWord(rng, g, length)
			require.Equal(t, slices.Contains(lengths, length), ok)
			require.True(t, !ok || len(w) == length && words[g.Start][Text(g, w)])
		}
	}
}

func TestOraclePlacesARejection(t *testing.T) {
	o := NewOracle(Grammar(t, `S -> "a" S "b" | | "a" "c" Dead`))
	require.Equal(t, Answer{Stop: 1, Expected: Word{0, 1}}, o.Check(Word{0, 2}))
	require.Equal(t, Answer{Stop: 2, CanEnd: true}, o.Check(Word{0, 1, 1}))
	require.Equal(t, Answer{Stop: 3, Expected: Word{1}}, o.Check(Word{0, 0, 1}))
}

func TestOracleCounts(t *testing.T) {
	for text, want := range map[string]string{
		`S -> S S | "a"`:                         "5 false",
		`S -> S S | "a" |`:                       "<nil> true",
		`S -> A A A A A; A -> "a" |`:             "5 false",
		`S -> "a" S | "a" | "b" C; C -> C | "a"`: "1 false",
	} {
		n, infinite := NewOracle(Grammar(t, text)).Count(Word{0, 0, 0, 0})
		require.Equal(t, want, fmt.Sprint(n, infinite), text)
	}
}
