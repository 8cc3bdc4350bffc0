package summary

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/lr"
	"github.com/cykit/cykit/lexer"
)

// maxClassWork bounds the steps spent on the LR classes, and again those on LL(1). They take at most
// a fifth of a second, which is as long as it takes to read PostgreSQL's grammar.
const maxClassWork = 8_000_000

// longestExample is the most tokens in the example of a conflict.
const longestExample = 1000

// Classes says which deterministic parsers a grammar has. The
// lookahead is a token, so terminals that overlap can conflict. A field is nil if the answer
// takes more than a fixed amount of work, or if the only conflicts are among the helpers made for
// precedence declarations, for ANTLR's EOF or for a count of many hundreds.
type Classes struct {
	LL1   *bool `json:"ll1"`
	LR0   *bool `json:"lr0"`
	SLR1  *bool `json:"slr1"`
	LALR1 *bool `json:"lalr1"`
	LR1   *bool `json:"lr1"`
}

// A Conflict is a place at which a parser cannot tell what to do.
type Conflict struct {
	Class string `json:"class"` // the name of a field of [Classes] in JSON
	// Prefix is the symbols that the parser has passed, as the cfg notation writes them.
	Prefix []string `json:"prefix"`
	// Text is an input that they derive, or nil if no short one was found.
	Text *string `json:"text"`
	// Next is the token that comes next, or $ for the end of the input. It is empty if any may.
	Next string `json:"next,omitempty"`
	// Actions are the two that conflict, or one left-recursive rule that derives no word.
	Actions []Action `json:"actions"`
	// Unreachable is set, and there is no prefix, if the grammar would be LL(1) without
	// the rules that the start symbol does not reach.
	Unreachable bool `json:"unreachable,omitempty"`
}

// An Action is one thing that a parser can do.
type Action struct {
	Move string `json:"move"`           // shift, reduce, accept or, for LL(1), expand
	Rule string `json:"rule,omitempty"` // as it was written; accept has none
	// Part is "group" or "repetition" if the move is about such a part of the rule.
	Part string `json:"part,omitempty"`
	Place
}

// endOfInput is the token after the last.
const endOfInput = "$"

// lrNames are the names of the LR classes in JSON.
var lrNames = [...]string{lr.LR0: "lr0", lr.SLR1: "slr1", lr.LALR1: "lalr1", lr.LR1: "lr1"}

// classify sets the classes, with the first conflict of LL(1) and that of the widest LR class that has one.
func (s *Summary) classify(ctx context.Context, lex *lexer.Lexer) {
	g := s.grammar
	tokens := overTokens(g, lex)
	topDown, bottomUp := lr.LL1(ctx, tokens, maxClassWork), lr.Classify(ctx, tokens, maxClassWork)
	s.Classes = Classes{
		membership(topDown),
		membership(bottomUp[lr.LR0]), membership(bottomUp[lr.SLR1]),
		membership(bottomUp[lr.LALR1]), membership(bottomUp[lr.LR1]),
	}
	d := conflictDescriber{source: g, tokens: tokens, lexer: lex}
	if topDown.Conflict != nil {
		s.Conflicts = append(s.Conflicts, d.describe("ll1", topDown.Conflict))
	}
	for class, verdict := range slices.Backward(bottomUp[:]) {
		if verdict.Conflict != nil {
			s.Conflicts = append(s.Conflicts, d.describe(lrNames[class], verdict.Conflict))
			break
		}
	}
}

// overTokens spells out all the rules of g. The result is nil if it is too large.
func overTokens(g *grammar.Grammar, lex *lexer.Lexer) *lr.TokenGrammar {
	rules := make([]grammar.RuleID, len(g.Rules))
	for id := range rules {
		rules[id] = grammar.RuleID(id)
	}
	return lr.OverTokens(g, rules, lex.NumKinds(), lex.Spelling)
}

func membership(v lr.Verdict) *bool {
	if !v.Known {
		return nil
	}
	return new(v.Member())
}

// A conflictDescriber puts conflicts in the user's terms.
type conflictDescriber struct {
	source *grammar.Grammar
	tokens *lr.TokenGrammar
	lexer  *lexer.Lexer
	words  *grammar.ShortestWords // of tokens; made when first needed
}

