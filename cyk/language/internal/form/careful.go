package form

import (
	"context"
	"math/rand/v2"

	"github.com/cykit/cykit/lexer"
)

// Drawing where some tokens cannot stand side by side. A long random word is
// almost sure to have such a place, so drawing it again is no use. Instead the
// stack of tasks is kept as it was before each token, in linked cells. A clash
// goes back a few tokens, and twice as far for every few clashes at one place,
// until it is before the choice that was at fault.

type cell struct {
	task
	below int32 // -1 at the bottom
}

// A mark is the state of the drawing before one token.
type mark struct{ top, cells, clashes int32 }

// BytesPerCarefulToken is about what [Sampler.Careful] takes for each token.
const BytesPerCarefulToken = 256

// Careful returns a random phrase of which every prefix passes fits, or nil if it
// finds none in a number of steps that is linear in the length. The symbol must
// derive the length, which is not 0.
func (s *Sampler) Careful(ctx context.Context, rng *rand.Rand, symbol Symbol, length Len, fits func([]lexer.Kind) bool) ([]lexer.Kind, error) {
	cells := []cell{{task{symbol, length - s.Shortest[symbol]}, -1}}
	word, marks := make([]lexer.Kind, 0, length), make([]mark, length+1)
	marks[0].cells = 1
	for steps := range 32*length + 1<<14 {
		if steps%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		at := len(word)
		cells = cells[:marks[at].cells]
		next := cells[marks[at].top]
		for len(s.Kinds[next.symbol]) == 0 {
			r, left := s.choose(rng, next.task)
			if r.Right != Empty {
				cells = append(cells, cell{task{r.Right, s.spareIn(r, next.task) - left}, next.below})
				next.below = int32(len(cells) - 1)
			}
			next.task = task{r.Left, left}
		}
		kinds := s.Kinds[next.symbol]
		if word = append(word, kinds[rng.IntN(len(kinds))]); !fits(word) {
			marks[at].clashes++
			word = word[:at-min(at, rng.IntN(1<<min(marks[at].clashes/3, 30)))]
			continue
		}
		if next.below < 0 {
			return word, nil
		}
		marks[at].clashes = 0
		marks[at+1].top, marks[at+1].cells = next.below, int32(len(cells))
	}
	return nil, nil
}
