package kernel

// A Tile is a square of bits that holds each distinct row once. The rows that
// are equal to each other form a class.
type Tile struct {
	// The assembly relies on Rows coming first.
	Rows    Row      // the rows that are not empty
	Cols    Row      // the columns that are not empty
	Classes []Row    // the bits of each class; never empty
	Members []Row    // the rows of each class, in a Square only
	Index   []uint16 // the class of each of Rows
	Shape   Shape
	_       [55]byte // keeps the rows of an array of tiles on cache lines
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
func (t *Tile) Row(i int) *Row { return &t.Classes[t.Index[i]] }

// Has reports whether row i has bit j.
func (t *Tile) Has(i, j int) bool { return t.Rows.Has(i) && t.Row(i).Has(j) }

// Meeting returns the numbers of the rows of t that meet cols. It is the
// product of t and a column, as [Multiply] is that of a row and t.
func (t *Tile) Meeting(cols *Row) (rows Row) {
	if t.Shape == Step {
		var carry uint64
		for w := len(rows) - 1; w >= 0; w-- {
			rows[w], carry = (cols[w]>>1|carry)&t.Rows[w], cols[w]<<63
		}
		return rows
	}
	for i := range t.Rows.All {
		if t.Row(i).Meets(cols) {
			rows.Add(i)
		}
	}
	return rows
}

// A Sum is a row that is growing.
type Sum struct {
	Row  Row // the assembly relies on this order
	Seen Row // what Row was at the last call of [Fresh]
}
