package precedence

// LALR(1) lookaheads, by the relations of DeRemer and Pennello. What follows a
// goto is what its target state can shift, past any nullable nonterminals, and
// what follows each goto whose rule it can end.
//
// Cost: one walk of each rule from each state where its head begins.

import (
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/graph"
)

// A tokenSet has one bit for each terminal and the end of the input.
type tokenSet []uint64

func (m *machine) newTokenSet() tokenSet {
	set := make(tokenSet, m.end/64+1)
	m.spend(len(set))
	return set
}

func (s tokenSet) has(t grammar.Terminal) bool { return s != nil && s[t/64]&(1<<(t%64)) != 0 }
func (s tokenSet) add(t grammar.Terminal)      { s[t/64] |= 1 << (t % 64) }

func (s tokenSet) unite(other tokenSet) {
	for i, word := range other {
		s[i] |= word
	}
}

// A reduction is a rule that is complete in a state.
type reduction struct {
	state stateID
	rule  ruleID
}

// A lookahead holds the tokens on which a reduction is made.
type lookahead struct {
	tokens tokenSet
	// doubtful holds the tokens that may be there only since states were
	// merged. It is nil unless a canonical parser is asked for.
	doubtful tokenSet
}

// spread makes each node's set include those of all the nodes that it reaches.
func spread[Node ~int32](edges [][]Node, unite func(to, from Node)) {
	components, _ := graph.Components(edges)
	for _, component := range components {
		for _, n := range component {
			unite(component[0], n)
			for _, next := range edges[n] {
				unite(component[0], next)
			}
		}
		for _, n := range component[1:] {
			unite(n, component[0])
		}
	}
}

// lookaheads returns those of the reductions in states that also have shifts.
// The result is incomplete if the meter is exhausted.
func (m *machine) lookaheads(canonical bool) map[reduction]lookahead {
	includes, within := make([][]gotoID, len(m.gotos)), make([][]gotoID, len(m.gotos))
	lookback := map[reduction][]gotoID{}
	for g, t := range m.gotos {
		m.focus(t.from)
		for _, r := range m.byHead[t.symbol] {
			body := m.rules[r].body
			if !m.spend(1 + len(body)) {
				return nil
			}
			at, tail := t.from, m.tail(body)
			for i, symbol := range body {
				var child gotoID
				if at, child = m.step(at, symbol); child != noGoto && i >= tail {
					includes[child] = append(includes[child], gotoID(g))
					if i == 0 {
						within[child] = append(within[child], gotoID(g))
					}
				}
			}
			if len(m.states[at].shifts) > 0 {
				lookback[reduction{at, r}] = append(lookback[reduction{at, r}], gotoID(g))
			}
		}
	}
	follows := m.follows(includes)
	var always []tokenSet // what follows a goto however its state was reached
	if canonical {
		always = m.follows(within)
	}
	looks := make(map[reduction]lookahead, len(lookback))
	for r, gotos := range lookback {
		if !m.spend(len(gotos) * int(m.end/64+1)) {
			return nil
		}
		looks[r] = m.gather(gotos, follows, always)
	}
	return looks
}

func (m *machine) gather(gotos []gotoID, follows, always []tokenSet) lookahead {
	look := lookahead{tokens: m.newTokenSet()}
	if always != nil {
		look.doubtful = m.newTokenSet()
	}
	for _, g := range gotos {
		look.tokens.unite(follows[g])
		for i := range look.doubtful {
			look.doubtful[i] |= ^always[g][i]
		}
	}
	return look
}

// follows returns the tokens after each goto, given the gotos that each can end.
func (m *machine) follows(includes [][]gotoID) []tokenSet {
	if !m.spend((len(m.gotos) + len(m.states)) * int(m.end/64+1)) {
		return nil
	}
	reads, skips := make([]tokenSet, len(m.states)), make([][]stateID, len(m.states))
	for id, s := range m.states {
		reads[id] = m.newTokenSet()
		for _, e := range s.shifts {
			reads[id].add(e.symbol.Terminal())
		}
		for _, e := range s.gotos {
			if m.nullable[e.symbol] {
				skips[id] = append(skips[id], e.to)
			}
		}
	}
	spread(skips, func(to, from stateID) { reads[to].unite(reads[from]) })
	follows := make([]tokenSet, len(m.gotos))
	for g, t := range m.gotos {
		follows[g] = m.newTokenSet()
		follows[g].unite(reads[t.to])
	}
	spread(includes, func(to, from gotoID) { follows[to].unite(follows[from]) })
	return follows
}
