package notation_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/testkit"
)

func read(t testing.TB, text string, opts notation.Options) *notation.Result {
	t.Helper()
	result, err := notation.Read([]byte(text), opts)
	require.NoError(t, err, "%s", text)
	require.NoError(t, result.Grammar.Validate())
	return result
}

func write(t testing.TB, g *grammar.Grammar, n notation.Notation) string {
	t.Helper()
	var b strings.Builder
	require.NoError(t, notation.Write(&b, g, n))
	return b.String()
}

func checkVerdicts(t *testing.T, g *grammar.Grammar, accept, reject []string) {
	t.Helper()
	parser, err := cyk.New(g, cyk.Options{})
	require.NoError(t, err)
	for i, input := range slices.Concat(accept, reject) {
		verdict, err := parser.Check(t.Context(), input)
		require.NoError(t, err)
		assert.Equal(t, i < len(accept), verdict.Accepted, "%q by\n%s", input, write(t, g, notation.CFG))
	}
}

func readCase(t testing.TB, c testkit.Case) *notation.Result {
	opts := notation.Options{File: c.File}
	if i := slices.Index(c.Args, "--tokens"); i >= 0 {
		opts.Tokens = grammar.TokenMode(c.Args[i+1])
	}
	return read(t, c.Grammar, opts)
}

func TestCases(t *testing.T) {
	for _, file := range []string{"typed", "traps", "notations"} {
		for _, c := range testkit.Cases(t, file) {
			t.Run(c.Name, func(t *testing.T) {
				g := readCase(t, c).Grammar
				checkVerdicts(t, g, c.Accept, c.Reject)
				for _, n := range writable {
					if back, _ := tryWrite(t, g, n); back != nil {
						checkVerdicts(t, back, c.Accept, c.Reject)
					}
				}
			})
		}
	}
}
