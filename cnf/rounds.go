package cnf

// The books find each set by sweeping the rules until nothing changes, which is
// quadratic. A worklist that is taken a generation at a time has the same rounds
// and is linear.

import (
	"slices"

	"github.com/cykit/cykit/grammar"
)

// A search grows a set of nonterminals in rounds.
type search struct {
	found  []bool
	rounds [][]grammar.Nonterminal
	next   []grammar.Nonterminal
}

func newSearch(g *grammar.Grammar) *search {
	return &search{found: make([]bool, len(g.Nonterminals))}
}

func (s *search) add(n grammar.Nonterminal) {
	if !s.found[n] {
		s.found[n] = true
		s.next = append(s.next, n)
	}
}

// spread calls follow on each member. What follow adds is in the next round.
func (s *search) spread(follow func(grammar.Nonterminal)) *search {
	for len(s.next) > 0 {
		round := s.next
		s.rounds, s.next = append(s.rounds, round), nil
		slices.Sort(round)
		for _, n := range round {
			follow(n)
		}
	}
	return s
}

// deriving finds the nonterminals that derive a word of allowed terminals.
func deriving(g *grammar.Grammar, allowed func(*grammar.TerminalInfo) bool) *search {
	s := newSearch(g)
	missing := make([]int32, len(g.Rules))
	uses := make([][]grammar.RuleID, len(g.Nonterminals))
	for i := range g.Rules {
		body := g.Rules[i].Body
		if slices.ContainsFunc(body, func(x grammar.Symbol) bool { return x.IsTerminal() && !allowed(&g.Terminals[x.Terminal()]) }) {
			continue
		}
		for _, x := range body {
			if !x.IsTerminal() {
				uses[x] = append(uses[x], grammar.RuleID(i))
				missing[i]++
			}
		}
		if missing[i] == 0 {
			s.add(g.Rules[i].Head)
		}
	}
	return s.spread(func(n grammar.Nonterminal) {
		for _, id := range uses[n] {
			if missing[id]--; missing[id] == 0 {
				s.add(g.Rules[id].Head)
			}
		}
	})
}

// note puts a finished search into the step of the running pass.
func (c *conversion) note(name string, s *search) {
	if !c.opts.Steps {
		return
	}
	set := Set{Name: name, Rounds: make([][]Member, len(s.rounds))}
	for i, round := range s.rounds {
		for _, n := range round {
			set.Rounds[i] = append(set.Rounds[i], Member{n})
		}
	}
	c.sets = append(c.sets, set)
}
