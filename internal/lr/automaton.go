// Package lr builds the LR(0) automaton of a grammar and its LALR(1) lookaheads, and
// tells which deterministic parsers a grammar has: LL(1), LR(0), SLR(1), LALR(1) and LR(1).
// For a small grammar it also makes their tables.
//
// An automaton can be exponential in its grammar, so all work goes on a meter. The
// cost of building one is the total size of its states' closures.
package lr

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
)

type (
	// A StateID is an index into [Automaton.States]. The first state is 0.
	StateID int32
	// A GotoID is an index into [Automaton.Gotos].
	GotoID int32
	// An item is a rule with a dot in its body. Those of one rule are consecutive.
	item int32
)

// NoGoto stands at the position of a terminal.
const NoGoto GotoID = -1

// An Edge leads to the state after a symbol.
type Edge struct {
	Symbol grammar.Symbol
	To     StateID
}

// A State is what a parser may do after some symbols.
type State struct {
	Shifts, Gotos []Edge           // on terminals and on nonterminals, sorted
	Reductions    []grammar.RuleID // ascending
	firstGoto     GotoID
}

// A Goto is an edge on a nonterminal: a state in which that nonterminal begins.
type Goto struct {
	From, To StateID
	Symbol   grammar.Nonterminal
}

// An Automaton is the LR(0) automaton of a grammar. It is for one goroutine.
type Automaton struct {
	// Rules are the grammar's, and a last one with a new head: accept -> start End.
	Rules    []grammar.Rule
	ByHead   [][]grammar.RuleID
	Nullable []bool
	End      grammar.Terminal // the end of the input, after the grammar's terminals
	States   []State
	Gotos    []Goto

	members members
	meter   *budget.Meter
	focused StateID
	row     []int32 // by index of a symbol: the position of its edge in the focused state
}

// New returns the automaton of g, or the meter's error.
func New(g *grammar.Grammar, meter *budget.Meter) (*Automaton, error) {
	b := newBuilder(newAutomaton(g, nil, meter))
	b.grow(math.MaxInt64)
	return b.Automaton, meter.Err()
}

// newAutomaton returns one that has no states yet.
func newAutomaton(g *grammar.Grammar, members members, meter *budget.Meter) *Automaton {
	end := grammar.Terminal(len(g.Terminals))
	accept := grammar.Rule{
		Head:   grammar.Nonterminal(len(g.Nonterminals)),
		Body:   []grammar.Symbol{g.Start.Symbol(), end.Symbol()},
		Origin: grammar.Origin{Rule: grammar.NoRule},
	}
	a := &Automaton{
		Rules:    append(slices.Clip(g.Rules), accept),
		ByHead:   append(g.RulesByHead(), []grammar.RuleID{grammar.RuleID(len(g.Rules))}),
		Nullable: append(g.Nullable(), false),
		End:      end,
		members:  members,
		meter:    meter,
		focused:  -1,
	}
	a.row = make([]int32, a.index(grammar.Symbol(len(a.ByHead))))
	return a
}

// index numbers all the symbols from 0.
func (a *Automaton) index(s grammar.Symbol) int { return int(s) + int(a.End) + 1 }

// A builder numbers the states by their kernels, and makes them in that order.
type builder struct {
	*Automaton
	firstItem []item           // by rule
	ruleOf    []grammar.RuleID // by item

	kernels [][]item
	single  []StateID // by item, for the kernels of one item; 0 if there is none
	several map[string]StateID

	// The rest is kept only for its memory.
	moved   [][]item // by index of a symbol: the kernel of the state after it
	closure []item
	symbols []grammar.Symbol
	key     []byte
}

func newBuilder(a *Automaton) *builder {
	b := &builder{Automaton: a, several: map[string]StateID{}, moved: make([][]item, len(a.row))}
	for id := range a.Rules {
		b.firstItem = append(b.firstItem, item(len(b.ruleOf)))
		for range len(a.Rules[id].Body) + 1 {
			b.ruleOf = append(b.ruleOf, grammar.RuleID(id))
		}
	}
	b.single = make([]StateID, len(b.ruleOf))
	b.kernels = [][]item{{b.firstItem[len(a.Rules)-1]}}
	return b
}

// reach makes the states up to the given one, and reports whether the meter let it.
func (b *builder) reach(last StateID) bool {
	for StateID(len(b.States)) <= last && b.meter.Err() == nil {
		b.addState()
	}
	return b.meter.Err() == nil
}

// grow makes all the states, unless the meter ends or passes the given work.
func (b *builder) grow(until int64) {
	for !b.isWhole() && b.meter.Err() == nil && b.meter.Spent() < until {
		b.addState()
	}
}

// isWhole reports whether all the states are made.
func (b *builder) isWhole() bool { return len(b.States) == len(b.kernels) }

