package dfa

// The subset construction: a state of the result is the set of the NFA's states
// that some word reaches. A set keeps only the states that read a letter or
// accept, since the others cannot tell two sets apart, and is stored as a string
// of differences. Letters that lead to the same states share a large closure. The
// cost is the sum of the sets' sizes and moves, which the meter bounds.

import (
	"encoding/binary"
	"slices"
)

// largeClosure is how many states a closure must add to be worth remembering.
const largeClosure = 32

type subsets struct {
	nfa     *NFA
	reading groups // the edges that read a letter, by their source
	empty   groups // the other edges, by their source
	work    *meter

	sets     []string         // indexed by the result's State
	numbers  map[string]State // the inverse of sets
	closures map[string]State // the result's state for each set with a large closure

	seen    []int32 // for each state of the NFA, the last closure that had it
	closure int32
	key     []byte
}

func determinize(n *NFA, work *meter, choose func([]Tag) Tag) (*machine, error) {
	bySource := func(empty bool) groups {
		return groupBy(len(n.edges), len(n.tags)+1, func(i int32) int32 {
			if (n.edges[i].letter == emptyMove) != empty {
				return int32(len(n.tags))
			}
			return int32(n.edges[i].from)
		})
	}
	c := subsets{
		nfa: n, reading: bySource(false), empty: bySource(true), work: work,
		numbers: map[string]State{}, closures: map[string]State{}, seen: make([]int32, len(n.tags)),
	}
	if _, err := c.state([]State{Start}); err != nil {
		return nil, err
	}
	m := &machine{}
	var members []State
	var moves []packedMove
	for len(m.tags) < len(c.sets) {
		members = unpackSet(members[:0], c.sets[len(m.tags)])
		moves = c.movesFrom(moves[:0], members)
		m.tags = append(m.tags, c.tag(members, choose))
		if err := c.addMoves(m, moves, members[:0]); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// A packedMove is a letter above a state, so that moves sort as numbers.
type packedMove uint64

func (m packedMove) letter() Letter { return Letter(m >> 32) }

func (c *subsets) movesFrom(moves []packedMove, members []State) []packedMove {
	for _, s := range members {
		for _, i := range c.reading.of(s) {
			moves = append(moves, packedMove(c.nfa.edges[i].letter)<<32|packedMove(c.nfa.edges[i].to))
		}
	}
	slices.Sort(moves)
	return moves
}

func (c *subsets) tag(members []State, choose func([]Tag) Tag) Tag {
	var tags []Tag
	for _, s := range members {
		if tag := c.nfa.tags[s]; tag >= 0 {
			tags = append(tags, tag)
		}
	}
	if len(tags) == 0 {
		return noTag
	}
	if slices.Sort(tags); choose == nil {
		return tags[0]
	}
	return choose(slices.Compact(tags))
}

// addMoves gives the last state of m one move for each letter of moves.
func (c *subsets) addMoves(m *machine, moves []packedMove, targets []State) error {
	if err := c.work.step(1 + len(moves)); err != nil {
		return err
	}
	for moves = slices.Compact(moves); len(moves) > 0; {
		letter := moves[0].letter()
		for targets = targets[:0]; len(moves) > 0 && moves[0].letter() == letter; moves = moves[1:] {
			targets = append(targets, State(uint32(moves[0])))
		}
		to, err := c.state(targets)
		if err != nil {
			return err
		}
		if len(m.moves) >= c.work.maxMoves {
			return tooLarge(int64(c.work.maxMoves), "moves")
		}
		m.moves = append(m.moves, move{letter, to})
	}
	m.ends = append(m.ends, int32(len(m.moves)))
	return nil
}

// state returns the result's state for targets, which ascend, and adds it if it
// is new. It spoils targets.
func (c *subsets) state(targets []State) (State, error) {
	c.key = packSet(c.key[:0], targets)
	if s, ok := c.closures[string(c.key)]; ok {
		return s, nil
	}
	members := c.close(targets)
	before := ""
	if len(members) > 2*len(targets)+largeClosure {
		before = string(c.key)
	}
	if err := c.work.step(len(members)); err != nil {
		return 0, err
	}
	members = slices.DeleteFunc(members, func(s State) bool { return c.nfa.tags[s] < 0 && len(c.reading.of(s)) == 0 })
	slices.Sort(members)
	c.key = packSet(c.key[:0], members)
	s, ok := c.numbers[string(c.key)]
	if !ok {
		if len(c.sets) >= c.work.maxStates {
			return 0, tooLarge(int64(c.work.maxStates), "states")
		}
		s = State(len(c.sets))
		c.sets = append(c.sets, string(c.key))
		c.numbers[c.sets[s]] = s
	}
	if before != "" {
		c.closures[before] = s
	}
	return s, nil
}

// close appends to set the states that empty moves lead to.
func (c *subsets) close(set []State) []State {
	c.closure++
	for _, s := range set {
		c.seen[s] = c.closure
	}
	for i := 0; i < len(set); i++ {
		for _, e := range c.empty.of(set[i]) {
			if to := c.nfa.edges[e].to; c.seen[to] != c.closure {
				c.seen[to] = c.closure
				set = append(set, to)
			}
		}
	}
	return set
}

func packSet(key []byte, set []State) []byte {
	last := State(0)
	for _, s := range set {
		key, last = binary.AppendUvarint(key, uint64(s-last)), s
	}
	return key
}

func unpackSet(set []State, key string) []State {
	last := State(0)
	for rest := []byte(key); len(rest) > 0; {
		gap, size := binary.Uvarint(rest)
		last, rest = last+State(gap), rest[size:]
		set = append(set, last)
	}
	return set
}
