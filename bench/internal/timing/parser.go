package timing

import (
	"context"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
)

// ReadyParser returns a parser that has compiled its grammar for membership, which
// it leaves to its first call, and that has seen no token.
func ReadyParser(ctx context.Context, g *grammar.Grammar, opts cyk.Options) (*cyk.Parser, error) {
	parser, err := cyk.New(g, opts)
	if err == nil {
		_, err = parser.Check(ctx, "")
	}
	return parser, err
}
