package typed

import (
	"errors"
	resyntax "regexp/syntax"
	"slices"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// slashed scans /regexp/ or /regexp/i. The closing slash is the first that
// only a comment follows, so others need no backslash.
func slashed(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '/':
			end := i + 1 + prefix(s[i+1:], "i")
			blanks := Blanks(s[end:])
			if rest := s[end+blanks:]; rest == "" || blanks > 0 && prefix(rest, "#", "// ") > 0 {
				return end
			}
		}
	}
	return 0
}

var slashEscapes = strings.NewReplacer(`\\`, `\\`, `\/`, "/")

func unslash(raw string) string {
	flags := ""
	if strings.HasSuffix(raw, "i") {
		flags, raw = "(?i)", raw[:len(raw)-1]
	}
	return flags + slashEscapes.Replace(raw[1:len(raw)-1])
}

// CheckRegexp reports what is wrong with a regular expression in Go's syntax.
func CheckRegexp(expr string) error {
	if expr == "" {
		return errors.New("the pattern is empty")
	}
	re, err := resyntax.Parse(expr, resyntax.Perl)
	if err == nil && hasAnchor(re) {
		return errors.New(`a pattern cannot have an anchor (^, $, \A, \z, \b or \B): a token begins where the last one ended, and is as long as it can be`)
	}
	bad, ok := errors.AsType[*resyntax.Error](err)
	if !ok {
		return err
	}
	if bad.Code == resyntax.ErrNestingDepth { // Go's bound is the same as ours
		return syntax.NestingError("", syntax.Nowhere)
	}
	message := "bad pattern: " + bad.Code.String() + ": " + syntax.Quote(bad.Expr)
	if slices.ContainsFunc([]string{"(?=", "(?!", "(?<=", "(?<!"}, func(s string) bool { return strings.Contains(expr, s) }) {
		message += "; Go's syntax has no lookahead or lookbehind"
	}
	return errors.New(message)
}

// PatternError gives an error of [CheckRegexp] its place in a text. A limit stays one.
func PatternError(text string, at syntax.Offset, err error) error {
	if limit, ok := errors.AsType[*grammar.LimitError](err); ok {
		return syntax.LimitError(text, at, limit.Limit, limit.Message)
	}
	return syntax.Errorf(text, at, "%v", err)
}

func hasAnchor(re *resyntax.Regexp) bool {
	return resyntax.OpBeginLine <= re.Op && re.Op <= resyntax.OpNoWordBoundary || slices.ContainsFunc(re.Sub, hasAnchor)
}

func matchesEmpty(re *resyntax.Regexp) bool {
	switch re.Op {
	case resyntax.OpEmptyMatch, resyntax.OpStar, resyntax.OpQuest:
		return true
	case resyntax.OpRepeat:
		return re.Min == 0 || matchesEmpty(re.Sub[0])
	case resyntax.OpConcat:
		return !slices.ContainsFunc(re.Sub, func(sub *resyntax.Regexp) bool { return !matchesEmpty(sub) })
	}
	return slices.ContainsFunc(re.Sub, matchesEmpty)
}
