package cnf_test

import (
	"context"
	"log"
	"os"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar/notation"
)

func ExampleConvert() {
	g, err := notation.Parse("S -> aSb | ab")
	if err != nil {
		log.Fatal(err)
	}
	result, err := cnf.Convert(context.Background(), g, cnf.Options{Order: cnf.Classic, KeepStart: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := notation.Write(os.Stdout, result.Grammar, notation.CFG); err != nil {
		log.Fatal(err)
	}
	// Output:
	// S -> X_a D_1 | X_a X_b
	// X_a -> "a"
	// X_b -> "b"
	// D_1 -> S X_b
}
