package notation_test

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/testkit"
)

func benchmarkRead(b *testing.B, source []byte) {
	b.SetBytes(int64(len(source)))
	b.ReportAllocs()
	for b.Loop() {
		_, err := notation.Read(source, notation.Options{})
		require.NoError(b, err)
	}
}

func BenchmarkReadATIS(b *testing.B) {
	source, err := os.ReadFile(testkit.Public(b, "atis/atis.cfg"))
	require.NoError(b, err)
	benchmarkRead(b, source)
}

// The bytes a second should be about the same at both sizes.
func BenchmarkReadChain(b *testing.B) {
	for _, kind := range []struct{ name, rule string }{
		{"cfg", "A%d -> \"a\" A%d | \"b\"\n"},
		{"operators", "A%d -> (\"a\" | \"b\")+ A%d?\n"},
		{"bnf", "<a%d> ::= \"a\" <a%d> | \"b\"\n"},
		{"glued", "A%d -> aA%d | b\n"},
		{"words", "name%d -> word name%d | other\n"},
	} {
		for _, n := range []int{10_000, 100_000} {
			var text strings.Builder
			for i := range n {
				fmt.Fprintf(&text, kind.rule, i, (i+1)%n)
			}
			b.Run(fmt.Sprint(kind.name, "/", n), func(b *testing.B) { benchmarkRead(b, []byte(text.String())) })
		}
	}
}

// The time for a terminal should be about the same at both sizes.
func BenchmarkWriteLexicon(b *testing.B) {
	for _, n := range []int{3_000, 30_000} {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, "S -> \"w%d\"\n", i)
		}
		g, err := notation.Parse(text.String())
		require.NoError(b, err)
		for _, to := range []notation.Notation{notation.CFG, notation.ABNF, notation.GBNF, notation.Yacc, notation.JSON} {
			b.Run(fmt.Sprint(to, "/", n), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, notation.Write(io.Discard, g, to))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/terminal")
			})
		}
	}
}
