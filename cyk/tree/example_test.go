package tree_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar/notation"
)

func Example() {
	ctx := context.Background()
	g, err := notation.Parse(`list -> "[" item ("," item)* "]"; item -> "x" | list`)
	if err != nil {
		log.Fatal(err)
	}
	parser, err := cyk.New(g, cyk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	forest, err := parser.Parse(ctx, "[x, [x]]")
	if err != nil {
		log.Fatal(err)
	}
	t, err := forest.Tree(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, child := range t.Root().Children() {
		if start, end := child.Span(); !child.IsLeaf() {
			fmt.Println(child.Name(), start, end, child.Text())
		}
	}
	if err := tree.Write(os.Stdout, t, tree.Penn); err != nil {
		log.Fatal(err)
	}
	// Output:
	// item 1 2 x
	// item 4 7 [x]
	// (list [ (item x) , (item (list [ (item x) ])) ])
}
