package rewrite

import (
	"slices"

	"github.com/cykit/cykit/grammar"
)

// A BodyID numbers the distinct bodies from 0, in the order they were met.
type BodyID int32

// Bodies is a set of bodies, each tagged with a head. It is an open-addressed
// table over large blocks of symbols: a map with string keys takes several times
// the memory, and the collector has to scan it. The zero value is empty.
type Bodies struct {
	blocks  [][]grammar.Symbol // never moved, so growing leaves no garbage
	symbols int                // in all blocks
	entries []bodyEntry
	slots   []BodyID // one more than the ID, or 0; at most half full
}

type bodyEntry struct {
	block, end int32 // the body begins where the one before it in the block ends
	head       grammar.Nonterminal
	hash       uint32
}

type bodySlot struct{ index, hash uint32 }

// Intern returns the number of body, which it adds if it is new.
func (b *Bodies) Intern(body []grammar.Symbol) BodyID {
	id, slot := b.find(0, body)
	if id < 0 {
		return b.insert(slot, 0, body)
	}
	return id
}

func (b *Bodies) at(id BodyID) []grammar.Symbol {
	begin, entry := int32(0), b.entries[id]
	if id > 0 && b.entries[id-1].block == entry.block {
		begin = b.entries[id-1].end
	}
	return b.blocks[entry.block][begin:entry.end:entry.end]
}

// find returns the number of a body, or -1 and the slot that it would take.
func (b *Bodies) find(head grammar.Nonterminal, body []grammar.Symbol) (BodyID, bodySlot) {
	if 2*len(b.entries) >= len(b.slots) {
		b.grow()
	}
	hash, mask := hashBody(head, body), uint32(len(b.slots)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		id := b.slots[i] - 1
		if id < 0 || b.entries[id].hash == hash && b.entries[id].head == head && slices.Equal(b.at(id), body) {
			return id, bodySlot{i, hash}
		}
	}
}

func (b *Bodies) insert(slot bodySlot, head grammar.Nonterminal, body []grammar.Symbol) BodyID {
	last := len(b.blocks) - 1
	if last < 0 || len(b.blocks[last])+len(body) > cap(b.blocks[last]) {
		b.blocks, last = append(b.blocks, make([]grammar.Symbol, 0, max(len(body), 64+b.symbols/8))), last+1
	}
	b.blocks[last], b.symbols = append(b.blocks[last], body...), b.symbols+len(body)
	b.entries = append(b.entries, bodyEntry{int32(last), int32(len(b.blocks[last])), head, slot.hash})
	b.slots[slot.index] = BodyID(len(b.entries))
	return BodyID(len(b.entries) - 1)
}

func (b *Bodies) grow() {
	b.slots = make([]BodyID, max(16, 2*len(b.slots)))
	b.entries = slices.Grow(b.entries, len(b.slots)/2-len(b.entries))
	mask := uint32(len(b.slots) - 1)
	for id, entry := range b.entries {
		i := entry.hash & mask
		for b.slots[i] != 0 {
			i = (i + 1) & mask
		}
		b.slots[i] = BodyID(id + 1)
	}
}

func hashBody(head grammar.Nonterminal, body []grammar.Symbol) uint32 {
	const odd = 0x9E3779B97F4A7C15
	hash := (uint64(head) + 1) * odd
	for _, s := range body {
		hash = (hash ^ hash>>29 ^ uint64(uint32(s))) * odd
	}
	return uint32(hash >> 32)
}
