package abnf

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

func (s *scanner) quoted(at syntax.Offset, ignoreCase bool) (*syntax.Expr, error) {
	closer := '"'
	if s.Take("“") {
		closer = '”'
	} else if !s.Take(`"`) {
		return nil, s.Errorf(at, "expected a quoted string after %s", s.Since(at))
	}
	text, closed := s.Quoted(closer)
	if !closed {
		return nil, s.Errorf(at, `this string is never closed; ABNF has no escapes, and writes a quote as DQUOTE or %%x22`)
	}
	return syntax.Literal(at, text, ignoreCase), nil
}

// prose reads what follows "<". It may run over several lines.
func (s *scanner) prose(at syntax.Offset) (*syntax.Expr, error) {
	text, closed := s.Through(">")
	if !closed {
		return nil, s.Unclosed(at, `"<"`)
	}
	if s.angled && text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !isNamePart(r) }) {
		return syntax.Name(at, text), nil
	}
	text = strings.Join(strings.Fields(text), " ")
	return syntax.Fault(at, "the prose value "+syntax.Quote("<"+text+">")+" is only a description: replace it with rules"), nil
}

// percent reads what follows "%".
func (s *scanner) percent(at syntax.Offset) (*syntax.Expr, error) {
	switch unicode.ToLower(s.Next()) {
	case 's':
		return s.quoted(at, false)
	case 'i':
		return s.quoted(at, true)
	case 'b':
		return s.numeric(at, 2)
	case 'd':
		return s.numeric(at, 10)
	case 'x':
		return s.numeric(at, 16)
	}
	return nil, s.Errorf(at, `expected b, d, x, s or i after "%%"`)
}

// numeric reads a value, a range or a sequence of values. A value beyond ASCII
// becomes a class, which is a byte in the bytes mode and else a code point.
func (s *scanner) numeric(at syntax.Offset, base int) (*syntax.Expr, error) {
	prefix := s.Since(at)
	var parts []*syntax.Expr
	var ascii []byte
	for more := true; more; more = s.Take(".") {
		lo, err := s.number(base)
		hi := lo
		if err == nil && len(parts) == 0 && s.Take("-") {
			s.Take(prefix)
			hi, err = s.number(base)
		}
		switch {
		case err != nil:
			return nil, err
		case lo > unicode.MaxRune:
			return syntax.Fault(at, syntax.Quote(s.Since(at))+" is above U+10FFFF, the last code point"), nil
		case lo > hi:
			return nil, s.Errorf(at, "the range %s runs backwards", syntax.Quote(s.Since(at)))
		}
		class := syntax.Class(at, grammar.Ranges{{Lo: lo, Hi: min(hi, unicode.MaxRune)}})
		if lo < hi {
			return class, nil
		}
		if parts = append(parts, class); lo < utf8.RuneSelf {
			ascii = append(ascii, byte(lo))
		}
	}
	if len(ascii) == len(parts) {
		return syntax.Literal(at, string(ascii), false), nil
	}
	return syntax.Sequence(at, parts...), nil
}

// number reads digits. A value too large for a rune becomes the largest one.
func (s *scanner) number(base int) (rune, error) {
	at := s.At
	digits := s.While(syntax.IsHexDigit)
	n, err := strconv.ParseInt(digits, base, 32)
	if err != nil && n == 0 {
		return 0, s.Errorf(at, "expected a number in base %d", base)
	}
	return rune(n), nil
}

// repetition reads n, m*n or m#n, where m and n may be missing.
func (s *scanner) repetition() syntax.Item {
	at := s.At
	s.marked = true
	least, most := syntax.Count(0), syntax.Unbounded
	if digits := s.While(syntax.IsDigit); digits != "" {
		least = syntax.ParseCount(digits)
	}
	isList := s.Sees("#")
	if !s.Take("*", "#") {
		most = least
	} else if digits := s.While(syntax.IsDigit); digits != "" {
		most = syntax.ParseCount(digits)
	}
	if !isList || most != syntax.Unbounded && (most == 0 || least > most || most > syntax.MaxRepetition) {
		return syntax.Item{Kind: syntax.Prefix, Apply: syntax.Repeating(at, least, most)}
	}
	s.warnOnce(at, `"#" is read as a list that an HTTP sender may write: commas with optional blanks, and no empty elements`)
	return syntax.Item{Kind: syntax.Prefix, Apply: func(e *syntax.Expr) *syntax.Expr { return list(at, e, least, most) }}
}

// listBlanks is the optional white space around a list's commas.
var listBlanks = syntax.Repeat(syntax.Nowhere,
	syntax.Class(syntax.Nowhere, grammar.Ranges{{Lo: '\t', Hi: '\t'}, {Lo: ' ', Hi: ' '}}), 0, syntax.Unbounded)

// list spells out the #rule of RFC 9110, section 5.6.1. It writes the element
// twice, so lists directly within lists would double at each level.
func list(at syntax.Offset, element *syntax.Expr, least, most syntax.Count) *syntax.Expr {
	nested := false
	element.Walk(func(e *syntax.Expr) { nested = nested || e == listBlanks })
	if nested {
		return syntax.Fault(at, `a "#" list holds another one: give the inner list a name`)
	}
	if most != syntax.Unbounded {
		most--
	}
	next := syntax.Sequence(at, listBlanks, syntax.Literal(at, ",", false), listBlanks, element)
	some := syntax.Sequence(at, element, syntax.Repeat(at, next, max(least, 1)-1, most))
	if least == 0 {
		return syntax.Repeat(at, some, 0, 1)
	}
	return some
}
