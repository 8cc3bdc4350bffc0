package bench_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cykit/cykit/bench"
	"github.com/cykit/cykit/grammar/notation"
)

func Example() {
	g, err := notation.Parse("S -> aSb | ab")
	if err != nil {
		log.Fatal(err)
	}
	subjects := []bench.Subject{{Name: "anbn", Grammar: g}}
	report, err := bench.Run(context.Background(), subjects, bench.Options{Lengths: []int{100, 1000}})
	if err != nil {
		log.Fatal(err)
	}
	// report.Write(os.Stdout, bench.Text) would print the times.
	for _, series := range report[0].Series {
		for _, point := range series.Points {
			fmt.Println(series.Kind, point.Tokens, point.Accepted == 1)
		}
	}
	// Output:
	// member 100 true
	// member 1000 true
	// near-miss 100 false
	// near-miss 1000 false
}
