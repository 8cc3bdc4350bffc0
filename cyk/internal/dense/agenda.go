package dense

import (
	"math/bits"
	"slices"
)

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

// after removes and returns the least symbol above s, or none.
func (a *agenda) after(s symbol) symbol {
	from := ^uint64(0) << ((s + 1) & 63)
	for w := int(s+1) >> 6; w < len(a.words); w, from = w+1, ^uint64(0) {
		if word := a.words[w] & from; word != 0 {
			a.words[w] &^= word & -word
			return symbol(w<<6 + bits.TrailingZeros64(word))
		}
	}
	return none
}

func (a *agenda) empty() bool {
	return !slices.ContainsFunc(a.words, func(word uint64) bool { return word != 0 })
}

func (a *agenda) reset() {
	clear(a.words)
	a.at = 0
}
