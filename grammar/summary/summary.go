// Package summary reports on a grammar as "cyk info" does: how it was read, its
// properties, and its problems.
//
// It speaks of the user's symbols. Hidden helpers are left out, and a nonterminal
// is taken together with the helpers that are shown under its name.
package summary

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/lexer"
)

// longestWord is the most tokens of a shortest word that are written out.
const longestWord = 10_000

// A Summary is the facts about one grammar. Its fields are those of the JSON, and
// are for reading. Only one that [New] returned can be written.
type Summary struct {
	Notation     notation.Notation `json:"notation"`
	Tokens       grammar.TokenMode `json:"tokens"`
	Start        string            `json:"start"`
	Nonterminals []string          `json:"nonterminals"`
	Terminals    []string          `json:"terminals"`
	Ignore       []string          `json:"ignore"`
	Rules        int               `json:"rules"`        // as written
	BodySymbols  int               `json:"body_symbols"` // in those rules
	Helpers      int               `json:"helpers"`      // for groups, repetitions and precedence
	HelperRules  int               `json:"helper_rules"`
	Weighted     bool              `json:"weighted"`

	CNF          bool       `json:"cnf"`
	CNFViolation *Violation `json:"cnf_violation"`
	GNF          bool       `json:"gnf"`
	GNFViolation *Violation `json:"gnf_violation"`

	Classes Classes `json:"classes"`
	// Conflicts has the first of LL(1), and the first of the widest LR class that has any.
	Conflicts []Conflict `json:"conflicts"`

	Language      Extent     `json:"language"`
	ShortestWord  *Word      `json:"shortest_word"`
	Nullable      []string   `json:"nullable"`
	LeftRecursive []string   `json:"left_recursive"`
	Undefined     []string   `json:"undefined"`
	Unreachable   []string   `json:"unreachable"`
	NonGenerating []string   `json:"non_generating"`
	Cycles        [][]string `json:"cycles"`
	Warnings      []Warning  `json:"warnings"`

	read    *notation.Result
	grammar *grammar.Grammar
	symbols []symbol
}

// An Extent says how many words a language has.
type Extent string

// The extents.
const (
	Empty    Extent = "empty"
	Finite   Extent = "finite"
	Infinite Extent = "infinite"
)

// A Place is a [grammar.Place] that JSON leaves out where it is unknown.
type Place struct {
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
}

func placeOf(p grammar.Place) Place { return Place{p.Line, p.Column} }

// A Violation is the first rule that is not in a normal form.
type Violation struct {
	Rule string `json:"rule"`
	Place
}

// A Word is a shortest word. One of more than 10,000 tokens has only its length.
type Word struct {
	Length grammar.Length `json:"length"`
	// AtLeast is set if the word is too long even to be measured.
	AtLeast   bool     `json:"at_least,omitempty"`
	Terminals []string `json:"word"`
	Text      *string  `json:"text"` // nil if no text was found that is cut into the word
}

// A symbol is a nonterminal as the user knows it.
type symbol struct {
	name    string
	members []grammar.Nonterminal
	place   grammar.Place // of its first rule, or else of its first mention
	defined bool
}

// has reports whether any member has a property.
func (s symbol) has(property []bool) bool {
	return slices.ContainsFunc(s.members, func(n grammar.Nonterminal) bool { return property[n] })
}

// New sums up a grammar that was read. For one that was built, set only the
// Grammar of read. The error is the context's, or that of [lexer.NewContext].
func New(ctx context.Context, read *notation.Result) (*Summary, error) {
	return summarise(ctx, read, true)
}

// NewWithoutClasses is [New], but leaves the parser classes unknown. They take most of the
// time, so an editor can call this at each keystroke.
func NewWithoutClasses(ctx context.Context, read *notation.Result) (*Summary, error) {
	return summarise(ctx, read, false)
}

