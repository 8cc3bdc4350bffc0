package language

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
)

// A Unit is what the words of a comparison are made of, and what its lengths count.
type Unit string

// The units.
const (
	Tokens     Unit = "tokens"     // both grammars cut text alike
	Characters Unit = "characters" // they do not, so their terminals are spelled out
	Bytes      Unit = "bytes"      // likewise, and one of them reads bytes
)

// A Comparison is the result of comparing a grammar with a reference.
type Comparison struct {
	Coverage
	Unit       Unit
	Difference *Difference // nil if none was found
	// Err is set, by [CompareAll] only, if this grammar could not be compared at
	// all. Nothing else is then set.
	Err error
}

// A Difference is a word that only one of two grammars derives.
type Difference struct {
	Witness
	// InReference reports that the reference accepts Text and the other grammar
	// rejects it. If it is false, it is the other way round.
	InReference bool
	Tree        *tree.Tree // of Text, in the grammar that accepts it
}

// Compare looks for a shortest word that only one of two grammars derives.
//
// It compares tokens if the grammars cut text alike, and otherwise characters,
// so "ab" equals "a" "b". The blanks that the words mode skips are then left out,
// unless a terminal can match a blank or a grammar is in the lex mode: in those
// cases it compares exactly the texts that the two parsers accept.
func Compare(ctx context.Context, reference, g *grammar.Grammar, opts SearchOptions) (*Comparison, error) {
	results, err := CompareAll(ctx, reference, []*grammar.Grammar{g}, opts)
	if err != nil {
		return nil, err
	}
	if results[0].Err != nil {
		return nil, results[0].Err
	}
	return &results[0], nil
}

// glanceSteps is the work that each grammar gets in the first pass: a few
// milliseconds, which settle most of the wrong answers to an exercise.
const glanceSteps = 1 << 17

