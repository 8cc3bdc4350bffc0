package suite

import (
	"bytes"
	"math/rand/v2"
	"slices"
)

func pick(rng *rand.Rand, from string) byte { return from[rng.IntN(len(from))] }

func letters(alphabet string) func(*rand.Rand, int) []byte {
	return func(rng *rand.Rand, length int) []byte {
		text := make([]byte, length)
		for i := range text {
			text[i] = pick(rng, alphabet)
		}
		return text
	}
}

func expression(rng *rand.Rand, length int) []byte { return nestedExpression(rng, length, 20) }

func flatExpression(rng *rand.Rand, length int) []byte { return nestedExpression(rng, length, 0) }

func nestedExpression(rng *rand.Rand, length, maxDepth int) []byte {
	length |= 1
	text := make([]byte, 0, length)
	for depth := 0; ; text = append(text, pick(rng, "+*")) {
		for ; depth < maxDepth && length-len(text)-depth >= 3 && rng.IntN(4) == 0; depth++ {
			text = append(text, '(')
		}
		text = append(text, 'a')
		for ; depth > 0 && (length-len(text) == depth || rng.IntN(4) == 0); depth-- {
			text = append(text, ')')
		}
		if len(text) == length {
			return text
		}
	}
}

// joined returns two inputs with # between them. The first has a share of the length.
func joined(first, second func(*rand.Rand, int) []byte, share float64) func(*rand.Rand, int) []byte {
	return func(rng *rand.Rand, length int) []byte {
		cut := max(1, int(share*float64(length)))
		return slices.Concat(first(rng, cut), []byte{'#'}, second(rng, max(1, length-cut-1)))
	}
}

// array returns a JSON array of small objects. Scalars fill up its end.
func array(rng *rand.Rand, length int) []byte {
	if length < 5 {
		return []byte([]string{"n", "[]", "[n]", "[{}]"}[length-1])
	}
	text := append(make([]byte, 0, length), "[n"...)
	const longestObject = 42
	for length-len(text) > longestObject+4 {
		text = append(text, ",{"...)
		for range 1 + rng.IntN(4) {
			if rng.IntN(8) == 0 {
				text = append(text, "s:[n,n,s],"...)
			} else {
				text = append(text, 's', ':', pick(rng, "ssnntfz"), ',')
			}
		}
		text[len(text)-1] = '}'
	}
	if (length-len(text))%2 == 0 {
		text = append(text, ",{}"...)
	}
	for length-len(text) > 1 {
		text = append(text, ",n"...)
	}
	return append(text, ']')
}

// pairs returns half of the length of each of two tokens, in random order.
func pairs(rng *rand.Rand, length int, two, extra string) []byte {
	text := append(bytes.Repeat([]byte(two), (length+1)/2), extra...)
	rng.Shuffle(len(text), func(i, j int) { text[i], text[j] = text[j], text[i] })
	return text
}

func shuffled(rng *rand.Rand, length int) []byte { return pairs(rng, length, "ab", "") }

// balanced draws uniformly from the balanced words. By the cycle lemma, a word
// with one closing bracket too many has one rotation that is balanced up to its
// last bracket: the one that begins after the first lowest point.
func balanced(rng *rand.Rand, length int) []byte {
	text := pairs(rng, length, "()", ")")
	depth, lowest, cut := 0, 0, 0
	for i, c := range text {
		if c == '(' {
			depth++
		} else if depth--; depth < lowest {
			lowest, cut = depth, i
		}
	}
	return slices.Concat(text[cut+1:], text[:cut])
}

func palindrome(rng *rand.Rand, length int) []byte {
	text := letters("ab")(rng, length)
	for i := range length / 2 {
		text[length-1-i] = text[i]
	}
	return text
}

// flatMiddle returns a palindrome whose middle half is one letter.
func flatMiddle(rng *rand.Rand, length int) []byte {
	text := palindrome(rng, length)
	for i := length / 4; i < length-length/4; i++ {
		text[i] = 'a'
	}
	return text
}

// oddAs returns random letters with an odd number of a, as every word of the
// mixed grammar has.
func oddAs(rng *rand.Rand, length int) []byte {
	text := letters("ab")(rng, length)
	if bytes.Count(text, []byte{'a'})%2 == 0 {
		text[0] = otherLetter(text[0])
	}
	return text
}
