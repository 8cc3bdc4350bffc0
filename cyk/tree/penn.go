package tree

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/internal/escape"
)

func (o *output) penn(root Node) *output {
	var open int32
	for v := range root.visits() {
		if o.repeat(")", open-v.depth); o.failed() {
			break
		}
		if open = v.depth; open > 0 {
			o.add(" ")
		}
		if v.IsLeaf() {
			// Some readers take a backslash to protect the bracket after it.
			if o.pennWord(v.Text()); v.last && open > 0 && strings.HasSuffix(v.Text(), `\`) {
				o.add(" ")
			}
			continue
		}
		if o.add("(").pennWord(v.Name()); v.isEmpty() {
			o.add(" ")
		}
		open++
	}
	return o.repeat(")", open)
}

// pennNames stand for the characters that would end a word. The format has no
// quoting.
var pennNames = [utf8.RuneSelf]string{'(': "-LRB-", ')': "-RRB-", ' ': "-SP-", '\t': "-TAB-", '\n': "-NL-", '\r': "-CR-"}

func (o *output) pennWord(s string) {
	for len(s) > 0 {
		if b := s[0]; b > ')' && b <= '~' {
			o.buf, s = append(o.buf, b), s[1:]
			continue
		}
		c, size := utf8.DecodeRuneInString(s)
		switch text := s[:size]; {
		case c < utf8.RuneSelf && pennNames[c] != "":
			o.add(pennNames[c])
		case c == utf8.RuneError && size == 1:
			o.buf = fmt.Appendf(o.buf, "-x%02X-", s[0])
		case unicode.IsSpace(c) || escape.Terminal(text) != text:
			o.buf = fmt.Appendf(o.buf, "-%U-", c)
		default:
			o.add(text)
		}
		s = s[size:]
	}
}
