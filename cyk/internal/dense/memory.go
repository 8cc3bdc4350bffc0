package dense

import (
	"github.com/cykit/cykit/cyk/internal/kernel"
	"github.com/cykit/cykit/internal/budget"
)

// A purse is a part of a job's memory that is given back all at once. It is
// for one goroutine at a time.
type purse struct {
	account *budget.Account
	held    budget.Bytes
}

func (p *purse) take(n budget.Bytes) error {
	if err := p.account.Take(n, "the dense table"); err != nil {
		return err
	}
	p.held += n
	return nil
}

// moveTo charges what p holds, and has given back, to another account.
func (p *purse) moveTo(account *budget.Account) error {
	held := p.held
	*p = purse{account: account}
	return p.take(held)
}

// allocate returns n zero values, charged to p.
func allocate[T any](p *purse, n int) ([]T, error) {
	if err := p.take(budget.SizeOf[T](n)); err != nil {
		return nil, err
	}
	return make([]T, n), nil
}

// regrow moves values to a new slice of the given capacity, charged to p.
func regrow[T any](p *purse, values []T, capacity int) ([]T, error) {
	room, err := allocate[T](p, capacity)
	return room[:copy(room, values)], err
}

// maxChunk is the size at which the chunks of an arena stop growing: large
// enough to waste little on the largest slice of a tile, which takes 32 KiB.
const maxChunk budget.Bytes = 1 << 20

// An arena hands out slices of a few large chunks, and can use the chunks again.
type arena[T any] struct {
	chunks [][]T
	used   int // chunks begun since the last reset
	free   []T // the rest of the last of them
	size   budget.Bytes
}

// take returns n values, which are not zero after a reset.
func (a *arena[T]) take(p *purse, n int) ([]T, error) {
	for len(a.free) < n {
		if a.used == len(a.chunks) {
			chunk, err := allocate[T](p, max(4*n, int(min(a.size/2, maxChunk)/budget.SizeOf[T](1))))
			if err != nil {
				return nil, err
			}
			a.chunks, a.size = append(a.chunks, chunk), a.size+budget.SizeOf[T](len(chunk))
		}
		a.free = a.chunks[a.used]
		a.used++
	}
	values := a.free[:n:n]
	a.free = a.free[n:]
	return values, nil
}

// copyOf returns a copy of values in the arena.
func (a *arena[T]) copyOf(p *purse, values []T) ([]T, error) {
	room, err := a.take(p, len(values))
	copy(room, values)
	return room, err
}

func (a *arena[T]) reset() { a.used, a.free = 0, nil }

// A store holds finished tiles that have one lifetime.
type store struct {
	tiles   arena[kernel.Tile]
	indexes arena[uint16]
	cells   arena[*kernel.Tile]
	symbols arena[symbol]
	rows    arena[kernel.Row]
}

// save returns a copy of t, a tile of the given height.
func (s *store) save(p *purse, t *kernel.Tile, height int) (*kernel.Tile, error) {
	room, err := s.tiles.take(p, 1)
	if err != nil {
		return nil, err
	}
	saved := &room[0]
	*saved = *t
	if saved.Classes, err = s.rows.copyOf(p, t.Classes); err != nil {
		return nil, err
	}
	if saved.Members, err = s.rows.copyOf(p, t.Members); err != nil {
		return nil, err
	}
	if saved.Index = oneClass[:]; len(t.Classes) > 1 {
		saved.Index, err = s.indexes.copyOf(p, t.Index[:height])
	}
	return saved, err
}

// savedSize returns about how much memory a saved tile takes.
func savedSize(t *kernel.Tile) budget.Bytes {
	size := budget.SizeOf[kernel.Tile](1) + budget.SizeOf[kernel.Row](len(t.Classes)+len(t.Members))
	if len(t.Classes) > 1 {
		size += budget.SizeOf[uint16](len(t.Index))
	}
	return size
}

// oneClass is the Index of every saved tile that has one class.
var oneClass [side]uint16

func (s *store) reset() {
	s.tiles.reset()
	s.indexes.reset()
	s.cells.reset()
	s.symbols.reset()
	s.rows.reset()
}
