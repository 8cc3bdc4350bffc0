package ebnf

// Square brackets are a class to the W3C and an option to ISO and Wirth, but
// many files with ::= have options and many with = have classes. The content
// decides where it can, and otherwise the habit of the file.

import (
	"strings"
	"unicode"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// bracketLookahead is how many bytes of a bracket's content decide what it is.
const bracketLookahead = 200

// seesOption reports whether the "[" that is next opens an option.
func (s *scanner) seesOption() bool {
	rest := s.Rest()[1:]
	content, _, _ := strings.Cut(rest[:min(len(rest), bracketLookahead)], "]")
	inside := syntax.Cursor{Text: strings.TrimLeftFunc(content, syntax.IsSpace)}
	first := inside.Peek()
	name := readName(&inside, false)
	switch {
	case first == '^' || content != "" && strings.Trim(content, "0123456789") == "" || !s.heads[name] && onlyRanges(content):
		return false
	case !s.w3c() || s.options:
		return !strings.ContainsRune(`+-*.,\`, first)
	case (first == '"' || first == '\'') && strings.IndexRune(inside.Text[1:], first) > 0:
		s.options = true
	case len(name) > 1 && name != s.current.name && s.heads[name]:
		s.options = true
		if first != '<' {
			s.bracketWarning = append(s.bracketWarning, s.places.Warning(s.At,
				"square brackets are read as options and not as classes, since %s is the name of a rule", name))
		}
	default:
		s.guessedClass = true
	}
	return s.options
}

// onlyRanges reports whether text begins with a code point such as #x20, or has
// a range such as a-z and no quoted string or word outside its ranges.
func onlyRanges(text string) bool {
	found, letters := false, 0
	for i := 0; i < len(text); i++ {
		switch rest := text[i:]; {
		case i == 0 && strings.HasPrefix(rest, "#x"):
			return true
		case len(rest) > 2 && rest[1] == '-' && rest[0] < rest[2] && category(rest[0]) != 0 && category(rest[0]) == category(rest[2]):
			found = true
			i += 2
		case (rest[0] == '"' || rest[0] == '\'') && strings.IndexByte(rest[1:], rest[0]) > 0:
			return false
		case category(rest[0]) != 0 && (i == 0 || text[i-1] != '\\'):
			letters++
		}
	}
	return found && letters < 2
}

// category returns 'a', 'A' or '0' for an ASCII letter or digit, and else 0.
func category(c byte) byte {
	for _, r := range []string{"az", "AZ", "09"} {
		if r[0] <= c && c <= r[1] {
			return r[0]
		}
	}
	return 0
}

// class reads what follows the "[" of a class.
func (s *scanner) class(at syntax.Offset) (*syntax.Expr, error) {
	s.quotes = true
	if s.Sees("http://") || s.Sees("https://") { // the W3C's way to import a rule
		if _, closed := s.Quoted(']'); closed {
			s.While(unicode.IsLetter)
			return prose(at, s.current.name, s.Since(at)), nil
		}
	}
	negated := s.Take("^")
	var ranges []grammar.Range
	for !s.Take("]") {
		from := s.At
		lo, ok := s.member()
		hi := lo
		if ok && !s.Sees("-]") && s.Take("-") {
			hi, ok = s.member()
		}
		switch {
		case !ok:
			return nil, s.Unclosed(at, "class")
		case hi > unicode.MaxRune:
			return nil, s.Errorf(from, "%s goes above U+10FFFF, the last code point", syntax.Quote(s.Since(from)))
		case lo > hi:
			return nil, s.Errorf(from, `the range %s runs backwards; a "-" that stands for itself goes first or last`, syntax.Quote(s.Since(from)))
		}
		ranges = append(ranges, grammar.Range{Lo: lo, Hi: hi})
	}
	set := grammar.NewRanges(ranges...)
	if negated {
		set = set.Complement()
	}
	return syntax.Class(at, set), nil
}

func (s *scanner) member() (rune, bool) {
	if c, ok := s.codePoint(); ok {
		return c, true
	}
	if s.Done() || syntax.IsLineEnd(s.Peek()) {
		return 0, false
	}
	for i, escape := range []string{`\n`, `\r`, `\t`, `\\`} {
		if s.escapes && s.Take(escape) {
			return rune("\n\r\t\\"[i]), true
		}
		if escape != `\\` && s.Sees(escape) {
			s.warnOnce(s.At, noEscapes)
		}
	}
	return s.Next(), true
}
