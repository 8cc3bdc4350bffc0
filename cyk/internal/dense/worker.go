package dense

import (
	"github.com/cykit/cykit/cyk/internal/kernel"
	"github.com/cykit/cykit/internal/budget"
)

// A worker fills one strip at a time. Between runs it waits in the engine's
// pool with its buffers, so that a short input costs no allocation to speak of.
type worker struct {
	*run
	purse   purse // for all but the lasting store
	slots   []slot
	agenda  agenda
	fresh   *kernel.Row // the bits that the rules are being applied to
	touched []symbol    // the symbols with a bit in the current row
	present []symbol    // the symbols with a row in the current cell

	// The store of the tiles that later strips read, and its memory; and the
	// store of the rest.
	lasting      store
	lastingPurse purse
	passing      store

	across  *across // nil until an input has more than one strip
	longest int     // the most tokens that the buffers have grown for
}

// A slot is a worker's state for one symbol.
type slot struct {
	sum kernel.Sum // the current row so far
	builder
	touched bool
	full    bool     // the row has every bit that it can have
	_       [46]byte // keeps the rows of an array of slots on cache lines
}

// hire returns a worker whose memory is charged to the run.
func (r *run) hire() (*worker, error) {
	w, _ := r.engine.idle.Get().(*worker)
	if w == nil || !w.suits(r) || w.purse.moveTo(r.job.Memory) != nil {
		w = &worker{purse: purse{account: r.job.Memory}}
		n := len(r.symbols)
		if err := w.purse.take(budget.SizeOf[slot](n) + budget.SizeOf[symbol](3*n)); err != nil {
			return nil, err
		}
		w.slots, w.agenda, w.fresh = make([]slot, n), newAgenda(n), new(kernel.Row)
		w.touched, w.present = make([]symbol, 0, n), make([]symbol, 0, n)
	}
	w.run, w.lastingPurse, w.longest = r, purse{account: r.job.Memory}, max(w.longest, len(r.tokens))
	return w, nil
}

// suits reports whether the buffers that earlier runs left to w are neither far
// more than r needs, nor enough to bring it near its limit.
func (w *worker) suits(r *run) bool {
	return w.longest <= max(4*len(r.tokens), side) && w.purse.held <= r.job.Memory.Room()/8
}

// dismiss hands w's lasting tiles to the run and gives the rest of its memory
// back. A worker that failed is in no state to be used again.
func (r *run) dismiss(w *worker, failure error) {
	r.purse.held += w.lastingPurse.held
	r.job.Memory.Give(w.purse.held)
	if failure != nil {
		return
	}
	// An idle worker must not keep the table from the garbage collector.
	w.run, w.lasting = nil, store{}
	if w.across != nil {
		w.across.site = site{}
	}
	r.engine.idle.Put(w)
}

// storeFor returns the store for something that later strips read or do not.
func (w *worker) storeFor(j block, readLater bool) (*store, *purse) {
	if w.whole || readLater && int(j) < len(w.strips)-1 {
		return &w.lasting, &w.lastingPurse
	}
	return &w.passing, &w.purse
}

func (w *worker) fillStrip(j block) error {
	if err := w.openStrip(j); err != nil {
		return err
	}
	if err := w.fillDiagonal(j); err != nil {
		return err
	}
	if j > 0 {
		w.prepareStrip(j)
	}
	for i := j - 1; i >= 0; i-- {
		if err := w.advance(j); err != nil {
			return err
		}
		if err := w.fillCell(i); err != nil {
			return err
		}
	}
	if err := w.advance(j); err != nil {
		return err
	}
	if err := w.predict(j); err != nil {
		return err
	}
	if err := w.foresee(j); err != nil {
		return err
	}
	return w.advance(j)
}

// openStrip makes the directory of strip j, and what later strips need to know
// of its places.
func (w *worker) openStrip(j block) (err error) {
	w.passing.reset()
	strip := &w.strips[j]
	strip.cells = make([]cell, j+1)
	if int(j) == len(w.strips)-1 {
		return nil
	}
	if strip.lefts, err = allocate[[]symbol](&w.lastingPurse, side); err != nil {
		return err
	}
	if strip.canBegin, err = allocate[kernel.Row](&w.lastingPurse, len(w.slots)); err == nil {
		w.spreadTokens(strip.canBegin, int(j)*side, w.byLeft)
	}
	return err
}

// makeRoom readies the tile of s for n more classes.
func (w *worker) makeRoom(s symbol, shape kernel.Shape, n int) error {
	slot := &w.slots[s]
	if len(slot.tile.Classes) == 0 {
		w.present = append(w.present, s)
	}
	if shape == kernel.Triangle && !w.long[s] {
		shape = kernel.Step
	}
	return slot.reserve(&w.purse, shape, n)
}

// saveCell stores the tiles that have been built as the cell (i, j), and leaves
// the builders empty.
func (w *worker) saveCell(i, j block) error {
	if len(w.present) == 0 {
		return nil
	}
	store, purse := w.storeFor(j, true)
	tiles, err := store.cells.take(purse, len(w.slots))
	if err != nil {
		return err
	}
	clear(tiles)
	for _, s := range w.present {
		if w.whole || w.isLeft[s] || w.isRight[s] || s == w.start && i == 0 {
			store, purse := w.storeFor(j, w.isLeft[s])
			if tiles[s], err = store.save(purse, &w.slots[s].tile, w.height(i)); err != nil {
				return err
			}
		}
	}
	w.strips[j].cells[i] = tiles
	w.resetTiles()
	return nil
}

func (w *worker) resetTiles() {
	for _, s := range w.present {
		w.slots[s].reset()
	}
	w.present = w.present[:0]
}
