package notation

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/typed"
	"github.com/cykit/cykit/internal/textfile"
)

// decode also refuses a file that has only blanks.
func decode(source []byte) (textfile.File, error) {
	file, err := textfile.Decode(source)
	isBlank := func(c rune) bool { return c == '\n' || typed.IsBlank(c) }
	if err == nil && strings.TrimFunc(file.Text, isBlank) == "" {
		return textfile.File{}, &grammar.Error{Message: "the grammar is empty"}
	}
	return file, err
}

// encodingWarnings tells of a guessed character that became part of a symbol.
func encodingWarnings(d textfile.File, g *grammar.Grammar) []grammar.Warning {
	if len(d.Guessed) == 0 {
		return nil
	}
	var symbols strings.Builder
	for _, t := range g.Terminals {
		symbols.WriteString(t.Name() + t.Regexp)
	}
	for _, n := range g.Nonterminals {
		symbols.WriteString(n.Name)
	}
	all := symbols.String() + strings.Join(g.Ignore, "")
	i := strings.IndexFunc(all, func(c rune) bool { return c > unicode.MaxASCII && slices.Contains(d.Guessed, c) })
	if i < 0 {
		return nil
	}
	c := typed.First(all[i:])
	return []grammar.Warning{{
		Place:   grammar.PlaceAt(d.Text, strings.IndexRune(d.Text, c)),
		Message: "the file is not UTF-8, so it was read as Latin-1, which gives " + string(c) + " here; save it as UTF-8 if that is wrong",
	}}
}

// accentWarnings tells of a literal that was saved with its accents decomposed.
// The notations that people type compose them; the others are taken exactly.
func accentWarnings(text string, result *Result) []grammar.Warning {
	if n := result.Notation; n == Textbook || n == CFG || n == NLTK || n == LaTeX {
		return nil
	}
	for _, t := range result.Grammar.Terminals {
		decomposed := typed.Compose(t.Text) != t.Text || result.Notation == JFLAP && unicode.Is(unicode.Mn, typed.First(t.Text))
		if !decomposed {
			continue
		}
		if at := strings.Index(text, t.Text); at >= 0 {
			return []grammar.Warning{{
				Place:   grammar.PlaceAt(text, at),
				Message: strconv.QuoteToASCII(t.Text) + " has an accent as a character of its own, and matches only input that does too",
			}}
		}
		break
	}
	return nil
}
