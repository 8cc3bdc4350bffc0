package dense

// The far splits of a cell: those in the blocks strictly between its starts and
// its ends. Their tiles are final, so they are plain products, one for each
// rule and block. A product multiplies each distinct row of the left tile once.
//
// Most are skipped. A product lies within the rectangle of the left tile's rows
// and the right tile's columns, and is not needed if the head has all of that.
// A symbol lies within the rectangle of the places where it can begin and end,
// and once it has all of that it is settled: no rule needs to run for it.

import "github.com/cykit/cykit/cyk/internal/kernel"

// across is what a worker needs for the cells above the diagonal.
type across struct {
	products kernel.Matrix // of each class of the left tile
	memo     memo
	ends     []kernel.Row // by symbol: the places of the strip whose last token can end it
	middles  []middle
	open     []symbol // the symbols with a far matrix
	spare    []*kernel.Matrix
	rules    []rule // backs the slots' rules
}

// A middle is the two cells that meet in one block of splits.
type middle struct{ left, right cell }

// prepareStrip readies the worker for the cells above the diagonal of strip j.
func (w *worker) prepareStrip(j block) error {
	if len(w.strips) == 1 {
		return nil
	}
	n, rules := len(w.slots), len(w.grammar.Pairs)+len(w.grammar.Units)
	if w.across == nil {
		if err := w.purse.take(sizeOf[across](1) + sizeOf[kernel.Row](n) + sizeOf[rule](rules)); err != nil {
			return err
		}
		w.across = &across{ends: make([]kernel.Row, n), rules: make([]rule, rules)}
	}
	clear(w.across.memo.tiles[:])
	strip := &w.strips[j]
	for s := range w.slots {
		if w.slots[s].right = strip.cells[j].tile(symbol(s)); w.slots[s].right == nil {
			w.slots[s].right = &emptyTile
		}
	}
	clear(w.across.ends)
	w.spreadTokens(w.across.ends, int(j)*side-1, w.byLast)
	return nil
}

// prepareBegins finds where in block j each symbol can begin.
func (w *worker) prepareBegins(j block) (err error) {
	strip := &w.strips[j]
	if strip.begins, err = allocate[kernel.Row](&w.lastingPurse, len(w.slots)); err == nil {
		w.spreadTokens(strip.begins, int(j)*side, w.byLeft)
	}
	return err
}

// spreadTokens sets bit i for the leaves of the token after the place first+i,
// and passes the bits from each child to the heads of its rules.
func (w *worker) spreadTokens(sets []kernel.Row, first int, byChild [][]rule) {
	for i := range side {
		for _, leaf := range w.leaves(first + i) {
			sets[w.symbols[leaf]].Add(i)
			w.agenda.add(w.symbols[leaf])
		}
	}
	for s := w.agenda.next(); s != none; s = w.agenda.next() {
		for _, r := range byChild[s] {
			if kernel.Or(&sets[r.head], &sets[s]) {
				w.agenda.add(r.head)
			}
		}
	}
}

// addFarSplits leaves each symbol of the cell (i, j) settled, or with the sum
// of its far splits in its far matrix.
func (w *worker) addFarSplits(i, j block) error {
	a := w.across
	a.middles = a.middles[:0]
	for k := i + 1; k < j; k++ {
		if m := (middle{w.strips[k].cells[i], w.strips[j].cells[k]}); m.left != nil && m.right != nil {
			a.middles = append(a.middles, m)
		}
	}
	if len(a.middles) == 0 {
		return nil
	}
	// The middle of the span is where both children are longest, and fullest.
	half := len(a.middles) / 2
	a.middles[0], a.middles[half] = a.middles[half], a.middles[0]
	for head := range symbol(len(w.slots)) {
		if err := w.addFarSplitsOf(head, &w.strips[i].begins[head], &a.ends[head]); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) addFarSplitsOf(head symbol, begins, ends *kernel.Row) error {
	slot := &w.slots[head]
	var rows, cols *kernel.Row // a rectangle that head is known to have
	for _, r := range w.byHead[head] {
		if r.right == none {
			continue
		}
		for _, m := range w.across.middles {
			left, right := m.left[r.left], m.right[r.right]
			if left == nil || right == nil || rows != nil && left.Rows.Within(rows) && right.Cols.Within(cols) {
				continue
			}
			if slot.far != nil && kernel.Covers(slot.far, &left.Rows, &right.Cols) {
				rows, cols = &left.Rows, &right.Cols
				continue
			}
			if err := w.addProduct(head, left, right); err != nil {
				return err
			}
			if slot.far != nil && kernel.Covers(slot.far, begins, ends) {
				return w.settle(head, begins, ends)
			}
		}
	}
	return nil
}

// addProduct adds left × right to the far matrix of head, or left alone if
// right is nil.
func (w *worker) addProduct(head symbol, left, right *kernel.Tile) error {
	if right != nil && !left.Cols.Meets(&right.Rows) {
		return nil
	}
	a, slot := w.across, &w.slots[head]
	clear(a.products[:len(left.Classes)])
	for c := range left.Classes {
		if row := &left.Classes[c].Row; right == nil {
			a.products[c] = *row
		} else {
			kernel.Multiply(&a.products[c], row, right)
		}
	}
	if slot.far == nil {
		if len(a.spare) == 0 {
			if err := w.purse.take(sizeOf[kernel.Matrix](1)); err != nil {
				return err
			}
			a.spare = append(a.spare, new(kernel.Matrix))
		}
		slot.far, a.spare = a.spare[len(a.spare)-1], a.spare[:len(a.spare)-1]
		a.open = append(a.open, head)
	}
	kernel.Scatter(slot.far, left, &a.products)
	return w.ctx.Err()
}

// settle makes the tile of head, the last symbol opened, a full rectangle.
func (w *worker) settle(head symbol, begins, ends *kernel.Row) error {
	a, slot := w.across, &w.slots[head]
	a.recycle(slot)
	a.open = a.open[:len(a.open)-1]
	if err := w.makeRoom(head, kernel.Square); err != nil {
		return err
	}
	slot.fill(begins, ends)
	slot.settled = true
	return nil
}

func (a *across) recycle(slot *slot) {
	clear(slot.far[:])
	a.spare, slot.far = append(a.spare, slot.far), nil
}

// dropFar takes back the far matrices of the current cell.
func (w *worker) dropFar() {
	a := w.across
	for _, s := range a.open {
		a.recycle(&w.slots[s])
	}
	a.open = a.open[:0]
}

// chooseRules keeps the rules whose heads are not settled, and applies at once
// those whose left child is. It reports whether any rule is left.
func (w *worker) chooseRules(i block) (bool, error) {
	a, begins := w.across, w.strips[i].begins
	chosen := a.rules[:0]
	for s := range w.slots {
		slot, from := &w.slots[s], len(chosen)
		for _, r := range w.byLeft[s] {
			if w.slots[r.head].settled || begins[s].Empty() || a.ends[r.last()].Empty() {
				continue
			}
			chosen = append(chosen, r)
			if !slot.settled {
				continue
			}
			var right *kernel.Tile
			if r.right != none {
				right = w.slots[r.right].right
			}
			if err := w.addProduct(r.head, &slot.tile, right); err != nil {
				return false, err
			}
		}
		slot.rules = chosen[from:]
	}
	return len(chosen) > 0, nil
}
