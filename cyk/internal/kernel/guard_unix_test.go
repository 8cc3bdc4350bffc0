//go:build unix

package kernel

import (
	"os"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// fenced returns a copy of values, which must hold no pointer to the heap, that
// touches a page whose use is a fault: the one after it, or else the one before.
func fenced[T any](t *testing.T, values []T, after bool) []T {
	var value T
	page, size := os.Getpagesize(), len(values)*int(unsafe.Sizeof(value))
	inner := (size/page + 1) * page
	memory, err := unix.Mmap(-1, 0, inner+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, unix.Munmap(memory)) })
	require.NoError(t, unix.Mprotect(memory[page:page+inner], unix.PROT_READ|unix.PROT_WRITE))
	start := page
	if after {
		start += inner - size
	}
	room := unsafe.Slice((*T)(unsafe.Pointer(&memory[start])), len(values))
	copy(room, values)
	return room
}
