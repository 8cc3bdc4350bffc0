package forest

// What a plan knows of each step's words lets most steps be ruled out, and most
// splits be found, without asking the table: the kinds of their first and last
// tokens, and their lengths. Each fact is spread from the terminals up with a
// worklist, in time linear in the plan.

import (
	"cmp"
	"math"
	"slices"

	"github.com/cykit/cykit/lexer"
)

// ends holds the kinds that a part's words can begin and end with.
type ends struct{ first, last kindSet }

func (p *Plan) measure(parents [][]stepID, spellings [][][]lexer.Kind) {
	ends := p.findEnds(parents, spellings)
	p.findWidths(parents, spellings, ends)
	// Prefixes come after the rules, and each after the prefix that it extends.
	firstPrefix := slices.IndexFunc(p.steps, func(s step) bool { return p.parts[s.owner].role == prefix })
	for n := range p.steps {
		s := &p.steps[(max(firstPrefix, 0)+n)%len(p.steps)]
		s.leftWidth, s.rightWidth = p.parts[s.left].width, p.parts[s.right].width
		s.least, s.most = sum(p.least(s.left), p.least(s.right)), math.MaxInt32
		if s.leftWidth != variable && s.rightWidth != variable {
			s.most = s.least
		}
	}
}

// sum adds two lengths. It stops at a length that no input has.
func sum(a, b Pos) Pos { return Pos(min(int64(a)+int64(b), math.MaxInt32)) }

// least returns a lower bound on the length of a part's words.
func (p *Plan) least(id partID) Pos {
	switch part := &p.parts[id]; {
	case part.width != variable:
		return part.width
	case part.role == prefix:
		return p.steps[part.from].least
	case part.nullable:
		return 0
	}
	return 1
}

func (p *Plan) findEnds(parents [][]stepID, spellings [][][]lexer.Kind) []ends {
	all := make([]ends, len(p.parts))
	queued := make([]bool, len(p.parts))
	var queue []partID
	for id := range p.parts {
		if p.parts[id].role != terminal {
			continue
		}
		spelling := spellings[p.parts[id].source.Terminal()]
		for _, k := range spelling[0] {
			all[id].first |= setOf(k)
		}
		for _, k := range spelling[len(spelling)-1] {
			all[id].last |= setOf(k)
		}
		queue = append(queue, partID(id))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		for _, id := range parents[queue[0]] {
			s := &p.steps[id]
			s.first, s.last = all[s.left].first, all[s.right].last
			if p.parts[s.left].nullable {
				s.first |= all[s.right].first
			}
			if p.parts[s.right].nullable {
				s.last |= all[s.left].last
			}
			old := all[s.owner]
			all[s.owner] = ends{old.first | s.first, old.last | s.last}
			if all[s.owner] != old && !queued[s.owner] {
				queued[s.owner], queue = true, append(queue, s.owner)
			}
		}
	}
	return all
}

// findWidths gives a width to each part that derives only the empty word, or
// whose steps all have sides with widths of the same sum.
func (p *Plan) findWidths(parents [][]stepID, spellings [][][]lexer.Kind, all []ends) {
	waiting := make([]stepID, len(p.parts)) // sides whose width is not known
	var queue []partID
	for id := range p.parts {
		switch part := &p.parts[id]; {
		case part.role == terminal:
			part.width = Pos(len(spellings[part.source.Terminal()]))
		case all[id].first != 0:
			part.width, waiting[id] = variable, 2*(part.to-part.from)
			continue
		}
		queue = append(queue, partID(id))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range parents[queue[0]] {
			owner := p.steps[id].owner
			if waiting[owner]--; waiting[owner] != 0 {
				continue
			}
			if p.parts[owner].width = p.commonWidth(p.stepsOf(owner)); p.parts[owner].width != variable {
				queue = append(queue, owner)
			}
		}
	}
}

func (p *Plan) commonWidth(steps []step) Pos {
	width := func(s step) Pos { return sum(p.parts[s.left].width, p.parts[s.right].width) }
	if slices.ContainsFunc(steps, func(s step) bool { return width(s) != width(steps[0]) }) {
		return variable
	}
	return width(steps[0])
}

// manySteps is how many steps with one last kind a part may have before they
// are looked up by that kind instead of scanned.
const manySteps = 16

// An index serves a part such as a noun with thousands of words.
type index struct {
	keyed  []keyedStep // those that end in one kind: by kind, then in order
	others []stepID
}

type keyedStep struct {
	kind lexer.Kind
	step stepID
}

func (a keyedStep) compare(b keyedStep) int {
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.step, b.step))
}

func (p *Plan) addIndexes(spellings [][][]lexer.Kind) {
	for id := range p.parts {
		steps := p.stepsOf(partID(id))
		if len(steps) <= manySteps {
			continue
		}
		x := &index{}
		for _, s := range steps {
			var last []lexer.Kind
			if right := &p.parts[s.right]; right.role == terminal {
				last = spellings[right.source.Terminal()][right.width-1]
			}
			if len(last) == 1 {
				x.keyed = append(x.keyed, keyedStep{last[0], s.id})
			} else {
				x.others = append(x.others, s.id)
			}
		}
		if len(x.keyed) > max(manySteps, len(x.others)) {
			slices.SortFunc(x.keyed, keyedStep.compare)
			p.indexes = append(p.indexes, x)
			p.parts[id].index = int32(len(p.indexes))
		}
	}
}
