package summary

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

const (
	labelWidth = 16
	// Unless all is asked for, a list is cut after about so many cells.
	listWidth = 400
	setWidth  = 60
	// A column of the table is as wide as its cells, up to this.
	widestColumn = setWidth + 16
)

type textWriter struct {
	*Summary
	out       *bufio.Writer
	all       bool
	terminals []string // as they are shown
}

// TextOptions configure [Summary.WriteText]. The zero value is the default.
type TextOptions struct {
	File string // the grammar's name, for the warnings
	All  bool   // do not cut long lists short
}

// WriteText writes s for people. The error is the context's, that of w, or a
// [*grammar.LimitError] if the FIRST and FOLLOW sets are too large, in which case
// the rest is written all the same.
func (s *Summary) WriteText(ctx context.Context, w io.Writer, opts TextOptions) error {
	return s.write(w, func(out *bufio.Writer) error { return s.writeText(ctx, out, opts) })
}

func (s *Summary) writeText(ctx context.Context, out *bufio.Writer, opts TextOptions) error {
	w := textWriter{Summary: s, out: out, all: opts.All}
	for t := range s.Terminals {
		w.terminals = append(w.terminals, s.grammar.FormatSymbol(grammar.Terminal(t).Symbol()))
	}
	w.writeReading()
	w.writeProperties()
	w.writeClasses()
	err := w.writeSets(ctx)
	if len(s.Warnings) > 0 {
		put(out, "\n")
	}
	for _, warning := range s.Warnings {
		place := grammar.Place{Line: warning.Line, Column: warning.Column}
		line := grammar.Error{File: cmp.Or(warning.File, opts.File), Place: place, Message: "warning: " + warning.Message}
		fmt.Fprintln(out, escape.Terminal(line.Error()))
	}
	return err
}

func (w *textWriter) line(label, text string) {
	put(w.out, escape.Pad(label, labelWidth)+escape.Terminal(text)+"\n")
}

// list joins the first of n items that fit in a width, and counts the rest.
func (w *textWriter) list(n int, item func(int) string, width int) string {
	if w.all {
		width = math.MaxInt
	}
	var shown []string
	for i, used := 0, 0; i < n; i++ {
		used += len(item(i)) + 1
		if used > width && i > 0 && i < n-1 {
			return fmt.Sprintf("%s … %s more", strings.Join(shown, " "), humanize.Comma(int64(n-i)))
		}
		shown = append(shown, item(i))
	}
	return strings.Join(shown, " ")
}

func (w *textWriter) items(names []string) string {
	return cmp.Or(w.list(len(names), func(i int) string { return names[i] }, listWidth), "none")
}

// nonterminals lists names, with those that have a blank in angle brackets.
func (w *textWriter) nonterminals(names []string) string {
	names = slices.Clone(names)
	for i, name := range names {
		if strings.Contains(name, " ") {
			names[i] = "<" + name + ">"
		}
	}
	return w.items(names)
}

func counted[N int | grammar.Length](n N, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(int(min(n, 2)), noun, "")
}

func describeLexer(l *grammar.Lexer) string {
	conditions := map[string]bool{"": true}
	for _, r := range l.Rules {
		for _, name := range r.Conditions {
			conditions[name] = true
		}
	}
	parts := []string{counted(len(l.Rules), "token rule")}
	if len(l.Fragments) > 0 {
		parts = append(parts, counted(len(l.Fragments), "fragment"))
	}
	if len(conditions) > 1 {
		parts = append(parts, counted(len(conditions), "start condition"))
	}
	return strings.Join(parts, ", ")
}

func (w *textWriter) writeReading() {
	w.line("notation", string(w.Notation))
	w.line("tokens", string(w.Tokens))
	w.line("start", w.Start)
	w.line("nonterminals", w.nonterminals(w.Nonterminals))
	w.line("terminals", w.items(w.terminals))
	for t, info := range w.grammar.Terminals {
		if info.Form == grammar.Pattern && info.Regexp != "" {
			w.line("pattern", w.terminals[t]+" /"+info.Regexp+"/")
		}
	}
	if l := w.grammar.Lexer; l != nil {
		w.line("lexer", describeLexer(l))
	}
	for _, expression := range w.Ignore {
		w.line("ignored", "/"+expression+"/")
	}
	rule := "rule"
	if w.Weighted {
		rule = "weighted rule"
	}
	w.line("size", fmt.Sprintf("%s, %s, %s with %s", counted(len(w.Nonterminals), "nonterminal"),
		counted(len(w.Terminals), "terminal"), counted(w.Rules, rule), counted(w.BodySymbols, "body symbol")))
	if w.Helpers > 0 {
		purpose := "groups, repetitions and precedence"
		isRefined := func(n grammar.NonterminalInfo) bool { return n.Origin.Cause == grammar.Refinement }
		if w.grammar != nil && slices.ContainsFunc(w.grammar.Nonterminals, isRefined) {
			purpose = "the contexts of a treebank's labels"
		}
		w.line("helpers", fmt.Sprintf("%s with %s, for %s",
			humanize.Comma(int64(w.Helpers)), counted(w.HelperRules, "rule"), purpose))
	}
}

