package ebnf

// The context-free languages are not closed under difference. A - B is read
// where both sides are plain lists of characters and strings, also through
// names, and becomes the list that remains. Any other difference is a fault.
//
// Cost: each name's list is made once; maxListed bounds the copying of lists.

import (
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// maxListed bounds the ranges and strings that all differences together handle.
const maxListed = 5_000_000

// A listing is a language that is given by listing it, or the reason why not.
type listing struct {
	chars   grammar.Ranges
	strings []string // those that are not one character, sorted
	fault   *syntax.Expr
}

// The faults that get the place of the difference that meets them.
var (
	unlisted  = &syntax.Expr{Text: `a difference "A - B" is read only between sets of characters or lists of strings, since others need not be context-free`}
	oversized = &syntax.Expr{Text: "the sides of this difference are too large or too deep to compare"}
)

type lister struct {
	rules map[string][]*syntax.Expr
	named map[string]listing
	depth int
	work  int
}

func resolveDifferences(file *syntax.File, rules map[string][]*syntax.Expr) {
	l := &lister{rules: rules, named: map[string]listing{}}
	for _, r := range file.Rules {
		r.Body.Walk(func(e *syntax.Expr) {
			if e.Op == syntax.OpExcept {
				*e = *l.replacement(e)
			}
		})
	}
}

func (l *lister) replacement(e *syntax.Expr) *syntax.Expr {
	part, excluded := e.Parts[0], e.Parts[1]
	if part.Op == syntax.OpRepeat && part.Min == 0 && part.Max == syntax.Unbounded && isEmpty(excluded) {
		return syntax.Repeat(part.At, part.Parts[0], 1, syntax.Unbounded) // ISO's {x}-
	}
	rest := l.list(e)
	switch {
	case rest.fault == unlisted || rest.fault == oversized:
		return syntax.Fault(e.At, rest.fault.Text)
	case rest.fault != nil:
		return rest.fault
	}
	var alternatives []*syntax.Expr
	if len(rest.chars) > 0 || len(rest.strings) == 0 {
		alternatives = append(alternatives, syntax.Class(part.At, rest.chars))
	}
	for _, text := range rest.strings {
		alternatives = append(alternatives, syntax.Literal(part.At, text, false))
	}
	return syntax.Choice(part.At, alternatives...)
}

func isEmpty(e *syntax.Expr) bool { return e.Op == syntax.OpSequence && len(e.Parts) == 0 }

func (l *lister) list(e *syntax.Expr) listing {
	if l.depth > syntax.MaxNesting || l.work > maxListed {
		return listing{fault: oversized}
	}
	l.depth++
	defer func() { l.depth-- }()
	switch c := singleChar(e); {
	case c >= 0:
		return listing{chars: grammar.Ranges{{Lo: c, Hi: c}}}
	case e.Op == syntax.OpLiteral || isEmpty(e):
		return listing{strings: []string{e.Text}}
	case e.Op == syntax.OpClass:
		return listing{chars: e.Ranges}
	case e.Op == syntax.OpChoice:
		return l.union(e.Parts)
	case e.Op == syntax.OpName:
		return l.name(e)
	case e.Op == syntax.OpExcept:
		return l.minus(l.list(e.Parts[0]), l.list(e.Parts[1]))
	case e.Op == syntax.OpFault:
		return listing{fault: e}
	}
	return listing{fault: unlisted}
}

func (l *lister) name(e *syntax.Expr) listing {
	alternatives, defined := l.rules[e.Text]
	if !defined {
		return listing{fault: e}
	}
	if _, known := l.named[e.Text]; !known {
		l.named[e.Text] = listing{fault: unlisted} // what a recursive rule finds
		l.named[e.Text] = l.union(alternatives)
	}
	return l.named[e.Text]
}

func (l *lister) union(parts []*syntax.Expr) listing {
	var all listing
	for _, part := range parts {
		one := l.list(part)
		if one.fault != nil {
			return one
		}
		l.work += len(one.chars) + len(one.strings)
		all.chars, all.strings = append(all.chars, one.chars...), append(all.strings, one.strings...)
	}
	slices.Sort(all.strings)
	return listing{chars: grammar.NewRanges(all.chars...), strings: slices.Compact(all.strings)}
}

func (l *lister) minus(a, b listing) listing {
	if a.fault != nil {
		return a
	}
	if b.fault != nil {
		return b
	}
	l.work += len(a.chars) + len(a.strings) + len(b.chars)
	return listing{chars: a.chars.Minus(b.chars), strings: slices.DeleteFunc(slices.Clone(a.strings), func(text string) bool {
		_, excluded := slices.BinarySearch(b.strings, text)
		return excluded
	})}
}
