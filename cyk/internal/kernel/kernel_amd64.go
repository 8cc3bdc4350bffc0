//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Available lists the sets of kernels that this processor runs, the fastest last.
func Available() []Set {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT {
		return []Set{Go, AVX2}
	}
	return []Set{Go}
}
