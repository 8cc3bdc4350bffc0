package lexer

// Characters that lie in the same sets cannot be told apart, and share a kind.
// The ends of all ranges cut the code points into intervals, and each set then
// splits the classes of the intervals that it covers. The cost is the number of
// (set, interval) pairs, however wide the ranges are.

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/grammar"
)

// maxOverlaps bounds the (set, interval) pairs, each of which may end up in a
// spelling. It lets a thousand classes each cover twenty thousand intervals.
const maxOverlaps = 20_000_000

const (
	blockSize = 64      // characters in a block of a charMap
	planeSize = 0x10000 // characters that the blocks cover
)

// A charMap gives the kind of every character. Kinds are numbered from 1 in the
// order of their lowest members.
type charMap struct {
	starts []rune // the first character of each interval
	kinds  []Kind // the kind of each interval

	members []grammar.Ranges // indexed by Kind; none for Unknown
	bySet   [][]Kind         // the ascending kinds in each of the given sets

	low    byteTable                    // the kinds of the characters that are one byte
	blocks [planeSize / blockSize]int32 // where each block starts in cells
	cells  []Kind
}

// newCharMap returns the coarsest map that tells the given sets apart. A
// character in none of them is Unknown.
func newCharMap(sets []grammar.Ranges) (*charMap, error) {
	m := &charMap{starts: []rune{0}}
	for _, set := range sets {
		for _, r := range set {
			m.starts = append(m.starts, r.Lo, r.Hi+1)
		}
	}
	m.starts = append(m.starts, unicode.MaxRune+1)
	slices.Sort(m.starts)
	m.starts = slices.Compact(m.starts)
	if m.overlaps(sets) > maxOverlaps {
		return nil, &grammar.LimitError{Limit: grammar.StateLimit, Message: fmt.Sprintf(
			"the character classes overlap in more than %s places, which is the limit", humanize.Comma(maxOverlaps))}
	}
	m.refine(sets)
	m.listKinds(sets)
	m.index()
	return m, nil
}

// interval returns the index of the interval that holds c.
func (m *charMap) interval(c rune) int {
	i, found := slices.BinarySearch(m.starts, c)
	if !found {
		i--
	}
	return i
}

func (m *charMap) overlaps(sets []grammar.Ranges) (n int) {
	for _, set := range sets {
		for _, r := range set {
			n += m.interval(r.Hi+1) - m.interval(r.Lo)
		}
	}
	return n
}

// eachInterval calls visit with the index of each interval of set.
func (m *charMap) eachInterval(set grammar.Ranges, visit func(int)) {
	for _, r := range set {
		for i := m.interval(r.Lo); m.starts[i] <= r.Hi; i++ {
			visit(i)
		}
	}
}

// refine gives each interval its kind, and each kind its members.
func (m *charMap) refine(sets []grammar.Ranges) {
	class := make([]int32, len(m.starts)-1)
	inside := []int32{0} // for each class, the latest class that was split from it
	for _, set := range sets {
		firstNew := int32(len(inside))
		m.eachInterval(set, func(i int) {
			if old := class[i]; inside[old] < firstNew {
				inside[old] = int32(len(inside))
				inside = append(inside, 0)
			}
			class[i] = inside[class[i]]
		})
	}
	m.kinds = make([]Kind, len(class))
	m.members = []grammar.Ranges{Unknown: nil}
	kindOf := make([]Kind, len(inside))
	for i, c := range class {
		if c == 0 {
			continue
		}
		if kindOf[c] == Unknown {
			kindOf[c] = Kind(len(m.members))
			m.members = append(m.members, nil)
		}
		k := kindOf[c]
		m.kinds[i] = k
		m.members[k] = append(m.members[k], grammar.Range{Lo: m.starts[i], Hi: m.starts[i+1] - 1})
	}
}

func (m *charMap) listKinds(sets []grammar.Ranges) {
	m.bySet = make([][]Kind, len(sets))
	for s, set := range sets {
		m.eachInterval(set, func(i int) {
			if k := m.kinds[i]; m.members[k][0].Lo == m.starts[i] {
				m.bySet[s] = append(m.bySet[s], k)
			}
		})
	}
}

// index builds the tables that spare most characters a search.
func (m *charMap) index() {
	i, uniform := 0, -1 // uniform is the interval that filled the last block alone
	for b := range m.blocks {
		first := rune(b * blockSize)
		for m.starts[i+1] <= first {
			i++
		}
		whole := m.starts[i+1] >= first+blockSize
		if whole && uniform == i {
			m.blocks[b] = m.blocks[b-1]
			continue
		}
		if whole {
			uniform = i
		}
		m.blocks[b] = int32(len(m.cells))
		for c := first; c < first+blockSize; c++ {
			if m.starts[i+1] <= c {
				i++
			}
			m.cells = append(m.cells, m.kinds[i])
		}
	}
	for c := range m.low {
		m.low[c] = undecided
		if c < utf8.RuneSelf {
			m.low[c] = m.kind(rune(c))
		}
	}
}

func (m *charMap) kind(c rune) Kind {
	if u := uint32(c); u < planeSize {
		return m.cells[uint32(m.blocks[u/blockSize])+u%blockSize]
	}
	return m.kinds[m.interval(c)]
}

// decode returns the kind and the size of the character that text begins with.
// A byte that is not valid UTF-8 is Unknown.
func (m *charMap) decode(text string) (Kind, int) {
	c, size := utf8.DecodeRuneInString(text)
	if c == utf8.RuneError && size == 1 {
		return Unknown, 1
	}
	return m.kind(c), size
}
