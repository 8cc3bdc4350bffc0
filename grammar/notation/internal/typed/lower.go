package typed

import (
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// Lower is [syntax.Lower], but a file may also have a %start and no rules. That
// is how the empty language is written.
func Lower(f *syntax.File, opts syntax.Options) (*syntax.Result, error) {
	if len(f.Rules) > 0 || f.Start == "" {
		return syntax.Lower(f, opts)
	}
	f.Define(f.Start, f.StartAt, syntax.Sequence(f.StartAt))
	result, err := syntax.Lower(f, opts)
	if err != nil {
		return nil, err
	}
	result.Grammar.Rules = nil
	result.Warnings = append(result.Warnings, grammar.Warning{
		Place:   result.Grammar.Nonterminals[0].Origin.Place,
		Message: "the grammar has no rules, so its language is empty",
	})
	return result, nil
}
