package dense

import (
	"time"

	"github.com/cykit/cykit/cyk/internal/binary"
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/internal/budget"
)

func cellCount(strips int) int64 { return int64(strips) * int64(strips+1) / 2 }

func directorySize(strips int) budget.Bytes {
	return sizeOf[strip](strips) + cellCount(strips)*sizeOf[cell](1)
}

// Estimate returns the likely time on one core, and the likely memory, of Check
// on n tokens whose table is well filled, or of Fill if whole.
func Estimate(g *binary.Grammar, n engine.Pos, whole bool) (time.Duration, budget.Bytes) {
	strips := float64(n)/side + 1
	rules, symbols := float64(len(g.Pairs)+len(g.Units)), float64(int(g.NumSymbols)-len(g.Leaves))
	rows := float64(n) * (strips + 1) / 2
	nanoseconds := 1000 + rules*(20*rows+20*strips*strips*strips)
	bytes := symbols * (256*float64(n) + 2048*strips*strips)
	if whole {
		bytes *= 2
	}
	return time.Duration(min(nanoseconds, 1<<62)), budget.Bytes(min(bytes, 1<<62))
}
