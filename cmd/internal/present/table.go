package present

import (
	"context"
	"slices"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
)

// InNormalForm returns g if the user wrote it in Chomsky normal form, and
// otherwise what the cnf command prints.
func InNormalForm(ctx context.Context, g *grammar.Grammar, opts cnf.Options) (*grammar.Grammar, error) {
	if _, ok := cnf.Check(g); ok && !slices.ContainsFunc(g.Nonterminals, IsHelper) {
		return g, nil
	}
	converted, err := cnf.Convert(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	return converted.Grammar, nil
}

// TableVerdict says how the answer is read off the table.
func TableVerdict(table *cyk.Table) string {
	g := table.Grammar()
	start := g.FormatSymbol(g.Start.Symbol())
	switch accepted, empty := table.Rejection() == nil, len(table.Tokens()) == 0; {
	case accepted && empty:
		return "the empty word has no table, and " + start + " -> ε is a rule"
	case empty:
		return "the empty word has no table, and " + start + " -> ε is not a rule"
	case accepted:
		return start + " is in the top cell"
	case table.Rejection().Unknown:
		return start + " is not in the top cell: no terminal matches " + Quote(table.Rejection().Found)
	}
	return start + " is not in the top cell"
}
