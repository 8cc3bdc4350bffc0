package testkit

import (
	"math/big"
	"slices"

	"github.com/cykit/cykit/grammar"
)

// An Oracle answers questions about words by Earley's algorithm on the grammar
// as written. It shares no code with the parser, and treats each terminal as a
// letter of its own.
type Oracle struct {
	g        *grammar.Grammar
	items    []item
	nullable []bool
}

// An item is a rule with a dot in its body. The next item has the dot one on.
type item struct {
	head  grammar.Nonterminal
	rest  []grammar.Symbol
	first bool
}

// NewOracle returns the oracle of g.
func NewOracle(g *grammar.Grammar) *Oracle {
	o := &Oracle{g: g, nullable: sweep(g, false)}
	generating := sweep(g, true)
	for _, r := range g.Rules {
		if all(r.Body, generating, true) {
			for dot := range len(r.Body) + 1 {
				o.items = append(o.items, item{r.Head, r.Body[dot:], dot == 0})
			}
		}
	}
	return o
}

// sweep finds the nonterminals that derive a word, with terminals or without.
func sweep(g *grammar.Grammar, terminals bool) []bool {
	found := make([]bool, len(g.Nonterminals))
	for changed := true; changed; {
		changed = false
		for _, r := range g.Rules {
			if !found[r.Head] && all(r.Body, found, terminals) {
				found[r.Head], changed = true, true
			}
		}
	}
	return found
}

func all(body []grammar.Symbol, nonterminals []bool, terminals bool) bool {
	return !slices.ContainsFunc(body, func(s grammar.Symbol) bool {
		if s.IsTerminal() {
			return !terminals
		}
		return !nonterminals[s]
	})
}

// An Answer is a verdict. Only Accepted is set for a member.
type Answer struct {
	Accepted bool
	Stop     int                // the length of the longest prefix that begins a member
	Expected []grammar.Terminal // what can come next there, ascending
	CanEnd   bool               // whether that prefix is a member
}

// Accepts reports whether word is in the language.
func (o *Oracle) Accepts(word Word) bool { return o.Check(word).Accepted }

// Check gives the verdict on word, with the place of a rejection.
func (o *Oracle) Check(word Word) Answer {
	c := chart{Oracle: o}
	c.begin()
	c.predict(o.g.Start)
	c.settle()
	for stop := 0; ; stop++ {
		answer := Answer{Stop: stop, CanEnd: c.columns[stop].complete[o.g.Start].Bit(0) == 1}
		for t := range grammar.Terminal(len(o.g.Terminals)) {
			if len(c.columns[stop].waiting[t.Symbol()]) > 0 {
				answer.Expected = append(answer.Expected, t)
			}
		}
		if stop == len(word) && answer.CanEnd {
			return Answer{Accepted: true}
		}
		if stop == len(word) || !slices.Contains(answer.Expected, word[stop]) {
			return answer
		}
		c.begin()
		c.advance(stop, word[stop].Symbol())
		c.settle()
	}
}

// Spans returns a function that tells whether a nonterminal derives word[i:j].
func (o *Oracle) Spans(word Word) func(n grammar.Nonterminal, i, j int) bool {
	c := chart{Oracle: o}
	for j := range len(word) + 1 {
		c.begin()
		if j > 0 {
			c.advance(j-1, word[j-1].Symbol())
		}
		for n := range o.g.Nonterminals {
			c.predict(grammar.Nonterminal(n))
		}
		c.settle()
	}
	return func(n grammar.Nonterminal, i, j int) bool { return c.columns[j].complete[n].Bit(i) == 1 }
}

// A column holds sets of start positions, as the bits of numbers.
type column struct {
	starts    []big.Int // by item
	complete  []big.Int // by nonterminal
	predicted []bool
	waiting   map[grammar.Symbol][]int // the items with the dot before a symbol
}

type chart struct {
	*Oracle
	columns []*column
	agenda  []int // items of the last column that have new starts
	scratch big.Int
}

func (c *chart) last() *column { return c.columns[len(c.columns)-1] }

func (c *chart) begin() {
	c.columns = append(c.columns, &column{
		starts:    make([]big.Int, len(c.items)),
		complete:  make([]big.Int, len(c.g.Nonterminals)),
		predicted: make([]bool, len(c.g.Nonterminals)),
		waiting:   map[grammar.Symbol][]int{},
	})
}

func (c *chart) add(it int, starts *big.Int) {
	col := c.last()
	if c.scratch.AndNot(starts, &col.starts[it]).Sign() == 0 {
		return
	}
	if rest := c.items[it].rest; len(rest) > 0 && col.starts[it].Sign() == 0 {
		col.waiting[rest[0]] = append(col.waiting[rest[0]], it)
	}
	col.starts[it].Or(&col.starts[it], starts)
	c.agenda = append(c.agenda, it)
}

func (c *chart) predict(n grammar.Nonterminal) {
	if c.last().predicted[n] {
		return
	}
	c.last().predicted[n] = true
	here := new(big.Int).SetBit(new(big.Int), len(c.columns)-1, 1)
	for it := range c.items {
		if c.items[it].first && c.items[it].head == n {
			c.add(it, here)
		}
	}
}

// advance moves the dot over s, which spans from a column to the last one.
func (c *chart) advance(from int, s grammar.Symbol) {
	for _, it := range c.columns[from].waiting[s] {
		c.add(it+1, &c.columns[from].starts[it])
	}
}

func (c *chart) settle() {
	col, here := c.last(), len(c.columns)-1
	for ; len(c.agenda) > 0; c.agenda = c.agenda[1:] {
		it := c.agenda[0]
		switch head, rest := c.items[it].head, c.items[it].rest; {
		case len(rest) == 0:
			fresh := new(big.Int).AndNot(&col.starts[it], &col.complete[head])
			col.complete[head].Or(&col.complete[head], fresh)
			for from := min(here, fresh.BitLen()) - 1; from >= 0; from-- {
				if fresh.Bit(from) == 1 {
					c.advance(from, head.Symbol())
				}
			}
		case !rest[0].IsTerminal():
			c.predict(rest[0].Nonterminal())
			if c.nullable[rest[0]] {
				c.add(it+1, &col.starts[it])
			}
		}
	}
}
