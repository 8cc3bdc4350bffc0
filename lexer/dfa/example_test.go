package dfa_test

import (
	"context"
	"fmt"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
	"github.com/cykit/cykit/lexer/dfa"
)

func Example() {
	var b grammar.Builder // S -> aaaS | ε
	s, a := b.Nonterminal("S"), b.Literal("a").Symbol()
	b.Rule(s, a, a, a, s.Symbol())
	b.Rule(s)
	g := b.Grammar(s)

	lex, err := lexer.New(g)
	if err != nil {
		panic(err)
	}
	d, err := dfa.FromGrammar(context.Background(), g, lex.Alphabet(), dfa.Options{})
	if err != nil {
		panic(err)
	}
	for state := range dfa.State(d.NumStates()) {
		fmt.Println(len(d.Representative(state)), "letters:", d.Accepting(state))
	}
	// Output:
	// 0 letters: true
	// 1 letters: false
	// 2 letters: false
}
