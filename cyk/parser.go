// Package cyk parses with any context-free grammar.
//
// A [Parser] brings a grammar into a binary normal form, once. [Parser.Check]
// says whether an input is in the language and, if it is not, where it goes
// wrong and what could have stood there. [Parser.Parse] gives the trees, in the
// rules of the grammar as it was written. Empty rules, cycles, left recursion
// and ambiguity are all allowed.
//
// Two engines fill the table, and give the same answers. The sparse one works
// from left to right and takes linear time on the grammars of practice. The
// dense one multiplies bit matrices, and takes over when the table fills up.
package cyk

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/cykit/cykit/cyk/internal/binary"
	"github.com/cykit/cykit/cyk/internal/dense"
	"github.com/cykit/cykit/cyk/internal/forest"
	"github.com/cykit/cykit/cyk/internal/sparse"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// An Engine is a way to fill the table. It never changes an answer.
type Engine string

// The engines.
const (
	Auto   Engine = ""       // start sparse, and hand over if dense is cheaper
	Sparse Engine = "sparse" // from left to right, only what was predicted
	Dense  Engine = "dense"  // every span, as bit matrices
)

// Options configure a [Parser]. The zero value is the default.
type Options struct {
	Engine Engine
	// MaxMemory bounds, in bytes, the inputs and tables of all calls that run
	// at once. The default is 4 GiB.
	MaxMemory int64
	// Jobs is how many cores the dense engine may use for one input. The
	// default is all of them.
	Jobs int
}

// A Parser parses with one grammar. It is safe for concurrent use.
type Parser struct {
	grammar *grammar.Grammar
	lexer   *lexer.Lexer
	options Options
	memory  *budget.Pool

	// These are made when they are first needed.
	form    func() *binary.Grammar
	plan    func() *forest.Plan
	dense   func() *dense.Engine
	sparse  func() *sparse.Engine
	checker func() checker
}

// A checker is the sparse engine for membership. It need not keep the trees, so
// it may run on a less ambiguous form of the grammar.
type checker struct {
	*sparse.Engine
	form *binary.Grammar
}

// New returns a parser for g, which must not change afterwards. Membership and
// trees each need tables of their own, which the first call to ask for them builds.
func New(g *grammar.Grammar, opts Options) (*Parser, error) {
	return newParser(g, opts, binary.Options{})
}

func newParser(g *grammar.Grammar, opts Options, keep binary.Options) (*Parser, error) {
	if opts.Engine != Auto && opts.Engine != Sparse && opts.Engine != Dense {
		return nil, fmt.Errorf("unknown engine %q", opts.Engine)
	}
	if opts.Jobs <= 0 {
		opts.Jobs = runtime.GOMAXPROCS(0)
	}
	if err := g.Validate(); err != nil {
		return nil, err
	}
	lex, err := lexer.New(g)
	if err != nil {
		return nil, err
	}
	p := &Parser{grammar: g, lexer: lex, options: opts, memory: budget.NewPool(opts.MaxMemory)}
	p.form = sync.OnceValue(func() *binary.Grammar { return binary.Compile(g, lex, keep) })
	p.dense = sync.OnceValue(func() *dense.Engine { return dense.New(p.form()) })
	p.sparse = sync.OnceValue(func() *sparse.Engine { return sparse.New(p.form()) })
	p.plan = sync.OnceValue(func() *forest.Plan { return forest.NewPlan(g, lex, p.form()) })
	p.checker = sync.OnceValue(p.newChecker)
	return p, nil
}

func (p *Parser) newChecker() checker {
	associated := binary.Associate(p.grammar)
	if associated == nil {
		return checker{p.sparse(), p.form()}
	}
	form := binary.Compile(associated, p.lexer, binary.Options{})
	return checker{sparse.New(form), form}
}

// Grammar returns the grammar that p was made for.
func (p *Parser) Grammar() *grammar.Grammar { return p.grammar }

// Lexer returns the lexer that cuts p's inputs.
func (p *Parser) Lexer() *lexer.Lexer { return p.lexer }

// withMemory runs a job on an account of the parser's pool.
func (p *Parser) withMemory(job func(*budget.Account) error) error { return p.memory.Run(job) }

// Kernel names the instructions that the dense engine uses on this machine,
// such as "avx2", "neon" or "go".
func Kernel() string { return dense.Kernel() }

type progressKey struct{}

// WithProgress returns a context under which a long call reports, now and then,
// what share of its table is filled, from 0 to 1. The share starts again from 0
// if the other engine takes over. One call never runs report twice at once.
func WithProgress(ctx context.Context, report func(done float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(done float64) {
	report, _ := ctx.Value(progressKey{}).(func(done float64))
	return report
}
