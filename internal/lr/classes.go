package lr

// Each of LR(0), SLR(1), LALR(1) and LR(1) takes the grammars of the one before it, so a conflict
// in one settles all before it, and a table without conflicts all after it. The canonical LR(1)
// automaton is too large to build for a real language, and is seldom needed:
//
//  1. A short search of it finds the conflict of most grammars that have one, even where the
//     LR(0) automaton is out of reach, as a treebank's is. It settles a small grammar too.
//  2. The other three tables share the LR(0) automaton. If that is too large, a part of it can
//     still show a conflict of LR(0) or SLR(1).
//  3. LR(1) has a conflict on a token only if LALR(1) has. So the search is then run for those
//     tokens alone, one at a time, and tells few states apart.
//
// Precedence declarations and ANTLR's EOF are lowered to copies of nonterminals. Which copy to take
// may depend on tokens far ahead, but is no choice in the user's rules. A conflict between copies
// therefore does not put a grammar outside a class. It only keeps it from being known to be inside.
// The same goes for a conflict of a helper that stands for some of the turns of a large count.

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
)

// A Class is one of the classes of LR grammars. Each holds those before it.
type Class int

// The classes.
const (
	LR0 Class = iota
	SLR1
	LALR1
	LR1
)

// A Verdict says whether a grammar is in a class.
type Verdict struct {
	Known    bool      // false if the work ran out, or if all conflicts are artificial
	Conflict *Conflict // not nil if it is known to be outside
}

// Member reports whether the grammar is known to be in the class.
func (v Verdict) Member() bool { return v.Known && v.Conflict == nil }

// NoToken is the token of a conflict that arises whatever comes next.
const NoToken grammar.Terminal = -1

// A Conflict is a place at which a parser has two things to do. Its symbols are a [TokenGrammar]'s.
type Conflict struct {
	Prefix  []grammar.Symbol // what the parser has read, with some of it reduced
	Token   grammar.Terminal // what comes next
	Actions []Action         // two, or one that expands for ever
	// Unreachable is set, and there is no prefix, if it needs rules that the start symbol does not reach.
	Unreachable bool
}

// An Action is one thing that a parser can do.
type Action struct {
	Move Move
	Rule grammar.RuleID // of the grammar that was spelled out; NoRule for Accept
}

// A Move is a kind of action.
type Move string

// The moves.
const (
	Shift  Move = "shift"
	Reduce Move = "reduce"
	Accept Move = "accept"
	Expand Move = "expand"
	GoTo   Move = "goto" // only in a [Table]
)

// pollEvery is about a millisecond of work.
const pollEvery = 1 << 15

var errOutOfWork = errors.New("out of work")

func newMeter(ctx context.Context, maxWork int64) *budget.Meter {
	return &budget.Meter{Context: ctx, Interval: pollEvery, MaxWork: maxWork, Exceeded: errOutOfWork}
}

// A classifier holds the LR(0) automaton, as far as it is built, and the verdicts so far.
type classifier struct {
	*builder
	sets     *lookaheadSets
	verdicts [LR1 + 1]Verdict
}

// Classify returns the verdicts by class. Those that need more than maxWork steps are not known, nor
// those still open when the context ends. A class may have the conflict of a later one.
func Classify(ctx context.Context, g *TokenGrammar, maxWork int64) [LR1 + 1]Verdict {
	return classify(ctx, g, maxWork, maxWork/8)
}

// classify gives the short search so much of the work.
func classify(ctx context.Context, g *TokenGrammar, maxWork, shortWork int64) [LR1 + 1]Verdict {
	if g == nil {
		return [LR1 + 1]Verdict{}
	}
	g = g.reached(false)
	meter := newMeter(ctx, maxWork)
	sets := newLookaheadSets(g, meter)
	if sets == nil {
		return [LR1 + 1]Verdict{}
	}
	c := &classifier{builder: newBuilder(newAutomaton(g.Grammar, g.members, meter)), sets: sets}
	c.record(LR1, c.searchCanonical(NoToken, meter.Spent()+shortWork))
	if c.verdicts[LR1].Conflict != nil {
		return c.verdicts
	}
	// The lookaheads cost about as much again, so a larger automaton would settle little more.
	c.grow(maxWork / 2)
	c.record(LR0, c.checkLR0())
	if !c.verdicts[SLR1].Known {
		c.record(SLR1, c.checkTable(func(r Reduction) TokenSet { return sets.follow(c.Rules[r.Rule].Head) }))
	}
	if !c.verdicts[LALR1].Known && c.isWhole() {
		c.checkLALR1()
	}
	return c.verdicts
}

// record notes a verdict, and what follows from it for the other classes.
func (c *classifier) record(class Class, v Verdict) {
	for other := range LR1 + 1 {
		if v.Member() && other >= class || v.Conflict != nil && other <= class {
			c.verdicts[other] = v
		}
	}
}

// checkLR0 takes accepting for a reduction, as Knuth does: no word of an LR(0) language begins another.
func (c *classifier) checkLR0() Verdict {
	doubt := false
	for id := range StateID(len(c.States)) {
		var actions []Action
		shifts, reductions := c.States[id].Shifts, c.States[id].Reductions
		if len(shifts) > 0 && shifts[0].Symbol == c.End.Symbol() { // the highest terminal comes first
			actions, shifts = append(actions, c.shift(id, c.End)), shifts[1:]
		}
		if len(shifts) > 0 {
			actions = append(actions, c.shift(id, shifts[len(shifts)-1].Symbol.Terminal()))
		}
		for i, rule := range reductions {
			if c.sets.isPortion(rule) || i > 0 && c.sets.areCopies(reductions[0], rule) {
				doubt = doubt || c.States[id].hasChoice()
			} else {
				actions = append(actions, c.reduce(rule))
			}
		}
		if len(actions) > 1 {
			return Verdict{true, &Conflict{Prefix: c.pathTo(id), Token: NoToken, Actions: actions[:2]}}
		}
	}
	return Verdict{Known: !doubt && c.isWhole()}
}

