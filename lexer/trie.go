package lexer

// A trie is stored as a double array: the child of a node on a byte b is in the
// slot base+b, if that slot names the node as its parent. A step is then two
// loads, as in a full table, but the size is close to the number of nodes.
// A node with one child, as most have, fills the lowest free slot. Any other
// takes the first fit among the last slots, so building is linear.

import (
	"slices"
	"strings"
)

type trie []slot

// A node is an index into a trie. The root is 0.
type node int32

const noNode node = -1

type slot struct {
	parent node // noNode in a free slot
	base   node
	kind   Kind // of the key that ends here, or Unknown
}

type entry struct {
	key  string
	kind Kind
}

const fanOut = 256

// step returns the child of n on b, or noNode.
func (t trie) step(n node, b byte) node {
	if child := t[n].base + node(b); t[child].parent == n {
		return child
	}
	return noNode
}

// walk returns the node that text leads to from n. Both may be noNode.
func (t trie) walk(n node, text string) node {
	for i := 0; i < len(text) && n != noNode; i++ {
		n = t.step(n, text[i])
	}
	return n
}

func (t trie) kind(n node) Kind {
	if n == noNode {
		return Unknown
	}
	return t[n].kind
}

// newTrie returns the trie of entries, whose keys are distinct. It sorts them.
func newTrie(entries []entry) trie {
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	type task struct {
		at      node
		depth   int
		entries []entry // those that pass through the node
	}
	b := trieBuilder{free: fanOut, end: fanOut}
	b.grow()
	var labels []byte
	for stack := []task{{entries: entries}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		rest := top.entries
		if len(rest) > 0 && len(rest[0].key) == top.depth {
			b.slots[top.at].kind, rest = rest[0].kind, rest[1:]
		}
		for labels = labels[:0]; len(rest) > 0; {
			label, n := rest[0].key[top.depth], 1
			for n < len(rest) && rest[n].key[top.depth] == label {
				n++
			}
			labels = append(labels, label)
			stack, rest = append(stack, task{node(label), top.depth + 1, rest[:n]}), rest[n:]
		}
		base := b.place(top.at, labels)
		for i := range labels {
			stack[len(stack)-1-i].at += base
		}
	}
	return b.slots
}

type trieBuilder struct {
	slots trie
	free  node // no slot from fanOut up to this one is free
	end   node // this slot and all after it are free
}

// grow keeps a whole fan of free slots after the last one in use.
func (b *trieBuilder) grow() {
	for len(b.slots) <= int(b.end)+fanOut {
		b.slots = append(b.slots, slot{parent: noNode})
	}
}

// place finds slots for the children of parent, and returns their base.
func (b *trieBuilder) place(parent node, labels []byte) node {
	if len(labels) == 0 {
		return 0
	}
	for b.slots[b.free].parent != noNode {
		b.free++
	}
	base := b.free - node(labels[0])
	if len(labels) > 1 {
		base = max(b.free, b.end-fanOut) - node(labels[0])
	}
	for slices.ContainsFunc(labels, func(l byte) bool { return b.slots[base+node(l)].parent != noNode }) {
		base++
	}
	b.slots[parent].base = base
	for _, l := range labels {
		b.slots[base+node(l)].parent = parent
	}
	b.end = max(b.end, base+node(labels[len(labels)-1])+1)
	b.grow()
	return base
}
