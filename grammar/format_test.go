package grammar_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cykit/cykit/grammar"
)

func TestFormatRule(t *testing.T) {
	var b grammar.Builder
	head := b.Nonterminal("E'")
	full := b.Rule(head,
		b.Nonterminal("NP-SBJ").Symbol(),
		b.Nonterminal("a b>\n").Symbol(),
		b.Nonterminal("ε").Symbol(),
		b.Literal("\"\x1b").Symbol(),
		b.Literal("e\u0301").Symbol(),
		b.Terminal(grammar.TerminalInfo{Text: "if", IgnoreCase: true}).Symbol(),
		b.Terminal(grammar.TerminalInfo{Form: grammar.Class, Ranges: grammar.Ranges{{Lo: '0', Hi: '9'}}}).Symbol(),
		b.Terminal(grammar.TerminalInfo{Form: grammar.Pattern, Text: "NUM", Regexp: `\d+`}).Symbol(),
	)
	empty := b.Rule(head)
	g := b.Grammar(head)
	assert.Equal(t, `E' -> NP-SBJ <a b\x3e\n> <ε> "\"\x1b" "e\u0301" "if"i [0-9] NUM`, g.FormatRule(full))
	assert.Equal(t, "E' -> ε", g.FormatRule(empty))
}
