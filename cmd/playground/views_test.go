package main

// Each view against the command that it shows.

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	sums         = "E -> E+E | E*E | (E) | a"
	grammarField = ".grammar textarea"
)

// plain undoes the page's typography, and all layout.
func plain(text string) string {
	text = strings.NewReplacer("→", "->", "⇒", "=>", ":", "").Replace(text)
	return strings.Join(strings.Fields(text), "")
}

func testVerdicts(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a+a*a", "input", "a+*a", "input", "", "input", "a+\n(a b"))
	compare := func() {
		var shown []string
		for i, verdict := range p.texts(".verdict") {
			shown = append(shown, verdict+" "+p.text(fmt.Sprintf("#details-%d .cause", i)))
		}
		var want []string
		output := r.shell.Run(t, p.text(".test-card .command code"), nil)
		for _, m := range regexp.MustCompile(`(?m)^(accept|reject) .*\n(?:  (line .*))?`).FindAllStringSubmatch(output, -1) {
			want = append(want, m[1]+" "+strings.NewReplacer("line 1, column", "Column", "line", "Line").Replace(m[2]))
		}
		assert.Len(t, want, 4)
		assert.Equal(t, want, shown)
	}
	compare()
	assert.Equal(t, "Ambiguous: 2 trees", p.text("#details-0"))
	assert.Equal(t, "*", p.text("#details-1 mark"))
	p.enter(grammarField, sums+" | *a | ε")
	compare()
	assert.Equal(t, []string{"accept", "accept", "accept", "reject"}, p.texts(".verdict"))

	p.click(".tests textarea")
	// The driver's own Enter would type a line end even though the page has taken the key.
	eval[chromedp.Void](p, `document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }))`)
	p.keys("a)")
	assert.Equal(t, []string{"a+a*a", "a)", "a+*a", "", "a+\n(a b"}, p.values(".tests textarea"))
	p.press(".tests", "Remove Test string 1")
	assert.Equal(t, []string{"reject", "accept", "accept", "reject"}, p.texts(".verdict"))
}

func testReading(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> id😀T | X\nT -> b", "view", "properties"))
	info := unmarshal[struct {
		Warnings []struct {
			Message      string
			Line, Column int
		}
	}](t, p.command(0, "--format json"))
	require.Len(t, info.Warnings, 1)
	w := info.Warnings[0]
	assert.Equal(t, fmt.Sprintf("Warning: %d:%d %s", w.Line, w.Column, w.Message), p.text(".grammar .remarks li"))
	assert.Equal(t, "X", p.text(".grammar .layer mark"))
	assert.Equal(t, []string{"S → id 😀 T | X", "T → b"}, p.texts(".as-read li"))

	p.enter(grammarField, "S -> \"a\"\n  | (\"b")
	assert.Contains(t, p.text(".grammar .remarks li"), "Error: 2:6 ")
	assert.Contains(t, p.text(".fault"), "The grammar has an error")
	assert.Equal(t, []string{""}, p.texts(".verdict"))

	p.enter(grammarField, "S")
	p.press(".grammar", "Type an arrow")
	p.press(".grammar", "Type epsilon, the empty word")
	assert.Equal(t, []string{"S → ε"}, p.values(grammarField))
	assert.Equal(t, "accept", p.text(".verdict"))
}

func testTable(t *testing.T, r *rig) {
	type cell struct {
		Start, Length int
		Symbols       []string
		InTree        []string `json:"in_tree"`
		Reasons       []struct {
			Split int
			Rule  string
		}
	}
	compared := 0
	for _, address := range []string{"", link("grammar", sums, "input", "a+(a*", "order", "compact", "layout", "stairs")} {
		p := r.open(t, address)
		table := unmarshal[struct {
			Accepted bool
			Cells    []cell
		}](t, p.command(0, "--steps --format json"))
		assert.Equal(t, table.Accepted, strings.HasPrefix(p.text(".stage .banner"), "Accept"))
		const tokens = 5
		indexOf := func(start, length int) int { return (length-1)*tokens - (length-1)*(length-2)/2 + start }
		for _, c := range table.Cells {
			id := fmt.Sprint("#cell-", indexOf(c.Start, c.Length))
			assert.ElementsMatch(t, c.Symbols, p.texts(id+" :is(u, bdi)"), id)
			assert.ElementsMatch(t, c.InTree, p.texts(id+" u"), id)
			p.click(id)
			var rules, pairs []string
			for _, reason := range c.Reasons {
				rules = append(rules, strings.NewReplacer("->", "→", `"`, "").Replace(reason.Rule))
				if at := reason.Split; at > 0 {
					pairs = append(pairs, fmt.Sprint("left ", at, " cell-", indexOf(c.Start, at)),
						fmt.Sprint("right ", at, " cell-", indexOf(c.Start+at, c.Length-at)))
				}
			}
			slices.Sort(pairs)
			assert.ElementsMatch(t, rules, p.texts(".cell-why .rule"), id)
			assert.ElementsMatch(t, slices.Compact(pairs), eval[[]string](p,
				`return all(".cell[data-part]").map((cell) => [cell.dataset.part, cell.dataset.split, cell.id].join(" "))`))
			assert.Len(t, p.texts(".token[data-part]"), c.Length)
			compared++
		}
	}
	assert.GreaterOrEqual(t, compared, 20)
}

func testStepping(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> AB; A -> a; B -> b", "input", "ab"))
	filled := func() []string { return p.texts(".cell:not(.unfilled)") }
	p.press(".player", "Empty the table")
	assert.Empty(t, filled())
	p.enter(".tests textarea", "abb")
	p.enter(".tests textarea", "ab")
	assert.Empty(t, filled())
	assert.Contains(t, p.text("#view .command code"), "--blank")
	assert.Equal(t, p.command(0, "--format svg"), p.download(".result .saves", "SVG", "table.svg"))
	p.press(".player", "Next cell")
	p.press(".player", "Next cell")
	assert.Equal(t, []string{"A", "B"}, filled())
	assert.Equal(t, "T[2,2] = {B}", p.text(".formula"))
	assert.Equal(t, "2 of 3 cells are filled.", p.text(".stage .banner"))
	p.press(".player", "Previous cell")
	p.press(".player", "Play")
	p.await(`one(".triangle.complete")`)
	assert.Equal(t, []string{"S", "A", "B"}, filled())
	p.enter(".tests textarea", "ba")
	assert.Empty(t, filled())
}

type treeNode struct {
	Symbol, Text string
	Children     []treeNode
}

func (n treeNode) preorder(depth int) []string {
	nodes := []string{fmt.Sprint(depth, " ", n.Symbol+n.Text)}
	for _, child := range n.Children {
		nodes = append(nodes, child.preorder(depth+1)...)
	}
	return nodes
}

func (p *tab) preorder(part string) []string {
	return eval[[]string](p, `return all(%s + " .node").map((node) => node.ariaLevel + " " + node.querySelector(".label").textContent)`, part)
}

func testTrees(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a+a*a+a", "view", "tree"))
	assert.Equal(t, "of "+strings.TrimSpace(p.command(1, ""))+" trees", p.text(".count"))
	trees := slices.Collect(strings.Lines(p.command(0, "--all --format json")))
	require.Len(t, trees, 5)
	for _, line := range trees {
		assert.Equal(t, unmarshal[struct{ Tree treeNode }](t, line).Tree.preorder(1), p.preorder("#view"))
		p.press(".paging", "Next tree")
	}
	assert.Equal(t, []string{"5"}, p.values("[name=tree]"))
	for _, show := range []string{"leftmost", "rightmost"} {
		p.click("[name=show][value=" + show + "]")
		derivations := strings.Split(p.command(0, ""), "\n\n")
		assert.Equal(t, plain(derivations[4]), plain(p.text(".derivation .form")))
	}

	p = r.open(t, link("grammar", `T -> A "->" A | A "=>" A; A -> "x"`, "input", "x -> x", "view", "tree", "show", "leftmost"))
	assert.Equal(t, []string{"T", `T → A "->" A`, "⇒ A -> A"}, p.texts(".derivation td")[:3])

	p = r.open(t, link("grammar", `S -> S S [0.3] | "a" [0.5] | "a" "a" [0.2]`, "input", "aaa", "view", "tree", "tree", "3"))
	weights := regexp.MustCompile(`probability (.*)`).FindAllStringSubmatch(p.command(0, ""), -1)
	assert.Contains(t, p.text(".weight"), weights[2][1])
}

func testFolding(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> AB\nA -> xy\nB -> z", "input", "xyz", "view", "tree"))
	p.click(".node[aria-level='2'] rect")
	assert.Equal(t, []string{"x", "y"}, p.texts(".token.marked"))
	assert.Equal(t, `A → "x" "y" line 2`, p.text(".tree-status"))
	p.click(".node[aria-selected] .handle")
	assert.Equal(t, []string{"1 S", "2 A", "2 B", "3 z"}, p.preorder("#view"))
	p.click(".tree-text .token")
	assert.Equal(t, "x", p.text(".node[aria-selected] .label"))

	width := func() float64 { return eval[float64](p, `return one(".tree-box svg").getBoundingClientRect().width`) }
	before := width()
	p.press(".tree", "Zoom in")
	assert.InDelta(t, 1.25, width()/before, 0.02)
}

// working returns the text of a document, with its cells and notes.
func (p *tab) working() string { return plain(p.text(".working")) }

func testForms(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> Sa | aSb | A\nA -> cd | ce | ε", "input", "acdba", "view", "forms"))
	for _, order := range []string{"classic", "compact"} {
		p.enter("[name=order]", order)
		for _, goal := range []string{"left-factor", "left-recursion", "simplify", "gnf", "cnf"} {
			p.enter("[name=goal]", goal)
			_, working, _ := strings.Cut(p.command(0, ""), "The grammar")
			assert.Equal(t, plain("The grammar"+working), p.working(), goal)
		}
	}
	p.press(".steps", "The result")
	assert.Equal(t, []string{"The result"}, p.texts(".working h3"))
	result := p.command(0, "--steps=false --bare=false")
	p.press(".step", "Make the result my grammar")
	assert.Equal(t, []string{result}, p.values(grammarField))
	assert.Equal(t, "accept", p.text(".verdict"))
}

func (p *tab) picture() string {
	_, encoded, _ := strings.Cut(eval[string](p, `return one(".picture img").src`), ",")
	picture, err := url.PathUnescape(encoded)
	require.NoError(p.t, err)
	return picture
}

func testAutomata(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> aS | bS | ab", "input", "bab", "view", "automata"))
	assert.Equal(t, plain(strings.TrimPrefix(p.command(2, ""), `accept "bab"`)), plain(p.text(".run pre")))
	for _, stage := range []string{"nfa", "subsets", "minimal"} {
		p.enter("[name=automaton]", stage)
		assert.Equal(t, plain(p.command(0, "")), p.working())
		assert.Equal(t, p.command(1, ""), p.picture())
	}
	p.enter(grammarField, `s -> "b" s "b" | "a"`)
	assert.Contains(t, p.text(".fault"), ": s is self-embedding")
	for _, kind := range []string{"", "greibach"} {
		p.enter("[name=automaton]", kind)
		assert.Equal(t, plain(p.command(0, "")), p.working())
		assert.Equal(t, p.command(0, "--format svg"), p.picture())
		assert.Equal(t, plain(strings.TrimPrefix(p.command(1, ""), `accept "bab"`)), plain(p.text(".run pre")))
	}
	p.enter("[name=automaton]", "classes")
	assert.Equal(t, plain(p.command(0, "")), p.working())
}

func testProperties(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> Sa | AB\nA -> c | ε\nB -> b | ε", "view", "properties"))
	info := unmarshal[struct {
		Language      string
		Classes       map[string]bool
		Nonterminals  []string
		First, Follow map[string][]string
		Conflicts     []struct{ Actions []struct{ Rule string } }
	}](t, p.command(0, "--format json"))
	assert.Equal(t, info.Language, p.texts(".facts dd")[0])
	var classes []string
	for _, class := range []string{"ll1", "lr0", "slr1", "lalr1", "lr1"} {
		classes = append(classes, map[bool]string{true: "yes", false: "no"}[info.Classes[class]])
	}
	assert.Equal(t, classes, p.texts(".classes .badge"))
	assert.Equal(t, []string{"no", "no", "yes", "yes", "yes"}, classes)
	for i, name := range info.Nonterminals {
		row := fmt.Sprintf(".sets tbody tr:nth-child(%d) ", i+1)
		assert.Equal(t, info.First[name], p.texts(row+"td:nth-child(2) .terminal"))
		assert.Equal(t, info.Follow[name], p.texts(row+"td:nth-child(3) .terminal"))
	}
	assert.Contains(t, plain(p.command(0, "")), `B"b"ε"a"$`)
	assert.Equal(t, "Bb εa $", p.text(".sets tbody tr:last-child"))
	assert.Len(t, p.texts(".conflict"), len(info.Conflicts))
	assert.Equal(t, plain(info.Conflicts[0].Actions[0].Rule), plain(p.texts(".conflict li code")[0]))
	for _, parser := range []string{"ll1", "lr0", "slr1", "lalr1", "lr1"} {
		p.click("[name=parser][value=" + parser + "]")
		assert.Equal(t, plain(p.command(0, "")), p.working(), parser)
	}
}

func testWords(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a", "view", "words"))
	compare := func(count int) {
		assert.Len(t, p.texts(".words button"), count)
		assert.Equal(t, strings.Fields(p.command(0, "")), p.texts(".words button"))
	}
	compare(100)
	p.enter("[name=length]", "6")
	compare(100)
	p.click("[name=words][value=random]")
	p.press(".controls", "Draw again")
	compare(20)
	p.click(".words button")
	assert.Equal(t, []string{"a", p.texts(".words button")[0]}, p.values(".tests textarea"))
}

func testPumping(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> aSb | ab", "input", "aaabbb", "view", "pumping"))
	working, _, _ := strings.Cut(p.command(0, ""), "The tree")
	assert.Equal(t, plain(strings.NewReplacer("^0", "⁰", "^1", "¹", "^2", "²", "^3", "³").Replace(working)), p.working())
	assert.Equal(t, p.command(0, "--format svg"), p.picture())
}

func testAmbiguity(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "view", "ambiguity", "seconds", "60"))
	finding, _, _ := strings.Cut(p.command(0, ""), "\n\n")
	assert.Equal(t, strings.ToLower(plain(finding)), strings.ToLower(plain(p.text(".finding"))))
	trees := unmarshal[struct{ Trees [2]treeNode }](t, p.command(0, "--format json")).Trees
	assert.Equal(t, trees[0].preorder(1), p.preorder(".witnesses > :first-child"))
	assert.Equal(t, trees[1].preorder(1), p.preorder(".witnesses > :last-child"))

	p.enter(grammarField, "S -> aSb | ε")
	assert.Equal(t, "unambiguous: the grammar is LR(1)\n", p.command(0, ""))
	assert.Equal(t, "Unambiguous: the grammar is LR(1)", p.text(".finding"))

	// This search ends only by its deadline.
	p = r.open(t, link("grammar", palindromes, "view", "ambiguity", "seconds", "1"))
	assert.Regexp(t, `^No ambiguity up to length \d+That is no proof`, p.text(".finding"))
}

func testCompare(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> aSb | ab", "view", "compare", "seconds", "60"))
	p.enter(".second textarea", `S -> "a`)
	assert.Contains(t, p.text(".second .remarks"), "Error: 1:6")
	p.enter(".second textarea", "S -> aS | ab")
	found := unmarshal[struct {
		Text        string
		InReference bool `json:"in_reference"`
		Tree        treeNode
		Converse    struct{ Text string }
	}](t, p.command(0, "--format json"))
	assert.False(t, found.InReference)
	assert.Equal(t, []string{"Only in the second grammar", "Only in the first grammar"}, p.texts(".witnesses h3"))
	assert.Equal(t, []string{found.Text, found.Converse.Text}, p.texts(".tree-text"))
	assert.Equal(t, found.Tree.preorder(1), p.preorder(".witnesses > :first-child"))
}
