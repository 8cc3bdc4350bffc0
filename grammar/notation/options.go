package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

// apply changes how a grammar that was just read cuts its input.
func (opts Options) apply(result *Result) error {
	g := result.Grammar
	for _, expr := range opts.Ignore {
		if err := typed.CheckRegexp(expr); err != nil {
			return fmt.Errorf("cannot ignore %s: %w", syntax.Quote(expr), err)
		}
		g.Ignore, g.Tokens = append(g.Ignore, expr), grammar.Lex
	}
	if opts.Tokens != grammar.AutoTokens {
		if _, err := grammar.ParseTokenMode(string(opts.Tokens)); err != nil {
			return err
		}
		g.Tokens = opts.Tokens
	}
	if err := freeCase(g, opts.IgnoreCase); err != nil {
		return err
	}
	warn := func(format string, args ...any) {
		result.Warnings = append(result.Warnings, grammar.Warning{Message: fmt.Sprintf(format, args...)})
	}
	mode := g.Mode()
	if len(g.Ignore) > 0 && mode != grammar.Lex {
		warn("text is ignored only in the lex mode, and the mode is %s", mode)
	}
	if t := slices.IndexFunc(g.Terminals, func(t grammar.TerminalInfo) bool { return !utf8.ValidString(t.Text) }); t >= 0 && mode != grammar.Bytes {
		warn(`%s is not UTF-8, so it matches only in the bytes mode; \u00e9 is a character, and \xe9 a byte`, g.FormatSymbol(grammar.Terminal(t).Symbol()))
	}
	return nil
}

// freeCase lets the literals that spell the given words match in either case.
func freeCase(g *grammar.Grammar, words []string) error {
	if len(words) == 0 {
		return nil
	}
	alphabet := slices.Clone(g.Terminals)
	for _, word := range words {
		spelling := ""
		for i, t := range alphabet {
			if t.Form == grammar.Literal && strings.EqualFold(t.Text, word) {
				if spelling == "" {
					spelling = t.Text
				}
				alphabet[i] = grammar.TerminalInfo{Text: spelling, IgnoreCase: syntax.Literal(0, spelling, true).IgnoreCase}
			}
		}
		if spelling == "" {
			return fmt.Errorf("cannot ignore the case of %s: the grammar has no such literal", syntax.Quote(word))
		}
	}
	setAlphabet(g, alphabet)
	return nil
}

// setAlphabet gives the terminals new descriptions. Terminals that become equal
// are merged, and so are the rules that then do.
func setAlphabet(g *grammar.Grammar, alphabet []grammar.TerminalInfo) {
	var b grammar.Builder
	merged := make([]grammar.Terminal, len(alphabet))
	changed := false
	for t, info := range alphabet {
		merged[t] = b.Terminal(info)
		changed = changed || t < len(g.Terminals) && int(merged[t]) != t
	}
	if changed {
		for _, rule := range g.Rules {
			rule.Body = slices.Clone(rule.Body)
			for i, s := range rule.Body {
				if s.IsTerminal() {
					rule.Body[i] = merged[s.Terminal()].Symbol()
				}
			}
			b.Add(rule)
		}
	}
	built := b.Grammar(0)
	if g.Terminals = built.Terminals; changed {
		g.Rules = built.Rules
	}
}
