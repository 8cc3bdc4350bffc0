package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Cursor is a hand-written lexer's position in a grammar's text.
type Cursor struct {
	Text string
	At   Offset
}

// Rest returns the text that is still to be read.
func (c *Cursor) Rest() string { return c.Text[c.At:] }

// Done reports whether all the text has been read.
func (c *Cursor) Done() bool { return int(c.At) >= len(c.Text) }

// Since returns the text read since an offset.
func (c *Cursor) Since(from Offset) string { return c.Text[from:c.At] }

// Peek returns the next character, or [utf8.RuneError] at the end.
func (c *Cursor) Peek() rune {
	r, _ := utf8.DecodeRuneInString(c.Rest())
	return r
}

// Next reads one character.
func (c *Cursor) Next() rune {
	r, size := utf8.DecodeRuneInString(c.Rest())
	c.At += Offset(size)
	return r
}

// Sees reports whether the rest begins with prefix.
func (c *Cursor) Sees(prefix string) bool { return strings.HasPrefix(c.Rest(), prefix) }

// Take reads the first of the prefixes that the rest begins with, if any.
func (c *Cursor) Take(prefixes ...string) bool {
	for _, prefix := range prefixes {
		if c.Sees(prefix) {
			c.At += Offset(len(prefix))
			return true
		}
	}
	return false
}

// While reads the longest run of characters that pass a test.
func (c *Cursor) While(test func(rune) bool) string {
	from := c.At
	for !c.Done() && test(c.Peek()) {
		c.Next()
	}
	return c.Since(from)
}

// Line reads up to the end of the line, and leaves the line end.
func (c *Cursor) Line() string {
	return c.While(func(r rune) bool { return !IsLineEnd(r) })
}

// Through reads past the next closer and returns what came before it. If there
// is no closer it reads nothing.
func (c *Cursor) Through(closer string) (string, bool) {
	before, _, found := strings.Cut(c.Rest(), closer)
	if found {
		c.At += Offset(len(before) + len(closer))
	}
	return before, found
}

// Quoted is [Cursor.Through] for a closer on the same line.
func (c *Cursor) Quoted(closer rune) (string, bool) {
	from := c.At
	inside := c.While(func(r rune) bool { return r != closer && !IsLineEnd(r) })
	if c.Done() || c.Next() != closer {
		c.At = from
		return "", false
	}
	return inside, true
}

// Bounds reads {m}, {m,} or {m,n}. It reads nothing if the rest is none of them.
func (c *Cursor) Bounds() (least, most Count, ok bool) {
	ahead := *c
	number := func() string {
		ahead.While(unicode.IsSpace)
		defer ahead.While(unicode.IsSpace)
		return ahead.While(IsDigit)
	}
	if !ahead.Take("{") {
		return 0, 0, false
	}
	low := number()
	high := low
	if ahead.Take(",") {
		high = number()
	}
	if low == "" || !ahead.Take("}") {
		return 0, 0, false
	}
	if *c = ahead; high == "" {
		return ParseCount(low), Unbounded, true
	}
	return ParseCount(low), ParseCount(high), true
}

// Errorf returns a [*grammar.Error] at an offset of the text.
func (c *Cursor) Errorf(at Offset, format string, args ...any) error {
	return Errorf(c.Text, at, format, args...)
}

// Unclosed reports a quote, class or comment that opens at an offset and has no end.
func (c *Cursor) Unclosed(at Offset, what string) error {
	return c.Errorf(at, "this %s is never closed", what)
}

// Unexpected reports that the character at an offset has no meaning in a notation.
func (c *Cursor) Unexpected(at Offset, notation string) error {
	r, _ := utf8.DecodeRuneInString(c.Text[at:])
	switch {
	case strings.ContainsRune("“”„‘’", r):
		return c.Errorf(at, "%c is a curly quote, and %s needs straight ones", r, notation)
	case r >= utf8.RuneSelf:
		return c.Errorf(at, "%s (%U) has no meaning here in %s", Quote(string(r)), r, notation)
	}
	return c.Errorf(at, "%s has no meaning here in %s", Quote(string(r)), notation)
}

// IsLineEnd reports whether r is a line feed or a carriage return.
func IsLineEnd(r rune) bool { return r == '\n' || r == '\r' }

// IsBlank reports whether r is space within a line. That includes the no-break
// and zero-width spaces that come with text copied from a web page.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) && !IsLineEnd(r) || r == '\u200B' || r == '\uFEFF'
}

// IsSpace reports whether r is a blank or a line end.
func IsSpace(r rune) bool { return IsBlank(r) || IsLineEnd(r) }

// IsDigit reports whether r is an ASCII digit.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsHexDigit reports whether r is a hexadecimal digit.
func IsHexDigit(r rune) bool { return IsDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'f' }

// IsNamePart reports whether r is a letter, an accent, a digit or an underscore.
func IsNamePart(r rune) bool {
	return unicode.IsLetter(r) || IsDigit(r) || r == '_' || r >= utf8.RuneSelf && unicode.IsMark(r)
}