// rest returns the symbols after the dot.
func (b *builder) rest(it item) []grammar.Symbol {
	rule := b.ruleOf[it]
	return b.Rules[rule].Body[it-b.firstItem[rule]:]
}

// stateCost is the work that a state counts for beyond its items, for its memory.
const stateCost = 30

// addState makes the first state that has only a kernel.
func (b *builder) addState() {
	id := StateID(len(b.States))
	reductions := b.close(b.kernels[id])
	if !b.meter.Spend(stateCost + 2*len(b.closure)) {
		return
	}
	slices.Sort(reductions)
	slices.Sort(b.symbols)
	firstGoto := GotoID(len(b.Gotos))
	edges := make([]Edge, len(b.symbols))
	for i, symbol := range b.symbols {
		kernel := &b.moved[b.index(symbol)]
		edges[i] = Edge{symbol, b.find(*kernel)}
		*kernel = (*kernel)[:0]
		if !symbol.IsTerminal() {
			b.Gotos = append(b.Gotos, Goto{id, edges[i].To, symbol.Nonterminal()})
		}
	}
	terminals, _ := slices.BinarySearch(b.symbols, 0) // they are the negative symbols
	b.States = append(b.States, State{edges[:terminals], edges[terminals:], reductions, firstGoto})
}

// close takes the closure of a kernel. It lists the symbols after a dot, moves
// the dots over them, and returns the rules that are complete.
func (b *builder) close(kernel []item) (complete []grammar.RuleID) {
	b.closure, b.symbols = append(b.closure[:0], kernel...), b.symbols[:0]
	for i := 0; i < len(b.closure); i++ { //nolint:intrange // the closure grows meanwhile
		it := b.closure[i]
		switch rest := b.rest(it); {
		case len(rest) == 0:
			complete = append(complete, b.ruleOf[it])
		case b.members.isSet(rest[0]):
			tokens := b.members[rest[0].Terminal()]
			if !b.meter.Spend(2 * len(tokens)) {
				return nil
			}
			for _, token := range tokens {
				b.move(it, token.Symbol())
			}
		default:
			b.move(it, rest[0])
		}
	}
	return complete
}

// move takes an item over a symbol. The first to pass a nonterminal adds its rules to the closure.
func (b *builder) move(it item, over grammar.Symbol) {
	moved := &b.moved[b.index(over)]
	if len(*moved) == 0 {
		b.symbols = append(b.symbols, over)
		if !over.IsTerminal() {
			for _, predicted := range b.ByHead[over] {
				b.closure = append(b.closure, b.firstItem[predicted])
			}
		}
	}
	*moved = append(*moved, it+1)
}

// find returns the state that has the kernel, which may be a new one.
func (b *builder) find(kernel []item) StateID {
	next := StateID(len(b.kernels))
	if len(kernel) == 1 {
		if known := b.single[kernel[0]]; known != 0 {
			return known
		}
		b.single[kernel[0]] = next
	} else {
		slices.Sort(kernel)
		b.key = b.key[:0]
		for _, it := range kernel {
			b.key = binary.AppendUvarint(b.key, uint64(it))
		}
		if known, ok := b.several[string(b.key)]; ok {
			return known
		}
		b.several[string(b.key)] = next
	}
	b.kernels = append(b.kernels, slices.Clone(kernel))
	return next
}

// Focus makes the steps from one state quick. Most steps are the first of a
// rule, from a state with hundreds of edges.
func (a *Automaton) Focus(on StateID) {
	if a.focused == on {
		return
	}
	a.focused = on
	for _, edges := range [][]Edge{a.States[on].Shifts, a.States[on].Gotos} {
		for i, e := range edges {
			a.row[a.index(e.Symbol)] = int32(i)
		}
	}
}

// Step follows the edge on a symbol, which the state must have.
func (a *Automaton) Step(from StateID, symbol grammar.Symbol) (StateID, GotoID) {
	s := &a.States[from]
	edges, i := s.Gotos, 0
	if symbol.IsTerminal() {
		edges = s.Shifts
	}
	if from == a.focused {
		i = int(a.row[a.index(symbol)])
	} else {
		i, _ = slices.BinarySearchFunc(edges, symbol, func(e Edge, s grammar.Symbol) int { return int(e.Symbol - s) })
	}
	if symbol.IsTerminal() {
		return edges[i].To, NoGoto
	}
	return edges[i].To, s.firstGoto + GotoID(i)
}

// Tail returns the first position of a body after which all is nullable.
func (a *Automaton) Tail(body []grammar.Symbol) int {
	i := len(body) - 1
	for i > 0 && !body[i].IsTerminal() && a.Nullable[body[i]] {
		i--
	}
	return max(i, 0)
}