// checkTable looks for a conflict in the table that reduces on the given lookaheads.
func (c *classifier) checkTable(lookahead func(Reduction) TokenSet) Verdict {
	doubt := false
	for id := range StateID(len(c.States)) {
		for clash := range c.clashes(id, lookahead) {
			if !clash.artificial {
				return clash.after(c.pathTo(id))
			}
			doubt = true
		}
	}
	return Verdict{Known: !doubt && c.isWhole() && c.meter.Err() == nil}
}

// checkLALR1 also settles LR(1), if that is open.
func (c *classifier) checkLALR1() {
	looks, err := c.Lookaheads(false)
	if err != nil {
		return
	}
	lookahead := func(r Reduction) TokenSet { return looks[r].Tokens }
	c.record(LALR1, c.checkTable(lookahead))
	if c.verdicts[LR1].Known {
		return
	}
	suspects := c.sets.newSet()
	for id := range StateID(len(c.States)) {
		for clash := range c.clashes(id, lookahead) {
			if clash.actions[0].Move != Reduce && !clash.artificial {
				// Merging states makes no such conflict, so the search only finds a prefix after which it is real.
				c.record(LR1, clash.after(c.pathTo(id)))
				c.record(LR1, c.searchCanonical(clash.token, c.meter.MaxWork))
				return
			}
			suspects.Add(clash.token)
		}
	}
	known := c.meter.Err() == nil
	for token := range suspects.common(suspects) {
		v := c.searchCanonical(token, c.meter.MaxWork)
		if v.Conflict != nil || c.meter.Err() != nil {
			c.record(LR1, v)
			return
		}
		known = known && v.Known
	}
	c.record(LR1, Verdict{Known: known})
}

// A clash is two actions of a state on one token. If one is a shift, it is the first.
type clash struct {
	token      grammar.Terminal
	actions    [2]Action
	artificial bool // it may be due only to how the rules were lowered
}

func (c clash) after(prefix []grammar.Symbol) Verdict {
	return Verdict{true, &Conflict{Prefix: prefix, Token: c.token, Actions: c.actions[:]}}
}

// clashes yields those of a state. It stops early if the meter ends.
func (c *classifier) clashes(id StateID, lookahead func(Reduction) TokenSet) iter.Seq[clash] {
	return func(yield func(clash) bool) {
		s := &c.States[id]
		if !s.hasChoice() || !c.meter.Spend(len(s.Shifts)/4) {
			return
		}
		shifted := c.sets.newSet()
		for _, e := range s.Shifts {
			shifted.Add(e.Symbol.Terminal())
		}
		taken := slices.Clone(shifted)
		for i, rule := range s.Reductions {
			tokens := lookahead(Reduction{id, rule})
			if !c.sets.spendOnSets(2) {
				return
			}
			for token := range taken.common(tokens) {
				found := clash{token: token, actions: [2]Action{1: c.reduce(rule)}, artificial: c.sets.isPortion(rule)}
				if shifted.Has(token) {
					found.actions[0] = c.shift(id, token)
				} else {
					isRival := func(r grammar.RuleID) bool { return lookahead(Reduction{id, r}).Has(token) }
					rival := s.Reductions[slices.IndexFunc(s.Reductions, isRival)]
					found.actions[0] = c.reduce(rival)
					found.artificial = found.artificial || c.sets.isPortion(rival) || c.sets.areCopies(rival, rule)
				}
				if !c.meter.Spend(1+i) || !yield(found) {
					return
				}
			}
			taken.addAll(tokens)
		}
	}
}

func (c *classifier) reduce(rule grammar.RuleID) Action {
	return Action{Reduce, c.Rules[rule].Origin.Rule}
}

// shift names the first of the rules that take a token in a state.
func (c *classifier) shift(from StateID, token grammar.Terminal) Action {
	if token == c.End {
		return Action{Accept, grammar.NoRule}
	}
	to, _ := c.Step(from, token.Symbol())
	return Action{Shift, c.Rules[c.ruleOf[c.kernels[to][0]]].Origin.Rule}
}

// An arrival is the last step of a path from the first node of a graph.
type arrival struct {
	from   int32
	symbol grammar.Symbol
}

func path(arrivals []arrival, to int32) (symbols []grammar.Symbol) {
	for ; to != 0; to = arrivals[to].from {
		symbols = append(symbols, arrivals[to].symbol)
	}
	slices.Reverse(symbols)
	return symbols
}

// pathTo returns the fewest symbols that lead to a state. States are numbered as a breadth-first
// search meets them, so the first edge to each comes in that order too.
func (c *classifier) pathTo(id StateID) []grammar.Symbol {
	arrivals := []arrival{{}}
	for from := int32(0); StateID(len(arrivals)) <= id; from++ {
		for _, e := range slices.Concat(c.States[from].Shifts, c.States[from].Gotos) {
			if e.To == StateID(len(arrivals)) {
				arrivals = append(arrivals, arrival{from, e.Symbol})
			}
		}
	}
	return path(arrivals, int32(id))
}
