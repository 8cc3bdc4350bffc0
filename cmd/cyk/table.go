package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/cyk/internal/inputs"
	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
)

func newTableCommand() *cobra.Command {
	c := newCall(&cobra.Command{
		Use:   "table GRAMMAR STRING",
		Short: "Show the CYK table of an input",
		Long: `Show the whole triangle of the CYK algorithm, as it is filled in by hand: row N
has the spans of N tokens, each in the column of its first token. The symbols of
the chosen tree are marked. A grammar in Chomsky normal form keeps its own
symbols, and any other is converted as by "cyk cnf", with the same --order.

--steps shows every split of every cell, with the rules that fit it. --blank draws
the table without its answers, for a question sheet.

A rejected input has a table too, and the exit status 1 except with --blank.
A table is drawn for up to 100 tokens, and written as JSON for up to 1,000.`,
		Example: `  cyk table -e 'S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a' baaba
  cyk table expr.cfg 'a+a*a' --format svg -o table.svg
  cyk table expr.cfg 'a+a' --order classic --steps --format latex
  cyk table expr.cfg 'a+a' --blank`,
	}, "text", "json", "latex", "svg")
	c.takeSources()
	c.takeEngine()
	c.takeMaxRules()
	opts := cnf.Options{DropWeights: true}
	c.takeOrder(&opts)
	var style cyk.TableStyle
	c.cmd.Flags().BoolVar(&style.Steps, "steps", false, "show the splits and the rules behind each cell")
	c.cmd.Flags().BoolVar(&style.Blank, "blank", false, "leave the cells empty, and give no verdict")
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		style.Format = tree.Format(c.format)
		if err := style.Validate(); err != nil {
			return usageError(err.Error())
		}
		in, err := c.oneInput(loaded.Grammar)
		if err != nil {
			return err
		}
		g, err := c.inNormalForm(ctx, loaded.Grammar, opts)
		if err != nil {
			return err
		}
		table, err := cyk.NewTable(ctx, g, in.Text, c.parserOptions())
		if err != nil {
			return err
		}
		if err := c.writeTable(ctx, table, style, in); err != nil {
			return err
		}
		if g != loaded.Grammar {
			c.warn(`note: the grammar is not in Chomsky normal form; the symbols are those of "%s"`, cnfCall(opts))
		}
		if !style.Blank && (table.Rejection() == nil) == (in.Expect == inputs.Reject) {
			return exitNo
		}
		return nil
	})
}

func (c *call) inNormalForm(ctx context.Context, g *grammar.Grammar, opts cnf.Options) (*grammar.Grammar, error) {
	opts.MaxRules = c.maxRules
	return present.InNormalForm(ctx, g, opts)
}

// cnfCall returns the command that prints the normal form that opts ask for.
func cnfCall(opts cnf.Options) string {
	command := "cyk cnf"
	if opts.Order == cnf.Classic {
		command += " --order classic"
	}
	if opts.KeepStart {
		command += " --keep-start"
	}
	return command
}

func (c *call) writeTable(ctx context.Context, table *cyk.Table, style cyk.TableStyle, in *input) error {
	if style.Blank {
		if len(table.Tokens()) == 0 {
			return usageError("the empty word has no table to fill in")
		}
		return style.Write(ctx, c.out, table)
	}
	rejection, explainer := table.Rejection(), c.newExplainer(table.Grammar())
	fields := sourceFields(in, rejection == nil)
	if rejection != nil && c.writesJSON() {
		fields = append(fields, tree.Field{Name: "error", Value: explainer.appendJSON(ctx, nil, in.Text, rejection)})
	}
	if err := style.Write(ctx, c.out, table, fields...); err != nil {
		return err
	}
	if c.format == "text" {
		verdict := c.verdictWord(rejection == nil) + ": " + present.TableVerdict(table)
		if rejection == nil && len(table.Tokens()) > 0 {
			verdict += ", and [ ] marks the chosen tree"
		}
		_, _ = c.out.WriteString(verdict + "\n")
	} else if rejection != nil && !c.writesJSON() {
		c.warn("reject %s: %v", in.Source(), rejection)
	}
	return nil
}
