// Package precedence rewrites a grammar so that it has only the trees that
// yacc's precedence declarations allow.
//
// Precedence has no meaning apart from the parser that yacc builds: it deletes
// actions from an LALR(1) table where a shift and a reduction conflict. So the
// rewrite builds that table, deletes the same actions, and asks which trees can
// still be parsed. Whether a node can be depends only on the state in which it
// begins and on the token after it. Copies of each nonterminal, one for each
// such setting, make that part of the grammar. The stages are:
//
//	automaton.go  the LR(0) states
//	lookahead.go  the LALR(1) lookaheads
//	conflicts.go  the actions that the declarations delete
//	contexts.go   the beginnings of a nonterminal that differ in what they allow
//	variants.go   a copy for each beginning and next token
//	emit.go       equal copies merged, and shown under the user's names
//
// Where the declarations leave a conflict, yacc picks an action and this
// package keeps both. So every tree of yacc's parser is a tree of the result,
// and without such conflicts there are no others.
package precedence

import (
	"fmt"

	"github.com/cykit/cykit/grammar"
)

// A Level is a precedence. A higher one binds tighter, and zero is none.
type Level int32

// An Associativity settles a conflict between a rule and a token of one level.
type Associativity uint8

// The associativities, by their directives.
const (
	Unspecified Associativity = iota // %precedence
	Left                             // %left
	Right                            // %right
	NonAssoc                         // %nonassoc
)

// A Token is the precedence of a terminal.
type Token struct {
	Level         Level
	Associativity Associativity
}

// A Rule is what yacc knows of a rule beyond its symbols.
type Rule struct {
	Level Level
	// Actions holds, for each action in the middle of the body, the number of
	// symbols before it. Yacc puts an empty nonterminal there, which parts states.
	Actions []int
}

// Declarations are the precedences of a grammar.
type Declarations struct {
	Tokens []Token // by terminal
	Rules  []Rule  // by rule
	// Canonical says that the parser is to tell apart the states that LALR(1)
	// merges, as with Bison's %define lr.type ielr.
	Canonical bool
}

// maxWork bounds the steps of the rewrite, and with them its memory, since an
// automaton can be exponential in its grammar. PostgreSQL's takes under 5 million.
const maxWork = 60_000_000

// A meter counts steps.
type meter struct{ work int }

// spend counts n steps and reports whether the rewrite may go on.
func (m *meter) spend(n int) bool {
	m.work += n
	return !m.exhausted()
}

func (m *meter) exhausted() bool { return m.work > maxWork }

// Apply returns a grammar with the trees of g that the declarations allow. The
// rules of g keep their indexes. It warns of declarations that settle nothing
// where they seem meant to, and returns g itself if the job is too large.
func Apply(g *grammar.Grammar, d Declarations) (*grammar.Grammar, []grammar.Warning) {
	if !g.Generating()[g.Start] {
		return g, nil
	}
	tooLarge := []grammar.Warning{{Message: "the precedence declarations cannot be honoured, since this grammar's automaton is too large: the bare rules are read"}}
	m := newMachine(g, d)
	if !m.buildStates() {
		return g, tooLarge
	}
	looks := m.lookaheads(d.Canonical)
	if m.exhausted() {
		return g, tooLarge
	}
	deleted := m.resolve(looks, d.Tokens)
	if m.exhausted() {
		return g, tooLarge
	}
	warnings := unsettled(g, deleted.open)
	if len(deleted.shifts) == 0 && len(deleted.reductions) == 0 {
		return g, warnings
	}
	contexts := m.findContexts(deleted)
	if contexts == nil {
		return g, tooLarge
	}
	copies := m.makeVariants(contexts)
	if copies == nil {
		return g, tooLarge
	}
	if rewritten := m.emit(g, copies); rewritten != nil {
		return rewritten, warnings
	}
	return g, tooLarge
}

// listedConflicts is the number of rules that get a warning of their own.
const listedConflicts = 5

// unsettled warns once for each rule with an open conflict.
func unsettled(g *grammar.Grammar, open []conflict) []grammar.Warning {
	var warnings []grammar.Warning
	for _, c := range open[:min(len(open), listedConflicts)] {
		token := g.FormatSymbol(c.token.Symbol())
		warnings = append(warnings, grammar.Warning{Place: g.Rules[c.rule].Origin.Place, Message: fmt.Sprintf(
			"precedence cannot be honoured between %s and a following %s, since %s: both readings are kept", g.FormatRule(c.rule), token, c.cause)})
	}
	if rest := len(open) - len(warnings); rest > 0 {
		warnings[len(warnings)-1].Message += fmt.Sprintf(" (and likewise for %d more rules)", rest)
	}
	return warnings
}
