package lexer_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
	"github.com/cykit/cykit/lexer"
)

func TestSpansOfLongRunsOfSingleBytes(t *testing.T) {
	g := testkit.Grammar(t, `S -> "(" | ")" | "()" | "é"`)
	run := func(n int) string { return strings.Repeat("(", n) }
	input := run(256) + ")" + run(700) + " é" + run(2000) + "\u0301" + run(255) + "  " + run(3000)
	for _, g.Tokens = range []grammar.TokenMode{grammar.Words, grammar.Chars, grammar.Bytes, grammar.Lex} {
		l, err := lexer.New(g)
		require.NoError(t, err)
		kinds, spans := make([]lexer.Kind, len(input)), make([]lexer.Span, len(input))
		scanner, n := l.Scan(input), 0
		read := scanner.ReadSpans(kinds, spans)
		for token := range l.Tokens(input) {
			start := int32(token.Place.Offset)
			require.Equal(t, token.Kind, kinds[n])
			require.Equal(t, lexer.Span{Start: start, End: start + int32(len(token.Text))}, spans[n])
			n++
		}
		require.Equal(t, n, read)
	}
}