func (w *textWriter) writeProperties() {
	w.line("in CNF", w.CNFViolation.verdict())
	w.line("in GNF", w.GNFViolation.verdict())
	w.line("language", string(w.Language))
	if w.ShortestWord != nil {
		w.line("shortest word", w.word(w.ShortestWord))
	}
	w.line("nullable", w.nonterminals(w.Nullable))
	w.line("left-recursive", w.nonterminals(w.LeftRecursive))
}

func (w *textWriter) writeClasses() {
	for _, class := range []struct {
		parser Parser
		member *bool
	}{
		{LL1, w.Classes.LL1}, {LR0, w.Classes.LR0}, {SLR1, w.Classes.SLR1},
		{LALR1, w.Classes.LALR1}, {LR1, w.Classes.LR1},
	} {
		label := parserTitles[class.parser]
		conflict := slices.IndexFunc(w.Conflicts, func(c Conflict) bool { return c.Class == string(class.parser) })
		switch {
		case class.member == nil:
			w.line(label, "unknown")
		case *class.member:
			w.line(label, "yes")
		case conflict < 0:
			w.line(label, "no")
		default:
			w.writeConflict(label, w.Conflicts[conflict])
		}
	}
}

func (w *textWriter) writeConflict(label string, c Conflict) {
	what, where := "a conflict", "at the start"
	switch {
	case len(c.Actions) == 1:
		what = "left recursion"
	case c.Next == endOfInput:
		what += " on the end of the input"
	case c.Next != "":
		what += " on " + w.clip(c.Next)
	}
	if len(c.Prefix) > 0 {
		where = "after " + w.items(c.Prefix)
	} else if c.Unreachable {
		where = "that needs rules which " + w.Start + " does not reach"
	}
	w.line(label, "no: "+what+" "+where)
	detail := func(name, text string) { w.line("", strings.TrimRight("  "+escape.Pad(name, 8)+text, " ")) }
	if c.Text != nil && *c.Text != "" {
		detail("prefix", strconv.Quote(w.clip(*c.Text)))
	}
	for i, a := range c.Actions {
		text := w.clip(a.Rule)
		if a.Part != "" {
			text = "a " + a.Part + " in " + text
		}
		if a.Line > 0 {
			text += fmt.Sprintf(" (line %d)", a.Line)
		}
		if i > 0 && a == c.Actions[0] {
			text = "the same in another way"
		}
		detail(a.Move, text)
	}
}

// clip cuts a long text short, unless all is asked for.
func (w *textWriter) clip(text string) string {
	if w.all {
		return text
	}
	return escape.Clip(text, listWidth)
}

func (v *Violation) verdict() string {
	switch {
	case v == nil:
		return "yes"
	case v.Line == 0:
		return "no: " + escape.Clip(v.Rule, listWidth)
	}
	return fmt.Sprintf("no: %s (line %d)", escape.Clip(v.Rule, listWidth), v.Line)
}

func (w *textWriter) word(word *Word) string {
	length := counted(word.Length, "token")
	switch {
	case word.Length == 0:
		return "ε"
	case word.AtLeast:
		return "at least " + length
	case word.Terminals == nil:
		return length
	case word.Text == nil:
		return fmt.Sprintf("%s (%s, which run together in text)", w.items(word.Terminals), length)
	}
	return fmt.Sprintf("%s (%s)", strconv.Quote(w.clip(*word.Text)), length)
}

// writeSets makes each row twice, first to measure it, so that it need not hold
// the table.
func (w *textWriter) writeSets(ctx context.Context) error {
	look, err := w.grammar.Lookahead(ctx)
	if err != nil {
		return err
	}
	nullable := w.grammar.Nullable()
	first := func(sym symbol) string { return w.set(sym.union(look.First), sym.has(nullable), "ε") }
	nameWidth, firstWidth := 0, len("FIRST")
	for _, sym := range w.symbols {
		if err := ctx.Err(); err != nil {
			return err
		}
		nameWidth = min(max(nameWidth, escape.Width(escape.Terminal(sym.name))), widestColumn)
		firstWidth = min(max(firstWidth, escape.Width(first(sym))), widestColumn)
	}
	row := func(name, first, follow string) error {
		_, err := fmt.Fprintf(w.out, "%s  %s  %s\n", escape.Pad(name, nameWidth), escape.Pad(first, firstWidth), follow)
		return cmp.Or(err, ctx.Err())
	}
	put(w.out, "\n")
	err = row("", "FIRST", "FOLLOW")
	for i := 0; i < len(w.symbols) && err == nil; i++ {
		sym := w.symbols[i]
		follow := w.set(sym.union(look.Follow), slices.ContainsFunc(sym.members, look.CanEnd), "$")
		err = row(escape.Terminal(sym.name), first(sym), follow)
	}
	return err
}

// set shows terminals, and after them a sign if it is in the set.
func (w *textWriter) set(terminals []grammar.Terminal, hasSign bool, sign string) string {
	text := w.list(len(terminals), func(i int) string { return w.terminals[terminals[i]] }, setWidth)
	if hasSign {
		text = strings.TrimSpace(text + " " + sign)
	}
	return escape.Terminal(cmp.Or(text, "∅"))
}
