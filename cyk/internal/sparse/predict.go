package sparse

import "unsafe"

// A predictionID names an interned set of symbols that is closed under taking
// left and unit children. Zero is the empty set.
type predictionID int32

type predictions struct {
	rules    *rules
	sets     []bitset
	ids      map[string]predictionID // by the bytes of the set
	closures map[symbol]bitset       // of one symbol each, made on demand
	closed   bitset                  // the keys of closures
	bytes    int64
	draft    bitset
	stack    []symbol
}

func newPredictions(r *rules) predictions {
	return predictions{
		rules: r, sets: []bitset{newBitset(r.numSymbols)},
		ids: map[string]predictionID{}, closures: map[symbol]bitset{},
		closed: newBitset(r.numSymbols), draft: newBitset(r.numSymbols),
	}
}

// view returns the bytes of a set, for as long as it does not change.
func (b bitset) view() string { return unsafe.String((*byte)(unsafe.Pointer(&b[0])), 8*len(b)) }

func (p *predictions) newSet() bitset {
	const overhead = 64 // of a set's header and its entry in a map
	p.bytes += int64(8*len(p.draft) + overhead)
	return make(bitset, len(p.draft))
}

// intern returns the id of the draft.
func (p *predictions) intern() predictionID {
	id, ok := p.ids[p.draft.view()]
	if !ok {
		set := p.newSet()
		copy(set, p.draft)
		id = predictionID(len(p.sets))
		p.sets, p.ids[set.view()] = append(p.sets, set), id
	}
	return id
}

// closure returns all that is predicted with s.
func (p *predictions) closure(s symbol) bitset {
	if p.closed.has(s) {
		return p.closures[s]
	}
	set := p.newSet()
	set.add(s)
	for p.stack = append(p.stack[:0], s); len(p.stack) > 0; {
		head := p.stack[len(p.stack)-1]
		p.stack = p.stack[:len(p.stack)-1]
		for _, corner := range p.rules.corners.At(head) {
			switch {
			case !set.add(corner):
			case p.closed.has(corner):
				set.addAll(p.closures[corner])
			default:
				p.stack = append(p.stack, corner)
			}
		}
	}
	p.closed.add(s)
	p.closures[s] = set
	return set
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
			p.draft.addAll(p.closure(right))
			grown++
		}
	}
	if grown > 0 {
		id = p.intern()
	}
	a.work += missWork + memberWork*Work(len(items)) + Work((1+grown)*len(p.draft))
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
	copy(a.predictions.draft, a.predictions.closure(a.goal))
	return ^state(a.predictions.intern())
}
