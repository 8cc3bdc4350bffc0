package cyk

import (
	"context"
	"fmt"
	"slices"

	"github.com/cykit/cykit/cyk/internal/binary"
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// A Verdict says whether an input is in the language.
type Verdict struct {
	Accepted  bool
	Rejection *Rejection // nil if the input is accepted

	// The rest says how the answer was reached, and may vary between releases.
	Tokens int    // how many were cut from the input: all, if it is accepted
	Engine Engine // the one that gave the answer
	Memory int64  // the most bytes that counted toward [Options.MaxMemory]
}

// A Rejection says where an input leaves the language: at the first token that
// no word of the language can continue with.
type Rejection struct {
	Place   grammar.Place
	Found   string // that token's text; empty at the end of the input
	AtEnd   bool   // the input stops too soon
	Unknown bool   // no terminal matches Found
	// Expected lists the terminals that could come there, in the order of the
	// alphabet. Where a terminal is spelled out in several tokens, it may be one
	// that has already begun.
	Expected []grammar.Terminal
	CanEnd   bool // the input could have ended there
}

// Error returns "line:column: cause".
func (r *Rejection) Error() string {
	if r.AtEnd {
		return fmt.Sprintf("%v: unexpected end of input", r.Place)
	}
	return fmt.Sprintf("%v: unexpected %q", r.Place, r.Found)
}

// Check decides whether input is in the language. A rejection is no error: the
// error is a [*grammar.LimitError] or that of ctx, and then there is no answer.
func (p *Parser) Check(ctx context.Context, input string) (verdict Verdict, err error) {
	err = p.withMemory(func(memory *budget.Account) error {
		c, err := p.newCall(ctx, input, memory)
		if err != nil {
			return err
		}
		defer c.end()
		result, err := c.run()
		if err != nil {
			return err
		}
		verdict = Verdict{
			Accepted: result.Accepted, Rejection: c.rejection(result),
			Tokens: int(c.cut), Engine: result.engine, Memory: memory.Peak(),
		}
		return nil
	})
	return verdict, err
}

// filled is the table of an accepted input, with its tokens.
type filled struct {
	table engine.Table
	kinds []lexer.Kind
	spans tokenSpans
}

// fill is Check that keeps the table. It stays charged to memory.
func (p *Parser) fill(ctx context.Context, input string, memory *budget.Account) (*filled, *Rejection, error) {
	c, err := p.newCall(ctx, input, memory)
	if err != nil {
		return nil, nil, err
	}
	defer c.end()
	c.keepTable = true
	if err := c.cutAll(); err != nil {
		return nil, nil, err
	}
	result, err := c.run()
	if err != nil {
		return nil, nil, err
	}
	if !result.Accepted {
		return nil, c.rejection(result), nil
	}
	return &filled{result.table, c.kinds, c.spans}, nil, nil
}

// A result is an engine's outcome, with the form whose leaves it names.
type result struct {
	engine.Outcome
	engine Engine
	form   *binary.Grammar
	table  engine.Table
}

// rejection puts an outcome in the user's terms. It is nil for a member.
func (c *call) rejection(r result) *Rejection {
	if r.Accepted {
		return nil
	}
	rejection := &Rejection{CanEnd: r.CanEnd, Expected: make([]grammar.Terminal, len(r.Expected))}
	for i, leaf := range r.Expected {
		rejection.Expected[i] = r.form.Leaves[leaf].Terminal
	}
	rejection.Expected = slices.Compact(rejection.Expected)
	kind, span, ok := c.token(r.Stop)
	if ok {
		rejection.Found, rejection.Unknown = c.input[span.Start:span.End], kind == lexer.Unknown
	} else {
		rejection.AtEnd, span.Start = true, int32(len(c.input))
	}
	rejection.Place = grammar.PlaceAt(c.input, int(span.Start))
	return rejection
}
