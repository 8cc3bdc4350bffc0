package present

import (
	"context"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/gnf/pda"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

// ExpandMethod is the method for a pushdown automaton that needs no normal form.
const ExpandMethod gnf.Method = "expand"

// Pushdown returns the automaton that was read, unless opts has a method or an ordering. Otherwise
// it makes one, and also returns the warnings of the conversion.
func Pushdown(
	ctx context.Context, read *notation.Result, opts gnf.Options, parser cyk.Options,
) (*pda.Machine, []grammar.Warning, error) {
	switch {
	case read.Pushdown != nil && opts.Method == "" && opts.Ordering == nil:
		machine, err := pda.NewMachine(read, parser)
		return machine, nil, err
	case opts.Method == ExpandMethod:
		automaton, err := pda.Expand(read.Grammar, parser)
		return automaton.Machine(), nil, err
	}
	normal, err := gnf.Convert(ctx, read.Grammar, opts)
	if err != nil {
		return nil, nil, err
	}
	automaton, err := pda.New(normal.Grammar, parser)
	return automaton.Machine(), normal.Warnings, err
}
