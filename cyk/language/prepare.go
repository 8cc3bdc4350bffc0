package language

import (
	"context"

	"github.com/cykit/cykit/grammar"
)

// quickSize is the size of grammars that are prepared within about 50 ms.
const quickSize = 30_000

// sizeOf counts the symbols and rules of g, and the symbols of its bodies.
func sizeOf(g *grammar.Grammar) int {
	size := len(g.Nonterminals) + len(g.Terminals) + len(g.Rules)
	for i := range g.Rules {
		size += len(g.Rules[i].Body)
	}
	return size
}

// prepare returns what build makes of grammars of the given size. That takes
// linear time but cannot be interrupted, so if ctx ends first, build is left to
// finish on its own. Small grammars are always prepared, so that even a search with
// no time left has something to report.
func prepare[T any](ctx context.Context, size int, build func() (*T, error)) (*T, error) {
	if size <= quickSize {
		return build()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var made *T
	done := make(chan error, 1)
	go func() {
		var err error
		made, err = build()
		done <- err
	}()
	select {
	case err := <-done:
		return made, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
