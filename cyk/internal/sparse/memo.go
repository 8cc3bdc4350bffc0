package sparse

import "github.com/cykit/cykit/lexer"

// A key is the arguments of something that is worked out once. No key in use
// has a zero b, which marks a free slot.
type key struct{ a, b, c int32 }

func (k key) hash() uint64 {
	return uint64(uint32(k.a))*0x9E3779B97F4A7C15 + uint64(uint32(k.b))*0xC2B2AE3D27D4EB4F + uint64(uint32(k.c))*0x165667B19E3779F9
}

func moveKey(s state, set setID, next lexer.Kind) key { return key{int32(s), int32(set), int32(next)} }

type slot[V any] struct {
	key   key
	value V
}

// A memo is a hash table that may forget. Go's map takes several times as long
// for a look-up, and a look-up is most of what the engine does.
type memo[V any] struct {
	slots []slot[V]
	shift uint8 // brings a hash down to an index
	used  int
}

const (
	minMemoBits = 7
	// maxMemoBits bounds a memo at a million slots. One that fills them is not
	// meeting its keys again, and loses little by starting afresh.
	maxMemoBits = 20
	// roomyMemoBits is the size up to which a memo is kept almost free of
	// collisions, each of which is a branch mispredicted.
	roomyMemoBits = 12
)

func newMemo[V any](bits uint8) memo[V] {
	return memo[V]{slots: make([]slot[V], 1<<bits), shift: 64 - bits}
}

// find returns the slot that holds k, or else the free slot where it belongs.
func (m *memo[V]) find(k key) *slot[V] {
	for at := k.hash() >> (m.shift & 63); ; at = (at + 1) & uint64(len(m.slots)-1) {
		if s := &m.slots[at]; s.key == k || s.key.b == 0 {
			return s
		}
	}
}

// put stores the value of a new key. It returns a pointer that is valid until
// the next put.
func (m *memo[V]) put(k key, value V) *V {
	bits := 64 - m.shift
	switch {
	case 8*m.used < len(m.slots), bits >= roomyMemoBits && 2*m.used < len(m.slots):
	case bits == maxMemoBits:
		clear(m.slots)
		m.used = 0
	default:
		larger := newMemo[V](min(bits+2, maxMemoBits))
		for i := range m.slots {
			if old := &m.slots[i]; old.key.b != 0 {
				*larger.find(old.key) = *old
			}
		}
		m.slots, m.shift = larger.slots, larger.shift
	}
	m.used++
	s := m.find(k)
	*s = slot[V]{k, value}
	return &s.value
}
