package textbook

// Lines that are no rules: titles, sentences, and the other parts of
// G = (V, Σ, R, S). A rule with a mistyped arrow must not pass for one.

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

var (
	declaration = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?i:(?:the |with )?(?:start(?:ing)? (?:symbol|variable|non-?terminal)|axiom|(?:non-?)?terminals|(?:non-?)?terminal symbols|variables|alphabet|productions|production rules)\s*(?:\(\w\)\s*)?[:=])` +
			`|^(?:[VNTΣ∑PR]|V_?\{?[NTnt]\}?)\d?\s*=\s*\{[^|]*$|^G\S*\s*=\s*[(<⟨][^|]*,[^|]*$|^L(?:\d?|\(G\))\s*=\s*\{[^{}]*\}\.?$`)
	})
	namedStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i:\b(?:start(?:ing)?(?: (?:symbol|variable|non-?terminal))?|axiom)\s*(?:is\b|:|=)?)\s*(<[^<>]+>|[^\s,.;:)]+)` +
			`|(<[^<>]+>|[^\s,(]+) (?i:(?:is|as) the start)` +
			`|(?:^G\S*\s*=\s*[(<⟨].*|^\}\s*),\s*([^\s,{}()]+)\s*[)>⟩]`)
	})
	namedTerminals = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:^|[\s,;])(?:(?i:terminals|terminal symbols|alphabet)|[TΣ∑]|V_?\{?[Tt]\}?)\s*[:=]\s*(\{[^}]*\}|.*)`)
	})
)

// isDeclaration reports whether a line gives a part of the grammar other than a rule.
func isDeclaration(line string) bool {
	const reach = 40 // bytes in which the : or = must come
	return strings.ContainsAny(line[:min(len(line), reach)], ":=") && typed.FindArrow(line) < 0 && declaration().MatchString(line)
}

func (l *layout) judgeStrays() error {
	var mentioned map[string]bool
	for _, s := range l.strays {
		if mentioned == nil {
			mentioned = l.mentionedNames()
		}
		understood := l.readStart(s.span)
		for _, list := range namedTerminals().FindAllStringSubmatch(s.text, -1) {
			for word := range strings.FieldsFuncSeq(list[1], func(c rune) bool { return !typed.IsWordPart(c) }) {
				l.words[word] = true
			}
		}
		understood = understood || isDeclaration(s.text) || strings.HasSuffix(s.text, "{") || s.text[0] == '}'
		switch {
		case understood && (l.arrow != "=" || l.lookup(s.text[:headLength(s.text)]) == nil):
		case !understood && typed.FindArrow(s.text) < 0 && l.isBrokenRule(s.text, mentioned):
			return l.brokenRule(s.span)
		case len(l.definitions) == 0:
		case !s.leading || understood || countProseWords(s.text, nil) == 0 && !strings.HasSuffix(s.text, ":") && s.text != strings.ToUpper(s.text):
			l.warn(s.at, "%s is no rule, and was skipped; put # before a comment", l.quote(s.text))
		}
	}
	if len(l.definitions) == 0 && len(l.strays) > 0 {
		return l.errorf(l.strays[0].at, "found no rule: expected a head, an arrow and a body, as in S -> aSb | ε")
	}
	return nil
}

// readStart takes the start symbol from a line that names it.
func (l *layout) readStart(line span) bool {
	for _, m := range namedStart().FindAllStringSubmatch(line.text, -1) {
		if head := l.lookup(m[1] + m[2] + m[3]); head != nil {
			if l.file.Start == "" {
				l.file.Start, l.file.StartAt = head.Text, l.source(line.at)
			}
			return true
		}
	}
	return false
}

// mentionedNames returns the heads, and the words of the bodies that could be.
func (l *layout) mentionedNames() map[string]bool {
	names := map[string]bool{}
	for _, d := range l.definitions {
		names[bareName(d.head.text)] = true
		for word := range strings.FieldsFuncSeq(l.text[d.from:d.to], func(c rune) bool { return !typed.IsWordPart(c) }) {
			names[word] = names[word] || !l.compact
			for _, c := range word {
				if l.compact && unicode.IsUpper(c) {
					names[string(c)] = true
				}
			}
		}
	}
	return names
}

// isBrokenRule reports whether a line without an arrow was meant as a rule.
func (l *layout) isBrokenRule(line string, mentioned map[string]bool) bool {
	line = line[typed.Label(line):]
	n := headLength(line)
	name, rest := bareName(line[:n]), strings.TrimSpace(line[n:])
	prose := countProseWords(rest, mentioned)
	switch {
	case strings.HasPrefix(line, "|"):
		return true
	case n == 0 || rest == ":" || strings.Contains(rest, "{") && strings.Contains(rest, "}") && strings.Contains(line, "="):
		return false
	case strings.Contains(rest, "|") && prose < proseWords:
		return true
	case rest != "" && !slices.ContainsFunc(strings.Fields(rest), func(word string) bool { return l.lookup(word) == nil }) && !isWordLike(name):
		return true
	case !mentioned[name] && (!isCompact(name) || !l.compact || rest == "" || strings.ContainsAny(rest[:1], ".:)")):
		return false
	case rest == "":
		return !isWordLike(name)
	}
	return prose == 0 && !typed.IsDigit(rune(rest[len(rest)-1])) || isCompact(name) && prose == 0 || !typed.IsWordPart(typed.First(rest)) && prose < proseWords ||
		!l.compact && !isWordLike(name) && len(name) > 1 && prose < proseWords
}

func (l *layout) brokenRule(line span) error {
	if line.text[0] == '|' {
		return l.errorf(line.at, "this alternative has no rule above it")
	}
	line = line.from(typed.Label(line.text))
	n := headLength(line.text)
	rest := line.from(n).trim()
	if strings.HasPrefix(rest.text, `\`) {
		return l.unknownCommand(rest)
	}
	arrow := l.arrow
	if arrow == "" {
		arrow = "->"
	}
	return l.errorf(rest.at, "expected an arrow such as %s after %s; put # before a line that is no rule", arrow, line.text[:n])
}

func (r *reader) unknownCommand(at span) error {
	return r.errorf(at.at, `the LaTeX command \%s is not known; write what it prints`, commandName(at.text))
}
