package grammar

// FIRST and FOLLOW are the least solution of inclusions between sets, which are
// the edges of one graph. The nodes of a strongly connected component have equal
// sets, so each component is solved once, after those that it includes (DeRemer
// and Pennello's method). A run of nullable symbols in a body gets a node for
// each of its tails, which keeps the graph linear in the grammar. A set is a list
// of 64-bit words without the empty ones, so an edge costs no more than the size
// of its set, and no more than a 64th of the alphabet.

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cykit/cykit/internal/graph"
)

// maxSetWords keeps the sets within 512 MiB.
const maxSetWords = 32 << 20

// Lookahead holds the FIRST and FOLLOW sets of a grammar's nonterminals.
//
// They are the sets of the usual textbook algorithm, which reads every rule,
// even one that is unreachable or derives no word. Neither holds ε or the end of
// the input: see [Grammar.Nullable] and [Lookahead.CanEnd].
type Lookahead struct {
	end       Terminal // stands for the end of the input; one past the alphabet
	follows   setNode  // the node of the first FOLLOW set
	component []int32  // indexed by setNode
	sets      [][]setWord
}

// A setNode is a set in the graph of inclusions. First come the terminals and
// the end, then the FIRST sets, the FOLLOW sets, and the tails of bodies.
type setNode int32

type setWord struct {
	index int32
	bits  uint64
}

// Lookahead computes the FIRST and FOLLOW sets. The error is the context's, or a
// [*LimitError].
func (g *Grammar) Lookahead(ctx context.Context) (*Lookahead, error) {
	l := &Lookahead{end: Terminal(len(g.Terminals)), follows: setNode(len(g.Terminals) + 1 + len(g.Nonterminals))}
	edges := l.inclusions(g)
	var components [][]setNode
	components, l.component = graph.Components(edges)
	l.sets = make([][]setWord, len(components))
	union := setUnion{bits: make([]uint64, l.end/64+1)}
	includedBy := slices.Repeat([]int{-1}, len(components))
	total := 0
	for c, members := range components {
		for _, n := range members {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if n <= setNode(l.end) {
				union.add([]setWord{{int32(n / 64), 1 << (n % 64)}})
			}
			for _, to := range edges[n] {
				if other := l.component[to]; includedBy[other] != c {
					includedBy[other] = c
					union.add(l.sets[other])
				}
			}
		}
		var taken int
		if l.sets[c], taken = union.take(); total+taken > maxSetWords {
			return nil, &LimitError{OutputLimit, fmt.Sprintf("the FIRST and FOLLOW sets pass their limit of %d MiB", maxSetWords*16>>20)}
		}
		total += taken
	}
	return l, nil
}

func (l *Lookahead) firstNode(s Symbol) setNode {
	if s.IsTerminal() {
		return setNode(s.Terminal())
	}
	return setNode(l.end) + 1 + setNode(s)
}

func (l *Lookahead) followNode(n Nonterminal) setNode { return l.follows + setNode(n) }

// inclusions lists, for each set, the sets that it includes.
func (l *Lookahead) inclusions(g *Grammar) [][]setNode {
	nullable := g.Nullable()
	edges := make([][]setNode, int(l.follows)+len(g.Nonterminals))
	include := func(set, part setNode) { edges[set] = append(edges[set], part) }
	include(l.followNode(g.Start), setNode(l.end))
	for _, rule := range g.Rules {
		for _, s := range rule.Body {
			if include(l.firstNode(rule.Head.Symbol()), l.firstNode(s)); s.IsTerminal() || !nullable[s] {
				break
			}
		}
		after := l.followNode(rule.Head) // what can come after the symbol at hand
		for i, s := range slices.Backward(rule.Body) {
			if !s.IsTerminal() {
				include(l.followNode(s.Nonterminal()), after)
			}
			if s.IsTerminal() || !nullable[s] {
				after = l.firstNode(s)
			} else if i > 0 {
				edges = append(edges, []setNode{l.firstNode(s), after})
				after = setNode(len(edges) - 1)
			}
		}
	}
	return edges
}

// A setUnion gathers the union of some sets.
type setUnion struct {
	bits    []uint64
	touched []int32 // the words of bits that are not zero
	largest []setWord
}

func (u *setUnion) add(set []setWord) {
	if len(set) > len(u.largest) {
		u.largest = set
	}
	for _, w := range set {
		if u.bits[w.index] == 0 {
			u.touched = append(u.touched, w.index)
		}
		u.bits[w.index] |= w.bits
	}
}

// take empties u and returns the union, with the number of words made for it.
// That is 0 if it could share one of its parts.
func (u *setUnion) take() (set []setWord, made int) {
	set = u.largest
	if len(set) < len(u.touched) || slices.ContainsFunc(set, func(w setWord) bool { return u.bits[w.index] != w.bits }) {
		slices.Sort(u.touched)
		set, made = make([]setWord, len(u.touched)), len(u.touched)
		for i, index := range u.touched {
			set[i] = setWord{index, u.bits[index]}
		}
	}
	for _, index := range u.touched {
		u.bits[index] = 0
	}
	u.touched, u.largest = u.touched[:0], nil
	return set, made
}

func (l *Lookahead) terminals(n setNode) []Terminal {
	var list []Terminal
	for _, w := range l.sets[l.component[n]] {
		for rest := w.bits; rest != 0; rest &= rest - 1 {
			if t := Terminal(w.index*64) + Terminal(bits.TrailingZeros64(rest)); t != l.end {
				list = append(list, t)
			}
		}
	}
	return list
}

// First returns the terminals that can begin what n derives, in ascending order.
func (l *Lookahead) First(n Nonterminal) []Terminal { return l.terminals(l.firstNode(n.Symbol())) }

// Follow returns the terminals that can come right after n, in ascending order.
func (l *Lookahead) Follow(n Nonterminal) []Terminal { return l.terminals(l.followNode(n)) }

// CanEnd reports whether the end of the input can come right after n.
func (l *Lookahead) CanEnd(n Nonterminal) bool {
	set := l.sets[l.component[l.followNode(n)]]
	return len(set) > 0 && set[len(set)-1].index == int32(l.end/64) && set[len(set)-1].bits>>(l.end%64) != 0
}
