package cyk

import (
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/lexer"
)

// goesOnAlike guesses whether the input goes on as it does just before a place:
// whether nearly all later pairs of neighbouring tokens occur there too. If not, a
// table that is dense there may well turn sparse again.
func (c *call) goesOnAlike(place engine.Pos) bool {
	const (
		recent    = 1024 // tokens before the place
		tolerance = 8    // one later pair in so many may be new
	)
	var seen [1 << 12]bool // by a hash of the pair
	var at, unseen engine.Pos
	var last lexer.Kind
	scanner, room := c.lexer.Scan(c.input), make([]lexer.Kind, chunkTokens)
	for n := len(room); n == len(room) && c.ctx.Err() == nil; {
		n = scanner.Read(room)
		for _, kind := range room[:n] {
			pair := &seen[(uint32(last)*67+uint32(kind))%uint32(len(seen))]
			if at < place {
				*pair = *pair || at >= place-recent
			} else if !*pair {
				unseen++
			}
			at, last = at+1, kind
		}
	}
	return unseen <= (at-place)/tolerance
}
