package sparse

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"
)

// Forwarding is Leo's shortcut for right recursion.
//
// Where the next token cannot tell whether a right-recursive list ends, each
// column completes the whole chain of list tails, which is quadratic. But if all
// that an item's head can do at its origin is to complete items that wait there,
// the item can name their heads and their origins in place of its own. Frames are
// forwarded as they are made, so one hop skips the whole chain.
//
// That costs look-ups which most grammars do not need. A run therefore starts
// without, and starts again with forwarding if its columns grow long. If they
// grow all the same, it stops forwarding. The skipped spans are not in the table,
// so a run that keeps one never forwards.
type forwarding struct {
	forwards bool // whether it is on
	tried    bool
	excess   int     // cells beyond longColumn, over all columns
	entries  []entry // scratch
}

var errLongColumns = errors.New("long columns are making the run quadratic")

const (
	// longColumn is more cells than a column has unless a recursion adds to them.
	longColumn = 16
	// maxForwarded bounds the origins of a frame to forward through, so that
	// forwarding cannot raise the order of the cost.
	maxForwarded = 8
)

// watchColumn is told of a long column. Chains that do end their lists add up to
// a cell or two a token, and are let be.
func (r *run) watchColumn(cells int) error {
	if r.excess += cells - longColumn; r.excess <= 4*int(r.at)+256 {
		return nil
	}
	if r.forwards = !r.tried; r.forwards {
		r.tried = true
		return errLongColumns
	}
	return nil
}

// forward rewrites the waiting entries of the column just filled.
func (r *run) forward() {
	out, moved := r.entries[:0], false
	var buffer [maxForwarded]entry
	for _, e := range r.waiting {
		if above := r.fewEntries(e.origin, buffer[:0]); len(above) > 0 {
			predicted := r.predictionOf(r.frames[e.origin].state)
			var tails waitID
			if e.wait, tails = r.split(e.wait, predicted); tails != 0 {
				moved = true
				for _, outer := range above {
					out = append(out, entry{outer.origin, r.compose(tails, outer.wait)})
				}
			}
		}
		out = append(out, e)
	}
	r.entries = out
	r.work += cellWork * Work(len(out))
	if !moved {
		return
	}
	slices.SortFunc(out, func(a, b entry) int { return cmp.Compare(b.origin, a.origin) })
	r.waiting = r.waiting[:0]
	for _, e := range out {
		switch last := len(r.waiting) - 1; {
		case e.wait == 0:
		case last >= 0 && r.waiting[last].origin == e.origin:
			r.waiting[last].wait = r.joinWaits(r.waiting[last].wait, e.wait)
		default:
			r.waiting = append(r.waiting, e)
		}
	}
}

// fewEntries lists the entries of a frame in room, or none if they do not fit.
func (r *run) fewEntries(at frameID, room []entry) []entry {
	if f := r.frames[at]; f.state > 0 {
		return append(room, entry{f.origin, waitID(f.state)})
	}
	if at == 0 {
		return nil
	}
	for _, g := range r.groupsOf(at) {
		for origins := g.origins; origins != 0; origins &= origins - 1 {
			if len(room) == cap(room) {
				return nil
			}
			room = append(room, entry{g.base + frameID(bits.TrailingZeros64(origins)), g.wait})
		}
	}
	return room
}

// split parts the items whose head, or a unit head of it, is the left child of
// a predicted pair from the tails, whose heads can only be right children. The
// tails come back with an item for each of those heads.
func (a *automaton) split(wait waitID, predicted predictionID) (kept, tails waitID) {
	keepKey, tailsKey := key{int32(predicted), int32(wait), opKeep}, key{int32(predicted), int32(wait), opTails}
	if k, t := a.results.find(keepKey), a.results.find(tailsKey); k.key.b != 0 && t.key.b != 0 {
		return waitID(k.value), waitID(t.value)
	}
	var keptItems, tailItems []itemID
	for _, id := range a.waits.at(wait) {
		it := a.allItems[id]
		cell := a.close(a.predictions.sets[predicted], a.symbols.of([]symbol{it.head}), a.anyKind)
		if cell.wait != 0 {
			keptItems = append(keptItems, id)
			continue
		}
		for _, head := range a.symbols.at(cell.closed) {
			tailItems = append(tailItems, a.itemID(item{it.right, head}))
		}
	}
	kept, tails = a.waits.of(keptItems), a.waits.of(tailItems)
	a.results.put(keepKey, int32(kept))
	a.results.put(tailsKey, int32(tails))
	return kept, tails
}

// compose returns the items that complete an outer item's head as soon as they
// would have completed its right child.
func (a *automaton) compose(tails, outer waitID) waitID {
	k := key{int32(tails), int32(outer), opCompose}
	if known := a.results.find(k); known.key.b != 0 {
		return waitID(known.value)
	}
	heads := map[symbol][]symbol{}
	for _, id := range a.waits.at(outer) {
		it := a.allItems[id]
		heads[it.right] = append(heads[it.right], it.head)
	}
	var items []itemID
	for _, id := range a.waits.at(tails) {
		it := a.allItems[id]
		for _, head := range heads[it.head] {
			items = append(items, a.itemID(item{it.right, head}))
		}
	}
	a.learned(missWork * Work(1+len(heads)+len(items)))
	return waitID(*a.results.put(k, int32(a.waits.of(items))))
}

func (a *automaton) joinWaits(x, y waitID) waitID {
	k := key{int32(x), int32(y), opJoinWaits}
	if known := a.results.find(k); known.key.b != 0 {
		return waitID(known.value)
	}
	both := a.waits.of(a.waits.at(x), a.waits.at(y))
	a.learned(missWork + memberWork*Work(len(a.waits.draft)))
	return waitID(*a.results.put(k, int32(both)))
}

// itemID numbers an item that forwarding made.
func (a *automaton) itemID(it item) itemID {
	id, ok := a.forwarded[it]
	if !ok {
		if a.forwarded == nil {
			a.forwarded = map[item]itemID{}
		}
		id = itemID(len(a.allItems))
		a.forwarded[it], a.allItems, a.waits.marks = id, append(a.allItems, it), append(a.waits.marks, 0)
	}
	return id
}
