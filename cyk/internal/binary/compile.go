package binary

import (
	"cmp"
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

// Options vary what Compile keeps.
type Options struct {
	// KeepUnreachable keeps the symbols that the start symbol never leads to.
	KeepUnreachable bool
}

// Compile brings a valid grammar into the normal form, over the kinds of its
// lexer. A terminal that no token can match generates nothing.
func Compile(g *grammar.Grammar, lex *lexer.Lexer, opts Options) *Grammar {
	c := compiler{
		source: g,
		form: &Grammar{
			ByKind:       make([][]Symbol, lex.NumKinds()),
			Nonterminals: slices.Repeat([]Symbol{None}, len(g.Nonterminals)),
			Terminals:    slices.Repeat([]Symbol{None}, len(g.Terminals)),
			Prefixes:     make([][]Symbol, len(g.Rules)),
			Kept:         make([]bool, len(g.Rules)),
		},
		spellings: make([][][]lexer.Kind, len(g.Terminals)),
		prefixes:  make(map[[2]Symbol]Symbol, len(g.Rules)),
	}
	for t := range c.spellings {
		c.spellings[t] = lex.Spelling(grammar.Terminal(t))
	}
	c.keepUseful(opts)
	c.spellTerminals()
	c.numberNonterminals()
	c.splitBodies()
	c.removeEmpty()
	return c.form
}

type compiler struct {
	source    *grammar.Grammar
	form      *Grammar
	spellings [][][]lexer.Kind     // by terminal
	prefixes  map[[2]Symbol]Symbol // the symbol that stands for two in a row
}

func (c *compiler) matchable(t grammar.Terminal) bool {
	return !slices.ContainsFunc(c.spellings[t], func(kinds []lexer.Kind) bool { return len(kinds) == 0 })
}

// keepUseful sets Kept.
func (c *compiler) keepUseful(opts Options) {
	generating := c.source.Deriving(c.matchable)
	barren := func(s grammar.Symbol) bool {
		if s.IsTerminal() {
			return !c.matchable(s.Terminal())
		}
		return !generating[s]
	}
	trimmed := *c.source
	trimmed.Rules = make([]grammar.Rule, 0, len(c.source.Rules))
	for r, rule := range c.source.Rules {
		if c.form.Kept[r] = !slices.ContainsFunc(rule.Body, barren); c.form.Kept[r] {
			trimmed.Rules = append(trimmed.Rules, rule)
		}
	}
	if opts.KeepUnreachable {
		return
	}
	reachable := trimmed.Reachable()
	for r, rule := range c.source.Rules {
		c.form.Kept[r] = c.form.Kept[r] && reachable[rule.Head]
	}
}

// spellTerminals makes a leaf for each token of each terminal in use, and then
// a symbol for each terminal of several tokens.
func (c *compiler) spellTerminals() {
	used := make([]bool, len(c.source.Terminals))
	for r, rule := range c.source.Rules {
		for _, s := range rule.Body {
			if c.form.Kept[r] && s.IsTerminal() {
				used[s.Terminal()] = true
			}
		}
	}
	for t, spelling := range c.spellings {
		if !used[t] {
			continue
		}
		for index, kinds := range spelling {
			leaf := c.newSymbol(false)
			c.form.Leaves = append(c.form.Leaves, Leaf{grammar.Terminal(t), int32(index), kinds})
			for _, kind := range kinds {
				c.form.ByKind[kind] = append(c.form.ByKind[kind], leaf)
			}
		}
	}
	for leaf, info := range c.form.Leaves {
		if spelled := &c.form.Terminals[info.Terminal]; info.Index == 0 {
			*spelled = Symbol(leaf)
		} else {
			*spelled = c.join(*spelled, Symbol(leaf))
		}
	}
}

func (c *compiler) numberNonterminals() {
	nullable := c.source.Nullable()
	for r, rule := range c.source.Rules {
		if c.form.Kept[r] && c.form.Nonterminals[rule.Head] == None {
			c.form.Nonterminals[rule.Head] = c.newSymbol(nullable[rule.Head])
		}
	}
	c.form.Start = c.form.Nonterminals[c.source.Start]
}

func (c *compiler) newSymbol(nullable bool) Symbol {
	c.form.Nullable = append(c.form.Nullable, nullable)
	c.form.NumSymbols++
	return c.form.NumSymbols - 1
}

// join returns the symbol whose one rule has the body left right.
func (c *compiler) join(left, right Symbol) Symbol {
	s, ok := c.prefixes[[2]Symbol{left, right}]
	if !ok {
		s = c.newSymbol(c.form.Nullable[left] && c.form.Nullable[right])
		c.prefixes[[2]Symbol{left, right}] = s
		c.form.Pairs = append(c.form.Pairs, Pair{s, left, right})
	}
	return s
}

func (c *compiler) splitBodies() {
	form := c.form
	for r, rule := range c.source.Rules {
		if !form.Kept[r] || len(rule.Body) == 0 {
			continue
		}
		head, last := form.Nonterminals[rule.Head], len(rule.Body)-1
		if last == 0 {
			form.Units = append(form.Units, Unit{head, form.Of(rule.Body[0])})
			continue
		}
		prefixes := make([]Symbol, last)
		prefixes[0] = form.Of(rule.Body[0])
		for m := 1; m < last; m++ {
			prefixes[m] = c.join(prefixes[m-1], form.Of(rule.Body[m]))
		}
		form.Prefixes[r] = prefixes
		form.Pairs = append(form.Pairs, Pair{head, prefixes[last-1], form.Of(rule.Body[last])})
	}
}

// removeEmpty adds the unit rules that nullable children leave behind, and drops
// the rules with a child that derives only the empty word.
func (c *compiler) removeEmpty() {
	form := c.form
	for _, p := range form.Pairs {
		if form.Nullable[p.Right] {
			form.Units = append(form.Units, Unit{p.Head, p.Left})
		}
		if form.Nullable[p.Left] {
			form.Units = append(form.Units, Unit{p.Head, p.Right})
		}
	}
	solid := c.solid()
	form.Pairs = slices.DeleteFunc(form.Pairs, func(p Pair) bool { return !solid[p.Left] || !solid[p.Right] })
	form.Units = slices.DeleteFunc(form.Units, func(u Unit) bool { return !solid[u.Child] || u.Head == u.Child })
	slices.SortFunc(form.Pairs, func(a, b Pair) int {
		return cmp.Or(int(a.Head-b.Head), int(a.Left-b.Left), int(a.Right-b.Right))
	})
	slices.SortFunc(form.Units, func(a, b Unit) int { return cmp.Or(int(a.Head-b.Head), int(a.Child-b.Child)) })
	form.Pairs, form.Units = slices.Compact(form.Pairs), slices.Compact(form.Units)
}

// solid tells which symbols derive a word that is not empty. Since all symbols
// generate, those are the ones above a leaf.
func (c *compiler) solid() []bool {
	parents := NewIndex(c.form.NumSymbols, func(add func(Symbol, Symbol)) {
		for _, p := range c.form.Pairs {
			add(p.Left, p.Head)
			add(p.Right, p.Head)
		}
		for _, u := range c.form.Units {
			add(u.Child, u.Head)
		}
	})
	solid := make([]bool, c.form.NumSymbols)
	queue := make([]Symbol, len(c.form.Leaves), c.form.NumSymbols)
	for leaf := range queue {
		queue[leaf], solid[leaf] = Symbol(leaf), true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, parent := range parents.At(queue[0]) {
			if !solid[parent] {
				solid[parent] = true
				queue = append(queue, parent)
			}
		}
	}
	return solid
}
