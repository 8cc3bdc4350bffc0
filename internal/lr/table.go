package lr

// Parsing tables for people to read. They are over the same rules and tokens as the verdicts of
// [LL1] and [Classify], so a table has a conflict where those find one.

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
)

// The tables of a course have some dozens of states, and a few hundred for LR(1). At these limits a
// table alone takes some fifty pages, and nobody reads a larger one.
const (
	maxListed = 500 // rules, and again states
	maxCells  = 20_000
)

// Few states can still have long items, or many. So each symbol and action to be shown counts as
// work, which allows half a million of them.
const (
	maxTableWork = 4_000_000
	shownCost    = 8
)

// A Table tells a parser what to do.
type Table struct {
	Grammar *TokenGrammar // the rules that it is about
	// Columns are the tokens of those rules and the end of the input. For LR, their nonterminals follow.
	Columns []grammar.Symbol
	Rows    [][]Cell
	Heads   []grammar.Symbol // by row, for LL(1)
	States  []ItemSet        // by row, for LR
}

// A Cell has a conflict if it has several entries. A shift comes first, and rules ascend.
type Cell []Entry

// An Entry is one action in a cell.
type Entry struct {
	Move Move
	Rule grammar.RuleID // to reduce by or to expand
	To   StateID        // to shift or to go to
}

// Conflicts counts the cells that have one.
func (t *Table) Conflicts() (n int) {
	for _, row := range t.Rows {
		for _, cell := range row {
			if len(cell) > 1 {
				n++
			}
		}
	}
	return n
}

// LL1Table returns the table of g. The error is the context's or a [*grammar.LimitError].
func LL1Table(ctx context.Context, g *TokenGrammar) (*Table, error) {
	if g == nil {
		return nil, tooLarge(grammar.OutputLimit, maxSpelled, "symbols in its rules")
	}
	g = withLoopsOnTheRight(g.reached(true))
	sets, err := setsForTable(ctx, g)
	if err != nil {
		return nil, err
	}
	t := &Table{Grammar: g}
	t.Columns, t.Heads = g.usedSymbols()
	if err := t.checkCells(len(t.Heads)); err != nil {
		return nil, err
	}
	byHead, predictors := g.RulesByHead(), sets.newSet()
	for _, head := range t.Heads {
		row := make([]Cell, len(t.Columns))
		for _, rule := range byHead[head] {
			t.enter(row, Entry{Move: Expand, Rule: rule}, sets.predict(predictors, rule).Has, sets.meter)
		}
		t.Rows = append(t.Rows, row)
	}
	return t, sets.meter.Err()
}

// setsForTable returns the sets of g on a new meter, unless it has too many rules to show.
func setsForTable(ctx context.Context, g *TokenGrammar) (*lookaheadSets, error) {
	if len(g.Rules) > maxListed {
		return nil, tooLarge(grammar.RuleLimit, maxListed, "rules")
	}
	meter := newMeter(ctx, maxTableWork)
	meter.Exceeded = tooLarge(grammar.OutputLimit, maxTableWork, "steps of work")
	for _, r := range g.Rules {
		meter.Spend(shownCost * len(r.Body))
	}
	sets := newLookaheadSets(g, meter)
	return sets, meter.Err()
}

// usedSymbols lists the tokens as the rules first have them, then the end of the input, and the nonterminals.
func (tg *TokenGrammar) usedSymbols() (tokens, nonterminals []grammar.Symbol) {
	nonterminals = []grammar.Symbol{tg.Start.Symbol()}
	seen := map[grammar.Symbol]bool{}
	var add func(grammar.Symbol)
	add = func(s grammar.Symbol) {
		switch {
		case seen[s]:
		case !s.IsTerminal():
			nonterminals = append(nonterminals, s)
		case tg.members.isSet(s):
			for _, token := range tg.members[s.Terminal()] {
				add(token.Symbol())
			}
		default:
			tokens = append(tokens, s)
		}
		seen[s] = true
	}
	for _, r := range tg.Rules {
		add(r.Head.Symbol())
		for _, s := range r.Body {
			add(s)
		}
	}
	slices.Sort(nonterminals)
	return append(tokens, tg.End().Symbol()), slices.Compact(nonterminals)
}

// enter adds an entry to a row, under some tokens.
func (t *Table) enter(row []Cell, entry Entry, under func(grammar.Terminal) bool, meter *budget.Meter) {
	for i, s := range t.Columns {
		if meter.Tick() && s.IsTerminal() && under(s.Terminal()) && meter.Spend(shownCost) {
			row[i] = append(row[i], entry)
		}
	}
}

func (t *Table) checkCells(rows int) error {
	if rows > maxCells/len(t.Columns) {
		return tooLarge(grammar.OutputLimit, maxCells, "cells")
	}
	return nil
}

func tooLarge(limit grammar.Limit, most int64, what string) error {
	message := fmt.Sprintf("the table is too large to show: it needs more than %s %s", humanize.Comma(most), what)
	return &grammar.LimitError{Limit: limit, Message: message}
}
