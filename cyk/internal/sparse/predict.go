package sparse

import (
	"slices"
	"unsafe"
)

// A predictionID names an interned set of symbols that is closed under taking
// left and unit children. Zero is the empty set.
type predictionID int32

type predictions struct {
	sets     []bitset
	ids      map[string]predictionID // by the bytes of the set
	closures closures                // what is predicted with one symbol
	draft    bitset
}

func newPredictions(r *rules) predictions {
	return predictions{
		sets: []bitset{newBitset(r.numSymbols)}, ids: map[string]predictionID{},
		closures: newClosures(&r.corners, r.numSymbols), draft: newBitset(r.numSymbols),
	}
}

func (p *predictions) bytes() int64 {
	return int64(len(p.sets))*int64(8*len(p.draft)+setOverhead) + p.closures.bytes()
}

// view returns the bytes of a set, for as long as it does not change.
func (b bitset) view() string { return unsafe.String((*byte)(unsafe.Pointer(&b[0])), 8*len(b)) }

// intern returns the id of the draft.
func (p *predictions) intern() predictionID {
	id, ok := p.ids[p.draft.view()]
	if !ok {
		set := slices.Clone(p.draft)
		id = predictionID(len(p.sets))
		p.sets, p.ids[set.view()] = append(p.sets, set), id
	}
	return id
}

// predict returns what is predicted already, and what the waiting items add.
func (a *automaton) predict(already predictionID, wait waitID) predictionID {
	k := key{int32(already), int32(wait), opPredict}
	if known := a.results.find(k); known.key.b != 0 {
		return predictionID(known.value)
	}
	p, id, grown := &a.predictions, already, 0
	copy(p.draft, p.sets[already])
	items := a.waits.at(wait)
	for _, it := range items {
		if right := a.allItems[it].right; !p.draft.has(right) {
			p.draft.addAll(p.closures.of(right))
			grown++
		}
	}
	if grown > 0 {
		id = p.intern()
	}
	a.learned(missWork + memberWork*Work(len(items)) + Work((1+grown)*len(p.draft)))
	return predictionID(*a.results.put(k, int32(id)))
}

func (a *automaton) predictionOf(s state) predictionID {
	if s < 0 {
		return predictionID(^s)
	}
	return a.predict(0, waitID(s))
}

// rootState returns the state of the frame that stands before the input.
func (a *automaton) rootState() state {
	copy(a.predictions.draft, a.predictions.closures.of(a.goal))
	return ^state(a.predictions.intern())
}
