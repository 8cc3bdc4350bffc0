package yacc

// The code in a grammar may be C, C++, Java, D, Go or another language with
// braces. To find its end it is enough to know their comments and strings.

import (
	"strings"

	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// skipBraces reads the rest of an action, whose "{" is at an offset.
func (s *scanner) skipBraces(at syntax.Offset) error {
	for depth := 1; depth > 0; {
		switch {
		case s.Done():
			return s.Unclosed(at, `"{"`)
		case s.Take("{"):
			if depth++; depth > syntax.MaxNesting {
				return syntax.NestingError(s.Text, s.At-1)
			}
		case s.Take("}"):
			depth--
		default:
			s.skipCode()
		}
	}
	return nil
}

// skipPrologue reads the rest of "%{ ... %}".
func (s *scanner) skipPrologue(at syntax.Offset) error {
	for !s.Take("%}") {
		if s.Done() {
			return s.Unclosed(at, `"%{"`)
		}
		s.skipCode()
	}
	return nil
}

// skipCode reads one comment, string, word or other character.
func (s *scanner) skipCode() {
	switch r := s.Peek(); {
	case s.Take("/*"):
		s.skipPast("*/")
	case s.Take("//"):
		s.Line()
	case s.Take("`"):
		s.Through("`")
	case r == '"' || r == '\'':
		s.skipQuoted()
	case syntax.IsDigit(r): // C++ writes 1'000
		s.While(func(r rune) bool { return syntax.IsNamePart(r) || r == '\'' })
	case syntax.IsNamePart(r):
		if word := s.While(syntax.IsNamePart); strings.HasSuffix(word, "R") && len(word) <= len("u8R") {
			s.skipRawString()
		}
	default:
		s.Next()
	}
}

// skipPast reads through closer, or else to the end.
func (s *scanner) skipPast(closer string) {
	if _, closed := s.Through(closer); !closed {
		s.At = syntax.Offset(len(s.Text))
	}
}

// longestChar is how far a single quote looks for its partner. One without a
// partner is a lifetime of Rust, or prose in code that is switched off.
const longestChar = 200

// skipQuoted reads a string, which ends with its line at the latest.
func (s *scanner) skipQuoted() {
	quote := s.Next()
	ahead := s.Cursor
	for !ahead.Done() && !syntax.IsLineEnd(ahead.Peek()) && (quote == '"' || ahead.At-s.At < longestChar) {
		c := ahead.Next()
		if c == quote {
			s.Cursor = ahead
			return
		}
		if c == '\\' && !ahead.Take("\r\n") {
			ahead.Next()
		}
	}
	if quote == '"' {
		s.Cursor = ahead
	}
}

// skipRawString reads the rest of C++'s R"mark(...)mark", if that is next.
func (s *scanner) skipRawString() {
	ahead := s.Cursor
	if !ahead.Take(`"`) {
		return
	}
	if mark := ahead.While(syntax.IsNamePart); ahead.Take("(") {
		s.Cursor = ahead
		s.skipPast(")" + mark + `"`)
	}
}

// skipTag reads the rest of a type such as <std::vector<int>>.
func (s *scanner) skipTag(at syntax.Offset) error {
	for depth := 1; depth > 0; {
		switch {
		case s.Done():
			return s.Unclosed(at, `"<"`)
		case s.Take("->"):
		case s.Take("<"):
			depth++
		case s.Take(">"):
			depth--
		default:
			s.Next()
		}
	}
	return nil
}
