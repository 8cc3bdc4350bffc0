package forest

// If a span splits in only one place, the stretch of the walk from an item over
// it depends only on the item's part and on the classes of the two halves: they
// decide each choice down to the split, and all of a half that is one token. A
// long input repeats the same few stretches, so each is walked once and then
// stamped into the tree, with its unit chains and empty nodes. That is one
// question to the table and one look-up for each token.

import (
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/cyk/internal/flat"
	"github.com/cykit/cykit/internal/budget"
)

const (
	// shortestStamped is the length of input below which too few stretches repeat.
	shortestStamped = 200
	// largestStamp, in nodes, and mostStamps keep the stamps within the caches.
	largestStamp = 256
	mostStamps   = 1 << 14
)

// A pattern is a stretch that can be repeated.
type pattern struct {
	stamp flat.Stamp
	tasks []task // with their parents counted from the stamp's start, or None
	next  partID // of the item that the stretch came to, or nothing
	// inRight tells whether that item is the right half, or else the left one.
	inRight bool
}

type stamper struct {
	*walk
	halver   engine.Halver
	patterns []pattern
	ids      itemMap // from a part and two classes to a place in patterns
}

// run is written out in one loop, since calls would take a third of its time.
func (s *stamper) run() (*flat.Tree, error) {
	// The root is never stamped, since it makes a node even if it is hidden.
	it, hint := s.stretch(s.f.root()), engine.NoHint
	s.ids.enlarge(&s.job)
	for parts := s.f.parts; s.tick() && s.makeRoom(largestStamp+1); {
		if it.part == nothing {
			if len(s.stack) == 0 {
				break
			}
			it, hint = s.resume(it.i), engine.NoHint
		}
		// A terminal at either end of a prefix needs no question to the table.
		if p := &parts[it.part]; p.trailing != nothing {
			s.tree.Leaf(parts[p.trailing].source, flat.Pos(it.j))
			it, hint = item{p.rest, it.i, it.j - parts[p.trailing].width}, engine.NoHint
		} else if p.leading != nothing {
			push(&s.job, &s.stack, task{p.leading, it.i, s.tree.Current()})
			it, hint = item{p.rest, it.i + parts[p.leading].width, it.j}, engine.NoHint
		}
		if p := &parts[it.part]; p.role == terminal {
			s.tree.Leaf(p.source, flat.Pos(it.j))
			it.part = nothing
			continue
		}
		k, left, right := it.i, noClass, noClass
		if it.j-it.i > 1 {
			if k, left, right, hint = s.halver.Halve(it.i, it.j, hint); k == 0 {
				it = s.stretch(it)
				continue
			}
		} else if it.i < it.j {
			right = engine.Class(s.f.kinds[it.i])
		}
		key := item{it.part, Pos(left), Pos(right)}
		slot := s.ids.find(key)
		if slot.key.part == nothing {
			it, hint = s.record(key, it, k), engine.NoHint
			continue
		}
		p := &s.patterns[slot.id]
		from, outside := s.tree.Len(), s.tree.Current()
		s.tree.Stamp(&p.stamp, flat.Pos(it.j))
		for _, t := range p.tasks {
			parent := from + t.parent
			if t.parent == flat.None {
				parent = outside
			}
			push(&s.job, &s.stack, task{t.part, it.i, parent})
		}
		if p.inRight {
			it = item{p.next, k, it.j}
		} else {
			it, hint = item{p.next, it.i, k}, engine.NoHint
		}
	}
	return s.finish()
}

// noClass is in the key of an item that has no halves.
const noClass engine.Class = -1 << 31

// record walks a stretch, and keeps its pattern.
func (s *stamper) record(key, it item, k Pos) item {
	from, height := s.tree.Len(), len(s.stack)
	next := s.stretch(it)
	size, tasks := int(s.tree.Len()-from), s.stack[height:]
	if size > largestStamp || len(s.patterns) == mostStamps || !s.take(budget.SizeOf[task](size+len(tasks))) {
		return next
	}
	p := pattern{stamp: s.tree.Cut(from, flat.Pos(it.j)), next: next.part, inRight: next.part != nothing && next.i == k}
	for _, t := range tasks {
		p.tasks = append(p.tasks, task{part: t.part, parent: max(t.parent-from, flat.None)})
	}
	if push(&s.job, &s.patterns, p) {
		s.ids.put(&s.job, key, nodeID(len(s.patterns)-1))
	}
	return next
}
