package forest

import (
	"math"
	"sync"

	"github.com/cykit/cykit/cyk/internal/binary"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

// A Plan is the user's grammar as the forest reads it. Every rule is one step
// with two sides: the last symbol of its body on the right, and the rest on the
// left. Empty and unit rules stay, with nothing on one side or both, so the
// derivations of the plan are exactly the user's. A Plan is immutable, and its
// size is linear in the grammar's.
type Plan struct {
	grammar *grammar.Grammar
	start   partID
	parts   []part
	steps   []step // each part's together, in the order of the rules
	indexes []index
	cycles  []cycle
	// uses lists, for a part of a cycle, the steps of that cycle in which it can
	// take the whole span. It is nil if there is no cycle.
	uses   [][]stepID
	scores func() []score // by step
}

type (
	partID int32
	stepID int32
)

// nothing is the part that derives only the empty word, in one way, by no rule.
const nothing partID = 0

// A role says what a part stands for.
type role uint8

const (
	prefix   role = iota // two or more symbols at the start of a body
	terminal             // a leaf
	shown                // a nonterminal that makes a node
	hidden               // a nonterminal that makes none
)

// variable is the width of a part whose words differ in length.
const variable Pos = -1

// A part is a terminal, a nonterminal, a prefix of a body, or nothing.
type part struct {
	symbol   binary.Symbol
	source   grammar.Symbol // of a terminal or a nonterminal
	from, to stepID
	width    Pos     // the tokens in each of its words, or variable
	index    int32   // one more than its place in Plan.indexes, or 0
	cycle    cycleID // the cycle that it is on, or 0
	member   int32   // its place among that cycle's members
	// A prefix that ends or else begins with a terminal has it in trailing or in
	// leading, and its other side in rest.
	trailing, leading, rest partID

	role     role
	nullable bool
	// mute tells that it derives the empty word in just one way, which makes no
	// node and has the weight 1.
	mute bool
	// looping tells that it is on a cycle, or has a descendant that is.
	looping bool
}

// A kindSet holds kinds of token modulo 64, so it may claim too many.
type kindSet uint64

func setOf(k lexer.Kind) kindSet { return 1 << (uint32(k) % 64) }

// A step lets its owner derive what left and then right derive.
type step struct {
	first, last kindSet // the kinds that its words can begin and end with
	least, most Pos     // bounds on their length; least is 0 only if it is nullable
	// leftWidth and rightWidth repeat the widths of the sides.
	leftWidth, rightWidth Pos
	left, right, owner    partID
	id                    stepID
	rule                  grammar.RuleID // NoRule for a prefix
}

// NewPlan returns the plan of g, whose lexer and normal form are given.
func NewPlan(g *grammar.Grammar, lex *lexer.Lexer, form *binary.Grammar) *Plan {
	p := &Plan{grammar: g}
	p.scores = sync.OnceValue(p.findScores)
	p.addSymbols(form)
	p.addRules(form)
	p.start = p.partOf(g.Start.Symbol())
	spellings := make([][][]lexer.Kind, len(g.Terminals))
	for t := range spellings {
		spellings[t] = lex.Spelling(grammar.Terminal(t))
	}
	parents := p.parents()
	p.findCycles()
	p.markLooping(parents)
	p.measure(parents, spellings)
	return p
}

func (p *Plan) partOf(s grammar.Symbol) partID {
	if s.IsTerminal() {
		return partID(1 + len(p.grammar.Nonterminals) + int(s.Terminal()))
	}
	return partID(1 + s.Nonterminal())
}

func (p *Plan) stepsOf(id partID) []step { return p.steps[p.parts[id].from:p.parts[id].to] }

func (p *Plan) addSymbols(form *binary.Grammar) {
	p.parts = append(p.parts, part{symbol: binary.None, role: hidden, nullable: true, mute: true})
	for n, info := range p.grammar.Nonterminals {
		added := part{symbol: form.Nonterminals[n], source: grammar.Nonterminal(n).Symbol(), role: shown}
		if info.Hidden {
			added.role = hidden
		}
		added.nullable = added.symbol != binary.None && form.Nullable[added.symbol]
		p.parts = append(p.parts, added)
	}
	for t, symbol := range form.Terminals {
		p.parts = append(p.parts, part{symbol: symbol, source: grammar.Terminal(t).Symbol(), role: terminal})
	}
}

// A prefixKey identifies a prefix, which rules share as the normal form does.
type prefixKey struct {
	left, right partID
	symbol      binary.Symbol
}

func (p *Plan) addRules(form *binary.Grammar) {
	var prefixes []prefixKey
	known := map[prefixKey]partID{}
	firstPrefix := partID(len(p.parts))
	for head, rules := range p.grammar.RulesByHead() {
		owner := p.partOf(grammar.Symbol(head))
		p.parts[owner].from = stepID(len(p.steps))
		for _, r := range rules {
			if !form.Kept[r] {
				continue
			}
			left, right := nothing, nothing
			for m, s := range p.grammar.Rules[r].Body {
				if m < 2 {
					left, right = right, p.partOf(s)
					continue
				}
				key := prefixKey{left, right, form.Prefixes[r][m-1]}
				if known[key] == nothing {
					known[key] = firstPrefix + partID(len(prefixes))
					prefixes = append(prefixes, key)
				}
				left, right = known[key], p.partOf(s)
			}
			p.addStep(owner, left, right, r)
		}
		p.parts[owner].to = stepID(len(p.steps))
	}
	for _, key := range prefixes {
		at := stepID(len(p.steps))
		p.addStep(partID(len(p.parts)), key.left, key.right, grammar.NoRule)
		nullable := p.parts[key.left].nullable && p.parts[key.right].nullable
		added := part{symbol: key.symbol, from: at, to: at + 1, role: prefix, nullable: nullable}
		if p.parts[key.right].role == terminal {
			added.trailing, added.rest = key.right, key.left
		} else if p.parts[key.left].role == terminal {
			added.leading, added.rest = key.left, key.right
		}
		p.parts = append(p.parts, added)
	}
}

func (p *Plan) addStep(owner, left, right partID, rule grammar.RuleID) {
	p.steps = append(p.steps, step{left: left, right: right, owner: owner, id: stepID(len(p.steps)), rule: rule})
}

// parents lists, for each part, the steps that have it as a side, once a side.
func (p *Plan) parents() [][]stepID {
	parents := make([][]stepID, len(p.parts))
	for i := range p.steps {
		s := &p.steps[i]
		parents[s.left] = append(parents[s.left], s.id)
		parents[s.right] = append(parents[s.right], s.id)
	}
	return parents
}

// logWeight returns the natural logarithm of a step's weight.
func (p *Plan) logWeight(s *step) float64 {
	if s.rule == grammar.NoRule || !p.grammar.Weighted {
		return 0
	}
	return math.Log(p.grammar.Rules[s.rule].Weight)
}
