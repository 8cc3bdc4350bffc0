package answer

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/grammar/summary"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
)

// The reading is redrawn at each keystroke, so that of a large grammar is cut short.
const (
	maxReadSymbols = 600
	maxWarnings    = 50
)

// A Reading says how a grammar was read. After an error it has only that.
type Reading struct {
	Error        *Remark           `json:"error,omitzero"`
	Warnings     []Remark          `json:"warnings,omitzero"`
	MoreWarnings int               `json:"moreWarnings"`
	Notation     notation.Notation `json:"notation"`
	Tokens       grammar.TokenMode `json:"tokens"`
	Start        string            `json:"start"`
	Nonterminals int               `json:"nonterminals"`
	Terminals    int               `json:"terminals"`
	Written      int               `json:"written"`        // rules
	Helpers      bool              `json:"helpers"`        // whether Rules has more symbols than were written
	Rules        []Rule            `json:"rules,omitzero"` // those of one head together
	MoreRules    int               `json:"moreRules"`
}

// A Remark is an error or a warning. Its line and column count from 1, in characters, or are 0 if unknown.
type Remark struct {
	Message string `json:"message"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	File    string `json:"file"` // empty for the grammar's own
}

// A Rule is spelled for people.
type Rule struct {
	Head Symbol   `json:"head"`
	Body []Symbol `json:"body"`
}

// A Symbol is spelled for people.
type Symbol struct {
	Text     string `json:"text"`
	Terminal bool   `json:"terminal,omitzero"`
}

func (l *loaded) reading(ctx context.Context) *Reading {
	if l.read == nil {
		l.read = l.newReading(ctx)
	}
	return l.read
}

func (l *loaded) newReading(ctx context.Context) *Reading {
	if l.err != nil {
		return &Reading{Error: l.errorRemark(l.err)}
	}
	s, err := summary.NewWithoutClasses(ctx, l.result)
	if err != nil {
		return &Reading{Error: l.errorRemark(err)}
	}
	g := l.grammar()
	r := &Reading{
		Notation: s.Notation, Tokens: s.Tokens, Start: s.Start,
		Nonterminals: len(s.Nonterminals), Terminals: len(s.Terminals), Written: s.Rules, Helpers: s.Helpers > 0,
	}
	for _, w := range s.Warnings[:min(len(s.Warnings), maxWarnings)] {
		r.Warnings = append(r.Warnings, l.remark(w.File, grammar.Place{Line: w.Line, Column: w.Column}, w.Message))
	}
	r.MoreWarnings = len(s.Warnings) - len(r.Warnings)
	symbols := 0
	for _, id := range slices.Concat(g.RulesByHead()...) {
		symbols += 1 + len(g.Rules[id].Body)
		if symbols > maxReadSymbols {
			break
		}
		r.Rules = append(r.Rules, spellRule(g, id))
	}
	r.MoreRules = len(g.Rules) - len(r.Rules)
	return r
}

func (l *loaded) errorRemark(err error) *Remark {
	if fault, ok := errors.AsType[*grammar.LimitError](err); ok {
		// The message begins with the file and the place.
		if file, cause, found := strings.Cut(fault.Message, ":"+fault.Place.String()+": "); found {
			return new(l.remark(file, fault.Place, cause))
		}
	}
	if fault, ok := errors.AsType[*grammar.Error](err); ok {
		return new(l.remark(fault.File, fault.Place, fault.Message))
	}
	return &Remark{Message: err.Error()}
}

func (l *loaded) remark(file string, place grammar.Place, message string) Remark {
	if !slices.ContainsFunc(l.source.Companions, func(c Companion) bool { return c.Name == file }) {
		file = ""
	}
	return Remark{escape.Terminal(message), place.Line, place.Column, file}
}

func spellRule(g *grammar.Grammar, id grammar.RuleID) Rule {
	rule := Rule{Head: spellSymbol(g, g.Rules[id].Head.Symbol()), Body: []Symbol{}}
	for _, s := range g.Rules[id].Body {
		rule.Body = append(rule.Body, spellSymbol(g, s))
	}
	return rule
}

// spellSymbol leaves the quotes off a literal, since the page boxes terminals.
func spellSymbol(g *grammar.Grammar, s grammar.Symbol) Symbol {
	text := g.FormatSymbol(s)
	if s.IsTerminal() && g.Terminals[s.Terminal()].Form == grammar.Literal {
		text = handout.Token(g.Name(s))
	}
	return Symbol{escape.Clip(text, present.LabelLength), s.IsTerminal()}
}
