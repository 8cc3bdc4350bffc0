// Package readertest holds what the tests of the readers share.
package readertest

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/internal/testkit"
)

// A Reader is the Read function of a notation.
type Reader func(text string, opts syntax.Options) (*syntax.Result, error)

// A Case is a text with the result of reading it.
type Case struct {
	Name, Text, Start string
	Accept, Reject    []string
	Warning           string // part of the only warning, if one is expected
	Error             string // the beginning of the error, if one is expected
}

// Run checks the cases, also with CRLF for each line end.
func (read Reader) Run(t *testing.T, cases []Case) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			read.check(t, c)
			c.Text = strings.ReplaceAll(c.Text, "\n", "\r\n")
			read.check(t, c)
		})
	}
}

func (read Reader) check(t *testing.T, c Case) {
	result, err := read(c.Text, syntax.Options{Start: c.Start})
	if c.Error != "" {
		require.Error(t, err)
		require.True(t, strings.HasPrefix(err.Error(), c.Error), "want %s\n got %v", c.Error, err)
		return
	}
	require.NoError(t, err)
	if c.Warning == "" {
		assert.Empty(t, result.Warnings)
	} else if assert.Len(t, result.Warnings, 1) {
		assert.Contains(t, fmt.Sprintf("%v: %s", result.Warnings[0].Place, result.Warnings[0].Message), c.Warning)
	}
	Verdicts(t, result.Grammar, c.Accept, c.Reject)
}

// Verdicts checks that g accepts and rejects the given inputs.
func Verdicts(t *testing.T, g *grammar.Grammar, accept, reject []string) {
	t.Helper()
	parser, err := cyk.New(g, cyk.Options{})
	require.NoError(t, err)
	for i, input := range append(accept[:len(accept):len(accept)], reject...) {
		verdict, err := parser.Check(t.Context(), input)
		require.NoError(t, err)
		assert.Equal(t, i < len(accept), verdict.Accepted, "%q: %v", input, verdict.Rejection)
	}
}

// Public returns the text of one of other people's files.
func Public(t testing.TB, name string) string {
	text, err := os.ReadFile(testkit.Public(t, name))
	require.NoError(t, err)
	return string(text)
}

// Nesting checks that brackets may be as deep as the limit and no deeper.
func (read Reader) Nesting(t *testing.T, before, opener, inside, closer string) {
	nested := func(depth int) error {
		_, err := read(before+strings.Repeat(opener, depth)+inside+strings.Repeat(closer, depth), syntax.Options{})
		return err
	}
	require.NoError(t, nested(syntax.MaxNesting))
	for _, depth := range []int{syntax.MaxNesting + 1, 300_000} {
		var limit *grammar.LimitError
		require.ErrorAs(t, nested(depth), &limit)
		assert.Equal(t, grammar.NestingLimit, limit.Limit)
	}
}

// Fuzz checks that any text gives a valid grammar or one of the two errors.
func (read Reader) Fuzz(f *testing.F, detect func(string) bool, seeds []Case) {
	for _, c := range seeds {
		f.Add(c.Text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip("a reader is given decoded text")
		}
		detect(text)
		result, err := read(text, syntax.Options{})
		if fault, ok := errors.AsType[*grammar.Error](err); ok {
			require.LessOrEqual(t, fault.Place.Offset, len(text))
		} else if err != nil {
			require.IsType(t, &grammar.LimitError{}, err)
		} else {
			require.NoError(t, result.Grammar.Validate())
			for _, r := range result.Grammar.Rules {
				require.Equal(t, grammar.Written, result.Grammar.Rules[r.Origin.Rule].Origin.Cause)
			}
		}
	})
}
