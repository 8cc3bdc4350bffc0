package dense

// A cell above the diagonal. Its far splits come first, since they use only
// finished tiles. The near splits use the cell's own bits: they are tried on
// whole rectangles, which suits the usual cell of a few distinct rows, and are
// otherwise done row by row, which suits any.

import "github.com/cykit/cykit/cyk/internal/kernel"

// across is what a worker needs for the cells above the diagonal.
type across struct {
	products kernel.Matrix // of each class of a left tile

	i, j         block // the current cell
	starts, ends cell  // the diagonal cells of i and j
	// By symbol: the places of i whose next token can begin it, and those of j
	// whose last token can end it.
	canBegin, canEnd []kernel.Row

	rowProducts, columnProducts memo
	middles                     []middle
	border                      [1]middle
	grown                       agenda // the symbols whose rectangles are news to the rows above
	crowded                     bool   // a tile has too many classes for rectangles

	// What is known of the cell before its rows are made.
	matrices  []*farMatrix
	inUse     int // how many of the matrices
	seeds     []seed
	seedStore store
}

// A seed is a part of the tile of a symbol.
type seed struct {
	symbol symbol
	tile   *kernel.Tile
}

// prepareRun readies the worker for an input of several strips.
func (w *worker) prepareRun() error {
	n := len(w.slots)
	if w.across == nil {
		if err := w.purse.take(sizeOf[across](1) + sizeOf[kernel.Row](n) + sizeOf[seed](n)); err != nil {
			return err
		}
		w.across = &across{canEnd: make([]kernel.Row, n), grown: newAgenda(n), seeds: make([]seed, 0, n)}
	}
	if err := w.across.rowProducts.reset(&w.purse, 64*len(w.grammar.Pairs)); err != nil {
		return err
	}
	return w.across.columnProducts.reset(&w.purse, 8*len(w.grammar.Pairs)*len(w.strips))
}

// prepareStrip readies the worker for the cells above the diagonal of strip j.
func (w *worker) prepareStrip(j block) {
	a := w.across
	a.j, a.ends = j, w.strips[j].cells[j]
	clear(a.canEnd)
	w.spreadTokens(a.canEnd, int(j)*side-1, w.byLast)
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

// fillCell fills the cell of the current strip for the starts in block i.
func (w *worker) fillCell(i block) error {
	a := w.across
	a.i, a.starts, a.canBegin, a.crowded = i, w.strips[i].cells[i], w.strips[i].canBegin, false
	if err := w.addBorderToken(); err != nil {
		return err
	}
	if err := w.addFarSplits(); err != nil {
		return err
	}
	done, err := w.closeRectangles()
	if err != nil {
		return err
	}
	for _, s := range w.present {
		w.slots[s].index()
	}
	if !done {
		if err := w.closeRows(); err != nil {
			return err
		}
	}
	return w.saveCell(i, a.j)
}

// addBorderToken gives the token between two blocks to the cell that holds it.
func (w *worker) addBorderToken() error {
	if w.across.i != w.across.j-1 {
		return nil
	}
	var last, first kernel.Row
	last.Add(side - 1)
	first.Add(0)
	for _, leaf := range w.leaves(int(w.across.j)*side - 1) {
		if err := w.addRectangle(w.symbols[leaf], &last, &first); err != nil {
			return err
		}
	}
	return nil
}

// setAside turns the tiles built so far into seeds, and empties the builders.
func (w *worker) setAside() error {
	a := w.across
	a.seedStore.reset()
	a.seeds = a.seeds[:0]
	for _, s := range w.present {
		tile, err := a.seedStore.save(&w.purse, &w.slots[s].tile, side)
		if err != nil {
			return err
		}
		a.seeds = append(a.seeds, seed{s, tile})
	}
	w.resetTiles()
	return nil
}
