package notation_test

import (
	"fmt"
	"log"
	"os"

	"github.com/cykit/cykit/grammar/notation"
)

func Example() {
	g, err := notation.Parse("S -> aSb | ε")
	if err != nil {
		log.Fatal(err)
	}
	if err := notation.Write(os.Stdout, g, notation.CFG); err != nil {
		log.Fatal(err)
	}
	// Output: S -> "a" S "b" | ε
}

func ExampleRead() {
	result, err := notation.Read([]byte(`list -> "[" item* "]"`), notation.Options{File: "list.cfg"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Notation)
	for _, w := range result.Warnings {
		fmt.Printf("%v: %s\n", w.Place, w.Message)
	}
	// Output:
	// cfg
	// 1:13: item has no rules, so it generates nothing
}