func (d *conflictDescriber) describe(class string, c *lr.Conflict) Conflict {
	conflict := Conflict{Class: class, Prefix: []string{}, Unreachable: c.Unreachable}
	if !c.Unreachable {
		conflict.Text = d.example(c.Prefix)
	}
	for _, s := range c.Prefix {
		conflict.Prefix = d.appendNames(conflict.Prefix, s)
	}
	switch c.Token {
	case lr.NoToken:
	case d.tokens.End():
		conflict.Next = endOfInput
	default:
		conflict.Next = d.tokenName(c.Token)
	}
	for _, a := range c.Actions {
		conflict.Actions = append(conflict.Actions, d.action(a))
	}
	return conflict
}

func (d *conflictDescriber) action(a lr.Action) Action {
	action := Action{Move: string(a.Move)}
	if a.Rule == grammar.NoRule {
		return action
	}
	rule := d.source.Rules[a.Rule]
	action.Rule, action.Place = d.source.FormatWritten(a.Rule), placeOf(rule.Origin.Place)
	// A token is shifted for the rule as a whole, whichever helper holds it.
	if head := d.source.Nonterminals[rule.Head]; head.Hidden && a.Move != lr.Shift {
		switch head.Origin.Cause {
		case grammar.Group:
			action.Part = string(grammar.Group)
		case grammar.Repetition, grammar.Portion:
			action.Part = string(grammar.Repetition)
		}
	}
	return action
}

// appendNames writes a symbol. A hidden helper has no name, so a shortest phrase stands for it.
func (d *conflictDescriber) appendNames(names []string, s grammar.Symbol) []string {
	if !s.IsTerminal() && !d.tokens.Nonterminals[s].Hidden {
		return append(names, writtenName(d.tokens.Nonterminals[s]))
	}
	phrase, ok := d.appendPhrase(nil, s)
	if !ok || len(phrase) > 1 && len(names) > longestExample {
		return append(names, "(…)")
	}
	for _, t := range phrase {
		names = append(names, d.tokenName(t))
	}
	return names
}

// writtenName writes a nonterminal as the rules of a conflict have it.
func writtenName(info grammar.NonterminalInfo) string {
	alone := grammar.Grammar{
		Nonterminals: []grammar.NonterminalInfo{{Name: info.Name, Label: info.Label}}, Rules: []grammar.Rule{{}},
	}
	return strings.TrimSuffix(alone.FormatWritten(0), " -> ε")
}

// tokenName writes a token as the terminal that matches just it, or else by a sample.
func (d *conflictDescriber) tokenName(t grammar.Terminal) string {
	if d.tokens.Name(t.Symbol()) != "" {
		return d.tokens.FormatSymbol(t.Symbol())
	}
	k := d.kind(t)
	if matching := d.lexer.Terminals(k); d.lexer.Sample(k) == "" && len(matching) > 0 {
		return d.source.FormatSymbol(matching[0].Symbol())
	}
	return strconv.Quote(d.lexer.Sample(k))
}

// kind returns the plainest kind that a terminal matches, which is Unknown if no input has it.
func (d *conflictDescriber) kind(t grammar.Terminal) lexer.Kind {
	var kinds []lexer.Kind
	for _, token := range d.tokens.Tokens(t) {
		if int(token) >= d.lexer.NumKinds() {
			return lexer.Unknown
		}
		kinds = append(kinds, lexer.Kind(token))
	}
	return plainest(d.lexer, kinds)
}

// appendPhrase appends a shortest phrase of a symbol, and reports whether it has one that fits in an example.
func (d *conflictDescriber) appendPhrase(word []grammar.Terminal, s grammar.Symbol) ([]grammar.Terminal, bool) {
	if s.IsTerminal() {
		return append(word, s.Terminal()), true
	}
	if d.words == nil {
		d.words = d.tokens.Shortest(nil)
	}
	length := d.words.Length(s.Nonterminal())
	if length == grammar.NoWord || length > grammar.Length(longestExample-len(word)) {
		return nil, false
	}
	return slices.AppendSeq(word, d.words.Word(s.Nonterminal())), true
}

// example returns a text that some symbols derive, or nil.
func (d *conflictDescriber) example(symbols []grammar.Symbol) *string {
	var word []grammar.Terminal
	for _, s := range symbols {
		longer, ok := d.appendPhrase(word, s)
		if !ok {
			return nil
		}
		word = longer
	}
	kinds := make([]lexer.Kind, len(word))
	for i, t := range word {
		kinds[i] = d.kind(t)
	}
	text, ok := d.lexer.Join(kinds)
	if !ok {
		return nil
	}
	return &text
}
