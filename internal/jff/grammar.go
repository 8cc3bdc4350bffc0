package jff

import (
	"fmt"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// ReadFinite reads a finite automaton as a right-linear grammar in the chars
// mode, with a nonterminal for each state and a rule for each transition and each
// final state. Its errors are those of [Read].
func ReadFinite(text string) (*grammar.Grammar, []grammar.Warning, error) {
	a, err := Read(text)
	if err != nil {
		return nil, nil, err
	}
	if a.Type != Finite {
		return nil, nil, faultAt(a.States[a.Initial].Place, "this JFLAP file holds a pushdown automaton, and not a finite one")
	}
	var b grammar.Builder
	var warnings []grammar.Warning
	rules := grammar.RuleID(0)
	add := func(head StateID, body []grammar.Symbol, place grammar.Place) {
		rule := grammar.Rule{Head: grammar.Nonterminal(head), Body: body, Weight: 1, Origin: grammar.Origin{Rule: rules, Place: place}}
		if _, added := b.Add(rule); added {
			rules++
		}
	}
	for _, state := range a.States {
		b.Helper(grammar.NonterminalInfo{Name: state.Name, Origin: grammar.Origin{Rule: grammar.NoRule, Place: state.Place}})
	}
	for _, t := range a.Transitions {
		body, doubt := readLabel(&b, t.Read)
		if doubt != "" {
			warnings = append(warnings, grammar.Warning{Place: t.Place, Message: fmt.Sprintf("the label %q %s", escape.Clip(t.Read, 40), doubt)})
		}
		add(t.From, append(body, grammar.Nonterminal(t.To).Symbol()), t.Place)
	}
	for id, state := range a.States {
		if state.Final {
			add(StateID(id), nil, state.Place)
		}
	}
	g := b.Grammar(grammar.Nonterminal(a.Initial))
	g.Tokens = grammar.Chars
	return g, warnings, nil
}

// readLabel returns the terminals that a transition reads, and says how it took
// a label that may have been meant otherwise.
func readLabel(b *grammar.Builder, label string) (body []grammar.Symbol, doubt string) {
	chars := []rune(label)
	switch {
	case isEmptySign(label):
		return nil, "is read as an empty move, although JFLAP takes it for a letter"
	case len(chars) == 5 && chars[0] == '[' && chars[2] == '-' && chars[4] == ']' && chars[1] <= chars[3]:
		if chars[1] == chars[3] {
			return []grammar.Symbol{b.Literal(string(chars[1])).Symbol()}, ""
		}
		class := grammar.TerminalInfo{Form: grammar.Class, Ranges: grammar.Ranges{{Lo: chars[1], Hi: chars[3]}}}
		return []grammar.Symbol{b.Terminal(class).Symbol()}, ""
	case len(chars) > 1 && strings.ContainsAny(label, ",|[ \t\r\n\u00a0"):
		doubt = fmt.Sprintf("is read as %d characters in a row: for a choice, make a transition for each, or write one range such as [0-9]", len(chars))
	}
	for _, c := range chars {
		body = append(body, b.Literal(string(c)).Symbol())
	}
	return body, doubt
}

func isEmptySign(label string) bool { return label == "λ" || label == "ε" || label == "ϵ" }

// RangeLabel returns the label of a finite automaton's transition that reads one
// character of r. JFLAP takes any [ for the start of a range, so that character
// is written as a range too, and so are the signs of the empty word.
func RangeLabel(r grammar.Range) string {
	if label := string(r.Lo); r.Lo == r.Hi && r.Lo != '[' && !isEmptySign(label) {
		return label
	}
	return fmt.Sprintf("[%c-%c]", r.Lo, r.Hi)
}
