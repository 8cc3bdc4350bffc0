package summary

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/lr"
	"github.com/cykit/cykit/lexer"
)

// A Parser is a kind of deterministic parser, named as its field of [Classes] is in JSON.
type Parser string

// The parsers.
const (
	LL1   Parser = "ll1"
	LR0   Parser = "lr0"
	SLR1  Parser = "slr1"
	LALR1 Parser = "lalr1"
	LR1   Parser = "lr1"
)

var parserTitles = map[Parser]string{LL1: "LL(1)", LR0: "LR(0)", SLR1: "SLR(1)", LALR1: "LALR(1)", LR1: "LR(1)"}

// conflictMark ends a cell that has several actions.
const conflictMark = "!"

// WriteTable writes the table of a parser for g: how many cells have conflicts, the table, the
// numbered rules and, for an LR parser, the states. It writes text, or a part of a LaTeX document
// that needs no package. Conflicts are no error. A table of more than 500 rules, 500 states or 20,000
// cells is a [*grammar.LimitError], as is one whose items are too many, and nothing is then written.
func WriteTable(ctx context.Context, w io.Writer, g *grammar.Grammar, parser Parser, latex bool) error {
	if w == nil {
		return errors.New("writing needs a writer")
	}
	if parserTitles[parser] == "" {
		return fmt.Errorf("there is no parser %q: use ll1, lr0, slr1, lalr1 or lr1", parser)
	}
	lex, err := lexer.NewContext(ctx, g)
	if err != nil {
		return err
	}
	table, err := newTable(ctx, overTokens(g, lex), parser)
	if err != nil {
		return err
	}
	format := handout.Text
	if latex {
		format = handout.LaTeX
	}
	d := conflictDescriber{source: g, tokens: table.Grammar, lexer: lex}
	out := tableWriter{handout.New(w, format), table, parser, newTableNames(&d, latex)}
	out.Paragraph(out.verdict())
	out.writeCells()
	out.Prose(out.legend(g, lex)...)
	out.writeRules()
	if parser != LL1 {
		out.writeStates()
	}
	return out.Close()
}

func newTable(ctx context.Context, tokens *lr.TokenGrammar, parser Parser) (*lr.Table, error) {
	if parser == LL1 {
		return lr.LL1Table(ctx, tokens)
	}
	return lr.NewTable(ctx, tokens, lr.Class(slices.Index(lrNames[:], string(parser))))
}

type tableWriter struct {
	*handout.Handout
	table  *lr.Table
	parser Parser
	names  *tableNames
}

// ruleNumber counts from 1, which leaves 0 for the added start rule.
func ruleNumber(id grammar.RuleID) string { return strconv.Itoa(int(id - grammar.NoRule)) }

func (w *tableWriter) verdict() string {
	subject := "The " + parserTitles[w.parser] + " table has "
	if n := w.table.Conflicts(); n > 0 {
		return subject + counted(n, "cell") + " with a conflict, marked " + conflictMark + "."
	}
	if rule := lr.FirstLeftRecursive(w.table.Grammar.Grammar); w.parser == LL1 && rule != grammar.NoRule {
		return subject + "no conflict, but rule " + ruleNumber(rule) +
			" is left-recursive, so the grammar is not LL(1)."
	}
	return subject + "no conflict."
}

// legend says how to read the table, and how its rules differ from those of g.
func (w *tableWriter) legend(g *grammar.Grammar, lex *lexer.Lexer) (sentences []handout.Rich) {
	say := func(when bool, sentence string) {
		if when {
			sentences = append(sentences, handout.Plain(sentence))
		}
	}
	var helpers, copies, kinds, unreached bool
	for _, r := range w.table.Grammar.Rules {
		head := w.table.Grammar.Nonterminals[r.Head]
		helpers, copies = helpers || head.Hidden, copies || head.Label != ""
	}
	for t := range grammar.Terminal(len(g.Terminals)) {
		places := lex.Spelling(t)
		kinds = kinds || len(places) > 1 || len(places) == 1 && len(places[0]) > 1
	}
	for n, reachable := range g.Reachable() {
		unreached = unreached || !reachable && !g.Nonterminals[n].Hidden && g.Nonterminals[n].Label == ""
	}
	bottomUp := w.parser != LL1
	say(!bottomUp, "A cell has the rule to expand, and $ is the end of the input.")
	say(bottomUp, "ACTION runs up to $, the end of the input, and GOTO follows. "+
		"s3 shifts and goes to state 3, r2 reduces by rule 2, and acc accepts.")
	say(w.parser == LR0, "Accepting is the reduction by rule 0, so it fills its row, but succeeds only on $.")
	say(helpers, "Names that the grammar lacks are helpers, such as those for its groups and repetitions.")
	say(copies, "Some nonterminals have numbered copies, as for precedence; a conflict between copies "+
		"need not be the grammar's own.")
	say(kinds, "Terminals are spelled out in tokens, and a column stands for all that no terminal tells apart.")
	say(bottomUp && unreached, "Rules that the start symbol does not reach are left out.")
	return sentences
}

