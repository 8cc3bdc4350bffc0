package cnf

import (
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite"
)

func (c *conversion) removeNonGenerating(g *grammar.Grammar) *grammar.Grammar {
	generating := deriving(g, rewrite.CanMatch)
	c.note("generating", generating)
	barren := func(r grammar.Rule) bool { return !rewrite.AllIn(g, r.Body, generating.found) }
	if !slices.ContainsFunc(g.Rules, barren) {
		return g
	}
	return c.without(g, barren)
}

func (c *conversion) removeUnreachable(g *grammar.Grammar) *grammar.Grammar {
	byHead := g.RulesByHead()
	reachable := newSearch(g)
	reachable.add(g.Start)
	reachable.spread(func(n grammar.Nonterminal) {
		for _, id := range byHead[n] {
			for _, s := range g.Rules[id].Body {
				if !s.IsTerminal() {
					reachable.add(s.Nonterminal())
				}
			}
		}
	})
	c.note("reachable", reachable)
	if !slices.Contains(reachable.found, false) {
		return g
	}
	return c.without(g, func(r grammar.Rule) bool { return !reachable.found[r.Head] })
}

func (c *conversion) without(g *grammar.Grammar, useless func(grammar.Rule) bool) *grammar.Grammar {
	d := c.Draft(g)
	for id, rule := range g.Rules {
		if !useless(rule) {
			d.Keep(grammar.RuleID(id))
		}
	}
	return d.Grammar()
}
