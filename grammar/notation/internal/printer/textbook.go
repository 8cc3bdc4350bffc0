package printer

// What a line of the textbook notation means depends on all the others. So the
// writer tries its styles from the plainest to the most explicit, and keeps the
// first that reads back as the same grammar without raising a doubt.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

type explicitness int

const (
	plain          explicitness = iota
	declaringSome               // %terminals lists words and unusual signs
	declaringAll                // %terminals lists all, and %notation is given
	bracketedNames              // and names are in ASCII and in angle brackets
)

// A ReadBack reads a text without being told its notation.
type ReadBack func(text []byte) (*grammar.Grammar, []grammar.Warning, error)

// Textbook writes the notation without quotes.
func Textbook(g *grammar.Grammar, readBack ReadBack) ([]byte, error) {
	want := shape(g)
	var doubtful []byte
	for level := plain; level <= bracketedNames; level++ {
		p := newPrinter(g, "textbook")
		if err := p.writeTextbook(level); err != nil {
			return nil, err
		}
		got, warnings, err := readBack(p.Bytes())
		if err != nil || shape(got) != want {
			continue
		}
		if len(warnings) <= len(p.undefined) || len(g.Rules) == 0 {
			return p.Bytes(), nil
		}
		if doubtful == nil {
			doubtful = p.Bytes()
		}
	}
	if doubtful == nil {
		return nil, &grammar.Error{Message: "cannot write the grammar as textbook: without quotes, some of its terminals would be read as something else"}
	}
	return doubtful, nil
}

func (p *printer) writeTextbook(level explicitness) error {
	err := p.spell(func(t grammar.TerminalInfo) (text, whyNot string) {
		text = t.Name()
		if strings.ContainsFunc(text, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }) || !utf8.ValidString(text) {
			return "", "without quotes, it cannot hold a blank or a control character"
		}
		if text == "|" {
			text = `\|`
		}
		return text, ""
	})
	if err != nil {
		return err
	}
	p.nameAsTextbook(level)
	if level >= declaringAll {
		p.WriteString("%notation textbook\n")
	}
	p.directives("", grammar.AutoTokens, func(t grammar.Terminal) bool {
		info := p.Terminals[t]
		usual := len(info.Text) == 1 && strings.Contains("abcdefghijklmnopqrstuvwxyz0123456789()+-*", info.Text)
		return !p.used[t] || info.Form == grammar.Class || info.IgnoreCase || level >= declaringAll || level == declaringSome && !usual
	})
	p.defineAll(layout{arrow: " -> ", bar: " | ", blank: " ", empty: "ε", lineBreak: under("| ", 2), weights: true})
	return nil
}

func (p *printer) nameAsTextbook(level explicitness) {
	rules := naming{joint: "_", fit: underscored, fold: func(name string) string { return strings.ReplaceAll(name, "_", "") }}
	if level < bracketedNames {
		rules.fit = func(name string) string { return name }
	}
	for _, info := range p.Terminals {
		if info.Form == grammar.Pattern {
			rules.reserved = append(rules.reserved, info.Text)
		}
	}
	p.rename(rules)
	for n, name := range p.names {
		if level == bracketedNames || typed.Name(name) < len(name) && strings.Contains(name, " ") {
			p.names[n] = "<" + name + ">"
		}
	}
}

// shape spells all that matters of a grammar but the names of its nonterminals.
func shape(g *grammar.Grammar) string {
	p := newPrinter(g, "")
	for i, n := range slices.Concat(p.heads, p.undefined) {
		p.names[n] = fmt.Sprint("N", i)
	}
	for t, info := range g.Terminals {
		if p.spellings[t] = p.cfgTerminal(grammar.Terminal(t)); info.Form == grammar.Pattern {
			p.printf("%s\n", slashed(info.Regexp))
		}
	}
	for _, expr := range g.Ignore {
		p.printf("%s\n", slashed(expr))
	}
	p.printf("%s %q\n", g.Mode(), slices.Sorted(slices.Values(p.spellings)))
	p.defineAll(layout{arrow: " -> ", bar: " | ", blank: " ", weights: len(g.Rules) > 0, lineBreak: func(string) string { return " | " }})
	return p.String()
}
