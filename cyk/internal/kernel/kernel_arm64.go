//go:build !purego

package kernel

// Available lists the sets of kernels that this processor runs, the fastest
// last. Go requires NEON of every arm64 processor.
func Available() []Set { return []Set{Go, NEON} }
