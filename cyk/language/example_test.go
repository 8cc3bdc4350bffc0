package language_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

func mustParse(text string) *grammar.Grammar {
	g, err := notation.Parse(text)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleGenerator() {
	gen, err := language.NewGenerator(mustParse("S -> (S)S | ε"), language.GeneratorOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for word, err := range gen.Words(context.Background(), 1, 4) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(word.Text)
	}
	fmt.Println(gen.CheckLength(context.Background(), 1001))
	// Output:
	// ()
	// (())
	// ()()
	// no word has length 1001; the nearest lengths are 1000 and 1002
}

func ExampleFindAmbiguity() {
	report, err := language.FindAmbiguity(context.Background(), mustParse("E -> E+E | a"), language.SearchOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Ambiguity.Text, report.Ambiguity.Shortest)
	// Output: a+a+a true
}

func ExampleCompare() {
	reference, answer := mustParse("S -> aSbS | bSaS | ε"), mustParse("S -> aSb | bSa | ε")
	result, err := language.Compare(context.Background(), reference, answer, language.SearchOptions{MaxLength: new(20)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Difference.Text, result.Difference.InReference)
	// Output: abba true
}
