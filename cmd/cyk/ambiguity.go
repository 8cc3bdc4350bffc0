package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

type ambiguityCall struct{ *searchCall }

func newAmbiguityCommand() *cobra.Command {
	c := ambiguityCall{newSearchCall(&cobra.Command{
		Use:   "ambiguity GRAMMAR...",
		Short: "Look for a shortest word with two trees, or prove that there is none",
		Long: `Look for a shortest word with two trees, and show both, with the rules where they
part. A grammar without LR(1) conflicts is proved unambiguous at once. No program
can do that for every grammar: for the rest, without a witness, this reports the
length up to which every word was checked. Longer words are sampled meanwhile, and
a witness among those may not be the shortest.

A folder stands for all the files in it. Of several grammars each gets a row, in
text, json or csv, and they share --timeout.

The exit status is 1 if there is a witness, 2 if a grammar cannot be read, and 3
if a limit stopped a search short of --max-length.`,
		Example: `  cyk ambiguity -e 'E -> E+E | a'
  cyk ambiguity c11.y --start statement
  cyk ambiguity expr.cfg --max-length 15 --format json
  cyk ambiguity if.cfg --format svg -o trees.svg
  cyk ambiguity submissions/ --max-length 20 --format csv`,
	}, "text", "json", "csv", "svg", "dot", "latex", "penn", "leftmost", "rightmost", "leftmost-latex",
		"rightmost-latex")}
	return c.does(c.run)
}

func (c ambiguityCall) run(ctx context.Context, args []string) error {
	begun := time.Now()
	reading, stop := c.whileReading(ctx)
	defer stop()
	if len(c.inline) == 0 && (len(args) > 1 || len(args) == 1 && isFolder(grammarSource{name: args[0]})) {
		all, err := c.readSeveral(reading, args)
		if err != nil {
			return err
		}
		return c.runRows(ctx, all, begun)
	}
	c.keepWarnings = true
	loaded, err := c.loadGrammar(reading, args)
	if err != nil {
		return err
	}
	if c.format == "csv" {
		return c.runRows(ctx, []*submission{{grammarSource: grammarSource{name: loaded.name}, loaded: loaded}}, begun)
	}
	c.printWarnings(loaded.name, loaded.Warnings)
	report, err := language.FindAmbiguity(ctx, loaded.Grammar, c.searchOptions(begun))
	if err != nil {
		return err
	}
	if err := c.write(loaded.Grammar, report); err != nil {
		return err
	}
	if short := c.shortfall(report.Coverage); short != nil && report.Ambiguity == nil {
		_ = c.out.Flush()
		return c.report(short)
	}
	c.noteLimit(loaded.name, report.Coverage)
	if report.Ambiguity != nil {
		return exitNo
	}
	return nil
}

func (c ambiguityCall) write(g *grammar.Grammar, report *language.AmbiguityReport) error {
	if c.format == "json" {
		_, err := fmt.Fprintf(c.out, "{%s}\n", ambiguityMembers(g, report))
		return err
	}
	if c.format == "text" {
		fmt.Fprintln(c.out, escape.Terminal(present.Ambiguity(report)))
	} else {
		c.warn("%s", present.Ambiguity(report))
	}
	return c.writeTrees(g, report.Ambiguity)
}

func (c ambiguityCall) writeTrees(g *grammar.Grammar, found *language.Ambiguity) error {
	switch {
	case found == nil:
		return nil
	case c.format == string(tree.SVG):
		return tree.WriteSVG(c.out, found.Trees[:]...)
	case c.format == "text":
		fmt.Fprintln(c.out, strings.Join(present.Fork(g, found), "\n"))
	}
	for i, t := range found.Trees {
		if c.format == "text" {
			fmt.Fprintf(c.out, "\ntree %d:\n", i+1)
		} else if i > 0 && c.format != string(tree.Penn) {
			fmt.Fprintln(c.out)
		}
		if err := tree.Write(c.out, t, tree.Format(c.format)); err != nil {
			return err
		}
	}
	return nil
}

// witnessOf returns nil if the report has none.
func witnessOf(report *language.AmbiguityReport) *language.Witness {
	if report.Ambiguity == nil {
		return nil
	}
	return &report.Ambiguity.Witness
}

// ambiguityMembers puts the trees in by itself, since encoding/json refuses deep ones.
func ambiguityMembers(g *grammar.Grammar, report *language.AmbiguityReport) string {
	found := report.Ambiguity
	if found == nil {
		return `"ambiguous":false,` + findingMembers(nil, report.Coverage, report.Proof)
	}
	fork := found.Fork
	forkMembers := escape.JSONMembers(struct {
		Symbol string         `json:"symbol"`
		Start  int            `json:"start"`
		End    int            `json:"end"`
		Rules  []present.Rule `json:"rules"`
	}{
		g.Nonterminals[fork.Symbol].Shown(), fork.Place.Offset, fork.End,
		[]present.Rule{present.NewRule(g, fork.Rules[0]), present.NewRule(g, fork.Rules[1])},
	})
	return fmt.Sprintf(`"ambiguous":true,%s,"trees":[%s,%s],"fork":{%s}`,
		findingMembers(&found.Witness, report.Coverage, report.Proof),
		found.Trees[0].AppendJSON(nil), found.Trees[1].AppendJSON(nil), forkMembers)
}
