package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
)

func newCNFCommand() *cobra.Command {
	c := newConversionCall(&cobra.Command{
		Use:   "cnf GRAMMAR",
		Short: "Convert a grammar to Chomsky normal form",
		Long: `Convert a grammar to Chomsky normal form: every rule is A -> B C or A -> a, with
S -> ε if the language has the empty word. The start symbol is on no right side,
and no symbol is useless.

The compact order splits bodies first, and its result is at most quadratic. The
classic order is that of the courses: start symbol, empty rules, unit rules,
useless symbols, terminals, splitting. It is exponential in the number of
nullable symbols in one body.`,
		Example: `  cyk cnf expr.cfg
  cyk cnf -e 'S -> aSb | ε' --order classic --steps
  cyk cnf expr.cfg --order classic --keep-start --steps --format latex -o working.tex`,
	})
	c.takeOrder(&c.opts)
	return c.converts(func(ctx context.Context, g *grammar.Grammar) (*cnf.Result, error) {
		c.style.Heading = present.MethodHeading("Chomsky normal form", "order", c.opts.Order == cnf.Classic)
		return cnf.Convert(ctx, g, c.opts)
	})
}
