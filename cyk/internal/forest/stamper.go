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

func (s *stamper) run() (*flat.Tree, error) {
	// The root is never stamped, since it makes a node even if it is hidden.
	for it := s.stretch(s.f.root()); s.tick(); {
		if it.part == nothing {
			if len(s.stack) == 0 {
				break
			}
			it = s.resume(it.i)
		}
		key, k, ok := s.keyOf(it)
		if !ok {
			it = s.stretch(it)
		} else if id := s.ids.get(key); id == unseen {
			it = s.record(key, it, k)
		} else {
			it = s.repeat(&s.patterns[id], it, k)
		}
	}
	return s.finish()
}

// keyOf returns what an item's stretch depends on, and where it splits.
func (s *stamper) keyOf(it item) (key item, k Pos, ok bool) {
	switch it.j - it.i {
	case 0:
		return item{it.part, noClass, noClass}, it.i, true
	case 1:
		return item{it.part, noClass, Pos(s.f.kinds[it.i])}, it.i, true
	}
	k, left, right, ok := s.halver.Halve(it.i, it.j)
	return item{it.part, Pos(left), Pos(right)}, k, ok
}

// noClass is in the key of an item that has no halves.
const noClass = -1 << 31

// record walks a stretch, and keeps its pattern.
func (s *stamper) record(key, it item, k Pos) item {
	from, height := s.tree.Len(), len(s.stack)
	next := s.stretch(it)
	size, tasks := int(s.tree.Len()-from), s.stack[height:]
	if size > largestStamp || len(s.patterns) == mostStamps || !s.take(sizeOf[task](size+len(tasks))) {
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

// repeat does what a stretch would.
func (s *stamper) repeat(p *pattern, it item, k Pos) item {
	if !s.makeRoom(p.stamp.Size()) {
		return it
	}
	from, outside := s.tree.Len(), s.tree.Current()
	s.tree.Stamp(&p.stamp, flat.Pos(it.j))
	for _, t := range p.tasks {
		if t.i = it.i; t.parent == flat.None {
			t.parent = outside
		} else {
			t.parent += from
		}
		push(&s.job, &s.stack, t)
	}
	if p.inRight {
		return item{p.next, k, it.j}
	}
	return item{p.next, it.i, k}
}
