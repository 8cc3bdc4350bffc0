package dense

import "github.com/cykit/cykit/cyk/internal/kernel"

const memoSize = 2048

// A memo remembers recent products of a row and a diagonal tile.
type memo struct {
	entries [memoSize]struct{ row, product kernel.Row }
	tiles   [memoSize]*kernel.Tile
}

func (m *memo) multiply(dst, row *kernel.Row, t *kernel.Tile) bool {
	if t.Cols.Within(dst) {
		return false
	}
	h := (row.Hash() + t.Classes[len(t.Classes)/2].Row.Hash()) % memoSize
	e := &m.entries[h]
	if m.tiles[h] != t || !e.row.Equal(row) {
		m.tiles[h], e.row, e.product = t, *row, kernel.Row{}
		kernel.Multiply(&e.product, row, t)
	}
	return kernel.Or(dst, &e.product)
}