func (w *tableWriter) writeCells() {
	header := handout.PlainRow("state")
	if w.parser == LL1 {
		header = handout.PlainRow("")
	}
	for _, s := range w.table.Columns {
		header = append(header, w.names.cell(s))
	}
	rows := make([]handout.Row, len(w.table.Rows))
	for i, cells := range w.table.Rows {
		rows[i] = handout.PlainRow(strconv.Itoa(i))
		if w.parser == LL1 {
			rows[i][0] = w.names.cell(w.table.Heads[i])
		}
		for _, cell := range cells {
			rows[i] = append(rows[i], handout.Plain(cellText(cell)))
		}
	}
	w.Table(1, header, rows)
}

func cellText(cell lr.Cell) string {
	texts := make([]string, len(cell))
	for i, entry := range cell {
		switch entry.Move {
		case lr.Shift:
			texts[i] = fmt.Sprint("s", entry.To)
		case lr.GoTo:
			texts[i] = fmt.Sprint(entry.To)
		case lr.Reduce:
			texts[i] = "r" + ruleNumber(entry.Rule)
		case lr.Expand:
			texts[i] = ruleNumber(entry.Rule)
		case lr.Accept:
			texts[i] = "acc"
		}
	}
	if len(cell) > 1 {
		return strings.Join(texts, ", ") + " " + conflictMark
	}
	return strings.Join(texts, "")
}

// ruleHang is how far to the right a long rule goes on.
const ruleHang = 8

// rule spells a head and an arrow, and apart from them the symbols of a body. NoRule is the added rule.
func (w *tableWriter) rule(id grammar.RuleID) (head, body []string) {
	g := w.table.Grammar
	r := grammar.Rule{Head: w.names.addedStart, Body: []grammar.Symbol{g.Start.Symbol()}}
	if id != grammar.NoRule {
		r = g.Rules[id]
	}
	for _, s := range r.Body {
		body = append(body, w.names.part(s))
	}
	return []string{w.names.part(r.Head.Symbol()), w.Pick("->", `$\to$`)}, body
}

func (w *tableWriter) writeRules() {
	first := grammar.NoRule
	if w.parser == LL1 {
		first = 0
	}
	var lines []handout.Line
	for id := first; int(id) < len(w.table.Grammar.Rules); id++ {
		head, body := w.rule(id)
		if len(body) == 0 {
			body = []string{w.Pick("ε", handout.LaTeXEmpty)}
		}
		parts := slices.Concat([]string{"(" + ruleNumber(id) + ")"}, head, body)
		lines = append(lines, handout.Line{Parts: parts, Hang: ruleHang})
	}
	w.Heading("Rules")
	w.Block(lines...)
}

func (w *tableWriter) writeStates() {
	w.Heading("States")
	legend := "The closure adds the items marked +."
	if w.parser == LALR1 || w.parser == LR1 {
		legend += " Lookaheads are in braces."
	}
	w.Paragraph(legend)
	for id, state := range w.table.States {
		var lines []handout.Line
		for _, it := range state.Kernel {
			lines = append(lines, w.item(it))
		}
		for _, it := range state.Closure {
			lines = append(lines, w.item(it, "+"))
		}
		var edges []string
		for _, e := range state.Edges {
			edges = append(edges, fmt.Sprint(w.names.part(e.Symbol), " to ", e.To))
		}
		if len(edges) > 0 {
			lines = append(lines, handout.List("edges:", edges))
		}
		w.Label(fmt.Sprint("State ", id))
		w.Block(lines...)
	}
}

func (w *tableWriter) item(it lr.Item, mark ...string) handout.Line {
	head, body := w.rule(it.Rule)
	body = slices.Insert(body, it.Dot, w.Pick("•", `$\bullet$`))
	line := handout.Line{Parts: slices.Concat(mark, head, body), Hang: ruleHang}
	if w.parser == LALR1 || w.parser == LR1 {
		var tokens []string
		for _, t := range it.Lookaheads {
			tokens = append(tokens, w.names.part(t.Symbol()))
		}
		line.Note = w.Pick("{", `$\{$`) + strings.Join(tokens, ", ") + w.Pick("}", `$\}$`)
	}
	return line
}
