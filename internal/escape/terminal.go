// Package escape keeps users' text as text in each output format.
package escape

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Terminal returns s as one line that is safe to show. Control characters (tab
// and line feed too), characters that reorder or hide text, and bytes that are
// not UTF-8 are written as Go escapes. Backslashes stay as they are.
func Terminal(s string) string { return visible(s, unsafe) }

// TerminalLines is [Terminal], but keeps line feeds and tabs.
func TerminalLines(s string) string {
	return visible(s, func(c rune) bool { return c != '\n' && c != '\t' && unsafe(c) })
}

// unsafe reports whether c would move the cursor, reorder its line or be
// invisible. The joiners are let through, since scripts and emoji need them.
func unsafe(c rune) bool {
	if c < utf8.RuneSelf {
		return c < ' ' || c == 0x7F
	}
	switch c {
	case 0x00AD, 0x200B, 0x2028, 0x2029, 0x2060, 0xFEFF, 0xFFFE, 0xFFFF:
		return true
	}
	return unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c)
}

// visible spells out the characters that hide reports, and invalid bytes.
func visible(s string, hide func(rune) bool) string {
	if IsPlain(s) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		c, size := utf8.DecodeRuneInString(s)
		switch {
		case c == utf8.RuneError && size == 1:
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case !hide(c):
			b.WriteString(s[:size])
		case c == '\n':
			b.WriteString(`\n`)
		case c == '\r':
			b.WriteString(`\r`)
		case c == '\t':
			b.WriteString(`\t`)
		case c < utf8.RuneSelf:
			fmt.Fprintf(&b, `\x%02x`, c)
		default:
			fmt.Fprintf(&b, `\u%04x`, c)
		}
		s = s[size:]
	}
	return b.String()
}

// IsPlain reports whether s is all printable ASCII.
func IsPlain(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// Width returns the number of terminal cells that s fills. It must have been
// through [Terminal].
func Width(s string) int {
	if IsPlain(s) {
		return len(s)
	}
	return uniseg.StringWidth(s)
}

// Pad puts blanks after s until it fills width cells.
func Pad(s string, width int) string {
	return s + strings.Repeat(" ", max(0, width-Width(s)))
}

// Clip shortens s to at most limit characters, the last of which is then "…".
func Clip(s string, limit int) string {
	count, cut := 0, 0
	for offset := range s {
		if count++; count == limit {
			cut = offset
		} else if count > limit {
			return s[:cut] + "…"
		}
	}
	return s
}
