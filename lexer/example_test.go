package lexer_test

import (
	"fmt"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

func Example() {
	var b grammar.Builder
	sum, id, plus := b.Nonterminal("sum"), b.Literal("id"), b.Literal("+")
	b.Rule(sum, id.Symbol())
	b.Rule(sum, sum.Symbol(), plus.Symbol(), id.Symbol())

	lex, err := lexer.New(b.Grammar(sum))
	if err != nil {
		panic(err)
	}
	for token := range lex.Tokens("id+id + idle") {
		fmt.Println(token.Place, token.Text, token.Kind != lexer.Unknown)
	}
	// Output:
	// 1:1 id true
	// 1:3 + true
	// 1:4 id true
	// 1:7 + true
	// 1:9 idle false
}
