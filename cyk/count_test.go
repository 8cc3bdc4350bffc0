package cyk_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/testkit"
)

func countOf(t *testing.T, g *grammar.Grammar, input string, opts cyk.Options) string {
	t.Helper()
	count, err := forestOf(t, g, input, opts).Count(t.Context())
	require.NoError(t, err)
	return count.String()
}

// bracketings returns the Catalan number of the binary trees with n leaves.
func bracketings(n int64) *big.Int {
	count := new(big.Int).Binomial(2*n-2, n-1)
	return count.Div(count, big.NewInt(n))
}

func TestCountsOfBracketings(t *testing.T) {
	g := testkit.Grammar(t, `S -> S S | "a" | "b"`)
	for n := 1; n < 140; n += 1 + n/70*12 { // the counts pass each multiple of a word
		require.Equal(t, bracketings(int64(n)).String(), countOf(t, g, randomLetters(n), cyk.Options{}), n)
	}
	require.Equal(t, bracketings(1100).String(), countOf(t, g, strings.Repeat("a", 1100), cyk.Options{}))
}

func TestCountIsTheProductOfSeparateChoices(t *testing.T) {
	g := testkit.Grammar(t, `L -> L ";" S | S; S -> S S | "a" | "b"`)
	want, input := big.NewInt(1), "a"
	for _, n := range []int{90, 3, 50, 90, 20, 70} {
		want, input = want.Mul(want, bracketings(int64(n))), input+";"+randomLetters(n)
	}
	require.Equal(t, want.String(), countOf(t, g, input, cyk.Options{}))
}

// The numbers along this chain take 17 MB together.
func TestCountDropsNumbersAfterUse(t *testing.T) {
	const n = 20_000
	fibonacci, next := big.NewInt(1), big.NewInt(1)
	for range n {
		fibonacci, next = next, fibonacci.Add(fibonacci, next)
	}
	g := testkit.Grammar(t, `S -> S "a" | S "a" "a" |`)
	require.Equal(t, fibonacci.String(), countOf(t, g, strings.Repeat("a", n), cyk.Options{MaxMemory: 16 << 20}))
}

func TestLargeCountsAgreeWithTheOracle(t *testing.T) {
	large := 0
	for seed := uint64(0); large < 12; seed++ {
		rng := rand.New(rand.NewPCG(seed, 5))
		g := testkit.RandomGrammar(rng, testkit.Shape{Nonterminals: 3, Terminals: 2, Rules: 10, MaxBody: 3})
		word, ok := testkit.RandomWord(rng, g, 48)
		if !ok {
			continue
		}
		got := countOf(t, g, testkit.Text(g, word), cyk.Options{Engine: forestEngines[seed%2]})
		if len(got) > 20 {
			want, _ := testkit.NewOracle(g).Count(word)
			require.Equal(t, want.String(), got, "seed %d", seed)
			large++
		}
	}
}

func TestACountThatSquaresItself(t *testing.T) {
	require.Equal(t, new(big.Int).Lsh(big.NewInt(1), 1<<10).String(), countOf(t, squaring(t, 10, "| A; A ->"), "", cyk.Options{}))
	_, err := forestOf(t, squaring(t, 60, "| A; A ->"), "", cyk.Options{}).Count(t.Context())
	requireLimit(t, grammar.OutputLimit, err)
}

func TestTheZeroCount(t *testing.T) {
	require.Equal(t, "0", cyk.Count{}.String())
}

func TestThePublishedCountsOfATIS(t *testing.T) {
	read, err := notation.ReadFile(testkit.Public(t, "atis/atis.cfg"), notation.Options{})
	require.NoError(t, err)
	sentences, err := os.ReadFile(testkit.Public(t, "atis/atis_sentences.txt"))
	require.NoError(t, err)
	for _, engine := range forestEngines {
		p, err := cyk.New(read.Grammar, cyk.Options{Engine: engine})
		require.NoError(t, err)
		checked := 0
		for line := range strings.Lines(string(sentences)) {
			want, sentence, ok := strings.Cut(line, " : ")
			if !ok || line[0] == '#' {
				continue
			}
			var count cyk.Count
			f, err := p.Parse(t.Context(), sentence)
			if _, rejected := errors.AsType[*cyk.Rejection](err); !rejected {
				require.NoError(t, err)
				count, err = f.Count(t.Context())
				require.NoError(t, err)
			}
			require.Equal(t, want, count.String(), "%s engine: %s", engine, sentence)
			checked++
		}
		require.Equal(t, 98, checked)
	}
}
