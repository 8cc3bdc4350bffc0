package forest

import (
	"math/bits"

	"github.com/cykit/cykit/internal/budget"
)

// An itemMap maps items to nodes, by open addressing. Unlike a built-in map it
// can be charged for before it grows, and a look-up is one cache line.
type itemMap struct {
	slots []slot // a power of two of them, at most three quarters full
	used  int
	shift uint8
}

// A slot is free if its part is nothing.
type slot struct {
	key item
	id  nodeID
}

// find returns the slot that has the key, or else the one that would.
func (m *itemMap) find(key item) *slot {
	hash := (uint64(uint32(key.i))<<32 | uint64(uint32(key.j)) + uint64(key.part)*0xd6e8feb86659fd93) * hashBase
	for n := hash >> (m.shift % 64); ; n = (n + 1) & uint64(len(m.slots)-1) {
		if s := &m.slots[n]; s.key == key || s.key.part == nothing {
			return s
		}
	}
}

func (m *itemMap) get(key item) nodeID {
	if m.used > 0 {
		if s := m.find(key); s.key.part != nothing {
			return s.id
		}
	}
	return unseen
}

func (m *itemMap) put(j *job, key item, id nodeID) {
	if 4*m.used >= 3*len(m.slots) && !m.enlarge(j) {
		return
	}
	*m.find(key) = slot{key, id}
	m.used++
}

func (m *itemMap) enlarge(j *job) bool {
	old := m.slots
	size := max(2*len(old), 16)
	if !j.take(budget.SizeOf[slot](size)) {
		return false
	}
	m.slots, m.shift = make([]slot, size), uint8(bits.LeadingZeros64(uint64(size-1)))
	for _, s := range old {
		if s.key.part != nothing && j.tick() {
			*m.find(s.key) = s
		}
	}
	j.memory.Give(budget.SizeOf[slot](len(old)))
	return j.err == nil
}
