package precedence

import (
	"cmp"
	"slices"

	"github.com/cykit/cykit/grammar"
)

// deletions are the actions that the declarations take out of the table.
type deletions struct {
	shifts     map[stateID]tokenSet
	reductions map[reduction]tokenSet
	open       []conflict // at most one for each rule, in the order of the rules
}

// A conflict is one that has a precedence on some side and is not settled.
type conflict struct {
	state stateID
	rule  grammar.RuleID
	token grammar.Terminal
	cause string
}

// resolve settles conflicts as Bison does: rule by rule, in written order, so
// that a shift which one rule has beaten is not there for the next.
func (m *machine) resolve(looks map[reduction]lookahead, tokens []Token) *deletions {
	d := &deletions{shifts: map[stateID]tokenSet{}, reductions: map[reduction]tokenSet{}}
	for id, s := range m.states {
		if !m.spend(len(s.reductions) * len(s.shifts)) {
			break
		}
		for _, r := range s.reductions {
			here := reduction{stateID(id), r}
			look, noted := looks[here], m.rules[r].written == grammar.NoRule
			for _, e := range slices.Backward(s.shifts) {
				t := e.symbol.Terminal()
				if t == m.end || !look.tokens.has(t) || d.shifts[here.state].has(t) {
					continue
				}
				if cause := m.settle(d, here, t, tokens[t], look.doubtful.has(t)); cause != "" && !noted {
					d.open, noted = append(d.open, conflict{here.state, m.rules[r].written, t, cause}), true
				}
			}
		}
	}
	reached := m.reachable(d.shifts)
	d.open = slices.DeleteFunc(d.open, func(c conflict) bool { return !reached[c.state] })
	slices.SortStableFunc(d.open, func(a, b conflict) int { return cmp.Compare(a.rule, b.rule) })
	d.open = slices.CompactFunc(d.open, func(a, b conflict) bool { return a.rule == b.rule })
	return d
}

// reachable reports, for each state, whether the remaining edges lead to it.
func (m *machine) reachable(deleted map[stateID]tokenSet) []bool {
	reached := make([]bool, len(m.states))
	reached[0] = true
	for queue := []stateID{0}; len(queue) > 0; queue = queue[1:] {
		s, gone := &m.states[queue[0]], deleted[queue[0]]
		for _, edges := range [][]edge{s.shifts, s.gotos} {
			for _, e := range edges {
				if !reached[e.to] && (!e.symbol.IsTerminal() || !gone.has(e.symbol.Terminal())) {
					reached[e.to], queue = true, append(queue, e.to)
				}
			}
		}
	}
	return reached
}

// settle decides between a reduction and the shift of a token. If it cannot
// although one of them has a precedence, it says why.
func (m *machine) settle(d *deletions, r reduction, t grammar.Terminal, token Token, doubtful bool) (cause string) {
	level := m.rules[r.rule].level
	switch tie := level == token.Level; {
	case tie && level == 0:
	case level == 0:
		return "the rule has no precedence (%prec gives it one)"
	case token.Level == 0:
		return "that token has no precedence"
	case tie && token.Associativity == Unspecified:
		return "they have one level and %precedence gives no associativity"
	case level < token.Level || tie && token.Associativity == Right:
		addToken(m, d.reductions, r, t)
	case doubtful:
		return "with this lr.type the outcome depends on what comes before the rule"
	case tie && token.Associativity == NonAssoc:
		addToken(m, d.shifts, r.state, t)
		for _, other := range m.states[r.state].reductions {
			addToken(m, d.reductions, reduction{r.state, other}, t)
		}
	default:
		addToken(m, d.shifts, r.state, t)
	}
	return ""
}

func addToken[Key comparable](m *machine, sets map[Key]tokenSet, key Key, t grammar.Terminal) {
	if sets[key] == nil {
		sets[key] = m.newTokenSet()
	}
	sets[key].add(t)
}
