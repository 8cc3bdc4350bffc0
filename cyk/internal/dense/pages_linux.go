package dense

import "golang.org/x/sys/unix"

// preferHugePages asks for memory that has not been touched yet to come in huge
// pages, which saves most page faults and misses in the address cache.
func preferHugePages(memory []byte) {
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice: a refusal changes no answer
}
