// Package casing says which characters a literal that ignores case matches.
package casing

import (
	"unicode"
	"unicode/utf8"
)

// Cases returns c and then, if case is ignored, its other cases. ASCII and
// other letters are never cases of each other.
func Cases(c rune, ignoreCase bool) []rune {
	cases := []rune{c}
	for other := unicode.SimpleFold(c); ignoreCase && other != c; other = unicode.SimpleFold(other) {
		if (other < utf8.RuneSelf) == (c < utf8.RuneSelf) {
			cases = append(cases, other)
		}
	}
	return cases
}
