package grammar

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// FormatSymbol writes s as the cfg notation does: a nonterminal or a pattern by
// its name, in angle brackets unless that is a plain word; a literal in double
// quotes, with an i after them if it ignores case; a class in square brackets.
// Control characters are escaped.
func (g *Grammar) FormatSymbol(s Symbol) string {
	if !s.IsTerminal() {
		return formatName(g.Nonterminals[s].Name)
	}
	switch t := g.Terminals[s.Terminal()]; {
	case t.Form == Class:
		return t.Ranges.String()
	case t.Form == Pattern:
		return formatName(t.Text)
	case t.IgnoreCase:
		return quote(t.Text) + "i"
	default:
		return quote(t.Text)
	}
}

// FormatRule writes a rule as the cfg notation does, without its weight:
// E -> E "+" T, or E -> ε.
func (g *Grammar) FormatRule(id RuleID) string {
	rule := &g.Rules[id]
	var b strings.Builder
	b.WriteString(g.FormatSymbol(rule.Head.Symbol()))
	b.WriteString(" ->")
	for _, s := range rule.Body {
		b.WriteByte(' ')
		b.WriteString(g.FormatSymbol(s))
	}
	if len(rule.Body) == 0 {
		b.WriteString(" ε")
	}
	return b.String()
}

// quote escapes the accents of decomposed text, which a reader would compose.
func quote(text string) string {
	if norm.NFC.IsNormalString(text) {
		return strconv.Quote(text)
	}
	return strconv.QuoteToASCII(text)
}

func formatName(name string) string {
	if isPlainName(name) {
		return name
	}
	quoted := quote(name)
	inside := strings.ReplaceAll(quoted[1:len(quoted)-1], ">", `\x3e`)
	if strings.TrimSpace(inside) != inside { // a reader would trim it
		inside = strings.ReplaceAll(inside, " ", `\x20`)
	}
	return "<" + inside + ">"
}

// isPlainName reports whether name is a word, perhaps with primes after it,
// that cannot be taken for the empty word.
func isPlainName(name string) bool {
	switch strings.ToLower(name) {
	case "ε", "ϵ", "ɛ", "λ", "eps", "epsilon":
		return false
	}
	word := strings.TrimRight(name, "'")
	for i, c := range word {
		first := c == '_' || unicode.IsLetter(c) || unicode.IsNumber(c)
		if !first && (i == 0 || !unicode.IsMark(c) && !strings.ContainsRune("-/^", c)) {
			return false
		}
	}
	return word != "" && !strings.Contains(word, "//") && norm.NFC.IsNormalString(word)
}
