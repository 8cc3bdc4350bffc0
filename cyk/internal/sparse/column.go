package sparse

import (
	"math/bits"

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
	columnWork Work = 15
	cellWork   Work = 12
	groupWork  Work = 4
)

// column holds the lists of the column being filled.
type column struct {
	agenda
	waiting []entry // for the new frame, the highest origin first
	next    []seed  // of the next column, the highest first; the first is for the new frame
	given   []gift
	stamp   uint64 // tells this column's gifts from older ones
}

func (c *column) bytes() budget.Bytes {
	return c.agenda.bytes() + sizeOf(c.waiting) + sizeOf(c.next) + sizeOf(c.given)
}

// step fills the column that ends before a token, and seeds the one after it.
func (r *run) step(next lexer.Kind) error {
	cells := r.fill(next)
	first := 1
	switch {
	case r.err != nil:
		return r.err
	case len(r.waiting) > 0:
		if r.addFrame(r.leafSets[next]) {
			first = 0
		}
		if r.err != nil {
			return r.err
		}
	case len(r.next) == 1:
		return errDead
	}
	r.seeds, r.next, r.firstSeed = r.next, r.seeds, first
	r.at++
	if r.log != nil {
		r.log.columns[r.at] = cellID(len(r.log.cells))
	} else if cells > longColumn {
		return r.watchColumn(cells)
	}
	return nil
}

// fill works out a column's cells, the shortest span first, so that each is
// final when its turn comes. It returns how many there were.
func (r *run) fill(next lexer.Kind) (cells int) {
	r.stamp++
	for i := len(r.seeds) - 1; i >= r.firstSeed; i-- {
		s := r.seeds[i]
		r.frames[s.frame].pending = s.set
		r.schedule(s.frame&^63, 1<<(s.frame&63))
	}
	waits, seeds := 0, 1
	for len(r.blocks) > 0 {
		base := r.blocks[len(r.blocks)-1]
		if need := max(waits, seeds) + 64; need > min(cap(r.waiting), cap(r.next)) {
			r.waiting, r.next = doubled(r.waiting[:waits], 65), doubled(r.next[:min(seeds, cap(r.next))], 65)
		}
		waiting, seeded := r.waiting[:cap(r.waiting)], r.next[:cap(r.next)]
		r.blocks = r.blocks[:len(r.blocks)-1]
		word := &r.words[base>>6]
		for due := *word; due != 0; cells++ {
			at := base + frameID(bits.Len64(due)-1)
			due &^= 1 << (at & 63)
			f := &r.frames[at]
			known := r.moves.find(moveKey(f.state, f.pending, next))
			m := &known.value
			if r.novel = known.key.b == 0; r.novel {
				m = r.learnMove(f.state, f.pending, next)
			}
			f.pending = 0
			// Lists that grow by arithmetic leave no branch to mispredict.
			waiting[waits], seeded[seeds] = entry{at, m.wait}, seed{at, m.seed}
			waits, seeds = waits+oneIf(m.wait != 0), seeds+oneIf(m.seed != 0)
			if r.log != nil {
				r.logCell(at, m.closed)
			}
			switch {
			case m.reduced == 0:
				if f.state < 0 && m.closed != 0 && at > 0 {
					*word = due | 1<<(at&63)
					r.advanceGroups(r.groupsOf(at), m.closed, next)
					due = *word &^ (1 << (at & 63))
				}
			case f.origin >= base && r.frames[f.origin].pending == 0 && r.log == nil:
				r.frames[f.origin].pending = m.reduced
				due |= 1 << (f.origin & 63)
			case f.origin >= base:
				r.give(f.origin, m.reduced)
				due |= 1 << (f.origin & 63)
			default:
				r.give(f.origin, m.reduced)
				r.schedule(f.origin&^63, 1<<(f.origin&63))
			}
		}
		*word = 0
	}
	r.waiting, r.next = r.waiting[:waits], r.next[:seeds]
	r.work += columnWork + cellWork*Work(cells)
	return cells
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// give adds symbols to the cell of the current column that starts at a frame.
func (r *run) give(to frameID, set setID) {
	if r.log != nil {
		r.log.noteSource(to)
	}
	if f := &r.frames[to]; f.pending == 0 || f.pending == set {
		f.pending = set
	} else {
		f.pending = r.union(f.pending, set)
	}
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
			if origins = r.notYetGiven(g, heads); origins == 0 {
				continue
			}
		}
		r.schedule(g.base, origins)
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
