package language

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cykit/cykit/cyk/language/internal/form"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// GeneratorOptions adjust a [Generator]. The zero value gives the defaults.
type GeneratorOptions struct {
	// MaxMemory bounds the bytes of all calls together. The default is 4 GiB.
	MaxMemory int64
	// SingleLine makes [Generator.Random] avoid line ends, if any word of the
	// length has none.
	SingleLine bool
}

// A Word is a member of a language.
type Word struct {
	Text   string // an input that the grammar's parser accepts
	Length int    // in tokens
}

// A Generator makes the words of one grammar. It is safe for concurrent use.
type Generator struct {
	grammar *grammar.Grammar
	lexer   *lexer.Lexer
	form    *form.Form
	oneLine *form.Form // the words without line ends, if those are wanted and differ
	memory  *budget.Pool
}

// NewGenerator returns the generator of g.
func NewGenerator(g *grammar.Grammar, opts GeneratorOptions) (*Generator, error) {
	lex, err := lexer.New(g)
	if err != nil {
		return nil, err
	}
	gen := &Generator{grammar: g, lexer: lex, memory: budget.NewPool(opts.MaxMemory)}
	if err := chargeForms(gen.memory.Open(), g); err != nil {
		return nil, err
	}
	gen.form = form.New(g, lex.Spelling).WithoutEmpty()
	inLine := func(k lexer.Kind) bool { return !strings.ContainsAny(lex.Sample(k), "\n\r") }
	for k := range lexer.Kind(lex.NumKinds()) {
		if opts.SingleLine && !inLine(k) {
			gen.oneLine = form.New(g, form.Spelling(lex.Spelling).Only(inLine)).WithoutEmpty()
			break
		}
	}
	return gen, nil
}

// Finite reports whether there is a longest word, or no word at all.
func (gen *Generator) Finite() bool { return gen.form.Longest()[gen.form.Start] < form.Huge }

// CheckLength returns nil if a word has the given length. Otherwise the error is
// a [*LengthError], [ErrEmpty], a [*grammar.LimitError] or the context's.
func (gen *Generator) CheckLength(ctx context.Context, length int) error {
	memory := gen.memory.Open()
	defer memory.Close()
	_, err := solve(ctx, gen.form, form.Len(length), memory)
	return err
}

// Nearest returns the length of a word that is nearest to the given one, which
// is that length itself if a word has it. Of two, it returns the shorter. The
// error is [ErrEmpty], a [*grammar.LimitError] or the context's.
func (gen *Generator) Nearest(ctx context.Context, length int) (int, error) {
	err := gen.CheckLength(ctx, length)
	if missing, ok := errors.AsType[*LengthError](err); ok {
		if missing.Nearest() > Unbounded {
			return 0, tooLong("generating", Unbounded)
		}
		return int(missing.Nearest()), nil
	}
	return length, err
}

// solve returns the lengths of a form that has a word of n tokens. The window
// reaches 2n, because nothing beyond that is nearer than a shorter word.
func solve(ctx context.Context, f *form.Form, n form.Len, memory *budget.Account) (*form.Lengths, error) {
	missing := &LengthError{Length: int64(n), Shorter: -1, Longer: -1}
	switch {
	case n > Unbounded:
		return nil, tooLong("generating", Unbounded)
	case f.Barren() && !f.Nullable:
		return nil, ErrEmpty
	case f.Nullable && n < 0:
		missing.Longer = 0
		return nil, missing
	}
	known, err := f.Lengths(ctx, max(0, 2*n-f.Shortest[f.Start]), memory)
	if err != nil {
		return nil, err
	}
	if !f.Barren() {
		missing.Shorter, missing.Longer = int64(known.AtMost(f.Start, n)), int64(known.AtLeast(f.Start, n))
	}
	if f.Nullable {
		missing.Shorter = max(missing.Shorter, 0)
	}
	if n < 0 || missing.Shorter != missing.Length {
		return nil, missing
	}
	return known, nil
}

// Random yields random words of exactly the given length, without end, and with
// repeats. The same seed gives the same words. Every sequence of terminals can
// come up, but not with equal chance: a long word spreads its tokens over the
// grammar's nested structure and keeps names, numbers and blanks short.
//
// An error ends the sequence. It is a [*LengthError] if no word has the length.
func (gen *Generator) Random(ctx context.Context, length int, seed uint64) iter.Seq2[Word, error] {
	return func(yield func(Word, error) bool) {
		if err := gen.draw(ctx, form.Len(length), rand.New(rand.NewPCG(seed, 0)), yield); err != nil {
			yield(Word{}, err)
		}
	}
}

func (gen *Generator) draw(ctx context.Context, n form.Len, rng *rand.Rand, yield func(Word, error) bool) error {
	const bytesPerToken = 32 // its kind, its span, and a place on the sampler's stack
	memory := gen.memory.Open()
	defer memory.Close()
	known, err := gen.solvePreferred(ctx, n, memory)
	if err != nil {
		return err
	}
	if err := memory.Take(bytesPerToken*budget.Bytes(n), "the word"); err != nil {
		return err
	}
	d := drawing{sampler: known.NewSampler(), pen: newPen(gen.grammar, gen.lexer, memory), rng: rng, length: n}
	for {
		text, err := d.next(ctx)
		if err != nil || !yield(Word{text, int(n)}, nil) {
			return err
		}
	}
}

// A drawing is one sequence of random words.
type drawing struct {
	sampler *form.Sampler
	pen     *pen
	rng     *rand.Rand
	length  form.Len
	kinds   []lexer.Kind
	careful bool // a word has come up whose tokens run together
}

func (d *drawing) next(ctx context.Context) (string, error) {
	const attempts = 8
	if d.length == 0 {
		return "", ctx.Err()
	}
	for range attempts {
		var err error
		if d.careful {
			d.kinds, err = d.sampler.Careful(ctx, d.rng, d.sampler.Start, d.length, d.endsWell)
		} else {
			d.kinds, err = d.sampler.Append(ctx, slices.Grow(d.kinds[:0], int(d.length)), d.rng, d.sampler.Start, d.length)
		}
		if err != nil {
			return "", err
		}
		if d.kinds == nil {
			break
		}
		if text, ok, err := d.pen.varied(ctx, d.kinds, d.rng); ok || err != nil {
			return text, err
		}
		if !d.careful {
			d.careful = true
			if err := d.pen.memory.Take(form.BytesPerCarefulToken*budget.Bytes(d.length), "the word"); err != nil {
				return "", err
			}
		}
	}
	return "", &grammar.Error{Message: fmt.Sprintf(
		"found no word of length %d that can be written: its tokens run together, and no ignored text parts them", d.length)}
}

// endsWell reports whether the last few tokens of a word can be kept apart.
func (d *drawing) endsWell(word []lexer.Kind) bool {
	const few = 6
	_, ok := d.pen.lexer.Join(word[max(0, len(word)-few):])
	return ok
}

func (gen *Generator) solvePreferred(ctx context.Context, n form.Len, memory *budget.Account) (*form.Lengths, error) {
	if gen.oneLine != nil {
		if known, err := solve(ctx, gen.oneLine, n, memory); err == nil {
			return known, nil
		}
	}
	return solve(ctx, gen.form, n, memory)
}
