package precedence

// From the state in which a node begins, each of its rules takes a fixed path
// through the automaton. A deleted shift on that path forbids the rule there,
// and a deleted reduction at its end forbids some tokens after it. Gotos that
// forbid the same things, all the way down, are one context.

import (
	"encoding/binary"

	"github.com/cykit/cykit/grammar"
)

type contextID int32

type context struct {
	head    grammar.Nonterminal
	choices []choice
	// sensitive holds the classes that forbid something when they come next.
	sensitive classSet
}

// A choice is a rule that a context allows.
type choice struct {
	rule      ruleID
	notBefore classSet
	children  []contextID // by position in the body; unused at a terminal
}

type contextTable struct {
	contexts []context
	start    contextID
	classOf  []class // by terminal
}

// A tracer follows rules through the automaton.
type tracer struct {
	*machine
	noShift  []tokenSet // by state
	noReduce map[reduction]classSet
	anyRule  []bool // by state: whether noReduce has it
	path     []gotoID
}

// trace puts the gotos of a rule's body in t.path. It reports false if the rule
// needs a deleted shift.
func (t *tracer) trace(at stateID, r ruleID) (notBefore classSet, allowed bool) {
	t.focus(at)
	t.path = t.path[:0]
	for _, symbol := range t.rules[r].body {
		if symbol.IsTerminal() && t.noShift[at].has(symbol.Terminal()) {
			return notBefore, false
		}
		var child gotoID
		at, child = t.step(at, symbol)
		t.path = append(t.path, child)
	}
	if t.anyRule[at] {
		notBefore = t.noReduce[reduction{at, r}]
	}
	return notBefore, true
}

// findContexts returns nil if the job is too large.
func (m *machine) findContexts(d *deletions) *contextTable {
	classOf, noReduce, ok := m.classify(d.reductions)
	if !ok {
		return nil
	}
	t := &tracer{machine: m, noShift: make([]tokenSet, len(m.states)), noReduce: noReduce, anyRule: make([]bool, len(m.states))}
	for s, set := range d.shifts {
		t.noShift[s] = set
	}
	for r := range noReduce {
		t.anyRule[r.state] = true
	}
	blocks, children := t.colourGotos()
	firsts := merge(&m.meter, blocks, children)
	if firsts == nil {
		return nil
	}
	_, start := m.step(0, m.start.Symbol())
	table := &contextTable{start: contextID(blocks[start]), classOf: classOf}
	for _, g := range firsts {
		table.contexts = append(table.contexts, t.context(g, blocks))
	}
	m.spreadSensitivity(table.contexts)
	return table
}

// colourGotos gives one colour to the gotos whose own rules fare alike.
func (t *tracer) colourGotos() ([]blockID, [][]gotoID) {
	colours, children := make([]blockID, len(t.gotos)), make([][]gotoID, len(t.gotos))
	keys := palette{}
	var key []byte
	for g, from := range t.gotos {
		key = binary.AppendUvarint(key[:0], uint64(from.symbol))
		for _, r := range t.byHead[from.symbol] {
			notBefore, allowed := t.trace(from.from, r)
			if !allowed || !notBefore.empty() {
				key = binary.AppendUvarint(key, uint64(r))
				for _, word := range notBefore {
					key = binary.AppendUvarint(key, word)
				}
			}
			for _, child := range t.path {
				if allowed && child != noGoto {
					children[g] = append(children[g], child)
				}
			}
		}
		colours[g] = keys.colour(key)
	}
	return colours, children
}

func (t *tracer) context(g gotoID, blocks []blockID) context {
	c := context{head: t.gotos[g].symbol}
	for _, r := range t.byHead[c.head] {
		notBefore, allowed := t.trace(t.gotos[g].from, r)
		if !allowed {
			continue
		}
		children := make([]contextID, len(t.path))
		for i, child := range t.path {
			if child != noGoto {
				children[i] = contextID(blocks[child])
			}
		}
		c.choices, c.sensitive = append(c.choices, choice{r, notBefore, children}), c.sensitive.or(notBefore)
	}
	return c
}

// spreadSensitivity makes a context sensitive to whatever its last children are.
func (m *machine) spreadSensitivity(contexts []context) {
	last := make([][]contextID, len(contexts))
	for id, c := range contexts {
		for _, ch := range c.choices {
			body := m.rules[ch.rule].body
			for i := max(m.tail(body), 0); i < len(body); i++ {
				if !body[i].IsTerminal() {
					last[id] = append(last[id], ch.children[i])
				}
			}
		}
	}
	spread(last, func(to, from contextID) { contexts[to].sensitive = contexts[to].sensitive.or(contexts[from].sensitive) })
}
