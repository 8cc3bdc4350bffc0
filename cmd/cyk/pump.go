package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

func newPumpCommand() *cobra.Command {
	c := newCall(&cobra.Command{
		Use:   "pump GRAMMAR WORD",
		Short: "Cut a word as in the pumping lemma",
		Long: `Cut a word into u v x y z where its tree has a nonterminal below itself, so that
u v^i x y^i z is in the language for every i. Of the cuts where v y is not empty,
the one with the shortest v x y is shown, with pumped words and the marked tree.

The exit status is 1 if the word is rejected, or if its tree repeats no nonterminal.`,
		Example: `  cyk pump -e 'S -> aSb | ab' aaabbb
  cyk pump expr.cfg '(a+a)*a' --cnf --format svg -o cut.svg`,
	}, "text", "json", "latex", "svg")
	c.takeSources()
	c.takeEngine()
	c.takeMaxRules()
	normal := c.cmd.Flags().Bool("cnf", false, "take the tree in Chomsky normal form, as the lemma's proof does")
	opts := cnf.Options{DropWeights: true}
	c.takeOrder(&opts)
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		if !*normal && (c.cmd.Flags().Changed("order") || opts.KeepStart) {
			return usageError("--order and --keep-start need --cnf")
		}
		g := loaded.Grammar
		in, err := c.oneInput(g)
		if err == nil && *normal {
			g, err = c.inNormalForm(ctx, g, opts)
		}
		if err != nil {
			return err
		}
		cut, err := cyk.Pump(ctx, g, in.Text, c.parserOptions())
		if err != nil {
			return c.reportNoCut(ctx, g, in, err)
		}
		return cut.Write(c.out, tree.Format(c.format))
	})
}

// reportNoCut writes the answer "no", if that is what err is.
func (c *call) reportNoCut(ctx context.Context, g *grammar.Grammar, in *input, err error) error {
	rejection, rejected := errors.AsType[*cyk.Rejection](err)
	if !rejected && !errors.Is(err, cyk.ErrNoRepeat) {
		return err
	}
	source := escape.JSON(in.Source())
	switch {
	case c.writesJSON() && rejected:
		fmt.Fprintf(c.out, `{"source":%s,"accepted":false,"error":%s}`+"\n",
			source, c.newExplainer(g).appendJSON(ctx, nil, in.Text, rejection))
	case c.writesJSON():
		fmt.Fprintf(c.out, `{"source":%s,"accepted":true,"symbol":null}`+"\n", source)
	case c.format == "text" && rejected:
		fmt.Fprintf(c.out, "%s %s\n%s", c.verdictWord(false), escape.Terminal(in.Source()),
			c.newExplainer(g).text(ctx, in.Text, rejection))
	case c.format == "text":
		fmt.Fprintf(c.out, "no cut: %v; %s\n", err, present.PumpAdvice(g))
	case rejected:
		c.warn("reject %s: %v", in.Source(), rejection)
	default:
		c.warn("%s: %v; %s", in.Source(), err, present.PumpAdvice(g))
	}
	return exitNo
}
