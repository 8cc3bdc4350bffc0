package precedence

// The LR(0) automaton, as yacc builds it: over the rules that generate a word,
// with an empty nonterminal for each mid-rule action and a new first rule
// accept -> start end.
//
// Cost: the total size of the states' closures.

import (
	"encoding/binary"
	"slices"

	"github.com/cykit/cykit/grammar"
)

type (
	ruleID  int32 // an index into machine.rules
	itemID  int32 // a rule with a dot in its body
	stateID int32
	gotoID  int32 // an edge on a nonterminal: a state in which that nonterminal begins
)

type rule struct {
	head    grammar.Nonterminal
	body    []grammar.Symbol
	level   Level
	written grammar.RuleID // NoRule for an action's rule and the accepting one
	first   itemID         // the item with the dot at the left
}

type edge struct {
	symbol grammar.Symbol
	to     stateID
}

type state struct {
	shifts     []edge // on terminals, sorted
	gotos      []edge // on nonterminals, sorted
	firstGoto  gotoID
	reductions []ruleID // ascending
}

type transition struct {
	from, to stateID
	symbol   grammar.Nonterminal
}

type machine struct {
	meter
	rules    []rule
	byHead   [][]ruleID
	nullable []bool
	itemRule []ruleID
	start    grammar.Nonterminal
	users    grammar.Nonterminal // the nonterminals below this one are the grammar's own
	end      grammar.Terminal    // the end of the input, after the grammar's terminals
	states   []state
	gotos    []transition
	focused  stateID
	row      []int32 // by index of a symbol: the position of its edge in the focused state
}

func newMachine(g *grammar.Grammar, d Declarations) *machine {
	m := &machine{
		byHead: make([][]ruleID, len(g.Nonterminals)), nullable: g.Nullable(), start: g.Start,
		users: grammar.Nonterminal(len(g.Nonterminals)), end: grammar.Terminal(len(g.Terminals)),
	}
	m.addRule(rule{head: m.newNonterminal(false), body: []grammar.Symbol{g.Start.Symbol(), m.end.Symbol()}, written: grammar.NoRule})
	generating := g.Generating()
	for i, r := range g.Rules {
		if slices.ContainsFunc(r.Body, func(s grammar.Symbol) bool { return !s.IsTerminal() && !generating[s] }) {
			continue
		}
		var body []grammar.Symbol
		done := 0
		for _, before := range d.Rules[i].Actions {
			action := m.newNonterminal(true)
			m.addRule(rule{head: action, written: grammar.NoRule})
			body, done = append(append(body, r.Body[done:before]...), action.Symbol()), before
		}
		m.addRule(rule{head: r.Head, body: append(body, r.Body[done:]...), level: d.Rules[i].Level, written: grammar.RuleID(i)})
	}
	return m
}

func (m *machine) newNonterminal(nullable bool) grammar.Nonterminal {
	m.byHead, m.nullable = append(m.byHead, nil), append(m.nullable, nullable)
	return grammar.Nonterminal(len(m.byHead) - 1)
}

func (m *machine) addRule(r rule) {
	id := ruleID(len(m.rules))
	r.first = itemID(len(m.itemRule))
	m.rules, m.byHead[r.head] = append(m.rules, r), append(m.byHead[r.head], id)
	for range len(r.body) + 1 {
		m.itemRule = append(m.itemRule, id)
	}
}

// A stateFinder numbers the states by their kernels.
type stateFinder struct {
	kernels [][]itemID
	single  []stateID // by item, for the kernels of one item; 0 if there is none
	several map[string]stateID
	key     []byte
}

func (f *stateFinder) find(kernel []itemID) stateID {
	next := stateID(len(f.kernels))
	if len(kernel) == 1 {
		if known := f.single[kernel[0]]; known != 0 {
			return known
		}
		f.single[kernel[0]] = next
	} else {
		slices.Sort(kernel)
		f.key = f.key[:0]
		for _, item := range kernel {
			f.key = binary.AppendUvarint(f.key, uint64(item))
		}
		if known, ok := f.several[string(f.key)]; ok {
			return known
		}
		f.several[string(f.key)] = next
	}
	f.kernels = append(f.kernels, slices.Clone(kernel))
	return next
}

