package baseline

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

func TestAgreesWithTheOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		g := testkit.RandomGrammar(rng, testkit.Shape{})
		parser, err := New(t.Context(), g, 0)
		require.NoError(t, err)
		oracle := testkit.NewOracle(g)
		for word := range testkit.AllWords(g, 4) {
			got, err := parser.Accepts(t.Context(), testkit.Text(g, word))
			require.NoError(t, err)
			require.Equal(t, oracle.Accepts(word), got, "%v\n%s", word, testkit.Format(g))
		}
	}
}

func TestLimits(t *testing.T) {
	_, err := New(t.Context(), testkit.Grammar(t, `S -> "a" "b"`+strings.Repeat(` "c"`, 70)), 0)
	require.ErrorContains(t, err, "holds 64 nonterminals")
	parser, err := New(t.Context(), testkit.Grammar(t, `S -> S S | "a"`), 1000)
	require.NoError(t, err)
	_, err = parser.Accepts(t.Context(), strings.Repeat("a", 100))
	require.ErrorAs(t, err, new(*grammar.LimitError))
}
