package grammar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// Ranges is a set of characters, as ranges that ascend and neither touch nor
// overlap. [NewRanges] makes one.
type Ranges []Range

// NewRanges returns the union of the given ranges.
func NewRanges(ranges ...Range) Ranges {
	sorted := slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var set Ranges
	for _, r := range sorted {
		switch last := len(set) - 1; {
		case r.Lo > r.Hi:
		case last >= 0 && r.Lo <= set[last].Hi+1:
			set[last].Hi = max(set[last].Hi, r.Hi)
		default:
			set = append(set, r)
		}
	}
	return set
}

// Contains reports whether c is in the set.
func (set Ranges) Contains(c rune) bool {
	i, _ := slices.BinarySearchFunc(set, c, func(r Range, c rune) int { return cmp.Compare(r.Hi, c) })
	return i < len(set) && set[i].Lo <= c
}

// Complement returns the code points that are not in the set.
func (set Ranges) Complement() Ranges {
	var rest Ranges
	next := rune(0)
	for _, r := range set {
		if r.Lo > next {
			rest = append(rest, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		rest = append(rest, Range{next, unicode.MaxRune})
	}
	return rest
}

// Minus returns the characters of the set that are not in other.
func (set Ranges) Minus(other Ranges) Ranges {
	return NewRanges(append(set.Complement(), other...)...).Complement()
}

// String writes the set as a class of the cfg notation, such as [0-9a-f] or [^"].
func (set Ranges) String() string {
	var b strings.Builder
	b.WriteByte('[')
	if rest := set.Complement(); len(set) == 0 || len(rest) > 0 && len(rest) < len(set) {
		b.WriteByte('^')
		set = rest
	}
	for _, r := range set {
		writeClassMember(&b, r.Lo)
		if r.Hi > r.Lo+1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			writeClassMember(&b, r.Hi)
		}
	}
	b.WriteByte(']')
	return b.String()
}

func writeClassMember(b *strings.Builder, c rune) {
	switch {
	case strings.ContainsRune(`\[]^-`, c):
		b.WriteByte('\\')
		b.WriteRune(c)
	case c == '\n':
		b.WriteString(`\n`)
	case c == '\r':
		b.WriteString(`\r`)
	case c == '\t':
		b.WriteString(`\t`)
	case unicode.IsPrint(c) && !unicode.IsMark(c) && c != unicode.ReplacementChar:
		b.WriteRune(c)
	case c <= 0xFF:
		fmt.Fprintf(b, `\x%02X`, c)
	case c <= 0xFFFF:
		fmt.Fprintf(b, `\u%04X`, c)
	default:
		fmt.Fprintf(b, `\U%08X`, c)
	}
}
