package ebnf

// The rules after @terminals describe tokens. Each one that the other rules
// name becomes a pattern, with the rules that it names in turn written into it.
// The rest are only parts of tokens, and must not take part in cutting an input.

import (
	"fmt"
	"regexp"
	regexpsyntax "regexp/syntax"
	"slices"
	"strings"
	"unicode"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// maxPatternBytes bounds all patterns together. Writing rules into each other
// can double the size with every rule; Turtle's patterns take about 5,000 bytes.
const maxPatternBytes = 4 << 20

// define gives the file its rules, patterns and ignored text. If the start
// symbol is itself lexical, every rule is read character by character.
func define(file *syntax.File, definitions []*definition, rules map[string][]*syntax.Expr, start string) error {
	first := slices.IndexFunc(definitions, func(d *definition) bool { return d.name != "" && (start == "" || d.name == start) })
	byChars := first < 0 || definitions[first].lexical
	used, syntactic := map[string]bool{}, map[string]bool{}
	for _, d := range definitions {
		if d.name != "" && (byChars || !d.lexical) {
			file.Define(d.name, d.at, d.alternatives...)
			syntactic[d.name] = true
		}
	}
	if byChars {
		return nil
	}
	for _, r := range file.Rules {
		r.Body.Walk(func(e *syntax.Expr) { used[e.Text] = used[e.Text] || e.Op == syntax.OpName })
	}
	w := &patternWriter{rules: rules, open: map[string]bool{}}
	for _, d := range definitions {
		switch {
		case d.name == "":
			pattern, fault := w.pattern(d, d.alternatives)
			if fault != nil {
				return syntax.Errorf(file.Text, fault.At, "%s", fault.Text)
			}
			file.Ignore, file.Tokens = append(file.Ignore, pattern), grammar.Lex
		case d.lexical && syntactic[d.name]:
			return syntax.Errorf(file.Text, d.at, "%s has rules both before and after @terminals", d.name)
		case d.lexical && used[d.name]:
			used[d.name], file.Tokens = false, grammar.Lex
			if pattern, fault := w.pattern(d, rules[d.name]); fault != nil {
				file.Define(d.name, d.at, fault)
			} else {
				terminal := grammar.TerminalInfo{Form: grammar.Pattern, Text: d.name, Regexp: pattern}
				file.Terminals = append(file.Terminals, syntax.Declaration{Name: d.name, Terminal: terminal, At: d.at})
			}
		}
	}
	return nil
}

// A patternWriter writes rules as regular expressions in Go's syntax.
type patternWriter struct {
	rules map[string][]*syntax.Expr
	open  map[string]bool // the rules being written
	depth int
	work  int // bytes written and parts visited, in all patterns
	out   strings.Builder
	fault *syntax.Expr
}

func (w *patternWriter) pattern(d *definition, alternatives []*syntax.Expr) (string, *syntax.Expr) {
	w.out.Reset()
	w.fault, w.open[d.name] = nil, true
	w.choice(alternatives, false)
	delete(w.open, d.name)
	if w.fault != nil {
		return "", w.fault
	}
	if _, err := regexpsyntax.Parse(w.out.String(), regexpsyntax.Perl); err != nil {
		return "", syntax.Fault(d.at, "this token is too large for a regular expression, in which a count is at most 1,000")
	}
	return w.out.String(), nil
}

func (w *patternWriter) put(text string) {
	w.work += len(text)
	w.out.WriteString(text)
}

func (w *patternWriter) choice(alternatives []*syntax.Expr, grouped bool) {
	if grouped {
		w.put("(?:")
		defer w.put(")")
	}
	for i, e := range alternatives {
		if i > 0 {
			w.put("|")
		}
		w.write(e)
	}
}

func (w *patternWriter) write(e *syntax.Expr) {
	if w.work++; w.fault == nil && (w.work > maxPatternBytes || w.depth > syntax.MaxNesting) {
		w.fault = syntax.Fault(e.At, "the rules after @terminals are too large or too deep to be written as regular expressions")
	}
	if w.fault != nil {
		return
	}
	w.depth++
	defer func() { w.depth-- }()
	switch e.Op {
	case syntax.OpSequence:
		for _, part := range e.Parts {
			w.write(part)
		}
	case syntax.OpChoice:
		w.choice(e.Parts, true)
	case syntax.OpRepeat:
		w.choice(e.Parts, e.Parts[0].Op != syntax.OpClass && e.Parts[0].Op != syntax.OpChoice)
		w.put(repetition(e.Min, e.Max))
	case syntax.OpName:
		w.name(e)
	case syntax.OpLiteral:
		for _, c := range e.Text {
			w.put(escaped(c))
		}
	case syntax.OpClass:
		w.class(e.Ranges)
	default:
		w.fault = e
	}
}

func (w *patternWriter) name(e *syntax.Expr) {
	alternatives, defined := w.rules[e.Text]
	switch {
	case !defined:
		w.fault = syntax.Fault(e.At, e.Text+" is used but never defined")
	case w.open[e.Text]:
		w.fault = syntax.Fault(e.At, e.Text+" is part of itself, which a token cannot be: move it before @terminals")
	default:
		w.open[e.Text] = true
		w.choice(alternatives, len(alternatives) > 1)
		delete(w.open, e.Text)
	}
}

func (w *patternWriter) class(set grammar.Ranges) {
	w.put("[")
	if rest := set.Complement(); len(set) == 0 || len(rest) > 0 && len(rest) < len(set) {
		w.put("^")
		set = rest
	}
	for _, r := range set {
		if w.put(escaped(r.Lo)); r.Hi > r.Lo {
			w.put("-" + escaped(r.Hi))
		}
	}
	w.put("]")
}

// escaped writes a character so that it is itself both in a class and outside.
func escaped(c rune) string {
	switch {
	case c <= ' ' || c >= unicode.MaxASCII:
		return fmt.Sprintf(`\x{%X}`, c)
	case c == '-':
		return `\-`
	}
	return regexp.QuoteMeta(string(c))
}

func repetition(least, most syntax.Count) string {
	switch {
	case least == 0 && most == 1:
		return "?"
	case least == 0 && most == syntax.Unbounded:
		return "*"
	case least == 1 && most == syntax.Unbounded:
		return "+"
	case most == syntax.Unbounded:
		return fmt.Sprintf("{%d,}", least)
	}
	return fmt.Sprintf("{%d,%d}", least, most)
}
