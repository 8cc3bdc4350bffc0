package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
)

func newSimplifyCommand() *cobra.Command {
	c := newConversionCall(&cobra.Command{
		Use:   "simplify GRAMMAR",
		Short: "Remove empty rules, unit rules, useless symbols, left recursion or common prefixes",
		Long: `Run passes that keep the grammar's language, in the order given. The default is
epsilon, unit and useless.

  epsilon          remove empty rules; a new start S' -> S | ε keeps the empty word
  unit             remove the rules A -> B
  useless          non-generating, and then unreachable
  non-generating   remove the symbols that derive no word
  unreachable      remove the symbols that the start symbol never leads to
  start            add S' -> S if the start symbol is on a right side
  terminals        replace the terminals in longer bodies by X_a, with X_a -> a
  split            split long bodies as A -> B1 D_1, D_1 -> B2 D_2
  left-factor      turn A -> αβ | αγ into A -> αA', A' -> β | γ
  left-recursion   remove it, whether direct, indirect or hidden`,
		Example: `  cyk simplify -e 'S -> aSbS | ε' --steps
  cyk simplify expr.cfg --pass unit --pass useless
  cyk simplify expr.cfg --pass left-recursion --empty-tails
  cyk simplify -e 'S -> iEtS | iEtSeS | a; E -> b' --pass left-factor --steps --bare`,
	})
	known := []string{"epsilon", "unit", "useless", "non-generating", "unreachable", "start", "terminals", "split",
		"left-factor", "left-recursion"}
	names := c.cmd.Flags().StringSlice("pass", nil, "run the pass `NAME`; repeat it for more")
	_ = c.cmd.RegisterFlagCompletionFunc("pass", cobra.FixedCompletions(known, cobra.ShellCompDirectiveNoFileComp))
	var opts gnf.Options
	c.takeMethod(&opts, "remove left recursion", gnf.Classic, gnf.Compact)
	c.cmd.Flags().BoolVar(&opts.EmptyTails, "empty-tails", false, "remove left recursion as A -> βA', A' -> αA' | ε")
	return c.converts(func(ctx context.Context, g *grammar.Grammar) (*cnf.Result, error) {
		var passes []cnf.Pass
		for _, name := range *names {
			if !slices.Contains(known, name) {
				return nil, usageError(fmt.Sprintf("unknown pass %q: use %s", name, listWithOr(known)))
			}
			passes = append(passes, cnf.Pass(name))
		}
		if (opts.Method != "" || opts.Ordering != nil || opts.EmptyTails) &&
			!slices.Contains(passes, gnf.LeftRecursion) {
			return nil, usageError("--method, --ordering and --empty-tails need --pass left-recursion")
		}
		if slices.Contains(passes, gnf.LeftRecursion) {
			c.style.Heading = present.MethodHeading("Without left recursion", "method", opts.Method != gnf.Compact)
		}
		return gnf.Simplify(ctx, g, c.gnfOptions(opts), passes...)
	})
}
