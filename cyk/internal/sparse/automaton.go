package sparse

import (
	"github.com/cykit/cykit/lexer"
)

// A state is what decides a frame's moves. For a frame with one origin it is
// the waitID, and for any other the complement of its predictionID.
type state int32

// A move is what the symbols found over one span do, given the state of the
// frame where the span starts and the token after it.
type move struct {
	action action
	// reduced is what is complete at the origin of a frame that has only one.
	reduced setID
	// seed is what the next token completes from the same start.
	seed setID
	// wait is the items that wait for more than the next token.
	wait waitID
	// closed is all that derives the span: the symbols and their unit heads.
	closed setID
}

// An action names the one effect of a move, as in an LR parser.
type action int32

const (
	branch action = iota // none or several, or the frame has several origins
	reduce               // only reduced
	extend               // only seed
	push                 // only wait
)

// An operation tells apart the results that share a memo. An advance is told by
// its lookahead, which is not negative.
type operation = int32

const (
	opUnion operation = -1 - iota
	opJoinWaits
	opPredict
	opKeep
	opTails
	opCompose
)

// The work of a move that is not yet known.
const (
	missWork   Work = 120
	memberWork Work = 3 // for each symbol, item or rule looked at
	// freeLearning is not counted in a run's work. It covers all the moves of a
	// small grammar, whose first tokens would otherwise pass for a dense table.
	freeLearning Work = 12_000
)

// An automaton holds the sets and moves that a run has met. They depend on the
// grammar alone, so later runs start from them.
type automaton struct {
	*rules
	ahead  *lookahead
	work   Work
	credit Work // what is left of freeLearning

	symbols     store[setID, symbol]
	waits       store[waitID, itemID]
	predictions predictions
	forwarded   map[item]itemID // items that no pair has
	allItems    []item          // those of the rules, then the forwarded ones
	leafSets    []setID         // by kind; set once a move on the kind is known
	moves       memo[move]
	results     memo[int32]
	// novel is set while a move is used for the first time. What follows from it is
	// not kept: with a large grammar most moves are never met again, and to keep
	// an advance or a union costs more than to make it.
	novel bool

	seeds  []symbol // scratch
	inside bitset   // the members of one set, for advance
	holder setID    // that set
}

func newAutomaton(e *Engine) automaton {
	return automaton{
		rules: &e.rules, ahead: e.ahead,
		symbols:     newStore[setID, symbol](int(e.numSymbols)),
		waits:       newStore[waitID, itemID](len(e.items)),
		predictions: newPredictions(&e.rules),
		allItems:    e.items,
		leafSets:    make([]setID, e.anyKind+1),
		moves:       newMemo[move](minMemoBits),
		results:     newMemo[int32](minMemoBits),
		inside:      newBitset(e.numSymbols),
	}
}

// bytes returns the size of what has been learned.
func (a *automaton) bytes() int64 {
	const forwardedItemBytes = 48
	return a.symbols.bytes() + a.waits.bytes() + a.predictions.bytes() + int64(forwardedItemBytes*len(a.forwarded)) +
		sizeOf(a.moves.slots) + sizeOf(a.results.slots)
}

// learned counts the work of something that was not known.
func (a *automaton) learned(work Work) {
	free := min(work, a.credit)
	a.work, a.credit = a.work+work-free, a.credit-free
}

// learnMove works out a move that is not in the memo. It returns a pointer that
// is valid until it is next called.
func (a *automaton) learnMove(s state, found setID, next lexer.Kind) *move {
	if a.leafSets[next] == 0 {
		a.leafSets[next] = a.symbols.of(a.leaves(next))
	}
	m := a.close(a.predictions.sets[a.predictionOf(s)], found, next)
	if s > 0 && m.closed != 0 {
		m.reduced = a.learnAdvance(waitID(s), m.closed, next)
	}
	switch {
	case s <= 0:
	case m.reduced != 0 && m.seed == 0 && m.wait == 0:
		m.action = reduce
	case m.reduced == 0 && m.seed != 0 && m.wait == 0:
		m.action = extend
	case m.reduced == 0 && m.seed == 0 && m.wait != 0:
		m.action = push
	}
	return a.moves.put(moveKey(s, found, next), m)
}

// close applies the rules whose heads were predicted and whose first child is
// among the symbols found.
func (a *automaton) close(predicted bitset, found setID, next lexer.Kind) move {
	opens, cell, seeds := a.ahead.opening(next), &a.symbols, a.seeds[:0]
	cell.begin()
	a.waits.begin()
	for _, s := range cell.at(found) {
		if a.ahead.follows(s, next) {
			cell.add(s)
		}
	}
	looked := 0
	for i := 0; i < len(cell.draft); i++ { //nolint:intrange // the draft grows meanwhile
		heads, continuations := a.unitHeads.At(cell.draft[i]), a.continuations.At(cell.draft[i])
		looked += 1 + len(heads) + len(continuations)
		for _, head := range heads {
			if predicted.has(head) && a.ahead.follows(head, next) {
				cell.add(head)
			}
		}
		for _, c := range continuations {
			switch {
			case opens.long.has(c.right) && predicted.has(c.head):
				a.waits.add(c.id)
			case opens.whole.has(c.right) && predicted.has(c.head):
				seeds = append(seeds, c.head)
			}
		}
	}
	a.learned(missWork + memberWork*Work(looked))
	a.seeds = seeds
	closed := cell.intern()
	return move{closed: closed, wait: a.waits.intern(), seed: cell.of(seeds)}
}

// advance returns the heads of the waiting items whose right child was found.
func (a *automaton) advance(wait waitID, found setID, next lexer.Kind) setID {
	if a.novel {
		return a.learnAdvance(wait, found, next)
	}
	k := key{int32(wait), int32(found), int32(next)}
	if known := a.results.find(k); known.key.b != 0 {
		return setID(known.value)
	}
	return setID(*a.results.put(k, int32(a.learnAdvance(wait, found, next))))
}

func (a *automaton) learnAdvance(wait waitID, found setID, next lexer.Kind) setID {
	if a.holder != found {
		for _, s := range a.symbols.at(a.holder) {
			a.inside[s>>6] = 0
		}
		for _, s := range a.symbols.at(found) {
			a.inside.add(s)
		}
		a.holder = found
	}
	a.symbols.begin()
	items := a.waits.at(wait)
	for _, id := range items {
		if it := a.allItems[id]; a.inside.has(it.right) && a.ahead.follows(it.head, next) {
			a.symbols.add(it.head)
		}
	}
	a.learned(missWork + memberWork*Work(len(items)))
	return a.symbols.intern()
}

// union joins two sets that are not empty.
func (a *automaton) union(x, y setID) setID {
	if a.novel {
		return a.learnUnion(x, y)
	}
	k := key{int32(min(x, y)), int32(max(x, y)), opUnion}
	if known := a.results.find(k); known.key.b != 0 {
		return setID(known.value)
	}
	return setID(*a.results.put(k, int32(a.learnUnion(x, y))))
}

func (a *automaton) learnUnion(x, y setID) setID {
	both := a.symbols.of(a.symbols.at(x), a.symbols.at(y))
	a.learned(missWork + memberWork*Work(len(a.symbols.draft)))
	return both
}
