package cnf

import (
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite"
)

// fewNullables is the most nullable symbols in a body that is split into a chain.
// A chain shares more with other bodies, but grows with the square of that number.
const fewNullables = 6

func (c *conversion) splitBodies(g *grammar.Grammar) *grammar.Grammar {
	if !slices.ContainsFunc(g.Rules, func(r grammar.Rule) bool { return len(r.Body) > 2 }) {
		return g
	}
	d := c.Draft(g)
	pairs, nullable := d.Pairs(), g.Nullable()
	for id, rule := range g.Rules {
		source := rewrite.Source{Rule: grammar.RuleID(id), Cause: grammar.Splitting}
		switch body := rule.Body; {
		case len(body) <= 2:
			d.Keep(source.Rule)
		case !c.compact:
			d.Add(rule.Head, pairs.Tails(body, source), rule.Weight, source)
		case rewrite.CountIn(body, nullable) > fewNullables:
			d.Add(rule.Head, pairs.Halves(body, source), rule.Weight, source)
		default:
			d.Add(rule.Head, pairs.Prefixes(body, source), rule.Weight, source)
		}
	}
	return d.Grammar()
}
