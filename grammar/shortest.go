package grammar

// Shortest words come from Knuth's extension of Dijkstra's algorithm: a rule is
// ready once all the nonterminals of its body are settled, and the ready rule
// with the least length settles its head. The rules chosen so form no cycle.
// The cost is the size of the grammar times the logarithm of its rules.

import (
	"container/heap"
	"iter"
	"math"
	"slices"
)

// A Length is the length of a word. A grammar of n rules can have a shortest
// word of length 2ⁿ, so lengths stop growing at [HugeLength].
type Length int64

const (
	// NoWord is the length of what derives no word.
	NoWord Length = -1
	// HugeLength stands for itself and every greater length.
	HugeLength Length = math.MaxInt64
)

func (a Length) plus(b Length) Length { return a + min(b, HugeLength-a) }

// ShortestWords knows a shortest word of each nonterminal of a grammar.
type ShortestWords struct {
	lengths []Length
	// parts holds the symbols that make up each word. None derives ε there, and
	// a lone one is a terminal, so that a word costs no more than its length.
	parts [][]Symbol
}

// Shortest finds a shortest word of each nonterminal. The function length gives
// the length of each terminal: at least 1, or [NoWord] for one that must not be
// used. If it is nil, each terminal has the length 1, but for an empty class.
func (g *Grammar) Shortest(length func(Terminal) Length) *ShortestWords {
	if length == nil {
		length = g.unitLength
	}
	words := &ShortestWords{slices.Repeat([]Length{NoWord}, len(g.Nonterminals)), make([][]Symbol, len(g.Nonterminals))}
	sums := make([]Length, len(g.Rules))
	missing := make([]int32, len(g.Rules))
	uses := make([][]RuleID, len(g.Nonterminals))
	var ready ruleQueue
	for i := range g.Rules {
		for _, s := range g.Rules[i].Body {
			if !s.IsTerminal() {
				uses[s] = append(uses[s], RuleID(i))
				missing[i]++
			} else if n := length(s.Terminal()); n == NoWord {
				missing[i]++
			} else {
				sums[i] = sums[i].plus(n)
			}
		}
		if missing[i] == 0 {
			ready = append(ready, readyRule{sums[i], RuleID(i)})
		}
	}
	for heap.Init(&ready); len(ready) > 0; {
		best := heap.Pop(&ready).(readyRule)
		rule := &g.Rules[best.rule]
		if words.lengths[rule.Head] != NoWord {
			continue
		}
		words.settle(rule, best.length)
		for _, r := range uses[rule.Head] {
			sums[r] = sums[r].plus(best.length)
			if missing[r]--; missing[r] == 0 {
				heap.Push(&ready, readyRule{sums[r], r})
			}
		}
	}
	return words
}

func (g *Grammar) unitLength(t Terminal) Length {
	if info := &g.Terminals[t]; info.Form == Class && len(info.Ranges) == 0 {
		return NoWord
	}
	return 1
}

func (w *ShortestWords) settle(rule *Rule, length Length) {
	parts := slices.DeleteFunc(slices.Clone(rule.Body), func(s Symbol) bool { return !s.IsTerminal() && w.lengths[s] == 0 })
	if len(parts) == 1 && !parts[0].IsTerminal() {
		parts = w.parts[parts[0]]
	}
	w.lengths[rule.Head], w.parts[rule.Head] = length, parts
}

// Length returns the length of the shortest words of n, or [NoWord].
func (w *ShortestWords) Length(n Nonterminal) Length { return w.lengths[n] }

// Word yields the terminals of a shortest word of n, and nothing if it has no
// word. The word is made as it is read, so the start of a huge one is cheap.
// A word of [HugeLength] may not be the very shortest.
func (w *ShortestWords) Word(n Nonterminal) iter.Seq[Terminal] {
	return func(yield func(Terminal) bool) {
		for stack := [][]Symbol{w.parts[n]}; len(stack) > 0; {
			top := &stack[len(stack)-1]
			if len(*top) == 0 {
				stack = stack[:len(stack)-1]
				continue
			}
			s := (*top)[0]
			if *top = (*top)[1:]; !s.IsTerminal() {
				stack = append(stack, w.parts[s])
			} else if !yield(s.Terminal()) {
				return
			}
		}
	}
}

type readyRule struct {
	length Length
	rule   RuleID
}

// A ruleQueue is a heap with the shortest rule on top, and of those the first.
type ruleQueue []readyRule

func (q ruleQueue) Len() int      { return len(q) }
func (q ruleQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q ruleQueue) Less(i, j int) bool {
	return q[i].length < q[j].length || q[i].length == q[j].length && q[i].rule < q[j].rule
}
func (q *ruleQueue) Push(r any) { *q = append(*q, r.(readyRule)) }
func (q *ruleQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
