package testkit

import (
	"math/big"

	"github.com/cykit/cykit/grammar"
)

// Count returns the number of trees of word, unless there is no end of them.
func (o *Oracle) Count(word Word) (n *big.Int, infinite bool) {
	c := counter{
		g: o.g, word: word, spans: o.Spans(word),
		counts: map[node]*big.Int{}, fits: map[tail]bool{}, ways: map[tail]*big.Int{},
	}
	if !c.spans(o.g.Start, 0, len(word)) {
		return new(big.Int), false
	}
	if n = c.trees(o.g.Start.Symbol(), 0, len(word)); c.infinite {
		return nil, true
	}
	return n, false
}

type node struct {
	symbol grammar.Symbol
	i, j   int
}

// A tail is the body of a rule from a place on, over a span.
type tail struct{ rule, at, i, j int }

// A counter visits only nodes that are in some tree, so to meet a node inside
// itself proves that the trees have no end.
type counter struct {
	g        *grammar.Grammar
	word     Word
	spans    func(n grammar.Nonterminal, i, j int) bool
	counts   map[node]*big.Int // nil while the node is being counted
	fits     map[tail]bool
	ways     map[tail]*big.Int
	infinite bool
}

func (c *counter) derives(s grammar.Symbol, i, j int) bool {
	if s.IsTerminal() {
		return j == i+1 && c.word[i] == s.Terminal()
	}
	return c.spans(s.Nonterminal(), i, j)
}

func (c *counter) fit(t tail) bool {
	body := c.g.Rules[t.rule].Body
	if t.at == len(body) {
		return t.i == t.j
	}
	fits, known := c.fits[t]
	for k := t.i; k <= t.j && !known && !fits; k++ {
		fits = c.derives(body[t.at], t.i, k) && c.fit(tail{t.rule, t.at + 1, k, t.j})
	}
	c.fits[t] = fits
	return fits
}

func (c *counter) trees(s grammar.Symbol, i, j int) *big.Int {
	if s.IsTerminal() {
		return big.NewInt(1)
	}
	sum, seen := c.counts[node{s, i, j}]
	if seen && sum != nil {
		return sum
	}
	sum = new(big.Int)
	if seen {
		c.infinite = true
		return sum
	}
	c.counts[node{s, i, j}] = nil
	for r, rule := range c.g.Rules {
		if t := (tail{r, 0, i, j}); rule.Head.Symbol() == s && c.fit(t) {
			sum.Add(sum, c.matches(t))
		}
	}
	c.counts[node{s, i, j}] = sum
	return sum
}

// matches counts the ways of a tail that fits.
func (c *counter) matches(t tail) *big.Int {
	body := c.g.Rules[t.rule].Body
	if t.at == len(body) {
		return big.NewInt(1)
	}
	if sum, ok := c.ways[t]; ok {
		return sum
	}
	sum := new(big.Int)
	for k := t.i; k <= t.j; k++ {
		if rest := (tail{t.rule, t.at + 1, k, t.j}); c.derives(body[t.at], t.i, k) && c.fit(rest) {
			sum.Add(sum, new(big.Int).Mul(c.trees(body[t.at], t.i, k), c.matches(rest)))
		}
	}
	c.ways[t] = sum
	return sum
}
