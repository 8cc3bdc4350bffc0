package dfa

// Hopcroft's algorithm, in Valmari and Lehtinen's form for automata that lack
// some moves. The states are split into blocks and the moves into bundles. The
// moves of a bundle read one letter, and in the end lead into one block; the
// states of a block have one tag, and in the end have moves in the same bundles.
// Each partition refines the other. Only the smaller half of a split set is used
// to split again, so m moves cost m log m, whatever the size of the alphabet.

import (
	"context"
	"slices"
)

// minimize returns the smallest machine equal to m, all of whose states must be
// reachable. The result has no dead state.
func minimize(ctx context.Context, m *machine) (*machine, error) {
	edges, live := liveEdges(m)
	if !live[Start] {
		return &machine{}, nil
	}
	into := groupBy(len(edges), len(m.tags), func(i int32) int32 { return int32(edges[i].to) })
	// Dead states have no move left and no tag, so they end in a block apart.
	blocks := newPartition(len(m.tags), func(s int32) int32 { return int32(m.tags[s]) })
	bundles := newPartition(len(edges), func(i int32) int32 { return int32(edges[i].letter) })
	for bundle, block := 0, 1; bundle < len(bundles.sets); bundle++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range bundles.members(bundle) {
			blocks.mark(int32(edges[i].from))
		}
		for blocks.split(); block < len(blocks.sets); block++ {
			for _, s := range blocks.members(block) {
				for _, i := range into.of(State(s)) {
					bundles.mark(i)
				}
			}
			bundles.split()
		}
	}
	return quotient(m, blocks, live), nil
}

// liveEdges finds the states from which something is accepted, and the moves
// that lead to them.
func liveEdges(m *machine) (edges []edge, live []bool) {
	edges, live = make([]edge, 0, len(m.moves)), make([]bool, len(m.tags))
	var found []State
	for s := range State(len(m.tags)) {
		for _, mv := range m.movesOf(s) {
			edges = append(edges, edge{s, mv})
		}
		if m.tags[s] != noTag {
			live[s], found = true, append(found, s)
		}
	}
	into := groupBy(len(edges), len(m.tags), func(i int32) int32 { return int32(edges[i].to) })
	for next := 0; next < len(found); next++ {
		for _, i := range into.of(found[next]) {
			if from := edges[i].from; !live[from] {
				live[from], found = true, append(found, from)
			}
		}
	}
	return slices.DeleteFunc(edges, func(e edge) bool { return !live[e.to] }), live
}

// quotient returns the machine with one state for each live block.
func quotient(m *machine, blocks *partition, live []bool) *machine {
	result := &machine{}
	renamed := slices.Repeat([]State{noState}, len(blocks.sets))
	renamed[blocks.setOf[Start]] = Start
	for order := []State{Start}; len(result.tags) < len(order); {
		s := order[len(result.tags)]
		for _, mv := range m.movesOf(s) {
			if !live[mv.to] {
				continue
			}
			to := &renamed[blocks.setOf[mv.to]]
			if *to == noState {
				*to, order = State(len(order)), append(order, mv.to)
			}
			result.moves = append(result.moves, move{mv.letter, *to})
		}
		result.tags, result.ends = append(result.tags, m.tags[s]), append(result.ends, int32(len(result.moves)))
	}
	return result
}

// A partition divides the numbers below some count into sets that can be split.
type partition struct {
	order   []int32 // set by set, with each set's marked members first
	place   []int32 // the inverse of order
	setOf   []int32
	sets    []stretch
	touched []int32 // the sets with a marked member
}

// A stretch is the part of partition.order that holds one set.
type stretch struct{ start, unmarked, end int32 }

// newPartition puts the numbers with equal keys together.
func newPartition(count int, key func(int32) int32) *partition {
	ranks := map[int32]int32{}
	p := &partition{place: make([]int32, count), setOf: make([]int32, count)}
	for i := range int32(count) {
		rank, ok := ranks[key(i)]
		if !ok {
			rank = int32(len(ranks))
			ranks[key(i)] = rank
		}
		p.setOf[i] = rank
	}
	byKey := groupBy(count, len(ranks), func(i int32) int32 { return p.setOf[i] })
	p.order = byKey.items
	for set := range len(ranks) {
		p.sets = append(p.sets, stretch{byKey.starts[set], byKey.starts[set], byKey.starts[set+1]})
	}
	for at, i := range p.order {
		p.place[i] = int32(at)
	}
	return p
}

func (p *partition) members(set int) []int32 { return p.order[p.sets[set].start:p.sets[set].end] }

// mark marks a number that is not yet marked.
func (p *partition) mark(i int32) {
	set := &p.sets[p.setOf[i]]
	if set.unmarked == set.start {
		p.touched = append(p.touched, p.setOf[i])
	}
	other := p.order[set.unmarked]
	p.order[p.place[i]], p.order[set.unmarked] = other, i
	p.place[other], p.place[i] = p.place[i], set.unmarked
	set.unmarked++
}

// split parts the marked members of each set from the others, and clears the
// marks. The smaller part becomes a new set.
func (p *partition) split() {
	for _, id := range p.touched {
		old := p.sets[id]
		small, large := stretch{old.start, old.start, old.unmarked}, stretch{old.unmarked, old.unmarked, old.end}
		if small.end-small.start > large.end-large.start {
			small, large = large, small
		}
		if p.sets[id] = large; small.start == small.end {
			continue
		}
		for _, i := range p.order[small.start:small.end] {
			p.setOf[i] = int32(len(p.sets))
		}
		p.sets = append(p.sets, small)
	}
	p.touched = p.touched[:0]
}
