package printer

// The LaTeX that is written has a font for each kind of symbol, so it can be
// turned back into the cfg notation piece by piece:
//
//	\textit{E}   a nonterminal
//	\texttt{+}   a literal
//	\textsf{...} anything else, as cfg spells it

import (
	"errors"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/cfg"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/typed"
	"github.com/cykit/cykit/internal/escape"
)

const (
	latexOpen, latexClose = `\[\begin{array}{rcl}`, `\end{array}\]`
	latexArrow, latexBar  = `\rightarrow`, `\mid`
	latexBlank            = `\;`
	latexEmpty            = `\varepsilon`
	latexSubscript        = `}_{\textit{`
	// latexWidth is about the number of characters that fit across a page.
	latexWidth = 50
)

// LaTeX writes an array that needs no package.
func LaTeX(g *grammar.Grammar) ([]byte, error) {
	p := newPrinter(g, "latex")
	p.nameAsCFG()
	p.notes("% ", grammar.AutoTokens)
	for t, info := range g.Terminals {
		p.spellings[t] = latexOther(p.cfgTerminal(grammar.Terminal(t)))
		if info.Form == grammar.Literal && !info.IgnoreCase && survivesLaTeX(info.Text) {
			p.spellings[t] = `\texttt{` + escape.LaTeX(info.Text) + "}"
		}
	}
	for n, name := range p.names {
		p.names[n] = latexName(name)
	}
	p.WriteString(latexOpen + "\n")
	for _, n := range p.heads {
		p.defineInLaTeX(n)
	}
	p.WriteString(latexClose + "\n")
	return p.Bytes(), nil
}

func (p *printer) defineInLaTeX(n grammar.Nonterminal) {
	const blank = " " + latexBlank + " "
	p.printf("%s & %s & ", p.names[n], latexArrow)
	width := 0
	for i, id := range p.byHead[n] {
		own := len(p.FormatRule(id)) - len(p.Nonterminals[n].Name)
		if width += own; i > 0 && width > latexWidth {
			p.printf(" \\\\\n & %s & ", latexBar)
			width = own
		} else if i > 0 {
			p.printf(" %s ", latexBar)
		}
		p.WriteString(p.alternative(id, layout{blank: blank, empty: latexEmpty}))
		if p.Weighted {
			p.WriteString(blank + latexOther(weight(p.Rules[id].Weight)))
		}
	}
	if len(p.byHead[n]) == 0 {
		p.WriteString(p.names[n] + blank + p.names[n])
		if p.Weighted {
			p.WriteString(blank + latexOther(weight(1)))
		}
	}
	p.WriteString(" \\\\\n")
}

func latexOther(spelling string) string { return `\textsf{` + escape.LaTeX(spelling) + "}" }

// latexName sets the primes of a name, and the subscript of a one-letter name.
func latexName(spelling string) string {
	stem := strings.TrimRight(spelling, "'")
	primes := spelling[len(stem):]
	if letter, index, _ := strings.Cut(stem, "_"); utf8.RuneCountInString(letter) == 1 && letter != "<" && index != "" {
		return `\textit{` + escape.LaTeX(letter) + latexSubscript + escape.LaTeX(index) + "}}" + primes
	}
	return `\textit{` + escape.LaTeX(stem) + "}" + primes
}

var latexUnescapes = sync.OnceValue(func() *strings.Replacer {
	pairs := []string{"-{}", "-", escape.LaTeX("ε"), "ε"}
	for c := ' '; c < unicode.MaxASCII; c++ {
		if escaped := escape.LaTeX(string(c)); escaped != string(c) {
			pairs = append(pairs, escaped, string(c))
		}
	}
	return strings.NewReplacer(pairs...)
})

func survivesLaTeX(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) }) && latexUnescapes().Replace(escape.LaTeX(text)) == text
}

// ReadLaTeX reads what [LaTeX] writes.
func ReadLaTeX(text string, opts syntax.Options) (*syntax.Result, error) {
	var plain strings.Builder
	var starts []syntax.Offset // of the lines
	at := 0
	for line := range strings.Lines(text) {
		starts, at = append(starts, syntax.Offset(at)), at+len(line)
		translated, unknown := fromLaTeX(strings.TrimSpace(line))
		if unknown != "" {
			return nil, syntax.Errorf(text, syntax.Offset(at-len(line)+strings.Index(line, unknown)),
				"%s is not in the form that cyk writes; without the %%notation line, this file is read as any other LaTeX", syntax.Quote(unknown))
		}
		plain.WriteString(translated + "\n")
	}
	result, err := cfg.Read(plain.String(), opts)
	if fault, ok := errors.AsType[*grammar.Error](err); ok && fault.Place.Known() {
		return nil, syntax.Errorf(text, starts[min(fault.Place.Line, len(starts))-1], "%s", fault.Message)
	}
	return result, err
}

// fromLaTeX translates a line, or returns the first piece that it does not know.
func fromLaTeX(line string) (translated, unknown string) {
	if directive, ok := strings.CutPrefix(line, "% "+typed.NotePrefix); ok {
		return directive, ""
	}
	if line == latexOpen || line == latexClose || strings.HasPrefix(line, "%") {
		return "", ""
	}
	const blank = `\ {}` // the only one within a symbol
	var pieces []string
	for piece := range strings.FieldsSeq(strings.ReplaceAll(line, blank, "\x00")) {
		piece = strings.ReplaceAll(piece, "\x00", blank)
		stem := strings.TrimRight(piece, "'")
		font, inside, _ := strings.Cut(strings.TrimSuffix(stem, "}"), "{")
		if letter, index, ok := strings.Cut(inside, latexSubscript); ok && font == `\textit` {
			inside = letter + "_" + strings.TrimSuffix(index, "}")
		}
		switch inside = latexUnescapes().Replace(inside); font {
		case "&", `\\`, latexBlank:
		case latexArrow:
			pieces = append(pieces, "->")
		case latexBar:
			pieces = append(pieces, "|")
		case latexEmpty:
			pieces = append(pieces, "ε")
		case `\textit`, `\textsf`:
			pieces = append(pieces, inside+piece[len(stem):])
		case `\texttt`:
			literal := grammar.Grammar{Terminals: []grammar.TerminalInfo{{Text: inside}}}
			pieces = append(pieces, literal.FormatSymbol(grammar.Terminal(0).Symbol()))
		default:
			return "", piece
		}
	}
	return strings.Join(pieces, " "), ""
}
