package kernel

// A Tile is a square of bits that holds each distinct row once.
type Tile struct {
	Rows    Row      // the rows that are not empty
	Cols    Row      // the columns that are not empty
	Classes []Class  // the distinct rows that are not empty
	Index   []uint16 // the class of each member of Rows
	Shape   Shape
	_       [15]byte // keeps the rows of an array of tiles on cache lines
}

// A Class is one distinct row of a tile.
type Class struct {
	Row Row
	// Members is, in a Square, the set of rows that are equal to Row. In any
	// other shape a class is a single row, and Members is the union of it and all
	// the later rows.
	Members Row
}

// A Shape tells how a tile is multiplied.
type Shape uint8

// The shapes of a tile.
const (
	Square   Shape = iota // any bits
	Triangle              // row k has only bits above k
	Step                  // row k has at most the bit k+1
)

// Row returns row i, which must be in t.Rows.
func (t *Tile) Row(i int) *Row { return &t.Classes[t.Index[i]].Row }

// Has reports whether row i has bit j.
func (t *Tile) Has(i, j int) bool { return t.Rows.Has(i) && t.Row(i).Has(j) }
