package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// maxExpected is how many terminals the text of a rejection lists. JSON has all.
const maxExpected = 12

// An explainer words the rejections of one grammar. It is safe for concurrent use.
type explainer struct {
	hinter *hinter
	names  func() *terminalNames
}

// terminalNames holds the alphabet sorted by name.
type terminalNames struct {
	rank       []int32  // by terminal
	text, json []string // by rank
}

func (c *call) newExplainer(g *grammar.Grammar) *explainer {
	return &explainer{c.newHinter(g), sync.OnceValue(func() *terminalNames { return nameTerminals(g) })}
}

func nameTerminals(g *grammar.Grammar) *terminalNames {
	plain := make([]string, len(g.Terminals))
	order := make([]grammar.Terminal, len(g.Terminals))
	for t, info := range g.Terminals {
		plain[t], order[t] = info.Name(), grammar.Terminal(t)
	}
	slices.SortStableFunc(order, func(a, b grammar.Terminal) int { return strings.Compare(plain[a], plain[b]) })
	names := &terminalNames{rank: make([]int32, len(order))}
	for i, t := range order {
		if i == 0 || plain[t] != plain[order[i-1]] {
			names.text = append(names.text, escape.Terminal(g.FormatSymbol(t.Symbol())))
			names.json = append(names.json, escape.JSON(plain[t]))
		}
		names.rank[t] = int32(len(names.text) - 1)
	}
	return names
}

// sorted appends the distinct ranks of the terminals, in order.
func (n *terminalNames) sorted(ranks []int32, terminals []grammar.Terminal) []int32 {
	for _, t := range terminals {
		ranks = append(ranks, n.rank[t])
	}
	slices.Sort(ranks)
	return slices.Compact(ranks)
}

// text returns indented lines: the place and cause, the excerpt, and any hint.
func (e *explainer) text(ctx context.Context, input string, r *cyk.Rejection) string {
	lines := "  line " + strconv.Itoa(r.Place.Line) + ", column " + strconv.Itoa(r.Place.Column) + ": " +
		e.cause(r) + "\n" + pointAt(input, r.Place.Offset)
	if hint := e.hinter.hint(ctx, input, r); hint != "" {
		lines += "  hint: " + hint + "\n"
	}
	return lines
}

func (e *explainer) cause(r *cyk.Rejection) string {
	names := e.names()
	ranks := names.sorted(make([]int32, 0, 32), r.Expected)
	expected := make([]string, 0, maxExpected+2)
	for i, rank := range ranks {
		if i == maxExpected && len(ranks) > maxExpected+1 {
			expected = append(expected, strconv.Itoa(len(ranks)-i)+" more")
			break
		}
		expected = append(expected, names.text[rank])
	}
	if r.CanEnd {
		expected = append(expected, "the end of the input")
	}
	if len(expected) == 0 {
		return "the language is empty"
	}
	return "found " + describeFound(r) + ", expected " + listWithOr(expected)
}

func describeFound(r *cyk.Rejection) string {
	if r.AtEnd {
		return "the end of the input"
	}
	found := strconv.Quote(escape.Clip(r.Found, labelLength))
	if !r.Unknown {
		return found
	}
	if c, size := utf8.DecodeRuneInString(r.Found); size > 1 && size == len(r.Found) {
		return fmt.Sprintf("%s (%U, not in the grammar)", found, c)
	}
	return found + " (not in the grammar)"
}

// appendJSON appends the "error" object of a rejection.
func (e *explainer) appendJSON(ctx context.Context, dst []byte, input string, r *cyk.Rejection) []byte {
	dst = strconv.AppendInt(append(dst, `{"kind":"syntax","offset":`...), int64(r.Place.Offset), 10)
	dst = strconv.AppendInt(append(dst, `,"line":`...), int64(r.Place.Line), 10)
	dst = strconv.AppendInt(append(dst, `,"column":`...), int64(r.Place.Column), 10)
	if dst = append(dst, `,"found":`...); r.AtEnd {
		dst = append(dst, "null"...)
	} else {
		dst = escape.AppendJSON(dst, r.Found)
	}
	dst = append(dst, `,"expected":[`...)
	names := e.names()
	for i, rank := range names.sorted(make([]int32, 0, 32), r.Expected) {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(dst, names.json[rank]...)
	}
	dst = strconv.AppendBool(append(dst, `],"can_end":`...), r.CanEnd)
	if hint := e.hinter.hint(ctx, input, r); hint != "" {
		dst = escape.AppendJSON(append(dst, `,"hint":`...), hint)
	}
	return append(dst, '}')
}
