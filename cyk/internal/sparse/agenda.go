package sparse

import (
	"slices"

	"github.com/cykit/cykit/internal/budget"
)

// An agenda is the set of frames whose cell in the current column is still to
// be worked out. It is empty between columns.
type agenda struct {
	words  []uint64  // a bit for each frame
	blocks []frameID // the first frame of each word that is not zero, ascending
}

func (a *agenda) bytes() budget.Bytes { return sizeOf(a.words) + sizeOf(a.blocks) }

// schedule adds some frames of the block that starts at base.
func (a *agenda) schedule(base frameID, frames uint64) {
	if a.words[base>>6] == 0 {
		a.addBlock(base)
	}
	a.words[base>>6] |= frames
}

func (a *agenda) addBlock(base frameID) {
	if len(a.blocks) == 0 || a.blocks[len(a.blocks)-1] < base {
		a.blocks = append(a.blocks, base)
		return
	}
	at, _ := slices.BinarySearch(a.blocks, base)
	a.blocks = slices.Insert(a.blocks, at, base)
}
