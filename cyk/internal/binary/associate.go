package binary

import (
	"slices"

	"github.com/cykit/cykit/grammar"
)

// Associate returns a grammar with the language of g in which no nonterminal is
// directly recursive at both ends, or nil if g is such a grammar already.
//
// That is the commonest ambiguity, as in E -> E + E | - E | E ! | a, and it
// fills the table although membership does not depend on how a word is
// bracketed. For any bodies α, β, γ and δ, the two grammars
//
//	A -> A α A | A γ | β A | δ
//
//	A -> A α B | A γ | B        B -> β B | δ
//
// both derive β* δ (γ | α β* δ)*, and the second has one bracketing. Its trees
// are not the user's, and its helpers have no names: it is only for Compile.
func Associate(g *grammar.Grammar) *grammar.Grammar {
	left, right := make([]bool, len(g.Nonterminals)), make([]bool, len(g.Nonterminals))
	for _, r := range g.Rules {
		left[r.Head] = left[r.Head] || opensWithHead(r)
		right[r.Head] = right[r.Head] || closesWithHead(r)
	}
	var out *grammar.Grammar
	operands := map[grammar.Nonterminal]grammar.Nonterminal{}
	for id, r := range g.Rules {
		if !left[r.Head] || !right[r.Head] {
			continue
		}
		if out == nil {
			out = g.Clone()
		}
		operand, ok := operands[r.Head]
		if !ok {
			operand = grammar.Nonterminal(len(out.Nonterminals))
			operands[r.Head] = operand
			out.Nonterminals = append(out.Nonterminals, grammar.NonterminalInfo{Hidden: true})
			out.Rules = append(out.Rules, grammar.Rule{Head: r.Head, Body: []grammar.Symbol{operand.Symbol()}})
		}
		if !opensWithHead(r) {
			out.Rules[id].Head = operand
		}
		if closesWithHead(r) {
			out.Rules[id].Body = append(slices.Clone(r.Body[:len(r.Body)-1]), operand.Symbol())
		}
	}
	return out
}

func opensWithHead(r grammar.Rule) bool { return len(r.Body) > 1 && r.Body[0] == r.Head.Symbol() }

func closesWithHead(r grammar.Rule) bool {
	return len(r.Body) > 1 && r.Body[len(r.Body)-1] == r.Head.Symbol()
}
