package grammar_test

import (
	"fmt"

	"github.com/cykit/cykit/grammar"
)

func ExampleBuilder() {
	var b grammar.Builder
	s := b.Nonterminal("S")
	wrap := b.Rule(s, b.Literal("(").Symbol(), s.Symbol(), b.Literal(")").Symbol())
	b.Rule(s) // the empty rule
	g := b.Grammar(s)

	fmt.Println(g.FormatRule(wrap))
	fmt.Println("nullable:", g.Nullable()[s], "finite:", g.Finite())
	// Output:
	// S -> "(" S ")"
	// nullable: true finite: false
}
