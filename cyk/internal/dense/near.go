package dense

// The near splits of a cell: those in the block of its starts or in the block
// of its ends. They use the cell's own bits, so the cell is built a row at a
// time from the bottom, and every row below the current one is final.
//
// A split among the starts multiplies a row of a diagonal tile by the rows
// below. A split among the ends multiplies the row itself by a diagonal tile,
// which is repeated with the new bits alone until there are none. Each bit is
// thus used once by each rule.

import "github.com/cykit/cykit/cyk/internal/kernel"

// rowsPerLook is how many rows go by between looks at the context.
const rowsPerLook = 8

// fillDiagonal fills the cell of the spans that lie within block j.
func (w *worker) fillDiagonal(j block) error {
	for s := range w.slots {
		slot := &w.slots[s]
		slot.right, slot.rules = &slot.tile, w.byLeft[s]
	}
	strip, height := &w.strips[j], w.height(j)
	if int(j) < len(w.strips)-1 {
		var err error
		if strip.lefts, err = allocate[[]symbol](&w.lastingPurse, side); err != nil {
			return err
		}
		if err = w.prepareBegins(j); err != nil {
			return err
		}
	}
	for i := height - 2; i >= 0; i-- {
		w.addToken(int(j)*side+i, i+1)
		w.closeRow(nil)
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

// fillCell fills the cell (i, j), where i < j.
func (w *worker) fillCell(i, j block) error {
	if err := w.addFarSplits(i, j); err != nil {
		return err
	}
	a := w.across
	if len(a.open) == 0 && len(w.present) == 0 && i < j-1 {
		return nil
	}
	anyRule, err := w.chooseRules(i)
	if err != nil {
		return err
	}
	if anyRule || len(a.open) > 0 || i == j-1 {
		starts, lefts := w.strips[i].cells[i], w.strips[i].lefts
		if i == j-1 {
			w.addToken(int(j)*side-1, 0)
		}
		for row := side - 1; row >= 0; row-- {
			for _, s := range a.open {
				if slot := &w.slots[s]; kernel.Or(&slot.row, &slot.far[row]) {
					w.touch(s)
				}
			}
			for _, left := range lefts[row] {
				w.splitAmongStarts(left, starts[left], row)
			}
			w.closeRow(&a.memo)
			if err := w.commitRow(row, kernel.Square); err != nil {
				return err
			}
		}
	}
	w.dropFar()
	return w.saveCell(i, j)
}

// addToken gives the token after a place to its leaves, as the bit end.
func (w *worker) addToken(place, end int) {
	for _, leaf := range w.leaves(place) {
		s := w.symbols[leaf]
		w.slots[s].row.Add(end)
		w.touch(s)
	}
}

// touch records that the current row of s has grown.
func (w *worker) touch(s symbol) {
	w.agenda.add(s)
	if slot := &w.slots[s]; !slot.touched {
		slot.touched, w.touched = true, append(w.touched, s)
	}
}

// splitAmongStarts applies the pairs of a left child to its spans in row i of
// the diagonal tile starts.
func (w *worker) splitAmongStarts(left symbol, starts *kernel.Tile, i int) {
	for _, r := range w.slots[left].rules {
		if r.right == none {
			continue
		}
		below := &w.slots[r.right].tile
		if len(below.Classes) > 0 && kernel.Multiply(&w.slots[r.head].row, starts.Row(i), below) {
			w.touch(r.head)
		}
	}
}

// closeRow applies the unit rules and the splits among the ends to the current
// row until it stops growing.
func (w *worker) closeRow(memo *memo) {
	var fresh kernel.Row
	for s := w.agenda.next(); s != none; s = w.agenda.next() {
		slot := &w.slots[s]
		if len(slot.rules) == 0 {
			continue
		}
		kernel.Fresh(&fresh, &slot.seen, &slot.row)
		for _, r := range slot.rules {
			head := &w.slots[r.head].row
			var grew bool
			if r.right == none {
				grew = kernel.Or(head, &fresh)
			} else if right := w.slots[r.right].right; len(right.Classes) == 0 {
				continue
			} else if memo != nil && right.Shape == kernel.Triangle {
				grew = memo.multiply(head, &fresh, right)
			} else {
				grew = kernel.Multiply(head, &fresh, right)
			}
			if grew {
				w.touch(r.head)
			}
		}
	}
}

// commitRow makes the current row the row i of each symbol's tile, and clears it.
func (w *worker) commitRow(i int, shape kernel.Shape) error {
	for _, s := range w.touched {
		slot := &w.slots[s]
		if n := len(slot.tile.Classes); n == 0 || n == cap(slot.tile.Classes) {
			if err := w.makeRoom(s, shape); err != nil {
				return err
			}
		}
		if shape == kernel.Square {
			slot.add(i, &slot.row)
		} else {
			slot.addDistinct(i, &slot.row)
		}
		slot.row, slot.seen, slot.touched = kernel.Row{}, kernel.Row{}, false
	}
	w.touched = w.touched[:0]
	if i%rowsPerLook == 0 {
		return w.ctx.Err()
	}
	return nil
}

// makeRoom readies the tile of s for one more row.
func (w *worker) makeRoom(s symbol, shape kernel.Shape) error {
	slot := &w.slots[s]
	if len(slot.tile.Classes) == 0 {
		w.present = append(w.present, s)
	}
	if shape == kernel.Triangle && !w.long[s] {
		shape = kernel.Step
	}
	return slot.reserve(&w.purse, shape)
}
