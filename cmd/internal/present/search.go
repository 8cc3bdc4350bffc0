package present

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// Ambiguity sums up a search for a word with two trees.
func Ambiguity(report *language.AmbiguityReport) string {
	switch {
	case report.Ambiguity != nil:
		text, size := describeWitness(report.Ambiguity.Witness, report.Coverage, language.Tokens)
		return fmt.Sprintf("ambiguous: %s has two trees%s", text, size)
	case report.Proof != "":
		return fmt.Sprintf("unambiguous: the grammar is %s", report.Proof)
	case report.CheckedLength == language.Unbounded:
		return "unambiguous: the language is finite, and every word was checked"
	}
	return fmt.Sprintf("no ambiguity up to length %d", report.CheckedLength)
}

// Fork returns the lines that say where a witness's two trees part, and by which rules.
func Fork(g *grammar.Grammar, found *language.Ambiguity) (lines []string) {
	fork := found.Fork
	phrase := strconv.QuoteToGraphic(found.Text[fork.Place.Offset:fork.End])
	where := escape.Terminal(fmt.Sprintf("they part where %s derives %s", g.Nonterminals[fork.Symbol].Shown(), phrase))
	first, second := NewRule(g, fork.Rules[0]), NewRule(g, fork.Rules[1])
	if first.Rule == second.Rule {
		lines = []string{where + ", which one rule matches in two ways:", "  " + first.String()}
	} else {
		lines = []string{where + ":", "  tree 1, " + first.String(), "  tree 2, " + second.String()}
	}
	if bytes.Equal(found.Trees[0].AppendJSON(nil), found.Trees[1].AppendJSON(nil)) {
		lines = append(lines, "the trees look the same, because groups and repetitions make no nodes")
	}
	return lines
}

// Sides are the names of two grammars that are compared.
type Sides struct{ Reference, Other string }

// Deriving names the one that derives a difference.
func (s Sides) Deriving(d *language.Difference) string {
	if d.InReference {
		return s.Reference
	}
	return s.Other
}

// Differences returns the comparison in each direction that has a witness.
func Differences(c *language.Comparison) (found []*language.Comparison) {
	for ; c != nil && c.Difference != nil; c = c.Converse {
		found = append(found, c)
	}
	return found
}

// Comparison sums up a search for a word on which two grammars differ.
func Comparison(c *language.Comparison, sides Sides, droppedEmpty bool) string {
	aside := ""
	if droppedEmpty {
		aside = ", leaving the empty word aside"
	}
	switch {
	case c.Difference != nil:
		var clauses []string
		for _, found := range Differences(c) {
			text, size := describeWitness(found.Difference.Witness, found.Coverage, found.Unit)
			if found == c.Converse { // other words are shorter, but none on this side
				size = ""
			}
			clauses = append(clauses, fmt.Sprintf("only %s derives %s%s", sides.Deriving(found.Difference), text, size))
		}
		return "differs: " + strings.Join(clauses, ", and ")
	case c.CheckedLength == language.Unbounded || c.Proof != "":
		return "no difference at any length" + aside
	case c.Unit != language.Tokens:
		return fmt.Sprintf("no difference up to length %d, in %s%s", c.CheckedLength, c.Unit, aside)
	}
	return fmt.Sprintf("no difference up to length %d%s", c.CheckedLength, aside)
}

// SearchLimit names the limit that ended a search, as describe puts it. It is empty if only the time did, or none.
func SearchLimit(coverage language.Coverage, describe func(error) string) string {
	if coverage.Limit == nil || errors.Is(coverage.Limit, context.DeadlineExceeded) {
		return ""
	}
	return fmt.Sprintf("beyond length %d only samples were tried: %s", coverage.CheckedLength, describe(coverage.Limit))
}

// describeWitness gives a witness's text, and a remark on how short it is.
func describeWitness(w language.Witness, coverage language.Coverage, unit language.Unit) (text, size string) {
	if w.Text == "" {
		return "the empty word", ""
	}
	text = strconv.QuoteToGraphic(w.Text)
	noun := string(unit)
	if len(w.Word) == 1 {
		noun = noun[:len(noun)-1]
	}
	if w.Shortest {
		return text, fmt.Sprintf(" (%d %s; none is shorter)", len(w.Word), noun)
	}
	return text, fmt.Sprintf(" (%d %s; perhaps not the shortest, but there is none up to length %d)", len(w.Word), noun,
		coverage.CheckedLength)
}
