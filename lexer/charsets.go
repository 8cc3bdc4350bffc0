package lexer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/casing"
)

// Sets of characters that no token can hold, in one mode or another.
var (
	surrogates = grammar.Ranges{{Lo: 0xD800, Hi: 0xDFFF}}
	nonBytes   = grammar.Ranges{{Lo: 0x100, Hi: unicode.MaxRune}}
)

// A setList numbers the character sets that a grammar tells apart.
type setList struct {
	sets  []grammar.Ranges
	chars map[charKey]setID
}

// A setID is an index into a setList.
type setID int32

type charKey struct {
	c          rune
	ignoreCase bool
}

func (s *setList) add(set grammar.Ranges) setID {
	s.sets = append(s.sets, set)
	return setID(len(s.sets) - 1)
}

// addChar adds, once, the set of what one character of a literal matches.
func (s *setList) addChar(c rune, ignoreCase bool) setID {
	key := charKey{c, ignoreCase}
	id, ok := s.chars[key]
	if !ok {
		if s.chars == nil {
			s.chars = map[charKey]setID{}
		}
		id = s.add(setOf(casing.Cases(c, ignoreCase)))
		s.chars[key] = id
	}
	return id
}

// addSpelling adds the set of a class, or of each character of a literal. Nothing
// matches a byte that is not valid UTF-8.
func (s *setList) addSpelling(t grammar.TerminalInfo) []setID {
	if t.Form == grammar.Class {
		return []setID{s.add(t.Ranges.Minus(surrogates))}
	}
	ids := make([]setID, 0, len(t.Text))
	for i, c := range t.Text {
		if isInvalid(t.Text[i:]) {
			ids = append(ids, s.add(nil))
		} else {
			ids = append(ids, s.addChar(c, t.IgnoreCase))
		}
	}
	return ids
}

// isInvalid reports whether text begins with a byte that is not valid UTF-8.
func isInvalid(text string) bool {
	c, size := utf8.DecodeRuneInString(text)
	return c == utf8.RuneError && size == 1
}

func setOf(chars []rune) grammar.Ranges {
	ranges := make([]grammar.Range, len(chars))
	for i, c := range chars {
		ranges[i] = grammar.Range{Lo: c, Hi: c}
	}
	return grammar.NewRanges(ranges...)
}

// fold maps all cases of a character to one of them.
func fold(c rune) rune {
	switch {
	case 'a' <= c && c <= 'z':
		return c - 'a' + 'A'
	case c < utf8.RuneSelf:
		return c
	}
	return slices.Min(casing.Cases(c, true))
}

// plainest lists the characters that a sample is made of where it has a
// choice, best first.
var plainest = []grammar.Range{
	{Lo: 'a', Hi: 'z'}, {Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '!', Hi: '~'}, {Lo: ' ', Hi: ' '}, {Lo: '\n', Hi: '\n'}, {Lo: '\t', Hi: '\t'},
}

// sampleChar returns the plainest character of a set that is not empty, and a
// rank that is lower for plainer ones.
func sampleChar(set grammar.Ranges) (c rune, rank int) {
	for rank, plain := range plainest {
		for _, r := range set {
			if r.Lo > plain.Hi {
				break
			}
			if r.Hi >= plain.Lo {
				return max(r.Lo, plain.Lo), rank
			}
		}
	}
	const patience = 256 // characters tried in each range
	for _, r := range set {
		for c := r.Lo; c <= min(r.Hi, r.Lo+patience); c++ {
			if unicode.IsPrint(c) && !unicode.IsMark(c) {
				return c, len(plainest)
			}
		}
	}
	return set[0].Lo, len(plainest) + 1
}
