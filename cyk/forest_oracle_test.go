package cyk_test

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

// A treeLister lists trees by brute force on the unconverted grammar, in the
// documented order. A nonterminal may be open `repeats` more times over one span.
type treeLister struct {
	g       *grammar.Grammar
	word    testkit.Word
	derives func(n grammar.Nonterminal, i, j int) bool
	repeats int
	open    map[[3]int]int
	fuel    int
}

// A listed is a sequence of trees, each written as by spellTree.
type listed struct {
	text string
	log  float64
}

// listTrees returns false if there are too many to list.
func listTrees(g *grammar.Grammar, word testkit.Word, repeats int) ([]listed, bool) {
	l := treeLister{g, word, testkit.NewOracle(g).Spans(word), repeats, map[[3]int]int{}, 3000}
	trees := l.symbol(g.Start.Symbol(), 0, len(word))
	return trees, l.fuel > 0
}

func (l *treeLister) symbol(s grammar.Symbol, i, j int) (trees []listed) {
	if s.IsTerminal() {
		if j == i+1 && l.word[i] == s.Terminal() {
			trees = append(trees, listed{text: fmt.Sprintf(" %s:%d-%d", l.g.Name(s), i, j)})
		}
		return trees
	}
	key := [3]int{int(s), i, j}
	if l.fuel--; l.fuel <= 0 || l.open[key] > l.repeats || !l.derives(s.Nonterminal(), i, j) {
		return nil
	}
	l.open[key]++
	defer func() { l.open[key]-- }()
	for r, rule := range l.g.Rules {
		if rule.Head != s.Nonterminal() {
			continue
		}
		for _, body := range l.body(rule.Body, i, j) {
			if !l.g.Nonterminals[s].Hidden {
				body.text = fmt.Sprintf(" (%d:%d-%d%s)", r, i, j, body.text)
			}
			trees = append(trees, listed{body.text, body.log + math.Log(rule.Weight)})
		}
	}
	return trees
}

func (l *treeLister) body(body []grammar.Symbol, i, j int) (all []listed) {
	if len(body) == 0 {
		return make([]listed, max(1-(j-i), 0))
	}
	last := len(body) - 1
	for k := j; k >= i; k-- {
		lefts := l.body(body[:last], i, k)
		if len(lefts) == 0 {
			continue
		}
		for _, right := range l.symbol(body[last], k, j) {
			for _, left := range lefts {
				if l.fuel--; l.fuel <= 0 {
					return nil
				}
				all = append(all, listed{left.text + right.text, left.log + right.log})
			}
		}
	}
	return all
}

// spellTree writes a node with its rule or terminal, and its bytes.
func spellTree(n tree.Node) string {
	start, end := n.Span()
	if n.IsLeaf() {
		return fmt.Sprintf(" %s:%d-%d", n.Text(), start, end)
	}
	var children strings.Builder
	for _, child := range n.Children() {
		children.WriteString(spellTree(child))
	}
	return fmt.Sprintf(" (%d:%d-%d%s)", n.Rule(), start, end, &children)
}

// isDerivation reports whether each node is a rule of the grammar, which hides
// no symbol, and the leaves spell the input.
func isDerivation(t *tree.Tree) bool {
	g, text := t.Grammar(), new(strings.Builder)
	for n := range t.Root().Preorder() {
		if n.IsLeaf() {
			text.WriteString(n.Text())
			continue
		}
		rule := g.Rules[n.Rule()]
		same := func(child tree.Node, s grammar.Symbol) bool { return child.Symbol() == s }
		if rule.Head.Symbol() != n.Symbol() || !slices.EqualFunc(n.Children(), rule.Body, same) {
			return false
		}
	}
	return text.String() == t.Input() && t.Root().Symbol() == g.Start.Symbol()
}
