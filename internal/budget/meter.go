package budget

import (
	"context"
	"math"
	"runtime"
)

// A Meter holds one job to its context, and perhaps to limits on its work and its
// memory. The first error sticks, so inner loops test only a boolean, and the
// caller asks [Meter.Err] at the end. A meter is for one goroutine.
type Meter struct {
	// Context is polled at the first unit of work, and then after each Interval.
	Context  context.Context
	Interval int
	// If OnPoll is not nil, it is called before each poll.
	OnPoll func()
	// If Exceeded is not nil, it ends a job that spends more than MaxWork.
	MaxWork  int64
	Exceeded error
	// If Memory is not nil, Take charges it. What is the subject of the message.
	Memory *Account
	What   string

	err      error
	left     int   // units until the next poll; never above 0 after an error
	nextPoll int64 // the work that will have been spent by then
}

// Tick counts a unit of work, and reports whether the job may go on.
func (m *Meter) Tick() bool {
	m.left--
	return m.left > 0 || m.Poll()
}

// Spend counts n units of work, and reports whether the job may go on.
func (m *Meter) Spend(n int) bool {
	m.left -= n
	return m.left > 0 || m.Poll()
}

// Poll asks the context now, and reports whether the job may go on. It stays a
// call, so that Tick and Spend are small enough to be inlined.
//
//go:noinline
func (m *Meter) Poll() bool {
	spent := m.Spent()
	allowed := int64(math.MaxInt32)
	if m.Exceeded != nil {
		allowed = m.MaxWork - spent
	}
	if allowed < 0 {
		m.Fail(m.Exceeded)
	}
	if m.err == nil && m.OnPoll != nil {
		m.OnPoll()
	}
	if runtime.GOARCH == "wasm" {
		// WebAssembly has one thread and no preemption, so the timer of a deadline fires only if we yield.
		runtime.Gosched()
	}
	m.Fail(m.Context.Err())
	m.left = 0
	if m.err == nil {
		m.left = int(min(int64(m.Interval), allowed))
	}
	m.nextPoll = spent + int64(m.left)
	return m.err == nil
}

// Spent returns the units of work so far.
func (m *Meter) Spent() int64 { return m.nextPoll - int64(m.left) }

// Err returns what ended the job, if anything has.
func (m *Meter) Err() error { return m.err }

// Fail ends the job with err, unless it has ended already or err is nil.
func (m *Meter) Fail(err error) {
	if m.err == nil && err != nil {
		m.err, m.left = err, 0
	}
}

// Take charges n bytes, and reports whether the job may go on.
func (m *Meter) Take(n Bytes) bool {
	if m.err == nil && m.Memory != nil {
		m.Fail(m.Memory.Take(n, m.What))
	}
	return m.err == nil
}

// Give returns n bytes that were taken.
func (m *Meter) Give(n Bytes) {
	if m.Memory != nil {
		m.Memory.Give(n)
	}
}

// Push appends v to *s, and charges the memory. If that fails it appends
// nothing, and returns false.
func Push[T any](m *Meter, s *[]T, v T) bool {
	if len(*s) == cap(*s) && !Reserve(m, s, 1) {
		return false
	}
	*s = append(*s, v)
	return true
}

// Reserve makes room for n more elements in *s, and reports whether it could.
func Reserve[T any](m *Meter, s *[]T, n int) bool {
	have := cap(*s)
	if len(*s)+n <= have {
		return true
	}
	want := max(2*have, len(*s)+n, 2)
	if !m.Take(SizeOf[T](want)) {
		return false
	}
	*s = Enlarged(*s, want)
	m.Give(SizeOf[T](have))
	return true
}

// Extend lengthens *s to at least n with zeros, and reports whether it could.
// The slice must never have been shortened.
func Extend[T any](m *Meter, s *[]T, n int) bool {
	if n > len(*s) && Reserve(m, s, n-len(*s)) {
		*s = (*s)[:n]
	}
	return n <= len(*s)
}
