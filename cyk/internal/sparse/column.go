package sparse

import (
	"math/bits"
	"slices"

	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// A seed is a set of symbols that derive a span which starts at a frame and
// ends with the last token read.
type seed struct {
	frame frameID
	set   setID
}

// An entry is a set of items that wait at the end of a span, with its origin.
type entry struct {
	origin frameID
	wait   waitID
}

// The work of a column whose moves are known.
const (
	cellWork  Work = 8
	groupWork Work = 3
)

// column holds the lists of the column being filled.
type column struct {
	agenda  []frameID // those with a pending set, ascending
	waiting []entry   // for the new frame, the highest origin first
	next    []seed    // of the next column, the highest first; the first is for the new frame
	given   []gift
	stamp   uint64 // tells this column's gifts from older ones
}

func (c *column) bytes() budget.Bytes {
	return sizeOf(c.agenda) + sizeOf(c.waiting) + sizeOf(c.next) + sizeOf(c.given)
}

// step fills the column that ends before a token, and seeds the one after it.
func (r *run) step(next lexer.Kind) error {
	cells := r.fill(next)
	seeds := r.next[1:]
	switch {
	case r.err != nil:
		return r.err
	case len(r.waiting) > 0:
		if seeds = r.addFrame(r.leafSets[next]); r.err != nil {
			return r.err
		}
	case len(seeds) == 0:
		return errDead
	}
	r.seeds = r.seeds[:0]
	for _, s := range seeds {
		r.seeds = append(r.seeds, s) //nolint:staticcheck // there are few, and this is quicker than a call to copy them
	}
	r.at++
	if r.log != nil {
		r.log.columns[r.at] = cellID(len(r.log.cells))
	} else if cells > longChain {
		return r.watchChains(cells)
	}
	return nil
}

// fill works out a column's cells, the shortest span first, so that each is
// final when its turn comes. It returns how many there were.
func (r *run) fill(next lexer.Kind) (cells int) {
	frames := r.frames
	r.agenda, r.waiting, r.next = r.agenda[:0], r.waiting[:0], append(r.next[:0], seed{})
	r.stamp++
	for _, s := range slices.Backward(r.seeds) {
		frames[s.frame].pending = s.set
		r.agenda = append(r.agenda, s.frame)
	}
	for ; len(r.agenda) > 0; cells++ {
		at := r.agenda[len(r.agenda)-1]
		r.agenda = r.agenda[:len(r.agenda)-1]
		f := &frames[at]
		m := r.move(f.state, f.pending, next)
		f.pending = 0
		if r.log != nil {
			r.logCell(at, m.closed)
		}
		if m.wait != 0 {
			r.waiting = append(r.waiting, entry{at, m.wait})
		}
		if m.seed != 0 {
			r.next = append(r.next, seed{at, m.seed})
		}
		if m.reduced != 0 {
			r.give(f.origin, m.reduced)
		} else if f.state < 0 && m.closed != 0 && at > 0 {
			r.advanceGroups(r.groupsOf(at), m.closed, next)
		}
	}
	r.work += cellWork * Work(cells)
	return cells
}

// give adds symbols to the cell of the current column that starts at a frame.
func (r *run) give(to frameID, set setID) {
	if r.log != nil {
		r.log.noteSource(to)
	}
	switch f := &r.frames[to]; f.pending {
	case set:
	case 0:
		f.pending = set
		r.schedule(to)
	default:
		f.pending = r.union(f.pending, set)
	}
}

// schedule puts a frame on the agenda. Most belong at or near its top.
func (r *run) schedule(f frameID) {
	const near = 8
	at := len(r.agenda)
	if at > near && r.agenda[at-near] > f {
		at, _ = slices.BinarySearch(r.agenda, f)
		r.work += Work(len(r.agenda)-at) / 8
		r.agenda = slices.Insert(r.agenda, at, f)
		return
	}
	r.agenda = append(r.agenda, f)
	for ; at > 0 && r.agenda[at-1] > f; at-- {
		r.agenda[at] = r.agenda[at-1]
	}
	r.agenda[at] = f
}

// advanceGroups gives each origin of a frame what the symbols found complete
// there. It takes the lowest origins first, which is the agenda's order.
func (r *run) advanceGroups(groups []group, found setID, next lexer.Kind) {
	var wait waitID
	var heads setID
	for i := range groups {
		g := &groups[i]
		if g.wait != wait {
			wait, heads = g.wait, r.advance(g.wait, found, next)
		}
		if heads == 0 {
			continue
		}
		origins := g.origins
		if origins&(origins-1) != 0 {
			origins = r.notYetGiven(g, heads)
		}
		for ; origins != 0; origins &= origins - 1 {
			r.give(g.base+frameID(bits.TrailingZeros64(origins)), heads)
			r.work += groupWork
		}
	}
	r.work += groupWork * Work(len(groups))
}

// A gift remembers which of 64 frames were given a set in the current column.
type gift struct {
	stamp   uint64
	origins uint64
	base    frameID
	set     setID
}

const giftBits = 10

// notYetGiven returns the origins of g that may lack the set, and notes that
// they get it. This is what divides the cubic cost by 64. A gift that is
// forgotten only has the work done again.
func (r *run) notYetGiven(g *group, set setID) uint64 {
	if r.given == nil {
		r.given = make([]gift, 1<<giftBits)
	}
	known := &r.given[(uint32(set)*0x9E3779B1>>(32-giftBits)+uint32(g.base)>>6)%(1<<giftBits)]
	if known.stamp != r.stamp || known.base != g.base || known.set != set {
		*known = gift{stamp: r.stamp, base: g.base, set: set}
	}
	fresh := g.origins &^ known.origins
	known.origins |= fresh
	return fresh
}
