package lr

// The LR tables, with the items of their states. One walk of the LR(0) automaton numbers the states
// as the books do: breadth first, and the edges of each in the order of its items. For LR(1) the walk
// tells states apart by their lookaheads. LALR(1) needs those of every item, where [Automaton.Lookaheads]
// has only some reductions', so it carries them along the edges until none grows.
//
// The automaton shifts the end of the input. The table accepts there, and has no state after it.

import (
	"context"
	"slices"

	"github.com/cykit/cykit/grammar"
)

// An ItemSet is a state of an LR table.
type ItemSet struct {
	Kernel, Closure []Item // the closure is without the kernel
	Edges           []Edge
}

// An Item is a rule with a dot before some position of its body.
type Item struct {
	Rule       grammar.RuleID // NoRule for the added rule, whose body is the start symbol
	Dot        int
	Lookaheads []grammar.Terminal // for LALR(1) and LR(1)
}

type tabulator struct {
	*canonical
	table *Table
	class Class
	items [][]item // by state
}

// NewTable returns the table of g for a class. The error is the context's or a [*grammar.LimitError].
func NewTable(ctx context.Context, g *TokenGrammar, class Class) (*Table, error) {
	if g == nil {
		return nil, tooLarge(grammar.OutputLimit, maxSpelled, "symbols in its rules")
	}
	g = g.reached(false)
	sets, err := setsForTable(ctx, g)
	if err != nil {
		return nil, err
	}
	c := &classifier{builder: newBuilder(newAutomaton(g.Grammar, g.members, sets.meter)), sets: sets}
	table := &Table{Grammar: g, Columns: slices.Concat(g.usedSymbols())}
	t := &tabulator{canonical: newCanonical(c, NoToken), table: table, class: class}
	t.walk()
	if class == LALR1 && t.meter.Err() == nil {
		t.propagate()
	}
	for id := 0; id < len(t.states) && t.meter.Err() == nil; id++ {
		t.fill(StateID(id))
	}
	return table, t.meter.Err()
}

// walk finds the states and their edges.
func (t *tabulator) walk() {
	t.add(canonicalState{0, []setID{t.number(t.sets.newSet(t.End))}}, arrival{})
	for at := 0; at < len(t.states) && t.reach(t.states[at].core); at++ {
		state := t.states[at]
		var lookOf func(item) setID
		if t.class == LR1 {
			lookOf = t.closeState(state)
		}
		items, symbols := t.itemsOf(state.core)
		var edges []Edge
		for _, symbol := range symbols {
			var next canonicalState
			next.core, _ = t.Step(state.core, symbol)
			if lookOf != nil {
				next.looks = t.carry(lookOf, next.core)
			}
			edges = append(edges, Edge{symbol, t.add(next, arrival{})})
		}
		t.items, t.table.States = append(t.items, items), append(t.table.States, ItemSet{Edges: edges})
		if len(t.states) > maxListed {
			t.meter.Fail(tooLarge(grammar.StateLimit, maxListed, "states"))
		}
		t.meter.Fail(t.table.checkCells(len(t.states)))
	}
}

// itemsOf returns the closure of a state, with the kernel first, and the symbols on which it has edges.
func (t *tabulator) itemsOf(core StateID) ([]item, []grammar.Symbol) {
	kernel := t.kernels[core]
	if last := len(kernel) - 1; t.isAdded(kernel[last]) {
		kernel = slices.Concat(kernel[last:], kernel[:last])
	}
	t.close(kernel)
	for _, symbol := range t.symbols {
		t.moved[t.index(symbol)] = nil // the builder expects it empty
	}
	isEnd := func(s grammar.Symbol) bool { return s == t.End.Symbol() }
	return slices.Clone(t.closure), slices.DeleteFunc(slices.Clone(t.symbols), isEnd)
}

// isAdded reports whether an item is of the rule that accepts.
func (t *tabulator) isAdded(it item) bool { return int(t.ruleOf[it]) == len(t.Rules)-1 }

// propagate gives each kernel the lookaheads of all the ways to it.
func (t *tabulator) propagate() {
	none := t.number(t.sets.newSet())
	for id := 1; id < len(t.states); id++ {
		t.states[id].looks = slices.Repeat([]setID{none}, len(t.kernels[t.states[id].core]))
	}
	for grown := true; grown; {
		grown = false
		for id, state := range t.states {
			lookOf := t.closeState(state)
			if lookOf == nil {
				return
			}
			for _, e := range t.table.States[id].Edges {
				next := t.states[e.To]
				for i, carried := range t.carry(lookOf, next.core) {
					both := t.number(t.sets.newSet().addAll(t.tokens[carried]).addAll(t.tokens[next.looks[i]]))
					grown = grown || both != next.looks[i]
					next.looks[i] = both
				}
			}
		}
	}
}

// fill makes the items and the row of a state.
func (t *tabulator) fill(id StateID) {
	state, set := t.states[id], &t.table.States[id]
	lookOf := func(item) setID { return t.number(t.sets.newSet()) }
	if t.class >= LALR1 {
		lookOf = t.closeState(state)
	}
	var items []Item
	for _, it := range t.items[id] {
		if t.meter.Err() != nil {
			return
		}
		items = append(items, t.describe(it, t.tokens[lookOf(it)]))
	}
	size := len(t.kernels[state.core])
	set.Kernel, set.Closure = items[:size], items[size:]
	t.table.Rows = append(t.table.Rows, t.rowOf(set.Edges, items))
}

func (t *tabulator) describe(it item, lookaheads TokenSet) Item {
	rule := t.ruleOf[it]
	shown := Item{rule, int(it - t.firstItem[rule]), slices.Collect(lookaheads.common(lookaheads))}
	t.meter.Spend(shownCost * (1 + len(t.Rules[rule].Body) + len(shown.Lookaheads)))
	if t.isAdded(it) {
		shown.Rule = grammar.NoRule
	}
	return shown
}

func (t *tabulator) rowOf(edges []Edge, items []Item) []Cell {
	row := make([]Cell, len(t.table.Columns))
	for _, e := range edges {
		entry := Entry{Move: GoTo, To: e.To}
		if e.Symbol.IsTerminal() {
			entry.Move = Shift
		}
		row[slices.Index(t.table.Columns, e.Symbol)] = Cell{entry}
	}
	for _, it := range slices.SortedFunc(slices.Values(items), func(a, b Item) int { return int(a.Rule - b.Rule) }) {
		switch {
		case it.Rule == grammar.NoRule && it.Dot == 1:
			t.table.enter(row, Entry{Move: Accept}, t.reducesOn(it), t.meter)
		case it.Rule != grammar.NoRule && it.Dot == len(t.Rules[it.Rule].Body):
			t.table.enter(row, Entry{Move: Reduce, Rule: it.Rule}, t.reducesOn(it), t.meter)
		}
	}
	return row
}

// reducesOn tells the tokens on which a complete item is reduced. Accepting is a reduction, as in checkLR0.
func (t *tabulator) reducesOn(it Item) func(grammar.Terminal) bool {
	switch {
	case t.class == LR0:
		return func(grammar.Terminal) bool { return true }
	case it.Rule == grammar.NoRule:
		return func(token grammar.Terminal) bool { return token == t.End }
	case t.class == SLR1:
		return t.sets.follow(t.Rules[it.Rule].Head).Has
	}
	return func(token grammar.Terminal) bool {
		_, has := slices.BinarySearch(it.Lookaheads, token)
		return has
	}
}
