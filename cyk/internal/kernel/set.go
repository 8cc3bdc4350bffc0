package kernel

// A Set is the kernels for one instruction set.
type Set uint8

// The sets of kernels. The assembly tells Go from the others by its being zero.
const (
	Go Set = iota
	AVX2
	NEON
)

func (s Set) String() string { return [...]string{"go", "avx2", "neon"}[s] }

// active is read by the assembly, which jumps to the twins if it is Go.
var active = fastest()

func fastest() Set {
	sets := Available()
	return sets[len(sets)-1]
}

// Active returns the set in use.
func Active() Set { return active }

// Use switches to s, one of [Available], and returns the set that was in use.
// It is for tests: no kernel may be running.
func Use(s Set) (previous Set) {
	previous, active = active, s
	return previous
}
