package gnf

// X is a left corner of A if A derives a form that begins with X. The transform
// reads an A from its leftmost leaf upwards, with a helper A/X for what is left
// of the A once an X is read:
//
//	A   -> a β A/B    for B -> a β
//	A/X -> β A/B      for B -> X β
//	A/A -> ε
//
// B ranges over A and its left corners. Trees correspond one to one, so weights
// carry over. Only a goal, a nonterminal that is used as anything but a left
// corner, gets rules, and each goal gets at most one for each old rule, and ε.

import (
	"slices"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/rewrite"
)

// corners says whether the first symbol of a head's body is to be treated as a
// left corner. Otherwise it is left in its place, like a terminal.
type corners func(head, first grammar.Nonterminal) bool

func anyCorner(_, _ grammar.Nonterminal) bool { return true }

type cornerTransform struct {
	*rewrite.Draft
	follows corners
	byHead  [][]grammar.RuleID
	rest    [][]grammar.Symbol // by X, for the goal at hand: A/X, or nothing if that is only ε
	body    []grammar.Symbol
}

// transformCorners needs a grammar without nullable symbols in its bodies.
func (c *conversion) transformCorners(follows corners) {
	if c.Err() != nil {
		return
	}
	c.Stage = "the left-corner transform"
	t := &cornerTransform{Draft: c.Draft(c.g), follows: follows, byHead: c.g.RulesByHead()}
	t.rest = make([][]grammar.Symbol, len(t.byHead))
	t.spareStart()
	graph, goals := t.survey()
	walk := graph.Walker()
	if !t.measure(walk, goals) {
		return
	}
	set := cnf.Set{Name: "left corners"}
	for i := 0; i < len(goals) && c.Err() == nil; i++ {
		reached := walk.From(goals[i])
		t.addGoal(grammar.Nonterminal(goals[i]), reached, graph)
		if c.opts.Steps {
			set.Rounds = rewrite.AppendPairs(set.Rounds, walk)
		}
	}
	c.advance(LeftCorner, "Apply the left-corner transform", t.Grammar(), set)
}

// spareStart leaves S' -> S | ε as it is, since S' would only repeat S's helpers.
func (t *cornerTransform) spareStart() {
	g, follows := t.From, t.follows
	if rules := t.byHead[g.Start]; len(rules) == 2 && len(g.Rules[rules[0]].Body)+len(g.Rules[rules[1]].Body) == 1 {
		t.follows = func(head, first grammar.Nonterminal) bool { return head != g.Start && follows(head, first) }
	}
}

func (t *cornerTransform) corner(rule *grammar.Rule) (grammar.Nonterminal, bool) {
	first, ok := firstNonterminal(rule.Body)
	return first, ok && t.follows(rule.Head, first)
}

// survey returns the graph of direct left corners, and the goals.
func (t *cornerTransform) survey() (graph rewrite.Graph, goals []rewrite.Node) {
	graph = make(rewrite.Graph, len(t.byHead))
	goals = []rewrite.Node{rewrite.Node(t.From.Start)}
	for i := range t.From.Rules {
		rule := &t.From.Rules[i]
		body := rule.Body
		if x, ok := t.corner(rule); ok {
			graph[rule.Head], body = append(graph[rule.Head], rewrite.Edge{To: rewrite.Node(x)}), body[1:]
		}
		for _, s := range body {
			if !s.IsTerminal() {
				goals = append(goals, rewrite.Node(s))
			}
		}
	}
	slices.Sort(goals)
	return graph, slices.Compact(goals)
}

// measure reports whether the rules of all goals are within the limit.
func (t *cornerTransform) measure(walk *rewrite.Walker, goals []rewrite.Node) bool {
	var size rewrite.Size
	for _, a := range goals {
		reached := walk.From(a)
		for _, b := range reached {
			size.Rules += float64(len(t.byHead[b]))
		}
		if !t.Spend(len(reached)) || !t.Fits(size) {
			return false
		}
	}
	return true
}

func (t *cornerTransform) addGoal(a grammar.Nonterminal, reached []rewrite.Node, graph rewrite.Graph) {
	recursive := slices.ContainsFunc(reached, func(b rewrite.Node) bool {
		return slices.ContainsFunc(graph[b], func(e rewrite.Edge) bool { return e.To == rewrite.Node(a) })
	})
	invented := rewrite.Source{Rule: grammar.NoRule, Cause: grammar.LeftRecursion}
	t.rest[a] = nil
	for _, x := range reached {
		if x := grammar.Nonterminal(x); x != a || recursive {
			t.rest[x] = []grammar.Symbol{t.Helper(t.Named(t.Name(a)+"/"+t.Name(x)), a, invented).Symbol()}
		}
	}
	for _, b := range reached {
		for _, id := range t.byHead[b] {
			t.addRule(a, id)
		}
	}
	if recursive {
		t.Add(t.rest[a][0].Nonterminal(), nil, 1, invented)
	}
}

func (t *cornerTransform) addRule(a grammar.Nonterminal, id grammar.RuleID) {
	rule := &t.From.Rules[id]
	head, body, rest := a, rule.Body, t.rest[rule.Head]
	if x, ok := t.corner(rule); ok {
		head, body = t.rest[x][0].Nonterminal(), body[1:]
	} else if len(rest) == 0 {
		t.Keep(id)
		return
	}
	t.body = append(append(t.body[:0], body...), rest...)
	t.Add(head, t.body, rule.Weight, rewrite.Source{Rule: id, Cause: grammar.LeftRecursion})
}
