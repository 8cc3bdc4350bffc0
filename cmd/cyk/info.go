package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/grammar/summary"
)

func newInfoCommand() *cobra.Command {
	c := newCall(&cobra.Command{
		Use:   "info GRAMMAR",
		Short: "Show how a grammar was read, its properties and its problems",
		Long: `Show how a grammar was read: its notation, token mode, symbols and size. Then say
whether it is in Chomsky or Greibach normal form, and whether its language is empty,
finite or infinite, with a shortest word and the nullable, FIRST and FOLLOW sets.
Say whether it is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and show a conflict if not.
--format latex writes only the FIRST and FOLLOW sets.

--table writes the table of one of those parsers instead, as text or latex, with the
numbered rules and the states of an LR automaton. A cell with a conflict has a "!".

Warnings name undefined, unreachable and non-generating symbols, cycles, repeated
rules and terminals that no input can have. They do not change the exit status.`,
		Example: `  cyk info expr.cfg
  cyk info -e 'S -> AB | a; A -> aA | ε'
  cyk info c11.y --format json | jq .follow.statement
  cyk info expr.cfg --format latex -o sets.tex
  cyk info expr.cfg --table slr1`,
	}, "text", "json", "latex")
	c.keepWarnings = true
	all := c.cmd.Flags().Bool("all", false, "do not cut long lists short in text")
	var table string
	c.choiceFlag(&table, "table", "write only the table of a `PARSER`", "ll1", "lr0", "slr1", "lalr1", "lr1")
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		if table != "" {
			if c.writesJSON() {
				return usageError("--table goes with the formats text or latex, not json")
			}
			c.printWarnings(loaded.name, loaded.Warnings)
			return summary.WriteTable(ctx, c.out, loaded.Grammar, summary.Parser(table), c.format == "latex")
		}
		s, err := summary.New(ctx, loaded.Result)
		switch {
		case err != nil:
			return err
		case c.writesJSON():
			return s.WriteJSON(ctx, c.out)
		case c.format == "latex":
			c.printWarnings(loaded.name, loaded.Warnings)
			return s.WriteLaTeX(ctx, c.out)
		}
		return s.WriteText(ctx, c.out, summary.TextOptions{File: loaded.name, All: *all})
	})
}
