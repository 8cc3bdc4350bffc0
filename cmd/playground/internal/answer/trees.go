package answer

import (
	"context"
	"io"
	"iter"
	"slices"
	"strconv"
	"time"
	"unicode/utf16"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/textfile"
)

const (
	maxTreeNodes  = 20_000
	maxLabel      = 24 // characters in a node
	treeCountTime = 2 * time.Second
)

// Show is the way to save a tree: "tree", or the format of a derivation.
type Show tree.Format

// Trees is one of an input's trees.
type Trees struct {
	Count   string `json:"count"`  // as in a Verdict
	Number  int    `json:"number"` // the one asked for, or the last if there are fewer
	HasNext bool   `json:"hasNext"`
	Weight  string `json:"weight,omitzero"`
	Tree    Tree   `json:"tree"`
}

// A Tree is flat, so that neither side needs recursion.
type Tree struct {
	Input string `json:"input"`
	Nodes []Node `json:"nodes"` // in preorder
	// Rules has the text and the line of each rule that a node names.
	Rules map[grammar.RuleID]present.Rule `json:"rules"`
}

// A Node has the span of the input that it derives.
type Node struct {
	Label  string         `json:"label"`
	Name   string         `json:"name,omitzero"` // of a leaf's terminal, unless that is its text
	Leaf   bool           `json:"leaf,omitzero"`
	Parent int            `json:"parent"` // -1 for the root
	Rule   grammar.RuleID `json:"rule"`
	Start  int            `json:"start"`
	End    int            `json:"end"`
}

func (j *job) trees(ctx context.Context) error {
	words := j.inputWords(j.Input)
	j.command("count", words...)
	newParser := j.sharedParser
	if j.Collapse {
		words = append(words, "--collapse")
		newParser = j.collapsingParser
	}
	parser, err := newParser(ctx)
	if err != nil {
		return err
	}
	forest, err := parser.Parse(ctx, j.Input)
	if err != nil {
		return err
	}
	counting, cancel := context.WithTimeout(ctx, treeCountTime)
	defer cancel()
	shown := &Trees{Count: countTrees(counting, forest)}
	var chosen cyk.WeightedTree
	for next, err := range j.listTrees(ctx, forest) {
		if err != nil {
			return err
		}
		if shown.Number == max(j.Tree, 1) {
			shown.HasNext = true
			break
		}
		chosen = next
		shown.Number++
	}
	if j.grammar().Weighted {
		shown.Weight, words = present.Probability(chosen.LogProbability), append(words, "--best")
	}
	if shown.Number > 1 {
		words = append(words, "--max", strconv.Itoa(shown.Number))
	}
	in := func(format tree.Format) writer {
		return func(w io.Writer) error { return tree.Write(w, chosen.Tree, format) }
	}
	j.writers = writers{svg: in(tree.SVG), latex: in(tree.LaTeX)}
	derivation := tree.Format(j.Show)
	if derivation == tree.Leftmost || derivation == tree.Rightmost {
		j.writers = writers{text: in(derivation), latex: in(derivation + "-latex")}
		words = append(words, "--format", string(derivation))
	}
	j.command("parse", words...)
	slices.Reverse(j.answer.Commands) // the tree's comes first
	shown.Tree, err = newTree(chosen.Tree, j.source.Text)
	if err == nil {
		j.answer.Trees = shown
	}
	return err
}

func (j *job) collapsingParser(ctx context.Context) (*cyk.Parser, error) {
	g, err := j.grammar().WithShape(grammar.Shape{Collapse: true})
	if err != nil {
		return nil, err
	}
	return cyk.NewContext(ctx, g, parserOptions)
}

// listTrees yields the likeliest trees first, if the grammar has weights.
func (j *job) listTrees(ctx context.Context, forest *cyk.Forest) iter.Seq2[cyk.WeightedTree, error] {
	if j.grammar().Weighted {
		return forest.Ranked(ctx)
	}
	return present.Unweighted(forest.Trees(ctx))
}

// newTree takes the text of the tree's grammar, to give no line to a rule from a file that it imports.
func newTree(t *tree.Tree, grammarText string) (Tree, error) {
	if t.Len() > maxTreeNodes {
		return Tree{}, tooMany("the tree", maxTreeNodes, "nodes")
	}
	lines := map[grammar.RuleID]int{}
	own, _ := textfile.Decode([]byte(grammarText)) // as it was read; offsets in other files come after it
	for _, rule := range t.Grammar().Rules {
		if place := rule.Origin.Place; place.Offset <= len(own.Text) {
			lines[rule.Origin.Rule] = place.Line
		}
	}
	flat := Tree{Input: t.Input(), Rules: map[grammar.RuleID]present.Rule{}}
	position := positions(t.Input())
	ancestors := []int{-1} // at each depth, the parent of the next node there
	for n, depth := range t.Root().Preorder() {
		start, end := n.Span()
		node := Node{
			Label: escape.Terminal(n.Name()), Leaf: n.IsLeaf(), Parent: ancestors[depth], Rule: n.Rule(),
			Start: position[start], End: position[end],
		}
		if n.IsLeaf() && n.Text() != "" {
			node.Label = handout.Token(n.Text())
			if n.Name() != n.Text() {
				node.Name = escape.Clip(escape.Terminal(n.Name()), present.LabelLength)
			}
		}
		node.Label = escape.Clip(node.Label, maxLabel)
		if _, known := flat.Rules[node.Rule]; !known && node.Rule != grammar.NoRule {
			text := escape.Clip(n.WrittenRule(), 4*present.LabelLength)
			flat.Rules[node.Rule] = present.Rule{Rule: node.Rule, Line: lines[node.Rule], Text: text}
		}
		ancestors = append(ancestors[:depth+1], len(flat.Nodes))
		flat.Nodes = append(flat.Nodes, node)
	}
	return flat, nil
}

// positions turns each byte offset of a text into a position. One inside a character goes to its end.
func positions(text string) []int {
	all := make([]int, 0, len(text)+1)
	position := 0
	for offset, c := range text {
		for len(all) <= offset {
			all = append(all, position)
		}
		position += utf16.RuneLen(c)
	}
	for len(all) <= len(text) {
		all = append(all, position)
	}
	return all
}
