package precedence

import (
	"iter"
	"math/bits"

	"github.com/cykit/cykit/grammar"
)

// A class is a set of tokens that forbid the same reductions.
type class uint8

const (
	noToken  class = iota // stands for the empty word among first tokens
	harmless              // the tokens that forbid nothing
)

// maxClasses is the size of a classSet. There is about one class for each
// precedence level.
const maxClasses = 256

type classSet [maxClasses / 64]uint64

func only(c class) (s classSet) {
	s[c/64] = 1 << (c % 64)
	return s
}

func (s classSet) has(c class) bool { return s[c/64]&(1<<(c%64)) != 0 }
func (s classSet) empty() bool      { return s == classSet{} }

func (s classSet) or(t classSet) classSet {
	return classSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s classSet) minus(t classSet) classSet {
	return classSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s classSet) and(t classSet) classSet { return s.minus(s.minus(t)) }

func (s classSet) all() iter.Seq[class] {
	return func(yield func(class) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(class(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// classify returns the class of each token, and the classes that forbid each
// reduction. It reports false if there are too many classes.
func (m *machine) classify(forbidden map[reduction]tokenSet) ([]class, map[reduction]classSet, bool) {
	if !m.spend(len(forbidden) * int(m.end)) {
		return nil, nil, false
	}
	// Each set parts the groups so far into the tokens within it and the rest.
	groups, count := make([]int, m.end+1), 0
	for _, set := range forbidden {
		within := map[int]int{}
		for t := range m.end {
			if set.has(t) {
				if within[groups[t]] == 0 {
					count++
					within[groups[t]] = count
				}
				groups[t] = within[groups[t]]
			}
		}
	}
	classOf, numbers := make([]class, len(groups)), map[int]class{0: harmless}
	for t, group := range groups {
		if numbers[group] == noToken {
			if len(numbers)+1 == maxClasses {
				return nil, nil, false
			}
			numbers[group] = class(len(numbers) + 1)
		}
		classOf[t] = numbers[group]
	}
	classes := make(map[reduction]classSet, len(forbidden))
	for r, set := range forbidden {
		var found classSet
		for t := range m.end {
			if set.has(t) {
				found = found.or(only(classOf[t]))
			}
		}
		classes[r] = found
	}
	return classOf, classes, true
}

// firstClasses returns the classes that each nonterminal's words begin with,
// and noToken for a nullable one.
func (m *machine) firstClasses(classOf []class) []classSet {
	first, edges := make([]classSet, len(m.byHead)), make([][]grammar.Nonterminal, len(m.byHead))
	for _, r := range m.rules {
		for _, s := range r.body {
			if s.IsTerminal() {
				first[r.head] = first[r.head].or(only(classOf[s.Terminal()]))
				break
			}
			if edges[r.head] = append(edges[r.head], s.Nonterminal()); !m.nullable[s] {
				break
			}
		}
	}
	spread(edges, func(to, from grammar.Nonterminal) { first[to] = first[to].or(first[from]) })
	for n, nullable := range m.nullable {
		if nullable {
			first[n] = first[n].or(only(noToken))
		}
	}
	return first
}