func summarise(ctx context.Context, read *notation.Result, withClasses bool) (*Summary, error) {
	if read == nil {
		read = &notation.Result{}
	}
	g := read.Grammar
	lex, err := lexer.NewContext(ctx, g)
	if err != nil {
		return nil, err
	}
	s := &Summary{
		Notation: read.Notation, Tokens: g.Mode(), Start: g.Nonterminals[g.Start].Shown(), Weighted: g.Weighted,
		Terminals: make([]string, len(g.Terminals)), Ignore: append([]string{}, g.Ignore...),
		CNFViolation: violation(g, cnf.Check), GNFViolation: violation(g, gnf.Check),
		Conflicts: []Conflict{}, read: read, grammar: g, symbols: symbolsOf(g),
	}
	s.CNF, s.GNF = s.CNFViolation == nil, s.GNFViolation == nil
	s.count()
	nullable, leftRecursive := g.Nullable(), g.LeftRecursive()
	s.Nonterminals = s.names(func(symbol) bool { return true })
	s.Nullable = s.names(func(sym symbol) bool { return sym.has(nullable) })
	s.LeftRecursive = s.names(func(sym symbol) bool { return sym.has(leftRecursive) })
	s.describeLanguage(lex)
	s.findProblems(lex)
	if withClasses {
		s.classify(ctx, lex)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

func symbolsOf(g *grammar.Grammar) []symbol {
	var symbols []symbol
	index, byHead := map[string]int{}, g.RulesByHead()
	for n, info := range g.Nonterminals {
		if info.Hidden {
			continue
		}
		if _, ok := index[info.Shown()]; !ok {
			index[info.Shown()] = len(symbols)
			symbols = append(symbols, symbol{name: info.Shown(), place: info.Origin.Place})
		}
		sym := &symbols[index[info.Shown()]]
		sym.members = append(sym.members, grammar.Nonterminal(n))
		if !sym.defined && len(byHead[n]) > 0 {
			sym.defined, sym.place = true, g.Rules[byHead[n][0]].Origin.Place
		}
	}
	return symbols
}

func (s *Summary) names(keep func(symbol) bool) []string {
	names := []string{}
	for _, sym := range s.symbols {
		if keep(sym) {
			names = append(names, sym.name)
		}
	}
	return names
}

func (s *Summary) count() {
	g := s.grammar
	for t, info := range g.Terminals {
		s.Terminals[t] = info.Name()
	}
	for _, rule := range g.Rules {
		head := g.Nonterminals[rule.Head]
		if !head.Hidden && head.Label == "" && rule.Origin.Cause == grammar.Written {
			s.Rules, s.BodySymbols = s.Rules+1, s.BodySymbols+len(rule.Body)
		}
	}
	s.Helpers, s.HelperRules = len(g.Nonterminals)-len(s.symbols), len(g.Rules)-s.Rules
}

func violation(g *grammar.Grammar, check func(*grammar.Grammar) (grammar.RuleID, bool)) *Violation {
	r, ok := check(g)
	if ok {
		return nil
	}
	return &Violation{g.FormatRule(r), placeOf(g.Rules[r].Origin.Place)}
}

// possible reports whether any input has the terminal t.
func possible(lex *lexer.Lexer, t grammar.Terminal) bool {
	return !slices.ContainsFunc(lex.Spelling(t), func(kinds []lexer.Kind) bool { return len(kinds) == 0 })
}

// describeLanguage leaves out the rules that no input can use, as a parser does.
func (s *Summary) describeLanguage(lex *lexer.Lexer) {
	g := s.grammar.Clone()
	usable := make([]bool, len(g.Terminals))
	for t := range usable {
		usable[t] = possible(lex, grammar.Terminal(t))
	}
	unusable := func(s grammar.Symbol) bool { return s.IsTerminal() && !usable[s.Terminal()] }
	g.Rules = slices.DeleteFunc(g.Rules, func(r grammar.Rule) bool { return slices.ContainsFunc(r.Body, unusable) })
	words := g.Shortest(func(t grammar.Terminal) grammar.Length { return grammar.Length(len(lex.Spelling(t))) })
	length := words.Length(g.Start)
	switch {
	case length == grammar.NoWord:
		s.Language = Empty
		return
	case g.Finite():
		s.Language = Finite
	default:
		s.Language = Infinite
	}
	s.ShortestWord = &Word{Length: length, AtLeast: length == grammar.HugeLength}
	if length > longestWord {
		return
	}
	var kinds []lexer.Kind
	s.ShortestWord.Terminals = []string{}
	for t := range words.Word(g.Start) {
		s.ShortestWord.Terminals = append(s.ShortestWord.Terminals, s.Terminals[t])
		for _, choices := range lex.Spelling(t) {
			kinds = append(kinds, plainest(lex, choices))
		}
	}
	if text, ok := lex.Join(kinds); ok {
		s.ShortestWord.Text = &text
	}
}

// plainest returns the kind with the least odd sample.
func plainest(lex *lexer.Lexer, kinds []lexer.Kind) lexer.Kind {
	return slices.MinFunc(kinds, func(a, b lexer.Kind) int { return oddness(lex.Sample(a)) - oddness(lex.Sample(b)) })
}

// oddness is lowest for lower-case letters, and highest for what cannot be seen.
func oddness(sample string) int {
	c, _ := utf8.DecodeRuneInString(sample)
	tests := []func(rune) bool{unicode.IsLower, unicode.IsDigit, unicode.IsLetter, unicode.IsPrint}
	if i := slices.IndexFunc(tests, func(test func(rune) bool) bool { return test(c) }); i >= 0 {
		return i
	}
	return len(tests)
}

// write gives a buffer over w to one of the writers.
func (s *Summary) write(w io.Writer, writer func(*bufio.Writer) error) error {
	if w == nil || s == nil || s.grammar == nil {
		return errors.New("writing needs a writer, and a summary that New returned")
	}
	out := bufio.NewWriter(w)
	err := writer(out)
	return cmp.Or(out.Flush(), err)
}

// put leaves an error for a later write to report.
func put(out *bufio.Writer, text string) { _, _ = out.WriteString(text) }
