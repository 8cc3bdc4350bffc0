package suite

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/bench/internal/baseline"
	"github.com/cykit/cykit/cyk"
)

func TestMembersAndMissesAreWhatTheyClaim(t *testing.T) {
	for _, w := range append(All(), Turning()...) {
		g, err := w.Grammar()
		require.NoError(t, err)
		parser, err := cyk.New(g, cyk.Options{})
		require.NoError(t, err)
		textbook, err := baseline.New(t.Context(), g, 0)
		require.NoError(t, err)
		for _, length := range []int{1, 2, 3, 4, 5, 6, 7, 20, 21, 60, 61} {
			member, err := w.Member(t.Context(), parser, length, 1)
			if length < 20 && !w.Certain && err != nil {
				assert.ErrorIs(t, err, ErrNoMember)
				continue
			}
			require.NoError(t, err, w.Name)
			assert.InDelta(t, length, len(member), 4, w.Name)
			for input, want := range map[string]bool{member: true, w.Miss(member): false} {
				got, err := textbook.Accepts(t.Context(), input)
				require.NoError(t, err)
				assert.Equal(t, want, got, "%s: %s", w.Name, input)
			}
		}
	}
}

func TestALengthIsTheNearestThatTheLanguageHas(t *testing.T) {
	for _, w := range All() {
		for length := 1000; length < 1050; length++ {
			want := length
			switch w.Name {
			case "expr", "expr-amb":
				want |= 1
			case "dyck", "equal-ab":
				want += length % 2
			}
			require.Len(t, w.Input(length, 1), want, w.Name)
		}
	}
}

func TestRandomGrammarsAreNotTrivial(t *testing.T) {
	for name, rules := range map[string]int{"random-44": 44, "random-64": 64, "random-256": 256} {
		w := Named(name)
		assert.Equal(t, rules, strings.Count(w.Text, "-> N"))
		g, err := w.Grammar()
		require.NoError(t, err)
		useful, generating := 0, g.Generating()
		for n, reachable := range g.Reachable() {
			if reachable && generating[n] {
				useful++
			}
		}
		assert.GreaterOrEqual(t, useful, 28, name)
	}
}

func TestBalancedWordsAreUniform(t *testing.T) {
	counts, dyck := map[string]int{}, Named("dyck")
	for seed := range uint64(5000) {
		counts[dyck.Input(6, seed)]++
	}
	require.Len(t, counts, 5)
	for word, count := range counts {
		assert.InDelta(t, 1000, count, 120, word)
	}
}
