package dense

// The far splits of a cell: those in the blocks strictly between its starts and
// its ends. Their tiles are final, so they are plain products, one for each
// rule and block. A product multiplies each class of the left tile once.
//
// Most are skipped. A product lies within the rectangle of the left tile's rows
// and the right tile's columns, and is not needed if the head has all of that.
// The head lies within the rectangle of the places where it can begin and end,
// and once it has all of that, no product is needed.

import "github.com/cykit/cykit/cyk/internal/kernel"

// A middle is the two cells that meet in one block of splits.
type middle struct{ left, right cell }

// A farMatrix sums the products of one head that have too many classes to be
// added as rectangles. It is all zero when not in use.
type farMatrix struct {
	bits kernel.Matrix
	rows kernel.Row // those that may have bits
	head symbol
}

func (w *worker) addFarSplits() error {
	a := w.across
	a.middles = a.middles[:0]
	for k := a.i + 1; k < a.j; k++ {
		if m := (middle{w.strips[k].cells[a.i], w.strips[a.j].cells[k]}); m.left != nil && m.right != nil {
			a.middles = append(a.middles, m)
		}
	}
	if len(a.middles) == 0 {
		return nil
	}
	// Halfway, both children are long, and likeliest to give everything at once.
	half := len(a.middles) / 2
	a.middles[0], a.middles[half] = a.middles[half], a.middles[0]
	for head := range symbol(len(w.slots)) {
		if err := w.addFarSplitsOf(head); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) addFarSplitsOf(head symbol) error {
	a := w.across
	begins, ends := &a.canBegin[head], &a.canEnd[head]
	if !w.long[head] || begins.Empty() || ends.Empty() {
		return nil
	}
	var rows, cols *kernel.Row // a rectangle that head is known to have
	for _, r := range w.byHead[head] {
		if r.right == none {
			continue
		}
		for _, m := range w.middlesOf(r) {
			left, right := m.left[r.left], m.right[r.right]
			if left == nil || right == nil || rows != nil && left.Rows.Within(rows) && right.Cols.Within(cols) {
				continue
			}
			if w.hasFar(head, &left.Rows, &right.Cols) {
				rows, cols = &left.Rows, &right.Cols
				continue
			}
			if err := w.addProduct(head, left, right); err != nil || w.hasFar(head, begins, ends) {
				return err
			}
		}
	}
	return nil
}

// middlesOf returns the blocks in which a pair can split. A child of one token
// has no far split but at the border of the next block.
func (w *worker) middlesOf(r rule) []middle {
	a := w.across
	k := a.i + 1
	switch {
	case w.long[r.left] && w.long[r.right]:
		return a.middles
	case w.long[r.left]:
		k = a.j - 1
	}
	a.border[0] = middle{w.strips[k].cells[a.i], w.strips[a.j].cells[k]}
	if a.border[0].left == nil || a.border[0].right == nil {
		return nil
	}
	return a.border[:]
}

// matrixOf returns the far matrix of the head whose turn it is, if it has one.
func (a *across) matrixOf(head symbol) *farMatrix {
	if a.inUse > 0 && a.matrices[a.inUse-1].head == head {
		return a.matrices[a.inUse-1]
	}
	return nil
}

// hasFar reports whether head is known to have all of rows × cols.
func (w *worker) hasFar(head symbol, rows, cols *kernel.Row) bool {
	if m := w.across.matrixOf(head); m != nil {
		return rows.Within(&m.rows) && kernel.Covers(&m.bits, rows, cols)
	}
	return w.slots[head].covers(rows, cols)
}

// addProduct adds left × right to head.
func (w *worker) addProduct(head symbol, left, right *kernel.Tile) error {
	if !left.Cols.Meets(&right.Rows) {
		return nil
	}
	a := w.across
	products := a.products[:len(left.Classes)]
	clear(products)
	for c := range products {
		kernel.Multiply(&products[c], &left.Classes[c], right)
	}
	if len(products) <= maxRectangles && a.matrixOf(head) == nil {
		c := 0
		for ; c < len(products) && !w.isCrowded(head); c++ {
			if err := w.addRectangle(head, &left.Members[c], &products[c]); err != nil {
				return err
			}
		}
		if c == len(products) {
			return w.ctx.Err()
		}
	}
	m, err := w.openMatrix(head)
	if err != nil {
		return err
	}
	kernel.Scatter(&m.bits, left, &a.products)
	kernel.Or(&m.rows, &left.Rows)
	return w.ctx.Err()
}

// openMatrix returns the far matrix of head, and gives it one if need be.
func (w *worker) openMatrix(head symbol) (*farMatrix, error) {
	a := w.across
	if m := a.matrixOf(head); m != nil {
		return m, nil
	}
	if a.inUse == len(a.matrices) {
		m, err := allocate[farMatrix](&w.purse, 1)
		if err != nil {
			return nil, err
		}
		a.matrices = append(a.matrices, &m[0])
	}
	m := a.matrices[a.inUse]
	m.head, a.inUse, a.crowded = head, a.inUse+1, true
	return m, nil
}
