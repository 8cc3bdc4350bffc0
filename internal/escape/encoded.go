package escape

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// EncodedJSON takes what encoding/json wrote, and escapes the characters that it
// leaves raw in strings but [JSON] does not, since a terminal obeys or hides them.
func EncodedJSON(text []byte) []byte {
	raw := func(c rune) bool { return c > '~' && unsafe(c) }
	if !bytes.ContainsFunc(text, raw) {
		return text
	}
	safe := make([]byte, 0, len(text))
	for _, c := range string(text) {
		if raw(c) {
			safe = fmt.Appendf(safe, `\u%04x`, c)
		} else {
			safe = utf8.AppendRune(safe, c)
		}
	}
	return safe
}
