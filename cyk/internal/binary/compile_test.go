package binary

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
	"github.com/cykit/cykit/lexer"
)

func compile(t *testing.T, text string, mode grammar.TokenMode, opts Options) *Grammar {
	g := testkit.Grammar(t, text)
	g.Tokens = mode
	lex, err := lexer.New(g)
	require.NoError(t, err)
	return Compile(g, lex, opts)
}

func TestEqualPrefixesAreShared(t *testing.T) {
	form := compile(t, `S -> "a" "b" "c" "d" | "a" "b" "c" "e"`, grammar.Words, Options{})
	require.Equal(t, form.Prefixes[0], form.Prefixes[1])
	require.Len(t, form.Pairs, 4)
}

func TestSizeIsLinearInOptionalSymbols(t *testing.T) {
	form := compile(t, `S ->`+strings.Repeat(" A", 1000)+`; A -> "a" |`, grammar.Words, Options{})
	require.True(t, form.AcceptsEmpty())
	require.Less(t, len(form.Pairs)+len(form.Units), 3*1000)
}

func TestUselessRulesAreDropped(t *testing.T) {
	const text = `S -> "a" | S Dead | "b c"; Apart -> "a"` // no word has a blank in it
	require.Equal(t, []bool{true, false, false, false}, compile(t, text, grammar.Words, Options{}).Kept)
	require.Equal(t, []bool{true, false, false, true}, compile(t, text, grammar.Words, Options{KeepUnreachable: true}).Kept)
	require.Equal(t, None, compile(t, `S -> S "a"`, grammar.Words, Options{}).Start)
}

func TestLongTerminalsAreSpelledOut(t *testing.T) {
	form := compile(t, `S -> "abc"`, grammar.Chars, Options{})
	require.Len(t, form.Leaves, 3)
	require.Len(t, form.Pairs, 2)
	require.Equal(t, []Unit{{form.Start, form.Terminals[0]}}, form.Units)
}
