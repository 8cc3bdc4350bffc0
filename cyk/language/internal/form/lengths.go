package form

import (
	"context"
	"slices"

	"github.com/cykit/cykit/cyk/language/internal/lengths"
	"github.com/cykit/cykit/internal/budget"
)

// The lengths of each symbol's phrases, as the least fixed point of the rules.
//
// A set is kept relative to its symbol's shortest phrase, in a window of fixed
// width. Sums and unions of such windows are exact, however large the minimums
// are. Plain iteration would add one turn of a recursion at a time. So when a
// symbol that closes a cycle keeps changing, its shortest cycle is measured, and
// all multiples of that length are added at once. Sets only ever hold true
// lengths, so the result is exact whichever cycles are taken.

// Lengths knows which lengths the symbols of a form without empty rules derive.
type Lengths struct {
	*Form
	// Width is how far past a symbol's shortest phrase its lengths are known.
	Width Len
	sets  []lengths.Set
}

type solver struct {
	Lengths
	stop    func() bool
	changes []int32
	cycle   []Len // the length of the shortest cycle, once it is measured
}

// patience is how often a set may change before its cycle is measured.
const patience = 2

// Lengths solves the form for a window of the given width.
func (f *Form) Lengths(ctx context.Context, width Len, memory *budget.Account) (*Lengths, error) {
	n := len(f.Rules)
	s := solver{
		Lengths: Lengths{f, width, slices.Repeat([]lengths.Set{lengths.Zero}, n)},
		stop:    func() bool { return ctx.Err() != nil },
		changes: make([]int32, n), cycle: make([]Len, n),
	}
	// A symbol's cost in the queue is pass × n + its place, children first.
	place, queued := make([]Len, n), slices.Repeat([]bool{true}, n)
	var todo queue
	for i, symbol := range slices.Concat(f.groups()...) {
		place[symbol] = Len(i)
		todo.put(Len(i), symbol)
	}
	for uses := f.Uses(); len(todo) > 0; {
		now, symbol := todo.take()
		queued[symbol] = false
		set := s.evaluate(symbol)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if set.Size() == s.sets[symbol].Size() {
			continue
		}
		if slices.ContainsFunc(uses[symbol], func(u Use) bool { return place[u.Head] <= place[symbol] }) {
			set = s.accelerate(symbol, set)
		}
		if err := memory.Take(max(0, set.Bytes()-s.sets[symbol].Bytes()), "the table of lengths"); err != nil {
			return nil, err
		}
		s.sets[symbol] = set
		for _, u := range uses[symbol] {
			if !queued[u.Head] {
				queued[u.Head] = true
				todo.put(now+1+(place[u.Head]-place[symbol]-1+Len(n))%Len(n), u.Head)
			}
		}
	}
	return &s.Lengths, ctx.Err()
}

func (s *solver) evaluate(head Symbol) lengths.Set {
	set := s.sets[head]
	for _, r := range s.Rules[head] {
		if set.Size() > s.Width || s.stop() {
			break
		}
		if offset := s.Least(r) - s.Shortest[head]; offset <= s.Width {
			sum := lengths.Sum(s.sets[r.Left], s.sets[r.Right], s.Width-offset, s.stop)
			set = lengths.Union(set, sum.Shift(offset, s.Width))
		}
	}
	return set
}

func (s *solver) accelerate(symbol Symbol, set lengths.Set) lengths.Set {
	if s.changes[symbol]++; s.changes[symbol] == patience {
		s.cycle[symbol] = s.shortestCycle(symbol)
	}
	if s.cycle[symbol] == 0 {
		return set
	}
	return lengths.Sum(set, lengths.Multiples(s.cycle[symbol], s.Width), s.Width, s.stop)
}

// shortestCycle returns the fewest tokens that a symbol derives around itself,
// or 0 if that is past the window.
func (s *solver) shortestCycle(origin Symbol) Len {
	known := map[Symbol]Len{}
	todo := queue{{0, origin}}
	offer := func(child Symbol, length Len) {
		if old, ok := known[child]; length <= s.Width && len(s.Rules[child]) > 0 && (!ok || length < old) {
			known[child] = length
			todo.put(length, child)
		}
	}
	for len(todo) > 0 {
		length, head := todo.take()
		if head == origin && length > 0 {
			return length
		}
		if length == known[head] {
			for _, r := range s.Rules[head] {
				offer(r.Left, length+s.Shortest[r.Right])
				offer(r.Right, length+s.Shortest[r.Left])
			}
		}
	}
	return 0
}

// AtMost returns the longest length up to n that s derives, or -1. The window
// must reach n.
func (l *Lengths) AtMost(s Symbol, n Len) Len {
	if n < l.Shortest[s] {
		return -1
	}
	return l.Shortest[s] + l.sets[s].AtMost(n-l.Shortest[s])
}

// AtLeast returns the shortest length from n on that s derives, or -1 if the
// window has none. The symbol must not be useless.
func (l *Lengths) AtLeast(s Symbol, n Len) Len {
	if extra := l.sets[s].AtLeast(n - l.Shortest[s]); extra >= 0 {
		return l.Shortest[s] + extra
	}
	return -1
}
