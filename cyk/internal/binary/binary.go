// Package binary holds the normal form on which the engines run: Chomsky
// normal form with the unit rules left in.
//
// Bodies are split from the left with equal prefixes shared, and then empty
// rules are removed, which turns a rule with a nullable child into one more
// unit rule. Removing the unit rules too would square the grammar's size, so
// the engines close over them as they go. The size is linear in the user's
// grammar, and each of the user's symbols and body prefixes keeps a symbol of
// its own, from which trees are built in the user's rules.
package binary

import (
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

// A Symbol is a leaf, which matches one token and heads no rule, or else a
// nonterminal of the normal form. The leaves are numbered first.
type Symbol int32

// None stands for a symbol that was dropped as useless.
const None Symbol = -1

// A Pair is the rule Head -> Left Right.
type Pair struct{ Head, Left, Right Symbol }

// A Unit is the rule Head -> Child. Units may form cycles, but Head is not Child.
type Unit struct{ Head, Child Symbol }

// A Leaf is one token's worth of a terminal.
type Leaf struct {
	Terminal grammar.Terminal
	Index    int32        // which token of the terminal's spelling, from 0
	Kinds    []lexer.Kind // the kinds that it matches: ascending, never empty
}

// A Grammar is a grammar in the normal form. Its symbols derive only words that
// are not empty. Every symbol of a Pair or a Unit derives at least one, so a
// symbol that is predicted can always be completed. No rule is repeated.
type Grammar struct {
	NumSymbols Symbol
	Start      Symbol // None if the language is empty
	Leaves     []Leaf // indexed by Symbol
	Pairs      []Pair
	Units      []Unit
	// ByKind lists, in ascending order, the leaves that match each kind of token.
	ByKind [][]Symbol
	// Nullable tells, by Symbol, whether what it stands for derives the empty word.
	Nullable []bool

	// Nonterminals and Terminals give the symbol of each of the user's, or None.
	// A nonterminal that derives only the empty word has one, without rules.
	Nonterminals, Terminals []Symbol
	// Prefixes gives, for each of the user's rules, the symbols of its body's
	// proper prefixes: Prefixes[r][m-1] stands for the first m symbols, where
	// 0 < m < len(body). It is valid only where Kept[r].
	Prefixes [][]Symbol
	// Kept tells which of the user's rules were not dropped as useless.
	Kept []bool
}

// IsLeaf reports whether s is a leaf.
func (g *Grammar) IsLeaf(s Symbol) bool { return int(s) < len(g.Leaves) }

// AcceptsEmpty reports whether the language has the empty word.
func (g *Grammar) AcceptsEmpty() bool { return g.Start != None && g.Nullable[g.Start] }

// Of returns the symbol that stands for one of the user's, or None.
func (g *Grammar) Of(s grammar.Symbol) Symbol {
	if s.IsTerminal() {
		return g.Terminals[s.Terminal()]
	}
	return g.Nonterminals[s.Nonterminal()]
}
