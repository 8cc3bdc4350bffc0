package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/gnf/pda"
)

func newPDACommand() *cobra.Command {
	c := newCall(&cobra.Command{
		Use:   "pda GRAMMAR",
		Short: "Print, draw or run a pushdown automaton",
		Long: `Print the nondeterministic pushdown automaton of a grammar. It accepts by final
state, with an empty stack. The methods compact and classic convert to Greibach
normal form, in which the rule A -> a γ reads a, pops A and pushes γ. The method
expand keeps your rules: A -> γ pops A and pushes γ, and each terminal is matched.

If GRAMMAR is itself a pushdown automaton, from JFLAP or typed, that one is printed
or run, unless a method is given. The format jff, or jflap, is a file for JFLAP.

--run prints an accepting sequence of configurations, each a state, the unread
input and the stack with its top first. The exit status is 1 if there is none.`,
		Example: `  cyk pda -e 'S -> aSb | ab' --method expand
  cyk pda -e 'S -> aSb | ab' --run aabb
  cyk pda expr.cfg --format svg -o pda.svg
  cyk pda expr.cfg --method classic --format jff -o pda.jff
  cyk pda answer.jff --accept-by empty --run aabb`,
	}, "text", "json", "dot", "jff", "jflap", "svg", "tikz")
	c.takeMaxRules()
	c.takeEngine()
	opts := gnf.Options{DropWeights: true}
	c.takeMethod(&opts, "make the automaton", gnf.Compact, gnf.Classic, present.ExpandMethod)
	c.cmd.Flags().StringArrayVar(&c.texts, "run", nil, "run the automaton on `STRING`; repeat it for more")
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		format := pda.Format(c.format)
		if c.format == "jflap" {
			format = pda.JFLAP
		}
		if len(c.texts) > 0 && format != pda.Text && format != pda.JSON {
			return usageError(fmt.Sprintf("--run cannot be written as %s: use text or json", c.format))
		}
		automaton, err := c.pushdown(ctx, loaded, opts)
		if err != nil {
			return err
		}
		if len(c.texts) == 0 {
			return automaton.Write(ctx, c.out, format)
		}
		return c.answerEach(ctx, loaded.Grammar, pdaAnswer(automaton, format))
	})
}

func (c *call) pushdown(ctx context.Context, loaded *loadedGrammar, opts gnf.Options) (*pda.Machine, error) {
	if opts.Method == present.ExpandMethod && opts.Ordering != nil {
		return nil, usageError("--ordering goes with the classic method, not with expand")
	}
	opts.MaxRules = c.maxRules
	machine, warnings, err := present.Pushdown(ctx, loaded.Result, opts, c.parserOptions())
	c.printWarnings(loaded.name, warnings)
	return machine, err
}

func pdaAnswer(automaton *pda.Machine, format pda.Format) answerFunc {
	return func(ctx context.Context, in *input, out *reply) error {
		run, err := automaton.Run(ctx, in.Text)
		if err != nil {
			return err
		}
		if format == pda.JSON {
			out.beginJSON(true)
			out.put(`,"configurations":`)
			defer out.put("}\n")
		} else {
			out.putVerdict(true)
		}
		return run.Write(out, format)
	}
}
