package typed

import (
	"github.com/dustin/go-humanize"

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

// CheckRuleCount refuses a text with more alternatives than [syntax.MaxRules].
// One can be as short as a bar, so the file's size does not bound them enough.
func CheckRuleCount(f *syntax.File, count int, at syntax.Offset) error {
	if count <= syntax.MaxRules {
		return nil
	}
	return syntax.LimitError(f.Text, at, grammar.RuleLimit, "the grammar has more rules than the limit of "+humanize.Comma(syntax.MaxRules))
}
