package forest

// The number of trees of an item is the sum, over its choices, of the product
// of its sides' numbers.
//
// While items have one choice each, nothing is shared and nothing need be
// remembered, so an unambiguous input costs one walk. The items with several
// are the factors of the answer, and are explored as a graph, in machine words.
// Those nodes whose number overflows are then worked out again, exactly, and
// each big number is dropped after its last use.

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
)

// mostBits bounds a count. Sixty empty rules can square a number sixty times,
// and the memory limit would stop that only after days. A count of this size
// has 20 million digits, and takes about a minute to work out and print.
const mostBits = 1 << 26

// A tally is a node's number of trees, or says where to find it.
type tally struct {
	word  uint64 // the number, if it fits
	large int32  // or else one more than its place in counter.large
	log   int32  // at most its binary logarithm
}

// A largeTally is a number that does not fit in a word.
type largeTally struct {
	node    nodeID
	lastUse int32 // the last place in counter.large that needs it, or forever
	value   *big.Int
}

const forever = 1<<31 - 1

type counter struct {
	graph
	tallies []tally // by node
	large   []largeTally
}

// Count returns the number of trees, or nil if it is infinite.
func (f *Forest) Count(ctx context.Context, memory *budget.Account) (*big.Int, error) {
	c := &counter{graph: graph{f: f, job: &job{ctx: ctx, memory: memory, what: "the count"}, share: true, stopAtCycle: true}}
	c.visit = c.addUp
	push(c.job, &c.tallies, tally{word: 1}) // for the plain node
	var factors []nodeID
	c.exploreForks(func(id nodeID) {
		if c.tallies[id].word != 1 {
			push(c.job, &factors, id)
		}
	})
	total := c.product(factors)
	if errors.Is(c.err, errCycle) {
		return nil, nil
	}
	return total, c.err
}

// Infinite reports whether a cycle is on a parse.
func (f *Forest) Infinite(ctx context.Context, memory *budget.Account) (bool, error) {
	g := graph{f: f, job: &job{ctx: ctx, memory: memory, what: "the forest"}, share: true, stopAtCycle: true, onlyLooping: true}
	g.visit = func(group, []packed) {}
	g.exploreForks(func(nodeID) {})
	if errors.Is(g.err, errCycle) {
		return true, nil
	}
	return false, g.err
}

// exploreForks walks down through the items that have one choice, and explores
// each of the others. An empty item is explored too: it may be met many times.
func (g *graph) exploreForks(found func(nodeID)) {
	f := g.f
	var stack []item
	push(g.job, &stack, f.root())
	for len(stack) > 0 && g.tick() {
		it := pop(&stack)
		if p := &f.parts[it.part]; p.role == terminal || f.isMute(it) || g.onlyLooping && !p.looping {
			continue
		}
		if it.i < it.j && f.parts[it.part].cycle == 0 {
			if only := f.first(it); f.next(it, only) == noChoice {
				left, right := f.children(it, only)
				push(g.job, &stack, left)
				push(g.job, &stack, right)
				continue
			}
		}
		if id := g.explore(it); g.err == nil {
			found(id)
		}
	}
}

// addUp tallies a node in machine words.
func (c *counter) addUp(g group, choices []packed) {
	for len(c.tallies) <= int(g.first) {
		if !push(c.job, &c.tallies, tally{}) {
			return
		}
	}
	var t tally
	var overflow uint64
	place := int32(len(c.large))
	for _, p := range choices {
		left, right := c.tallies[p.left], c.tallies[p.right]
		high, low := bits.Mul64(left.word, right.word)
		sum, carry := bits.Add64(t.word, low, 0)
		t.word, t.log = sum, max(t.log, left.log+right.log)
		overflow |= high | carry | uint64(left.large|right.large)
		c.need(left, place)
		c.need(right, place)
	}
	if overflow == 0 {
		t.log = int32(bits.Len64(t.word) - 1)
	} else {
		t = tally{large: place + 1, log: max(t.log, 64)}
		push(c.job, &c.large, largeTally{node: g.first})
		c.checkSize(int64(t.log))
	}
	c.tallies[g.first] = t
}

// need keeps a number until the given place in c.large is worked out.
func (c *counter) need(t tally, place int32) {
	if t.large != 0 {
		c.large[t.large-1].lastUse = place
	}
}

func (c *counter) checkSize(log int64) {
	if log > mostBits {
		c.fail(&grammar.LimitError{Limit: grammar.OutputLimit, Message: "the number of trees is finite, but has more than 20,000,000 digits"})
	}
}

// product returns the product of the numbers of some nodes.
func (c *counter) product(factors []nodeID) *big.Int {
	var log int64
	for _, id := range factors {
		log += int64(c.tallies[id].log)
		c.need(c.tallies[id], forever)
	}
	if c.checkSize(log); c.err != nil || !c.take(log/2+sizeOf[big.Int](2*len(factors))) {
		return nil
	}
	if c.workOutLarge(); c.err != nil {
		return nil
	}
	// Multiplying in pairs keeps the operands alike in size.
	queue := []*big.Int{big.NewInt(1)}
	for _, id := range factors {
		queue = append(queue, c.value(id, new(big.Int)))
	}
	for ; len(queue) > 1 && c.tick(); queue = queue[2:] {
		queue = append(queue, c.multiply(new(big.Int), queue[0], queue[1]))
	}
	if c.err != nil {
		return nil
	}
	return queue[0]
}

// value returns a node's number, for which it may use room.
func (c *counter) value(id nodeID, room *big.Int) *big.Int {
	if t := c.tallies[id]; t.large != 0 {
		return c.large[t.large-1].value
	}
	return room.SetUint64(c.tallies[id].word)
}

func (c *counter) workOutLarge() {
	var choices []packed
	var left, right, term, sum big.Int
	for place := range c.large {
		choices = choices[:0]
		c.appendChoices(&choices, c.items[c.large[place].node])
		sum.SetUint64(0)
		for _, p := range choices {
			product := c.multiply(&term, c.value(p.left, &left), c.value(p.right, &right))
			if !c.tick() {
				return
			}
			sum.Add(&sum, product)
		}
		if !c.take(sizeOfNumber(&sum)) {
			return
		}
		c.large[place].value = new(big.Int).Set(&sum)
		for _, p := range choices {
			c.release(p.left, int32(place))
			c.release(p.right, int32(place))
		}
	}
}

// release drops a node's number if the given place was the last to need it.
func (c *counter) release(id nodeID, place int32) {
	if t := c.tallies[id]; t.large != 0 {
		if large := &c.large[t.large-1]; large.lastUse == place && large.value != nil {
			c.memory.Give(sizeOfNumber(large.value))
			large.value = nil
		}
	}
}

func sizeOfNumber(n *big.Int) budget.Bytes {
	const spare = 4 // words that package big allocates beyond the need
	return sizeOf[big.Int](1) + sizeOf[big.Word](len(n.Bits())+spare)
}

// slowProduct is the product of two lengths in words beyond which multiplying
// takes about a millisecond.
const slowProduct = 1 << 21

// multiply returns x times y, for which it may use room. Package big cannot be
// interrupted, so a slow product is left to a goroutine that can be abandoned.
func (c *counter) multiply(room, x, y *big.Int) *big.Int {
	if int64(len(x.Bits()))*int64(len(y.Bits())) < slowProduct {
		return room.Mul(x, y)
	}
	done := make(chan *big.Int, 1)
	go func() { done <- new(big.Int).Mul(x, y) }()
	select {
	case product := <-done:
		return product
	case <-c.ctx.Done():
		c.look()
		return room
	}
}
