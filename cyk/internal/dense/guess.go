package dense

// The near splits of a cell, by a guess that is then proved. Lists and
// palindromes gain a row or a column at a time, so that even a plain full tile
// takes hundreds of steps to reach from below. But the children of a pair are
// shorter than its head, so by induction on length there is only one cell that
// gives itself back when the rules are applied to it once. A guess that does so
// is therefore right, wherever it came from.
//
// Unit rules keep the length, and round a cycle they would prove anything. They
// are never applied to the guess, only to what the pairs made of it.

import (
	"slices"

	"github.com/cykit/cykit/cyk/internal/kernel"
)

// maxGuesses is how many times what came of a wrong guess is tried as the next.
const maxGuesses = 4

// closeByGuess finishes a cell that holds its far splits and is two blocks or
// more from the diagonal, or else leaves it as it was.
func (w *worker) closeByGuess() (done bool, err error) {
	a := w.across
	if err := w.setAside(&a.seeds); err != nil {
		return false, err
	}
	if err := w.firstGuess(); err != nil {
		return false, err
	}
	for try := 0; try < maxGuesses && !a.crowded; try++ {
		if err := w.setAside(&a.guess); err != nil {
			return false, err
		}
		if err := w.applyToGuess(); err != nil {
			return false, err
		}
		if !a.crowded && w.guessHolds() {
			return true, nil
		}
	}
	w.resetTiles()
	a.crowded = false
	return false, w.addSeeds()
}

// firstGuess gives each symbol the columns that it has in the cell below, in
// every row where it can begin.
func (w *worker) firstGuess() error {
	a := w.across
	for s, below := range w.strips[a.j].cells[a.i+1] {
		if below != nil && w.long[s] {
			if err := w.addRectangle(symbol(s), &a.canBegin[s], &below.Cols); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyToGuess builds the cell that the rules make of the guess.
func (w *worker) applyToGuess() error {
	for _, g := range w.across.guess.parts {
		if err := w.extendRight(g.tile, w.pairsByLeft[g.symbol]); err != nil {
			return err
		}
		if err := w.extendLeft(g.tile, w.byLast[g.symbol]); err != nil {
			return err
		}
	}
	if err := w.addSeeds(); err != nil {
		return err
	}
	for s := w.agenda.next(); s != none; s = w.agenda.next() {
		if err := w.extendRight(&w.slots[s].tile, w.unitsByChild[s]); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) addSeeds() error {
	for _, seed := range w.across.seeds.parts {
		for c := range seed.tile.Classes {
			if err := w.addRectangle(seed.symbol, &seed.tile.Members[c], &seed.tile.Classes[c]); err != nil {
				return err
			}
		}
	}
	return nil
}

// guessHolds reports whether the cell that was built is the guess.
func (w *worker) guessHolds() bool {
	guess := w.across.guess.parts
	return len(guess) == len(w.present) && !slices.ContainsFunc(guess, func(g part) bool {
		return !sameSquare(g.tile, &w.slots[g.symbol].tile)
	})
}

func sameSquare(t, u *kernel.Tile) bool {
	for c := range t.Classes {
		if d := slices.Index(u.Classes, t.Classes[c]); d < 0 || u.Members[d] != t.Members[c] {
			return false
		}
	}
	return len(t.Classes) == len(u.Classes)
}
