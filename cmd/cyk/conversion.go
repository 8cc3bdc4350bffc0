package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cnf/steps"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

// conversionHelp ends the long help of simplify, cnf and gnf.
const conversionHelp = `

The result is printed in the cfg notation, or as --format says, and reads back
with the same language. In a weighted grammar every word keeps its weight, or the
command says why it cannot. --steps shows the working with its reasons, as text,
markdown, latex or json. --bare, or --format textbook, writes it as on a slide.`

// A conversionCall is a call of a command that prints a converted grammar.
type conversionCall struct {
	*call
	opts  cnf.Options
	style steps.Style
}

func newConversionCall(cmd *cobra.Command) *conversionCall {
	cmd.Long += conversionHelp
	c := &conversionCall{call: newCall(cmd,
		"text", "cfg", "textbook", "nltk", "abnf", "gbnf", "yacc", "jflap", "json", "latex", "markdown")}
	c.takeMaxRules()
	flags := cmd.Flags()
	flags.BoolVar(&c.opts.Steps, "steps", false, "show the sets, the changes and the grammar at each stage")
	flags.BoolVar(&c.style.Bare, "bare", false, "write the steps as on a slide, without quotes or directives")
	flags.BoolVar(&c.opts.DropEmpty, "drop-empty", false, "leave the empty word out of the language")
	flags.BoolVar(&c.opts.DropWeights, "drop-weights", false, "treat the grammar as if it had no weights")
	return c
}

// takeMethod adds --method and --ordering, whose values go into opts. The first method is the usual one.
func (c *call) takeMethod(opts *gnf.Options, job string, methods ...gnf.Method) {
	var names []string
	for _, method := range methods {
		names = append(names, string(method))
	}
	c.choiceFlag((*string)(&opts.Method), "method", job+" by this `METHOD`", names...)
	c.cmd.Flags().Lookup("method").DefValue = names[0]
	c.cmd.Flags().StringSliceVar(&opts.Ordering, "ordering", nil,
		"use the classic method, with the nonterminals `A,B,C` first")
}

// takeOrder adds --order and --keep-start, whose values go into opts.
func (c *call) takeOrder(opts *cnf.Options) {
	opts.Order = cnf.Compact
	c.choiceFlag((*string)(&opts.Order), "order", "run the passes to Chomsky normal form in this `ORDER`",
		string(cnf.Compact), string(cnf.Classic))
	c.cmd.Flags().BoolVar(&opts.KeepStart, "keep-start", false, "let the start symbol stand on a right side")
}

// gnfOptions completes opts with the flags that all conversions have.
func (c *conversionCall) gnfOptions(opts gnf.Options) gnf.Options {
	opts.DropEmpty, opts.DropWeights = c.opts.DropEmpty, c.opts.DropWeights
	opts.Steps, opts.MaxRules = c.opts.Steps, c.maxRules
	return opts
}

// converts sets the command's work, which can rely on c.opts.
func (c *conversionCall) converts(convert func(context.Context, *grammar.Grammar) (*cnf.Result, error)) *cobra.Command {
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		write, err := c.writer()
		if err != nil {
			return err
		}
		c.opts.MaxRules = c.maxRules
		result, err := convert(ctx, loaded.Grammar)
		if errors.Is(err, cnf.ErrWeights) {
			return &grammar.Error{File: loaded.name, Message: err.Error() + "; --drop-weights converts without them"}
		} else if err != nil {
			return err
		}
		c.printWarnings(loaded.name, result.Warnings)
		return write(result)
	})
}

func (c *conversionCall) writer() (func(*cnf.Result) error, error) {
	layout, written := steps.Format(c.format), notation.Notation(c.format)
	switch {
	case c.style.Bare && (!c.opts.Steps || layout == steps.JSON):
		return nil, usageError("--bare is for --steps, as text or markdown; for a grammar alone, use --format textbook")
	case layout == steps.Text || written == notation.CFG:
		layout, written = steps.Text, notation.CFG
	case written == notation.Textbook:
		layout, c.style.Bare = steps.Text, true
	}
	c.style.Format = layout
	switch {
	case !c.opts.Steps && layout != steps.Markdown:
		return func(r *cnf.Result) error { return c.writeGrammar(r.Grammar, written) }, nil
	case layout == steps.Text, layout == steps.Markdown, layout == steps.LaTeX, layout == steps.JSON:
		return func(r *cnf.Result) error { return c.style.Write(c.out, r) }, nil
	}
	return nil, usageError(
		fmt.Sprintf("--steps cannot be written as %s: use text, textbook, markdown, latex or json", c.format))
}
