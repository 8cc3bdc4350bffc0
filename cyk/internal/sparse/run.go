package sparse

import (
	"errors"
	"math"
	"slices"

	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

const (
	// freeBytes of a run's memory go uncharged, so that jobs on short inputs do
	// not contend for the pool's counter.
	freeBytes budget.Bytes = 256 << 10
	// keptBytes bounds what a run holds on to between inputs.
	keptBytes budget.Bytes = 32 << 20
)

// errDead ends the reading of the input at a token that nothing can go on with.
var errDead = errors.New("no word of the language continues so")

// A run is the state of one input's parse.
type run struct {
	automaton
	input  Driver
	memory *budget.Account
	held   budget.Bytes // charged to memory
	err    error        // of the memory limit
	log    *log         // nil unless the table is wanted

	root   state
	first  setID      // the seed of the first column
	at     engine.Pos // tokens read
	mark   Work       // when to pause next
	frames []frame
	groups []group
	// The seeds of the column after the last token read, the highest frame first,
	// are seeds[firstSeed:].
	seeds     []seed
	firstSeed int

	column
	forwarding
}

func (e *Engine) acquire(input Driver, memory *budget.Account) *run {
	r, _ := e.runs.Get().(*run)
	if r == nil || r.bytes() > max(freeBytes, memory.Room()/16) {
		r = &run{automaton: newAutomaton(e), frames: make([]frame, 64)}
		r.words = make([]uint64, 1)
		r.root, r.first = r.rootState(), r.symbols.of([]symbol{e.begin})
	}
	r.input, r.memory, r.forwarding = input, memory, forwarding{entries: r.entries}
	r.work, r.credit = 0, freeLearning
	return r
}

func (e *Engine) release(r *run) {
	if r.held != 0 {
		r.memory.Give(r.held)
	}
	r.input, r.memory, r.held, r.err, r.log = nil, nil, 0, nil, nil
	if r.bytes() <= keptBytes {
		e.runs.Put(r)
	}
}

// bytes returns the run's size.
func (r *run) bytes() budget.Bytes {
	size := r.automaton.bytes() + sizeOf(r.frames) + sizeOf(r.groups) + sizeOf(r.seeds) + r.column.bytes()
	if r.log != nil {
		size += r.log.bytes()
	}
	return size
}

func sizeOf[T any](list []T) budget.Bytes { return budget.SizeOf[T](cap(list)) }

// charge brings the account up to the run's size and extra bytes more, or sets err.
func (r *run) charge(extra budget.Bytes) bool {
	switch need := max(0, r.bytes()+extra-freeBytes) - r.held; {
	case r.err != nil, need == 0:
	case need < 0:
		r.memory.Give(-need)
		r.held += need
	default:
		if r.err = r.memory.Take(need, "the table"); r.err == nil {
			r.held += need
		}
	}
	return r.err == nil
}

// grow gives a list of the run's a capacity of at least n, or sets its err.
func grow[T any](r *run, list *[]T, n int) bool {
	if n <= cap(*list) {
		return true
	}
	if n >= math.MaxInt32 {
		r.err = &grammar.LimitError{Limit: grammar.InputLimit, Message: "the table needs more than 2,147,483,647 entries"}
		return false
	}
	n = max(n, min(2*cap(*list), math.MaxInt32))
	if !r.charge(budget.SizeOf[T](n)) {
		return false
	}
	*list = append(make([]T, 0, n), *list...)
	return true
}

func (r *run) recognize() (engine.Outcome, error) {
	err := r.readAll()
	if errors.Is(err, errLongColumns) {
		r.input.Rewind()
		err = r.readAll()
	}
	switch {
	case err == nil:
		return engine.Outcome{Accepted: true}, nil
	case errors.Is(err, errDead):
		return r.rejection(), r.err
	}
	return engine.Outcome{}, err
}

// readAll reads the input and its end.
func (r *run) readAll() error {
	r.at, r.excess = 0, 0
	r.frames[0] = frame{state: r.root}
	r.seeds, r.firstSeed = append(r.seeds[:0], seed{0, r.first}), 0
	for {
		if err := r.pause(); err != nil {
			return err
		}
		tokens := r.input.Next()
		if len(tokens) == 0 {
			return r.step(r.endKind)
		}
		if err := r.read(tokens); err != nil {
			return err
		}
	}
}

func (r *run) pause() (err error) {
	if !r.charge(0) {
		return r.err
	}
	r.mark, err = r.input.Pause(r.at, r.work)
	return err
}

// read takes tokens by the quick loop while it can, and else a column at a time.
func (r *run) read(tokens []lexer.Kind) error {
	for len(tokens) > 0 {
		if len(r.seeds)-r.firstSeed == 1 && !r.forwards {
			taken := r.sprint(tokens)
			if tokens = tokens[taken:]; len(tokens) == 0 {
				break
			}
		}
		before := r.seeds[r.firstSeed:]
		if err := r.step(tokens[0]); err != nil {
			return err
		}
		taken := 1
		if len(tokens) > 1 && tokens[1] == tokens[0] && r.unchanged(before) {
			for taken < len(tokens) && tokens[taken] == tokens[0] {
				taken++
			}
			r.at += engine.Pos(taken - 1)
		}
		tokens = tokens[taken:]
		if r.work >= r.mark {
			if err := r.pause(); err != nil {
				return err
			}
		}
	}
	return nil
}

// unchanged reports whether the last step added no frame and left the seeds as
// they were. More tokens of the same kind would then change nothing either.
func (r *run) unchanged(before []seed) bool {
	return r.firstSeed == 1 && r.log == nil && slices.Equal(before, r.seeds[1:])
}

// rejection describes the column that died, by filling it again with a
// lookahead that lets everything through.
func (r *run) rejection() engine.Outcome {
	r.log = nil
	r.fill(r.anyKind)
	var expected predictionID
	for _, w := range r.waiting {
		expected = r.predict(expected, w.wait)
	}
	symbols := r.predictions.sets[expected]
	outcome := engine.Outcome{Stop: r.at, CanEnd: symbols.has(r.end)}
	for leaf := range symbols.below(symbol(len(r.form.Leaves))) {
		outcome.Expected = append(outcome.Expected, leaf)
	}
	return outcome
}
