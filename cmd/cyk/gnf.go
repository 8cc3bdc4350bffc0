package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
)

func newGNFCommand() *cobra.Command {
	c := newConversionCall(&cobra.Command{
		Use:   "gnf GRAMMAR",
		Short: "Convert a grammar to Greibach normal form",
		Long: `Convert a grammar to Greibach normal form: every rule is a terminal followed by
nonterminals, with S -> ε if the language has the empty word.

The compact method is the left-corner transform, which is polynomial. The classic
method orders the nonterminals, substitutes, removes left recursion and
substitutes back, as courses teach. It can be exponential.`,
		Example: `  cyk gnf expr.cfg
  cyk gnf -e 'S -> AA | a; A -> SS | b' --method classic --steps
  cyk gnf expr.cfg --ordering F,T,E --steps --format markdown`,
	})
	var opts gnf.Options
	c.takeMethod(&opts, "remove left recursion", gnf.Compact, gnf.Classic)
	return c.converts(func(ctx context.Context, g *grammar.Grammar) (*cnf.Result, error) {
		classic := opts.Method == gnf.Classic || len(opts.Ordering) > 0
		c.style.Heading = present.MethodHeading("Greibach normal form", "method", classic)
		return gnf.Convert(ctx, g, c.gnfOptions(opts))
	})
}
