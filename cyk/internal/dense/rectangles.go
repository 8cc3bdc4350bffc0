package dense

// The near splits of a cell, by rectangles. A class of a tile is the rectangle
// of its members and its bits, and the product of a rectangle and a diagonal
// tile is again a rectangle. So where each tile has a few classes, a rule costs
// a few vector operations in place of a few for each of 512 rows.
//
// Everything added is true, so the method can give up at any point and leave
// its work to the rows.

import "github.com/cykit/cykit/cyk/internal/kernel"

const (
	// maxRectangles is the most classes that a tile may have and still take
	// rectangles, whose cost grows with the square of that number.
	maxRectangles = 8
	// maxRounds bounds the trips from the ends to the starts and back. A
	// palindrome gains one row in each.
	maxRounds = 16
)

// addRectangle adds rows × cols to the tile of s, unless that is crowded.
func (w *worker) addRectangle(s symbol, rows, cols *kernel.Row) error {
	slot := &w.slots[s]
	if slot.covers(rows, cols) || cols.Empty() {
		return nil
	}
	n := len(slot.tile.Classes)
	if n > maxRectangles {
		w.across.crowded = true
		return nil
	}
	if !slot.hasRoom(n + 1) {
		if err := w.makeRoom(s, kernel.Square, n+1); err != nil {
			return err
		}
	}
	slot.addRectangle(rows, cols)
	w.agenda.add(s)
	w.across.grown.add(s)
	return nil
}

// closeRectangles applies the near splits, and reports whether it saw them through.
func (w *worker) closeRectangles() (done bool, err error) {
	a := w.across
	defer w.agenda.reset()
	defer a.grown.reset()
	for round := 0; round < maxRounds && !a.crowded; round++ {
		for s := w.agenda.next(); s != none && !a.crowded; s = w.agenda.next() {
			if err := w.extendRight(s, &w.slots[s].tile); err != nil {
				return false, err
			}
		}
		// One pass only, or a symbol that recurs on the right would climb row by row.
		for s := a.grown.after(none); s != none && !a.crowded; s = a.grown.after(s) {
			if err := w.extendLeft(s, &w.slots[s].tile); err != nil {
				return false, err
			}
		}
		if w.agenda.empty() {
			return !a.crowded, nil
		}
	}
	return false, nil
}

// extendRight applies to t, a tile of s, the rules whose first child is s. If t
// changes meanwhile, a class may be missed, but then s gets another turn.
func (w *worker) extendRight(s symbol, t *kernel.Tile) error {
	a := w.across
	for _, r := range w.byLeft[s] {
		var right *kernel.Tile
		if r.right != none {
			if right = a.ends.tile(r.right); right == nil || w.slots[r.head].covers(&t.Rows, &right.Cols) {
				continue
			}
		}
		for c := 0; c < len(t.Classes); c++ {
			rows, cols := t.Members[c], kernel.Row{}
			if right == nil {
				cols = t.Classes[c]
			} else {
				a.timesEnds(&cols, &t.Classes[c], r.right, right)
			}
			if err := w.addRectangle(r.head, &rows, &cols); err != nil {
				return err
			}
		}
	}
	return w.ctx.Err()
}

// extendLeft is extendRight for the pairs whose second child is s.
func (w *worker) extendLeft(s symbol, t *kernel.Tile) error {
	a := w.across
	for _, r := range w.byLast[s] {
		left := a.starts.tile(r.left)
		if r.right == none || left == nil || w.slots[r.head].covers(&left.Rows, &t.Cols) {
			continue
		}
		for c := 0; c < len(t.Classes); c++ {
			rows, cols := a.startsTimes(r.left, left, &t.Members[c]), t.Classes[c]
			if err := w.addRectangle(r.head, &rows, &cols); err != nil {
				return err
			}
		}
	}
	return w.ctx.Err()
}
