package cnf

import (
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite"
)

func (c *conversion) addStart(g *grammar.Grammar) *grammar.Grammar {
	if !rewrite.StartInBody(g) {
		return g
	}
	d := c.Draft(g)
	newStart(d, 1)
	for id := range g.Rules {
		d.Keep(grammar.RuleID(id))
	}
	return d.Grammar()
}

// newStart gives d the start symbol S', with S' -> S.
func newStart(d *rewrite.Draft, weight float64) {
	old, source := d.Start, rewrite.Source{Rule: grammar.NoRule, Cause: grammar.NewStart}
	d.Start = d.Helper(d.Primed(d.Name(old)), rewrite.Last, source)
	d.Add(d.Start, []grammar.Symbol{old.Symbol()}, weight, source)
}
