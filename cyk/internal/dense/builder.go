package dense

import (
	"math/bits"

	"github.com/cykit/cykit/cyk/internal/kernel"
)

// A builder makes a tile a row at a time, from the last row to the first. The
// tile can be multiplied at any time.
type builder struct {
	tile kernel.Tile
	// classOf is a hash table, with linear probing, of a square tile's classes,
	// each as its number plus one.
	classOf *[2 * side]uint16
}

// reserve makes room for one more row of the given shape.
func (b *builder) reserve(p *purse, shape kernel.Shape) error {
	t := &b.tile
	t.Shape = shape
	var err error
	if t.Index == nil {
		if t.Index, err = allocate[uint16](p, side); err != nil {
			return err
		}
	}
	if shape == kernel.Square && b.classOf == nil {
		if err = p.take(sizeOf[uint16](2 * side)); err != nil {
			return err
		}
		b.classOf = new([2 * side]uint16)
	}
	if n := len(t.Classes); n == cap(t.Classes) {
		classes, err := allocate[kernel.Class](p, min(side, max(4, 4*n)))
		if err != nil {
			return err
		}
		t.Classes = classes[:copy(classes, t.Classes)]
	}
	return nil
}

// addDistinct sets row i of a tile that is not square.
func (b *builder) addDistinct(i int, row *kernel.Row) {
	t := &b.tile
	n := len(t.Classes)
	t.Classes = t.Classes[:n+1]
	kernel.Or(&t.Cols, row)
	t.Classes[n].Row, t.Classes[n].Members = *row, t.Cols
	t.Index[i] = uint16(n)
	t.Rows.Add(i)
}

// add sets row i of a square tile.
func (b *builder) add(i int, row *kernel.Row) {
	t := &b.tile
	c := b.classify(row)
	t.Classes[c].Members.Add(i)
	t.Index[i] = c
	t.Rows.Add(i)
}

// classify returns the class of row, a new one if need be.
func (b *builder) classify(row *kernel.Row) uint16 {
	t := &b.tile
	for h := row.Hash(); ; h++ {
		entry := &b.classOf[h%(2*side)]
		if *entry == 0 {
			t.Classes = append(t.Classes, kernel.Class{Row: *row})
			kernel.Or(&t.Cols, row)
			*entry = uint16(len(t.Classes))
			return *entry - 1
		}
		if t.Classes[*entry-1].Row.Equal(row) {
			return *entry - 1
		}
	}
}

// fill makes an empty square tile the rectangle rows × cols.
func (b *builder) fill(rows, cols *kernel.Row) {
	t := &b.tile
	t.Rows, t.Cols = *rows, *cols
	t.Classes = append(t.Classes, kernel.Class{Row: *cols, Members: *rows})
	clear(t.Index)
}

func (b *builder) reset() {
	t := &b.tile
	if t.Shape == kernel.Square {
		clear(b.classOf[:])
	}
	t.Rows, t.Cols, t.Classes = kernel.Row{}, kernel.Row{}, t.Classes[:0]
}

// highest returns the greatest member of a word that is not zero.
func highest(word uint64) int { return bits.Len64(word) - 1 }
