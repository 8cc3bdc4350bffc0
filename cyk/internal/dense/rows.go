package dense

// The near splits of a cell, row by row from the bottom, so that every row
// below the current one is final.
//
// A split among the starts multiplies a row of a diagonal tile by the rows
// below. A split among the ends multiplies the row itself by a diagonal tile,
// which is repeated with the new bits alone until there are none. Each bit is
// thus used once by each rule, and a row costs nothing for the symbols that
// have no bit in it. The diagonal cell is its own diagonal tile, and its two
// kinds of split are one.

import "github.com/cykit/cykit/cyk/internal/kernel"

// fillDiagonal fills the cell of the spans that lie within block j.
func (w *worker) fillDiagonal(j block) error {
	strip := &w.strips[j]
	for i := w.height(j) - 2; i >= 0; i-- {
		for _, leaf := range w.leaves(int(j)*side + i) {
			s := w.symbols[leaf]
			w.slots[s].sum.Row.Add(i + 1)
			w.touch(s)
		}
		w.closeDiagonalRow()
		if strip.lefts != nil {
			if err := w.listLefts(&strip.lefts[i]); err != nil {
				return err
			}
		}
		if err := w.commitRow(i, kernel.Triangle); err != nil {
			return err
		}
	}
	return w.saveCell(j, j)
}

func (w *worker) closeDiagonalRow() {
	fresh := w.fresh
	for s := w.agenda.next(); s != none; s = w.agenda.next() {
		if len(w.loops[s]) > 0 {
			w.runLoops(s, nil)
		}
		kernel.Fresh(fresh, &w.slots[s].sum)
		for _, r := range w.byLeft[s] {
			head := &w.slots[r.head].sum.Row
			if r.right == none {
				if kernel.Or(head, fresh) {
					w.touch(r.head)
				}
			} else if right := &w.slots[r.right].tile; len(right.Classes) > 0 && kernel.Multiply(head, fresh, right) {
				w.touch(r.head)
			}
		}
	}
}

// listLefts stores the left children that have a bit in the current row.
func (w *worker) listLefts(list *[]symbol) error {
	lefts, err := w.lasting.symbols.take(&w.lastingPurse, len(w.touched))
	if err != nil {
		return err
	}
	lefts = lefts[:0]
	for _, s := range w.touched {
		if w.isLeft[s] {
			lefts = append(lefts, s)
		}
	}
	*list = lefts
	return nil
}

// closeRows finishes the current cell, which is above the diagonal.
func (w *worker) closeRows() error {
	a := w.across
	if err := w.setAside(&a.seeds); err != nil {
		return err
	}
	lefts := w.strips[a.i].lefts
	for i := side - 1; i >= 0; i-- {
		w.seedRow(i)
		for _, left := range lefts[i] {
			w.splitAmongStarts(left, i)
		}
		w.splitAmongEnds()
		if err := w.commitRow(i, kernel.Square); err != nil {
			return err
		}
	}
	for _, m := range a.matrices[:a.inUse] {
		*m = farMatrix{}
	}
	a.inUse = 0
	return nil
}

// seedRow begins row i with what is known of it.
func (w *worker) seedRow(i int) {
	a := w.across
	for _, m := range a.matrices[:a.inUse] {
		if m.rows.Has(i) && kernel.Or(&w.slots[m.head].sum.Row, &m.bits[i]) {
			w.grow(m.head)
		}
	}
	for _, s := range a.seeds.parts {
		if s.tile.Rows.Has(i) && kernel.Or(&w.slots[s.symbol].sum.Row, s.tile.Row(i)) {
			w.grow(s.symbol)
		}
	}
}

// splitAmongStarts applies the pairs of a left child to its spans in row i of
// the diagonal cell.
func (w *worker) splitAmongStarts(left symbol, i int) {
	starts := w.across.starts[left]
	for _, r := range w.pairsByLeft[left] {
		head := &w.slots[r.head]
		if head.full {
			continue
		}
		below := &w.slots[r.right].tile
		if starts.Shape == kernel.Step {
			if below.Rows.Has(i+1) && kernel.Or(&head.sum.Row, below.Row(i+1)) {
				w.grow(r.head)
			}
		} else if len(below.Classes) > 0 && kernel.Multiply(&head.sum.Row, starts.Row(i), below) {
			w.grow(r.head)
		}
	}
}

// splitAmongEnds applies the unit rules and the splits among the ends to the
// current row until it stops growing.
func (w *worker) splitAmongEnds() {
	a, fresh := w.across, w.fresh
	for s := w.agenda.next(); s != none; s = w.agenda.next() {
		if len(w.loops[s]) > 0 && a.ends != nil {
			w.runLoops(s, a.ends)
		}
		taken := false
		for _, r := range w.byLeft[s] {
			head := &w.slots[r.head]
			if head.full || r.right != none && a.ends.tile(r.right) == nil {
				continue
			}
			if !taken {
				kernel.Fresh(fresh, &w.slots[s].sum)
				taken = true
			}
			if r.right == none {
				if kernel.Or(&head.sum.Row, fresh) {
					w.grow(r.head)
				}
			} else if a.timesEnds(&head.sum.Row, fresh, r.right, a.ends[r.right]) {
				w.grow(r.head)
			}
		}
	}
}

// runLoops takes the current row of s over whole runs of the tokens that s may
// repeat, where its rules would take one a turn. The tiles of those tokens are
// in ends, or in the builders if that is nil.
func (w *worker) runLoops(s symbol, ends cell) {
	var steps kernel.Row
	for _, child := range w.loops[s] {
		if ends == nil {
			kernel.Or(&steps, &w.slots[child].tile.Rows)
		} else if ends[child] != nil {
			kernel.Or(&steps, &ends[child].Rows)
		}
	}
	w.slots[s].sum.Row.Slide(&steps)
}

// touch records that the current row of s has grown.
func (w *worker) touch(s symbol) {
	if len(w.byLeft[s]) > 0 {
		w.agenda.add(s)
	}
	if slot := &w.slots[s]; !slot.touched {
		slot.touched, w.touched = true, append(w.touched, s)
	}
}

// grow is touch above the diagonal, where a row can be full.
func (w *worker) grow(s symbol) {
	w.touch(s)
	slot := &w.slots[s]
	slot.full = w.across.canEnd[s].Equal(&slot.sum.Row)
}

// commitRow makes the current row the row i of each symbol's tile, and clears it.
func (w *worker) commitRow(i int, shape kernel.Shape) error {
	for _, s := range w.touched {
		slot := &w.slots[s]
		if !slot.hasRoom(1) {
			if err := w.makeRoom(s, shape, 1); err != nil {
				return err
			}
		}
		slot.addRow(i, &slot.sum)
		slot.touched, slot.full = false, false
	}
	w.touched = w.touched[:0]
	return w.ctx.Err()
}
