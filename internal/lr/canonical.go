package lr

// Knuth's canonical LR(1) automaton, searched breadth first for a conflict. One of its states is a
// state of the LR(0) automaton with a set of lookaheads for each item of the kernel. The items that
// the closure adds for one nonterminal all have one set, so there is one for each goto.
//
// Cost: the size of a closure for each state, of which there may be exponentially many.

import (
	"encoding/binary"
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/graph"
)

// A setID is an index into [canonical.tokens].
type setID int32

// A canonicalState is a state of the LR(1) automaton.
type canonicalState struct {
	core  StateID
	looks []setID // by item of the kernel
}

type canonical struct {
	*classifier
	only     grammar.Terminal // the one token that the sets keep, or NoToken for all
	states   []canonicalState
	arrivals []arrival // by state
	seen     map[string]StateID
	tokens   []TokenSet
	setIDs   map[string]setID

	// The rest is kept only for its memory.
	looks []setID
	key   []byte
}

func newCanonical(c *classifier, only grammar.Terminal) *canonical {
	return &canonical{classifier: c, only: only, seen: map[string]StateID{}, setIDs: map[string]setID{}}
}

// searchCanonical looks for the LR(1) conflict with the shortest prefix: on one token or, with
// NoToken, on any. It gives up once the meter has passed the given work.
func (c *classifier) searchCanonical(only grammar.Terminal, until int64) Verdict {
	s := newCanonical(c, only)
	s.add(canonicalState{0, []setID{s.number(c.sets.newSet())}}, arrival{})
	doubt := false
	for at := int32(0); int(at) < len(s.states); at++ {
		state := s.states[at]
		if c.meter.Spent() >= until || !c.reach(state.core) {
			return Verdict{}
		}
		lookOf := s.closeState(state)
		if lookOf == nil {
			return Verdict{}
		}
		lookahead := func(r Reduction) TokenSet {
			return s.tokens[lookOf(c.firstItem[r.Rule]+item(len(c.Rules[r.Rule].Body)))]
		}
		for clash := range c.clashes(state.core, lookahead) {
			if !clash.artificial {
				return clash.after(path(s.arrivals, at))
			}
			doubt = true
		}
		// With the gotos first, a prefix has a nonterminal where it can, as the books' have.
		for _, e := range slices.Concat(c.States[state.core].Gotos, c.States[state.core].Shifts) {
			s.add(canonicalState{e.To, s.carry(lookOf, e.To)}, arrival{at, e.Symbol})
		}
	}
	return Verdict{Known: !doubt && c.meter.Err() == nil}
}

// carry returns the lookaheads that the items of a state pass to the kernel after it. The next call overwrites them.
func (s *canonical) carry(lookOf func(item) setID, core StateID) []setID {
	s.looks = s.looks[:0]
	for _, it := range s.kernels[core] {
		s.looks = append(s.looks, lookOf(it-1))
	}
	return s.looks
}

// add queues a copy of a state, unless it is known, and returns its index.
func (s *canonical) add(state canonicalState, by arrival) StateID {
	s.key = binary.AppendUvarint(s.key[:0], uint64(state.core))
	for _, set := range state.looks {
		s.key = binary.AppendUvarint(s.key, uint64(set))
	}
	id, known := s.seen[string(s.key)]
	if !s.meter.Spend(2+len(state.looks)) || known {
		return id
	}
	id = StateID(len(s.states))
	s.meter.Spend(stateCost)
	s.seen[string(s.key)] = id
	s.states = append(s.states, canonicalState{state.core, slices.Clone(state.looks)})
	s.arrivals = append(s.arrivals, by)
	return id
}

// number gives equal sets one number. It may change the set, and keep it.
func (s *canonical) number(set TokenSet) setID {
	if s.only != NoToken {
		had := set.Has(s.only)
		clear(set)
		if had {
			set.Add(s.only)
		}
	}
	s.key = s.key[:0]
	for _, word := range set {
		s.key = binary.AppendUvarint(s.key, word)
	}
	id, known := s.setIDs[string(s.key)]
	if !known {
		id = setID(len(s.tokens))
		s.setIDs[string(s.key)] = id
		s.tokens = append(s.tokens, set)
	}
	return id
}

// closeState returns the lookaheads of each item in the closure of a state, or nil if the meter ends.
func (s *canonical) closeState(state canonicalState) (lookOf func(item) setID) {
	s.Focus(state.core)
	kernel, gotos := s.kernels[state.core], s.States[state.core].Gotos
	gotoOn := func(n grammar.Symbol) int32 { return s.row[s.index(n)] }
	sets, includes := make([]TokenSet, len(gotos)), make([][]int32, len(gotos))
	for i := range sets {
		sets[i] = s.sets.newSet()
		if !s.meter.Spend(gotoCost) {
			return nil
		}
	}
	// predict gives the first of some symbols what the others begin with, and reports whether it can end them.
	predict := func(symbols []grammar.Symbol) bool {
		return len(symbols) > 0 && !symbols[0].IsTerminal() && s.sets.addFirst(sets[gotoOn(symbols[0])], symbols[1:])
	}
	for i, it := range kernel {
		if rest := s.rest(it); predict(rest) && s.sets.spendOnSets(1) {
			sets[gotoOn(rest[0])].addAll(s.tokens[state.looks[i]])
		}
	}
	for parent, e := range gotos {
		for _, rule := range s.ByHead[e.Symbol] {
			if body := s.Rules[rule].Body; predict(body) && s.sets.spendOnSets(1) {
				includes[gotoOn(body[0])] = append(includes[gotoOn(body[0])], int32(parent))
			}
		}
	}
	if s.meter.Err() != nil {
		return nil
	}
	graph.Solve(includes, sets, graph.Fold(TokenSet.addAll))
	predicted := make([]setID, len(sets))
	for i, set := range sets {
		predicted[i] = s.number(set)
	}
	return func(it item) setID {
		if i, inKernel := slices.BinarySearch(kernel, it); inKernel {
			return state.looks[i]
		}
		return predicted[gotoOn(s.Rules[s.ruleOf[it]].Head.Symbol())]
	}
}

// gotoCost is the work of solving and numbering the set of one goto.
const gotoCost = 8
