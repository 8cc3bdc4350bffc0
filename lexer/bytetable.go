package lexer

// A byteTable gives the kind of each byte that is a token by itself.
type byteTable [256]Kind

// What a byteTable holds for the other bytes. Both are negative.
const (
	skipped   Kind = -1 // text between tokens
	undecided Kind = -2 // the bytes that follow decide
)

// translate writes the kinds of the bytes of text until one of them is no token
// by itself, or kinds is full. It returns how many it wrote.
func (t *byteTable) translate(text string, kinds []Kind) int {
	size := min(len(text), len(kinds))
	text, kinds = text[:size], kinds[:size]
	n := 0
	for ; n+8 <= size; n += 8 {
		in, out := text[n:n+8], kinds[n:n+8:n+8]
		a, b, c, d := t[in[0]], t[in[1]], t[in[2]], t[in[3]]
		out[0], out[1], out[2], out[3] = a, b, c, d
		e, f, g, h := t[in[4]], t[in[5]], t[in[6]], t[in[7]]
		out[4], out[5], out[6], out[7] = e, f, g, h
		if a|b|c|d|e|f|g|h < 0 {
			break
		}
	}
	for ; n < size && t[text[n]] >= 0; n++ {
		kinds[n] = t[text[n]]
	}
	return n
}

// compact is translate for text with skipped bytes, which cost no branch. It
// returns how many bytes it read and how many kinds it wrote.
func (t *byteTable) compact(text string, kinds []Kind) (read, written int) {
	for ; read < len(text) && uint(written) < uint(len(kinds)); read++ {
		k := t[text[read]]
		if k == undecided {
			break
		}
		kinds[written] = k
		written += int(uint32(^k) >> 31)
	}
	return read, written
}
