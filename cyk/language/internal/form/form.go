// Package form holds a grammar in the shape in which its words are counted,
// listed and drawn: every rule has two children, and the leaves are sets of
// token kinds.
//
// It differs from the parser's normal form in two ways. It keeps repeated
// rules, so a word has as many trees here as in the user's grammar. And it
// nests to the right, because the cost of joining two sets of words is the
// size of the left one.
package form

import (
	"slices"

	"github.com/cykit/cykit/cyk/language/internal/lengths"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/graph"
	"github.com/cykit/cykit/lexer"
)

// A Len is a number of tokens.
type Len = lengths.Len

const (
	// Huge stands for every length from there on. Sums stop at it.
	Huge Len = 1 << 60
	// Never is the length of what does not exist.
	Never Len = Huge + 1
)

func plus(a, b Len) Len { return min(a+b, Huge) }

// A Symbol is Empty, a leaf, or the head of rules.
type Symbol int32

// Empty derives the empty word. A unit rule has it on the right.
const Empty Symbol = 0

// A Rule is the body of a rule.
type Rule struct{ Left, Right Symbol }

// A Use is one place of a symbol in a body.
type Use struct {
	Head, Sibling Symbol
	OnRight       bool
}

// A Form is a grammar in that shape. A useless symbol has no rules, no kinds
// and the shortest length Never, and no rule mentions it.
type Form struct {
	Start Symbol
	Rules [][]Rule       // by head
	Kinds [][]lexer.Kind // by symbol, ascending; only a leaf has any
	// Nullable reports whether the user's grammar derives the empty word.
	Nullable bool
	// Shortest is the length of each symbol's shortest phrase, and Around the
	// fewest tokens that complete one of its phrases to a word.
	Shortest, Around []Len
	// Cyclic marks the symbols that stand for a cycle of unit rules.
	Cyclic []bool

	best   []Rule // how a shortest phrase begins, past any unit rules
	parent []Use  // the first step of a shortest context; Head is Empty at the top
}

// A Spelling gives, for each token of a terminal, the kinds that match.
type Spelling func(grammar.Terminal) [][]lexer.Kind

// Only returns the spelling that has only the kinds that keep allows.
func (spell Spelling) Only(keep func(lexer.Kind) bool) Spelling {
	return func(t grammar.Terminal) [][]lexer.Kind {
		tokens := slices.Clone(spell(t))
		for i, kinds := range tokens {
			tokens[i] = slices.DeleteFunc(slices.Clone(kinds), func(k lexer.Kind) bool { return !keep(k) })
		}
		return tokens
	}
}

// New returns the form of g with its empty rules still in. The bodies of a head
// make a trie, each inner node of which is a symbol.
func New(g *grammar.Grammar, spell Spelling) *Form {
	b := builder{inner: map[Rule]Symbol{}, leaves: map[string]Symbol{}}
	first := Symbol(1 + len(g.Nonterminals)) // of the terminals
	b.Rules = make([][]Rule, int(first)+len(g.Terminals))
	b.Kinds = make([][]lexer.Kind, len(b.Rules))
	var body []Symbol
	for t := range g.Terminals {
		body = body[:0]
		for _, kinds := range spell(grammar.Terminal(t)) {
			body = append(body, b.leaf(kinds))
		}
		if len(body) > 0 {
			b.insert(first+Symbol(t), body)
		}
	}
	for _, r := range g.Rules {
		body = body[:0]
		for _, s := range r.Body {
			if s.IsTerminal() {
				body = append(body, first+Symbol(s.Terminal()))
			} else {
				body = append(body, 1+Symbol(s))
			}
		}
		b.insert(1+Symbol(r.Head), body)
	}
	f := b.Form
	f.Start = 1 + Symbol(g.Start)
	f.Cyclic = make([]bool, len(f.Rules))
	f.measure()
	f.Nullable = f.Shortest[f.Start] == 0
	return &f
}

