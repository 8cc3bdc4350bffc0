package form

import (
	"slices"

	"github.com/cykit/cykit/lexer"
)

// Shortest phrases and shortest contexts, each by Dijkstra's algorithm: a
// length that leaves the queue is final, because a rule is never shorter than
// its children. The cost is O(size × log size).

// measure finds both, and drops what is useless.
func (f *Form) measure() {
	f.findShortest()
	for head, rules := range f.Rules {
		f.Rules[head] = slices.DeleteFunc(rules, func(r Rule) bool {
			return f.Shortest[r.Left] == Never || f.Shortest[r.Right] == Never
		})
	}
	f.findContexts()
	for s := Empty + 1; int(s) < len(f.Rules); s++ {
		if f.Around[s] == Never {
			f.Rules[s], f.Kinds[s], f.Shortest[s] = nil, nil, Never
		}
	}
}

func (f *Form) findShortest() {
	f.Shortest, f.best = slices.Repeat([]Len{Never}, len(f.Rules)), make([]Rule, len(f.Rules))
	final := make([]bool, len(f.Rules))
	var todo queue
	offer := func(head Symbol, length Len, r Rule) {
		if length < f.Shortest[head] {
			f.Shortest[head], f.best[head] = length, r
			todo.put(length, head)
		}
	}
	f.Shortest[Empty], final[Empty] = 0, true
	for s := range Symbol(len(f.Rules)) {
		if len(f.Kinds[s]) > 0 {
			offer(s, 1, Rule{s, Empty})
		} else if slices.Contains(f.Rules[s], Rule{}) {
			offer(s, 0, Rule{})
		}
	}
	for uses := f.Uses(); len(todo) > 0; {
		length, s := todo.take()
		if final[s] {
			continue
		}
		final[s] = true
		for _, u := range uses[s] {
			switch {
			case !final[u.Sibling]:
			case f.Shortest[u.Sibling] == 0:
				offer(u.Head, length, f.best[s])
			case length == 0:
				offer(u.Head, f.Shortest[u.Sibling], f.best[u.Sibling])
			case u.OnRight:
				offer(u.Head, plus(length, f.Shortest[u.Sibling]), Rule{u.Sibling, s})
			default:
				offer(u.Head, plus(length, f.Shortest[u.Sibling]), Rule{s, u.Sibling})
			}
		}
	}
}

func (f *Form) findContexts() {
	f.Around, f.parent = slices.Repeat([]Len{Never}, len(f.Rules)), make([]Use, len(f.Rules))
	if f.Barren() {
		return
	}
	f.Around[f.Start] = 0
	todo := queue{{0, f.Start}}
	offer := func(child Symbol, u Use) {
		if around := plus(f.Around[u.Head], f.Shortest[u.Sibling]); child != Empty && around < f.Around[child] {
			if f.Shortest[u.Sibling] == 0 {
				u = f.parent[u.Head]
			}
			f.Around[child], f.parent[child] = around, u
			todo.put(around, child)
		}
	}
	for len(todo) > 0 {
		if around, head := todo.take(); around == f.Around[head] {
			for _, r := range f.Rules[head] {
				offer(r.Left, Use{head, r.Right, false})
				offer(r.Right, Use{head, r.Left, true})
			}
		}
	}
}

// A Context is what stands before and after a symbol in a sentential form.
// Before is in reverse: both lists begin next to the symbol.
type Context struct{ Before, After []Symbol }

// Widen adds the sibling of a use.
func (c *Context) Widen(u Use) {
	if u.OnRight {
		c.Before = append(c.Before, u.Sibling)
	} else {
		c.After = append(c.After, u.Sibling)
	}
}

// Complete widens a context that s derives to one that the start symbol
// derives, by the fewest tokens. It returns the symbols on either side, in order.
func (f *Form) Complete(c Context, s Symbol) (before, after []Symbol) {
	for u := f.parent[s]; u.Head != Empty; u = f.parent[u.Head] {
		c.Widen(u)
	}
	slices.Reverse(c.Before)
	return c.Before, c.After
}

// AppendShortest appends a shortest phrase of each symbol, in linear time.
func (f *Form) AppendShortest(word []lexer.Kind, symbols ...Symbol) []lexer.Kind {
	todo := slices.Clone(symbols)
	slices.Reverse(todo)
	for len(todo) > 0 {
		r := f.best[todo[len(todo)-1]]
		todo = todo[:len(todo)-1]
		if r.Right != Empty {
			todo = append(todo, r.Right, r.Left)
		} else if r.Left != Empty {
			word = append(word, f.Kinds[r.Left][0])
		}
	}
	return word
}

// Embed returns a shortest word in which s derives the phrase.
func (f *Form) Embed(s Symbol, phrase []lexer.Kind) []lexer.Kind {
	before, after := f.Complete(Context{}, s)
	return f.AppendShortest(append(f.AppendShortest(nil, before...), phrase...), after...)
}

// Longest returns the length of each symbol's longest phrase, or Huge if there
// is no end to them. The form must be without empty rules.
func (f *Form) Longest() []Len {
	longest := slices.Repeat([]Len{Huge}, len(f.Rules))
	for _, group := range f.groups() {
		if s := group[0]; len(group) == 1 {
			length := Len(min(1, len(f.Kinds[s])))
			for _, r := range f.Rules[s] {
				length = max(length, plus(longest[r.Left], longest[r.Right]))
			}
			longest[s] = length
		}
	}
	return longest
}
