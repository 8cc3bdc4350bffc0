package forest

import (
	"context"

	"github.com/cykit/cykit/internal/budget"
)

// A job is what one call may use. It keeps the first error, so that inner loops
// need only test a boolean.
type job struct {
	ctx    context.Context
	memory *budget.Account
	what   string // the subject of a limit's message
	err    error
	ticks  uint32
}

// ticksPerLook is how many units of work pass between looks at the context. A
// unit is at most one scan of a nonterminal's rules or of a span's splits.
const ticksPerLook = 64

// tick counts a unit of work, and reports whether to go on.
func (j *job) tick() bool {
	j.ticks++
	return j.ticks%ticksPerLook != 1 && j.err == nil || j.look()
}

// look stays a call, so that tick is small enough to be inlined.
//
//go:noinline
func (j *job) look() bool {
	j.fail(j.ctx.Err())
	return j.err == nil
}

func (j *job) fail(err error) {
	if j.err == nil {
		j.err = err
	}
}

// take charges n bytes, and reports whether to go on.
func (j *job) take(n budget.Bytes) bool {
	if j.err == nil {
		j.err = j.memory.Take(n, j.what)
	}
	return j.err == nil
}

// push appends v to *s, and charges the memory. If that fails it appends
// nothing, and returns false.
func push[T any](j *job, s *[]T, v T) bool {
	if len(*s) == cap(*s) && !reserve(j, s, 1) {
		return false
	}
	*s = append(*s, v)
	return true
}

// reserve makes room for n more elements in *s, and reports whether it could.
func reserve[T any](j *job, s *[]T, n int) bool {
	have := cap(*s)
	if len(*s)+n <= have {
		return true
	}
	want := max(2*have, len(*s)+n, 2)
	if !j.take(budget.SizeOf[T](want)) {
		return false
	}
	*s = append(make([]T, 0, want), *s...)
	j.memory.Give(budget.SizeOf[T](have))
	return true
}

// extend lengthens *s to at least n with zeros, and reports whether it could. It
// must never have been shortened.
func extend[T any](j *job, s *[]T, n int) bool {
	if n > len(*s) && reserve(j, s, n-len(*s)) {
		*s = (*s)[:n]
	}
	return n <= len(*s)
}

// pop removes and returns the last element of *s.
func pop[T any](s *[]T) T {
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}