type builder struct {
	Form
	inner  map[Rule]Symbol // from a node of a trie and the next symbol, to the next node
	leaves map[string]Symbol
}

func (f *Form) add(rules []Rule, kinds []lexer.Kind) Symbol {
	f.Rules, f.Kinds = append(f.Rules, rules), append(f.Kinds, kinds)
	return Symbol(len(f.Rules) - 1)
}

func (b *builder) leaf(kinds []lexer.Kind) Symbol {
	name := key(kinds)
	if _, ok := b.leaves[name]; !ok {
		b.leaves[name] = b.add(nil, kinds)
	}
	return b.leaves[name]
}

func (b *builder) insert(node Symbol, body []Symbol) {
	for ; len(body) > 1; body = body[1:] {
		next, ok := b.inner[Rule{node, body[0]}]
		if !ok {
			next = b.add(nil, nil)
			b.inner[Rule{node, body[0]}] = next
			b.Rules[node] = append(b.Rules[node], Rule{body[0], next})
		}
		node = next
	}
	last := Empty
	if len(body) > 0 {
		last = body[0]
	}
	b.Rules[node] = append(b.Rules[node], Rule{last, Empty})
}

// Barren reports whether the start symbol derives nothing.
func (f *Form) Barren() bool { return f.Shortest[f.Start] == Never }

// Least returns the length of the shortest phrase that begins with the rule.
func (f *Form) Least(r Rule) Len { return plus(f.Shortest[r.Left], f.Shortest[r.Right]) }

// WithoutEmpty returns a form for the words of f that are not empty, in which
// the child of a unit rule is numbered before its head. A cycle of unit rules
// becomes one symbol, and a symbol that only renames another is left out.
//
// A word keeps its number of trees, unless one of them has a Cyclic symbol, or a
// symbol that derives the empty word in two ways.
func (f *Form) WithoutEmpty() *Form {
	plain := f.unitsForEmpties()
	units := make([][]Symbol, len(plain.Rules))
	for head, rules := range plain.Rules {
		for _, r := range rules {
			if r.Right == Empty {
				units[head] = append(units[head], r.Left)
			}
		}
	}
	out := &Form{Nullable: f.Nullable}
	renamed := make([]Symbol, len(plain.Rules))
	groups, _ := graph.Components(units)
	for _, group := range groups {
		s := group[0]
		if rules := plain.Rules[s]; len(group) == 1 && len(rules) == 1 && rules[0].Right == Empty {
			renamed[s] = renamed[rules[0].Left]
			continue
		}
		merged := out.add(nil, plain.Kinds[s])
		for _, member := range group {
			renamed[member] = merged
		}
	}
	out.Cyclic = make([]bool, len(out.Rules))
	for old, rules := range plain.Rules {
		head := renamed[old]
		for _, r := range rules {
			if r = (Rule{renamed[r.Left], renamed[r.Right]}); r != (Rule{head, Empty}) {
				out.Rules[head] = append(out.Rules[head], r)
			} else if len(rules) > 1 { // every cycle that derives anything has a way out
				out.Cyclic[head] = true
			}
		}
	}
	out.Start = renamed[f.Start]
	out.measure()
	return out
}

// unitsForEmpties drops the empty rules, and adds a unit rule for each child
// whose sibling is nullable.
func (f *Form) unitsForEmpties() *Form {
	plain := &Form{Start: f.Start, Kinds: slices.Clone(f.Kinds), Rules: make([][]Rule, len(f.Rules))}
	for head, rules := range f.Rules {
		var kept []Rule
		for _, r := range rules {
			if r.Left != Empty {
				kept = append(kept, r)
			}
			if r.Right != Empty && f.Shortest[r.Right] == 0 {
				kept = append(kept, Rule{r.Left, Empty})
			}
			if r.Right != Empty && f.Shortest[r.Left] == 0 {
				kept = append(kept, Rule{r.Right, Empty})
			}
		}
		plain.Rules[head] = kept
	}
	plain.measure()
	return plain
}
