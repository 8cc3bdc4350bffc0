package lr

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

// align walks the canonical automaton beside a table, and merges the states that meet one row.
func (p *plain) align(t *testing.T, table *Table, class Class) []itemSet {
	merged, rowOf := make([]itemSet, len(table.States)), map[string]StateID{}
	var visit func(itemSet, StateID)
	visit = func(state itemSet, row StateID) {
		if known, seen := rowOf[fmt.Sprint(state)]; seen {
			require.Equal(t, known, row)
			return
		}
		rowOf[fmt.Sprint(state)] = row
		if merged[row] == nil {
			merged[row] = itemSet{}
		}
		maps.Copy(merged[row], state)
		edges := table.States[row].Edges
		for s := p.End().Symbol() + 1; int(s) < len(p.Nonterminals); s++ {
			next, i := p.step(state, s), slices.IndexFunc(edges, func(e Edge) bool { return e.Symbol == s })
			require.Equal(t, len(next) > 0, i >= 0)
			if i >= 0 {
				visit(next, edges[i].To)
			}
		}
	}
	visit(p.after(nil), 0)
	distinct := map[string]bool{}
	for _, state := range merged {
		distinct[fmt.Sprint(coreOf(state))] = true
	}
	if class == LR1 {
		require.Len(t, rowOf, len(merged))
	} else {
		require.Len(t, distinct, len(merged))
	}
	return merged
}

func coreOf(state itemSet) itemSet {
	core := itemSet{}
	for it := range state {
		core[plainItem{it.rule, it.dot, NoToken}] = true
	}
	return core
}

func (p *plain) itemsOf(state ItemSet) itemSet {
	set := itemSet{}
	for _, it := range slices.Concat(state.Kernel, state.Closure) {
		rule := int(it.Rule)
		if it.Rule == grammar.NoRule {
			rule = len(p.Rules)
		}
		if it.Lookaheads == nil {
			set[plainItem{rule, it.Dot, NoToken}] = true
		}
		for _, token := range it.Lookaheads {
			set[plainItem{rule, it.Dot, token}] = true
		}
	}
	return set
}

func (p *plain) cell(class Class, state itemSet, edges []Edge, s grammar.Symbol) (cell Cell) {
	for _, e := range edges {
		if e.Symbol == s {
			cell = Cell{{Move: map[bool]Move{true: Shift, false: GoTo}[s.IsTerminal()], To: e.To}}
		}
	}
	for it := range state {
		if len(p.rest(it)) > 0 || !s.IsTerminal() {
			continue
		}
		entry := Entry{Move: Reduce, Rule: grammar.RuleID(it.rule)}
		if it.rule == len(p.Rules) {
			entry = Entry{Move: Accept}
		}
		follows := slices.Contains(p.follow(p.rules[it.rule].Head), s.Terminal())
		if (class == LR0 || class == SLR1 && follows || it.ahead == s.Terminal()) && !slices.Contains(cell, entry) {
			cell = append(cell, entry)
		}
	}
	return cell
}

func (p *plain) requireLRTable(t *testing.T, class Class, text string) {
	table, err := NewTable(t.Context(), p.TokenGrammar, class)
	require.NoError(t, err, text)
	for row, state := range p.align(t, table, class) {
		items := state
		if class < LALR1 {
			items = coreOf(state)
		}
		require.Equal(t, items, p.itemsOf(table.States[row]), text)
		for i, s := range table.Columns {
			require.ElementsMatch(t, p.cell(class, state, table.States[row].Edges, s), table.Rows[row][i], text)
		}
	}
}

func (p *plain) requireLL1Table(t *testing.T, text string) {
	table, err := LL1Table(t.Context(), p.TokenGrammar)
	require.NoError(t, err, text)
	want, got := map[[3]int]bool{}, map[[3]int]bool{}
	for id, r := range p.Rules {
		for _, token := range p.first(r.Body, p.follow(r.Head)...) {
			want[[3]int{int(r.Head), int(token), id}] = true
		}
	}
	for row, head := range table.Heads {
		for i, s := range table.Columns {
			for _, entry := range table.Rows[row][i] {
				got[[3]int{int(head), int(s.Terminal()), int(entry.Rule)}] = true
			}
		}
	}
	require.Equal(t, want, got, text)
}

func TestTablesAreThePlainOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 3))
	compared := 0
	for round := range 600 {
		g := crossing(t, rng)
		if round%2 == 0 {
			g = testkit.RandomGrammar(rng, testkit.Shape{Nonterminals: 3, Terminals: 4, Rules: 6})
		}
		spelling := func(terminal grammar.Terminal) [][]grammar.Terminal {
			if round%3 == 0 && terminal == 2 { // it overlaps two others
				return [][]grammar.Terminal{{0, 1}}
			}
			return ownToken(terminal)
		}
		p, text := newPlain(t, usefulPart(g, spelling)), testkit.Format(g)
		if len(p.Rules) == 0 {
			continue
		}
		p.requireLL1Table(t, text)
		for class := range LR1 + 1 {
			p.requireLRTable(t, class, text)
		}
		compared++
	}
	assert.Greater(t, compared, 500)
}
