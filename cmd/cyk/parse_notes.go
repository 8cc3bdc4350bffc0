package main

import (
	"fmt"
	"slices"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

func describeChoice(g *grammar.Grammar, text string, a *cyk.Ambiguity) string {
	name, text := g.Nonterminals[a.Symbol].Shown(), present.Quote(text[a.Place.Offset:a.End])
	taken, other := describeRule(g, a.Rules[0]), describeRule(g, a.Rules[1])
	if taken == other {
		if a.End-a.Place.Offset > present.LabelLength { // the text is too long to see where
			taken += fmt.Sprintf("; two of them part at %v", a.Parting)
		}
		return fmt.Sprintf("%s can be matched in more than one way by %s", text, taken)
	}
	return fmt.Sprintf("%s derives %s by %s and also by %s", name, text, taken, other)
}

func hasHelper(g *grammar.Grammar, rule *grammar.Rule) bool {
	isHelper := func(s grammar.Symbol) bool { return !s.IsTerminal() && present.IsHelper(g.Nonterminals[s]) }
	return isHelper(rule.Head.Symbol()) || slices.ContainsFunc(rule.Body, isHelper)
}

// spellOutRules follows a note with the rules that it has only named, as they were written.
func (c *parseCall) spellOutRules(a *cyk.Ambiguity, out *reply) {
	g := c.parser.Grammar()
	for i, id := range a.Rules {
		if !hasHelper(g, &g.Rules[id]) || i > 0 && g.Rules[id].Origin.Rule == g.Rules[a.Rules[0]].Origin.Rule {
			continue
		}
		text, known := c.written.Load(id)
		if !known {
			text = escape.Clip(g.FormatWritten(id), 4*present.LabelLength)
			c.written.Store(id, text)
		}
		out.Warn("  %s", text)
	}
}

// describeRule spells out a rule, unless that would show a helper.
func describeRule(g *grammar.Grammar, id grammar.RuleID) string {
	rule := &g.Rules[id]
	switch {
	case !hasHelper(g, rule):
		return escape.Clip(g.FormatRule(id), 2*present.LabelLength)
	case rule.Origin.Place.Known():
		return fmt.Sprintf("the rule for %s at %v of the grammar", g.Nonterminals[rule.Head].Shown(), rule.Origin.Place)
	}
	return "a rule for " + g.Nonterminals[rule.Head].Shown()
}
