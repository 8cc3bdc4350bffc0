package dense

import "math/bits"

// An agenda is a set of symbols that wait for their turn. Turns go round in
// the order of the symbols, so that each gathers as much news as it can first.
type agenda struct {
	words []uint64
	at    symbol // where the search for the next turn begins
}

func newAgenda(symbols int) agenda { return agenda{words: make([]uint64, symbols/64+1)} }

func (a *agenda) add(s symbol) { a.words[s>>6] |= 1 << (s & 63) }

// next removes and returns the symbol whose turn it is, or none.
func (a *agenda) next() symbol {
	w := int(a.at >> 6)
	word := a.words[w] >> (a.at & 63) << (a.at & 63)
	for tries := len(a.words); word == 0; tries-- {
		if tries == 0 {
			a.at = 0
			return none
		}
		if w++; w == len(a.words) {
			w = 0
		}
		word = a.words[w]
	}
	a.words[w] &^= word & -word
	a.at = symbol(w<<6 + bits.TrailingZeros64(word))
	return a.at
}
