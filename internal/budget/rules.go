package budget

// bytesPerRule is what a conversion takes for a rule at its peak, with room for a
// long body.
const bytesPerRule = 550

// Rules returns how many rules a conversion can make in so much memory.
func Rules(memory Bytes) int64 { return max(1, memory/bytesPerRule) }
