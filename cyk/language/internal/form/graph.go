package form

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"slices"
)

// components returns the strongly connected components of a graph, each after
// all that it reaches, by Tarjan's algorithm. Within one, a symbol comes before
// the one from which the search first reached it.
func components(next [][]Symbol) (groups [][]Symbol) {
	type visit struct {
		symbol     Symbol
		edge, base int32 // the next edge to follow; the symbol's place in open
	}
	const closed = 1<<31 - 1
	low := make([]int32, len(next)) // the lowest place in open that it reaches, plus 1
	var open []Symbol
	var path []visit
	enter := func(s Symbol) {
		path = append(path, visit{s, 0, int32(len(open))})
		open = append(open, s)
		low[s] = int32(len(open))
	}
	for root := range next {
		if low[root] == 0 {
			enter(Symbol(root))
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if int(v.edge) < len(next[v.symbol]) {
				if child := next[v.symbol][v.edge]; low[child] == 0 {
					enter(child)
				} else {
					low[v.symbol] = min(low[v.symbol], low[child])
					v.edge++
				}
				continue
			}
			if low[v.symbol] == v.base+1 {
				group := slices.Clone(open[v.base:])
				slices.Reverse(group)
				for _, s := range group {
					low[s] = closed
				}
				groups, open = append(groups, group), open[:v.base]
			}
			path = path[:len(path)-1]
		}
	}
	return groups
}

// groups returns the sets of symbols that derive each other, children first.
func (f *Form) groups() [][]Symbol {
	children := make([][]Symbol, len(f.Rules))
	for head, rules := range f.Rules {
		for _, r := range rules {
			children[head] = append(children[head], r.Left, r.Right)
		}
	}
	return components(children)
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
	return cmp.Or(cmp.Compare(q[i].cost, q[j].cost), cmp.Compare(q[i].symbol, q[j].symbol)) < 0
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
