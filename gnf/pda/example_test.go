package pda_test

import (
	"context"
	"log"
	"os"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/gnf/pda"
	"github.com/cykit/cykit/grammar/notation"
)

func ExampleAutomaton_Run() {
	g, err := notation.Parse("S -> aSB | aB; B -> b") // gnf.Convert gives any grammar this form
	if err != nil {
		log.Fatal(err)
	}
	automaton, err := pda.New(g, cyk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	run, err := automaton.Run(context.Background(), "ab")
	if err != nil {
		log.Fatal(err)
	}
	if err := run.Write(os.Stdout, pda.Text); err != nil {
		log.Fatal(err)
	}
	// Output:
	//   (q0, "ab", Z)
	// ⊢ (q1, "ab", S Z)
	// ⊢ (q1, "b", B Z)
	// ⊢ (q1, ε, Z)
	// ⊢ (q2, ε, ε)
}