// stateCost is the work that a state counts for beyond its items, for its memory.
const stateCost = 30

// buildStates reports whether it could finish.
func (m *machine) buildStates() bool {
	finder := stateFinder{kernels: [][]itemID{{0}}, single: make([]stateID, len(m.itemRule)), several: map[string]stateID{}}
	moved := make([][]itemID, m.index(grammar.Symbol(len(m.byHead))))
	var items []itemID
	var symbols []grammar.Symbol
	for id := 0; id < len(finder.kernels); id++ { //nolint:intrange // the list grows
		s := state{firstGoto: gotoID(len(m.gotos))}
		items, symbols = append(items[:0], finder.kernels[id]...), symbols[:0]
		for i := 0; i < len(items); i++ {
			r := &m.rules[m.itemRule[items[i]]]
			dot := int(items[i] - r.first)
			if dot == len(r.body) {
				s.reductions = append(s.reductions, m.itemRule[items[i]])
				continue
			}
			next := r.body[dot]
			if len(moved[m.index(next)]) == 0 {
				symbols = append(symbols, next)
				items = m.predict(items, next)
			}
			moved[m.index(next)] = append(moved[m.index(next)], items[i]+1)
		}
		if !m.spend(stateCost + 2*len(items)) {
			return false
		}
		slices.Sort(s.reductions)
		slices.Sort(symbols)
		edges := make([]edge, len(symbols))
		for i, symbol := range symbols {
			edges[i] = edge{symbol, finder.find(moved[m.index(symbol)])}
			moved[m.index(symbol)] = moved[m.index(symbol)][:0]
			if !symbol.IsTerminal() {
				m.gotos = append(m.gotos, transition{stateID(id), edges[i].to, symbol.Nonterminal()})
			}
		}
		terminals, _ := slices.BinarySearch(symbols, 0)
		s.shifts, s.gotos = edges[:terminals], edges[terminals:]
		m.states = append(m.states, s)
	}
	return true
}

func (m *machine) predict(items []itemID, s grammar.Symbol) []itemID {
	if !s.IsTerminal() {
		for _, r := range m.byHead[s] {
			items = append(items, m.rules[r].first)
		}
	}
	return items
}

// noGoto stands at the position of a terminal.
const noGoto gotoID = -1

// focus makes the steps from one state quick. Most steps are the first of a
// rule, from a state with hundreds of edges.
func (m *machine) focus(on stateID) {
	if m.focused == on && m.row != nil {
		return
	}
	if m.focused = on; m.row == nil {
		m.row = make([]int32, m.index(grammar.Symbol(len(m.byHead))))
	}
	for _, edges := range [][]edge{m.states[on].shifts, m.states[on].gotos} {
		for i, e := range edges {
			m.row[m.index(e.symbol)] = int32(i)
		}
	}
}

// index numbers all the symbols from 0.
func (m *machine) index(s grammar.Symbol) int { return int(s) + int(m.end) + 1 }

// step follows the edge on a symbol, which the state must have.
func (m *machine) step(from stateID, symbol grammar.Symbol) (stateID, gotoID) {
	s := &m.states[from]
	edges, i := s.gotos, 0
	if symbol.IsTerminal() {
		edges = s.shifts
	}
	if from == m.focused {
		i = int(m.row[m.index(symbol)])
	} else {
		i, _ = slices.BinarySearchFunc(edges, symbol, func(e edge, s grammar.Symbol) int { return int(e.symbol - s) })
	}
	if symbol.IsTerminal() {
		return edges[i].to, noGoto
	}
	return edges[i].to, s.firstGoto + gotoID(i)
}

// tail returns the first position of a body after which all is nullable.
func (m *machine) tail(body []grammar.Symbol) int {
	i := len(body) - 1
	for i > 0 && !body[i].IsTerminal() && m.nullable[body[i]] {
		i--
	}
	return i
}
