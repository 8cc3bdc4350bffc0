package gnf_test

import (
	"context"
	"log"
	"os"

	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar/notation"
)

func ExampleConvert() {
	g, err := notation.Parse("E -> E+T | T; T -> a | b")
	if err != nil {
		log.Fatal(err)
	}
	result, err := gnf.Convert(context.Background(), g, gnf.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := notation.Write(os.Stdout, result.Grammar, notation.CFG); err != nil {
		log.Fatal(err)
	}
	// Output:
	// E -> "a" | "b" | "a" E/E | "b" E/E
	// E/E -> "+" T E/E | "+" T
	// T -> "a" | "b"
}
