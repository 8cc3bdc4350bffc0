package sparse

import (
	"iter"
	"math/bits"
)

// A bitset is a set of symbols.
type bitset []uint64

func newBitset(n symbol) bitset { return make(bitset, (n+63)/64) }

func (b bitset) has(s symbol) bool { return b[uint32(s)>>6]&(1<<(uint32(s)&63)) != 0 }

// add reports whether s is new.
func (b bitset) add(s symbol) bool {
	isNew := !b.has(s)
	b[s>>6] |= 1 << (s & 63)
	return isNew
}

func (b bitset) addAll(other bitset) {
	for i, word := range other {
		b[i] |= word
	}
}

// below yields the members under a bound, ascending.
func (b bitset) below(bound symbol) iter.Seq[symbol] {
	return func(yield func(symbol) bool) {
		for i, word := range b {
			for ; word != 0; word &= word - 1 {
				if s := symbol(64*i + bits.TrailingZeros64(word)); s >= bound || !yield(s) {
					return
				}
			}
		}
	}
}
