package gnf

import (
	"fmt"

	"github.com/cykit/cykit/grammar"
)

func byName(g *grammar.Grammar) map[string]grammar.Nonterminal {
	names := make(map[string]grammar.Nonterminal, len(g.Nonterminals))
	for n := range g.Nonterminals {
		names[g.Nonterminals[n].Name] = grammar.Nonterminal(n)
	}
	return names
}

func checkOrdering(g *grammar.Grammar, ordering []string) error {
	names, seen := byName(g), map[string]bool{}
	for _, name := range ordering {
		if _, ok := names[name]; !ok {
			return fmt.Errorf("the ordering names %q, which is not a nonterminal of the grammar", name)
		}
		if seen[name] {
			return fmt.Errorf("the ordering names %q twice", name)
		}
		seen[name] = true
	}
	return nil
}

// order lists the heads: those of the ordering that simplifying has left, then
// the others as their rules come. A new start symbol goes before them all.
func (c *conversion) order() []grammar.Nonterminal {
	var order []grammar.Nonterminal
	listed := make([]bool, len(c.g.Nonterminals))
	list := func(n grammar.Nonterminal) {
		if !listed[n] {
			listed[n], order = true, append(order, n)
		}
	}
	if c.g.Nonterminals[c.g.Start].Origin.Cause == grammar.NewStart {
		list(c.g.Start)
	}
	names := byName(c.g)
	for _, name := range c.opts.Ordering {
		if n, ok := names[name]; ok {
			list(n)
		}
	}
	for i := range c.g.Rules {
		list(c.g.Rules[i].Head)
	}
	return order
}