// CompareAll is [Compare] for each of several grammars. The timeout and the
// memory are for all of them together. Each first gets a short look, with every
// rule of both sides tried once. Those that this leaves open then share the rest
// of the time equally, and what one does not use goes to the others.
func CompareAll(ctx context.Context, reference *grammar.Grammar, grammars []*grammar.Grammar, opts SearchOptions) ([]Comparison, error) {
	opts = opts.withDefaults()
	timed, stop := opts.startClock(ctx)
	defer stop()
	parser, err := prepare(timed, sizeOf(reference), func() (*cyk.Parser, error) { return cyk.New(reference, opts.parserOptions()) })
	if err != nil {
		return nil, err
	}
	b := batch{clock: timed, opts: opts, reference: parser, grammars: grammars, results: make([]Comparison, len(grammars))}
	open := make([]int, len(grammars))
	for i := range open {
		open[i] = i
	}
	if len(grammars) > 1 {
		b.pass(ctx, timed, open, glanceSteps)
		open = slices.DeleteFunc(open, func(i int) bool { return b.results[i].Limit == nil })
	}
	for had := time.Duration(-1); len(open) > 0; {
		share := timeShare(timed, len(open), opts.Jobs)
		if had >= 0 && share <= 2*had {
			break
		}
		b.pass(ctx, timed, open, 0)
		open = slices.DeleteFunc(open, func(i int) bool { return !errors.Is(b.results[i].Limit, context.DeadlineExceeded) })
		had = share
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for i := range b.results {
		r := &b.results[i]
		if r.Difference != nil && r.Difference.Shortest {
			r.Limit = nil
		} else if errors.Is(r.Limit, errEnough) {
			r.Limit = context.DeadlineExceeded
		}
		r.Limit, r.Err = opts.restate(r.Limit), opts.restate(r.Err)
	}
	return b.results, nil
}

type batch struct {
	clock     context.Context // ends with the time of the whole batch
	opts      SearchOptions
	reference *cyk.Parser
	grammars  []*grammar.Grammar
	results   []Comparison
}

// pass compares the grammars with the given indexes, as many at a time as there
// are cores. With maxSteps it is the first pass.
func (b *batch) pass(ctx, timed context.Context, indexes []int, maxSteps int64) {
	lanes := min(b.opts.Jobs, len(indexes))
	var next atomic.Int64
	var running sync.WaitGroup
	for range lanes {
		opts := b.opts
		opts.Jobs, opts.MaxMemory = opts.Jobs/lanes, max(1, opts.MaxMemory/int64(lanes))
		running.Go(func() {
			for turn := int(next.Add(1) - 1); turn < len(indexes) && ctx.Err() == nil; turn = int(next.Add(1) - 1) {
				result := &b.results[indexes[turn]]
				if result.Limit != nil && timed.Err() != nil {
					return
				}
				share, cancel := timed, func() {}
				if _, ok := timed.Deadline(); ok && maxSteps == 0 {
					share, cancel = context.WithTimeout(timed, timeShare(timed, len(indexes)-turn, lanes))
				}
				result.improve(b.compare(ctx, share, b.grammars[indexes[turn]], opts, maxSteps))
				cancel()
			}
		})
	}
	running.Wait()
}

// timeShare returns the time that each of the waiting grammars can have, or 0 if
// there is no deadline.
func timeShare(timed context.Context, waiting, lanes int) time.Duration {
	deadline, ok := timed.Deadline()
	if !ok {
		return 0
	}
	return max(0, time.Until(deadline)) / time.Duration((waiting+lanes-1)/lanes)
}

// improve keeps the best of a first result, if there is one, and a second.
func (c *Comparison) improve(second Comparison, err error) {
	first := *c
	switch {
	case err != nil && first.Limit == nil:
		c.Err = err
		return
	case err != nil:
		c.Limit = err
		return
	}
	if *c = second; first.Limit == nil || second.Limit == nil {
		return
	}
	c.CheckedLength = max(c.CheckedLength, first.CheckedLength)
	if d := first.Difference; d != nil && (c.Difference == nil || len(d.Word) < len(c.Difference.Word)) {
		c.Difference = d
	}
	if c.Difference != nil {
		c.Difference.Shortest = len(c.Difference.Word) == c.CheckedLength+1
	}
}

func (b *batch) compare(ctx, timed context.Context, g *grammar.Grammar, opts SearchOptions, maxSteps int64) (Comparison, error) {
	memory := opts.tableMemory(4) // each side's own, and that of its spelled grammar
	size := sizeOf(b.reference.Grammar()) + sizeOf(g)
	q, err := prepare(b.clock, size, func() (*equality, error) { return newEquality(b.reference, g, opts, memory) })
	if err != nil {
		return Comparison{}, err
	}
	s := search{question: q, forms: q.forms[:], lexer: q.lexer, opts: opts, memory: memory, maxSteps: maxSteps}
	coverage, witness, err := s.run(ctx, timed)
	result := Comparison{Coverage: coverage, Unit: q.unit}
	if witness == nil {
		return result, err
	}
	result.Difference = &Difference{Witness: *witness}
	for side, parser := range q.parsers {
		if result.Difference.Tree, err = treeOf(ctx, parser, witness.Text); result.Difference.Tree != nil || err != nil {
			result.Difference.InReference = side == 0
			return result, err
		}
	}
	return result, fmt.Errorf("neither grammar has a tree for the witness %q", witness.Text)
}

// treeOf returns a tree of the text, or nil if it has none.
func treeOf(ctx context.Context, parser *cyk.Parser, text string) (*tree.Tree, error) {
	forest, err := forestOf(ctx, parser, text)
	if forest == nil {
		return nil, err
	}
	return forest.Tree(ctx)
}

// forestOf returns the trees of the text, or nil if it has none.
func forestOf(ctx context.Context, parser *cyk.Parser, text string) (*cyk.Forest, error) {
	forest, err := parser.Parse(ctx, text)
	if _, rejected := errors.AsType[*cyk.Rejection](err); rejected {
		return nil, nil
	}
	return forest, err
}
