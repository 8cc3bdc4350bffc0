package form

import (
	"container/heap"
	"encoding/binary"
	"slices"

	"github.com/cykit/cykit/internal/graph"
)

// groups returns the sets of symbols that derive each other, children first.
func (f *Form) groups() [][]Symbol {
	children := make([][]Symbol, len(f.Rules))
	for head, rules := range f.Rules {
		for _, r := range rules {
			children[head] = append(children[head], r.Left, r.Right)
		}
	}
	groups, _ := graph.Components(children)
	for _, group := range groups {
		slices.Reverse(group) // those that the search reached last come first
	}
	return groups
}

// Uses lists the places of each symbol but Empty.
func (f *Form) Uses() [][]Use {
	uses := make([][]Use, len(f.Rules))
	for head, rules := range f.Rules {
		for _, r := range rules {
			if r.Left != Empty {
				uses[r.Left] = append(uses[r.Left], Use{Symbol(head), r.Right, false})
			}
			if r.Right != Empty {
				uses[r.Right] = append(uses[r.Right], Use{Symbol(head), r.Left, true})
			}
		}
	}
	return uses
}

type entry struct {
	cost   Len
	symbol Symbol
}

// A queue gives out symbols by ascending cost.
type queue []entry

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	return q[i].cost < q[j].cost || q[i].cost == q[j].cost && q[i].symbol < q[j].symbol
}

// Push and Pop only complete heap.Interface: put and take do not box an entry.
func (q *queue) Push(x any) { *q = append(*q, x.(entry)) }
func (q *queue) Pop() any   { *q = (*q)[:len(*q)-1]; return nil }

func (q *queue) put(cost Len, s Symbol) {
	*q = append(*q, entry{cost, s})
	heap.Fix(q, len(*q)-1)
}

func (q *queue) take() (Len, Symbol) {
	first := (*q)[0]
	heap.Pop(q)
	return first.cost, first.symbol
}

// key turns a list of numbers into a key for a map.
func key[T ~int32 | ~int64](numbers []T) string {
	var b []byte
	for _, n := range numbers {
		b = binary.AppendVarint(b, int64(n))
	}
	return string(b)
}
