package summary

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
)

// longestName is where a name is cut short, since a table repeats it in every state.
const longestName = 200

// tableNames spells the symbols of a parsing table.
type tableNames struct {
	describer  *conflictDescriber
	latex      bool
	named      *grammar.Grammar // has a name of its own for each nonterminal
	addedStart grammar.Nonterminal
	parts      map[grammar.Symbol]string
}

func newTableNames(d *conflictDescriber, latex bool) *tableNames {
	var b grammar.Builder
	for n, info := range d.tokens.Nonterminals {
		if n >= len(d.source.Nonterminals) { // package lr made it, and put a number after a zero byte
			info.Name, _, _ = strings.Cut(info.Name, "\x00")
		}
		b.Helper(info)
	}
	start := b.Helper(grammar.NonterminalInfo{Name: primed(d.source, d.source.Nonterminals[d.source.Start].Shown())})
	return &tableNames{d, latex, b.Grammar(start), start, map[grammar.Symbol]string{}}
}

// primed puts primes after a name, until g has no such nonterminal.
func primed(g *grammar.Grammar, name string) string {
	for taken := true; taken; _, taken = g.Lookup(name) {
		name += "'"
	}
	return name
}

// cell spells a symbol for the table itself.
func (n *tableNames) cell(s grammar.Symbol) handout.Rich {
	var span handout.Span
	switch {
	case s == n.describer.tokens.End().Symbol():
		span = handout.Span{Text: endOfInput, Role: handout.Sign}
	case s.IsTerminal():
		span = handout.Span{Text: n.terminal(s.Terminal()), Role: handout.Terminal}
	case n.latex:
		span = handout.Span{Text: n.named.Name(s), Role: handout.Name}
	default:
		span = handout.Span{Text: n.named.FormatSymbol(s), Role: handout.Name}
	}
	span.Text = escape.Clip(span.Text, longestName)
	return handout.Rich{span}
}

// part spells a symbol for a line of a block.
func (n *tableNames) part(s grammar.Symbol) string {
	if n.parts[s] != "" {
		return n.parts[s]
	}
	switch cell := n.cell(s); {
	case !n.latex:
		n.parts[s] = cell.String()
	case cell[0].Role == handout.Terminal:
		n.parts[s] = escape.LaTeXTerminal(cell[0].Text) // which can break across lines
	default:
		n.parts[s] = cell.LaTeX()
	}
	return n.parts[s]
}

func (n *tableNames) terminal(t grammar.Terminal) string {
	d := n.describer
	// One place of a literal that ignores case can be several tokens, and has no name.
	if tokens := d.tokens.Tokens(t); len(tokens) > 1 && d.tokens.Name(t.Symbol()) == "" {
		var names []string
		for _, token := range tokens {
			names = append(names, d.tokenName(token))
		}
		return "(" + strings.Join(names, "|") + ")"
	}
	name := d.tokenName(t)
	// In LaTeX the font does for quotes, unless the text could be overlooked or taken for a sign.
	bare, err := strconv.Unquote(name)
	if n.latex && err == nil && !strings.ContainsAny(name, ` \`) && !slices.Contains(latexSigns, bare) {
		return bare
	}
	return name
}
