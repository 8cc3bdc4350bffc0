package flat

import (
	"math"
	"unsafe"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
)

const (
	nodeSize = budget.Bytes(unsafe.Sizeof(node{}))
	// sample is how many nodes are added before the size of the whole tree is
	// guessed from the tokens that they cover.
	sample = 4096
	// mostPerToken bounds that guess, in case the sample is not typical.
	mostPerToken = 6
)

// A Builder makes a tree from the top down and from right to left. It knows
// nothing of how the nodes are chosen.
//
// Call Grow whenever Full says so: then there is room for two more nodes. Every
// other method but Finish is small enough to be inlined.
type Builder struct {
	nodes  []node
	open   Index
	tokens Pos
}

// NewBuilder returns a builder for a tree over so many tokens.
func NewBuilder(tokens Pos) Builder { return Builder{open: None, tokens: tokens} }

// Full reports whether Grow must be called.
func (b *Builder) Full() bool { return cap(b.nodes)-len(b.nodes) < 3 }

// Grow makes room for more nodes, and charges it to memory.
func (b *Builder) Grow(memory *budget.Account) error {
	have := int64(cap(b.nodes))
	if have == math.MaxInt32 {
		return &grammar.LimitError{Limit: grammar.OutputLimit, Message: "the tree has more than 2,147,483,647 nodes"}
	}
	want := min(b.guess(), max(memory.Room()/nodeSize, have+have/8+3), math.MaxInt32)
	if err := memory.Take(want*nodeSize, "the tree"); err != nil {
		return err
	}
	b.nodes = append(make([]node, 0, want), b.nodes...)
	memory.Give(have * nodeSize)
	return nil
}

// guess returns the next capacity. Copying and touching new pages cost as much
// as choosing the nodes, so it aims at the final size.
func (b *Builder) guess() int64 {
	have, tokens := int64(cap(b.nodes)), int64(b.tokens)
	if have == 0 {
		return min(3*tokens+8, sample)
	}
	covered := max(tokens-int64(b.nodes[len(b.nodes)-1].end), 1)
	likely := have * tokens / covered
	return max(min(likely+likely/8, mostPerToken*tokens), have+have/2)
}

// Open adds a node of a rule that ends at end. It becomes the first child, so
// far, of the current node, and then the current node.
func (b *Builder) Open(rule grammar.RuleID, end Pos) {
	n := len(b.nodes)
	b.nodes = b.nodes[:n+1]
	b.nodes[n] = node{int32(rule), end, b.open}
	b.open = Index(n)
}

// Leaf adds a terminal that ends at end, as the first child, so far, of the
// current node.
func (b *Builder) Leaf(terminal grammar.Symbol, end Pos) {
	n := len(b.nodes)
	b.nodes = b.nodes[:n+1]
	b.nodes[n] = node{int32(terminal), end, Index(n + 1)}
}

// Current returns the innermost open node.
func (b *Builder) Current() Index { return b.open }

// Rule returns the rule of the current node.
func (b *Builder) Rule() grammar.RuleID { return grammar.RuleID(b.nodes[b.open].what) }

// Return closes nodes until n, which must be open, is the current one.
func (b *Builder) Return(n Index) {
	open := b.open
	for open != n {
		closed := &b.nodes[open]
		open, closed.past = closed.past, Index(len(b.nodes))
	}
	b.open = n
}

// Finish closes all nodes and returns the tree. A hidden root is left out where
// its only child can take its place.
func (b *Builder) Finish(source *Source) *Tree {
	b.Return(None)
	t := &Tree{source, append(b.nodes, node{})}
	hidden := source.Grammar.Nonterminals[t.Symbol(0)].Hidden
	if hidden && t.Len() > 1 && t.Past(1) == t.Len() && t.Rule(1) != grammar.NoRule {
		t.nodes = t.nodes[1:]
		for i := range t.nodes {
			t.nodes[i].past--
		}
	}
	return t
}
