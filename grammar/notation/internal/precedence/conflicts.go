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
	rule  grammar.RuleID
	token grammar.Terminal
	cause string
}

// resolve settles conflicts as Bison does: rule by rule, in written order, so
// that a shift which one rule has beaten is not there for the next.
func (m *machine) resolve(looks map[reduction]lookahead, tokens []Token) *deletions {
	d := &deletions{shifts: map[stateID]tokenSet{}, reductions: map[reduction]tokenSet{}}
	open := map[grammar.RuleID]conflict{}
	for id, s := range m.states {
		if !m.spend(len(s.reductions) * len(s.shifts)) {
			break
		}
		var left []conflict
		for _, r := range s.reductions {
			here := reduction{stateID(id), r}
			look := looks[here]
			for _, e := range slices.Backward(s.shifts) {
				t := e.symbol.Terminal()
				if t == m.end || !look.tokens.has(t) || d.shifts[here.state].has(t) {
					continue
				}
				if cause := m.settle(d, here, t, tokens[t], look.doubtful.has(t)); cause != "" && m.rules[r].written != grammar.NoRule {
					left = append(left, conflict{m.rules[r].written, t, cause})
				}
			}
		}
		for _, c := range left {
			if _, known := open[c.rule]; !known && !d.shifts[stateID(id)].has(c.token) {
				open[c.rule], d.open = c, append(d.open, c)
			}
		}
	}
	slices.SortFunc(d.open, func(a, b conflict) int { return cmp.Compare(a.rule, b.rule) })
	return d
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
