package binary

// An Index holds a list of values for each symbol, all in one array.
type Index[T any] struct {
	starts []int32
	values []T
}

// NewIndex builds an index over n symbols. It calls list twice, which must add
// the same values each time. A symbol's values keep their order.
func NewIndex[T any](n Symbol, list func(add func(Symbol, T))) Index[T] {
	starts := make([]int32, n+2)
	list(func(s Symbol, _ T) { starts[s+2]++ })
	for s := range n {
		starts[s+2] += starts[s+1]
	}
	values := make([]T, starts[n+1])
	list(func(s Symbol, value T) {
		values[starts[s+1]] = value
		starts[s+1]++
	})
	return Index[T]{starts, values}
}

// At returns the values of s.
func (x *Index[T]) At(s Symbol) []T { return x.values[x.starts[s]:x.starts[s+1]] }
