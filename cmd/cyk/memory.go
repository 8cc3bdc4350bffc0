package main

import (
	"os"
	"runtime/debug"

	"github.com/cykit/cykit/grammar"
)

const (
	defaultMaxRules = 5_000_000
	// bytesPerRule is what a conversion takes for a rule at its peak, with room
	// for a long body.
	bytesPerRule = 400
	// arenaSize is the step in which the Go runtime maps memory.
	arenaSize = 64 << 20
	// uncounted is room for the grammar, the buffers and the runtime.
	uncounted = 128 << 20
)

// fitMemory lowers the limits to what the system allows, so that a job too large
// for it is refused and does not crash. It also has garbage collected before the
// limit is passed.
func (c *call) fitMemory() {
	// Addresses that were freed stay mapped, and may not fit the next request,
	// so only half of them can be counted on.
	allowed := max((addressSpaceLeft()-arenaSize)/2, 8<<20)
	if allowed < c.maxMemory {
		c.maxMemory = allowed
		c.raisedBy[grammar.MemoryLimit] = "a higher ulimit -v"
	}
	if allowed/bytesPerRule < int64(c.maxRules) {
		c.maxRules = int(allowed / bytesPerRule)
		c.raisedBy[grammar.RuleLimit] = "a higher ulimit -v"
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(min(c.maxMemory+uncounted, allowed+allowed/4))
	}
}
