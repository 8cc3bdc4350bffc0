// Package present holds what the command and the playground show alike: the sentences
// that sum up a result, and the choice of what to show.
package present

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// LabelLength is how many characters of an input stand for it in text.
const LabelLength = 60

// Quote returns the beginning of an input, in quotes.
func Quote(text string) string {
	return `"` + escape.Terminal(escape.Clip(text, LabelLength)) + `"`
}

// Probability gives the logarithm, and the number too unless it underflows.
func Probability(log float64) string {
	if p := math.Exp(log); p > 1e-300 && p < 1e300 || math.IsInf(log, -1) {
		return fmt.Sprintf("probability %.6g (log %.6g)", p, log)
	}
	return fmt.Sprintf("log probability %.6f", log)
}

// Unweighted lists trees as a ranking does, with no weights.
func Unweighted(trees iter.Seq2[*tree.Tree, error]) iter.Seq2[cyk.WeightedTree, error] {
	return func(yield func(cyk.WeightedTree, error) bool) {
		trees(func(t *tree.Tree, err error) bool { return yield(cyk.WeightedTree{Tree: t}, err) })
	}
}

// MethodHeading says what some steps lead to and how, since a course will expect the classic way.
// The kind is "order" or "method", which is also the name of its flag.
func MethodHeading(goal, kind string, classic bool) string {
	if classic {
		return fmt.Sprintf("%s, classic %s (--%[2]s classic)", goal, kind)
	}
	return fmt.Sprintf("%s, compact %s (courses use --%[2]s classic)", goal, kind)
}

// PumpAdvice says what to do about a word whose tree repeats no nonterminal.
func PumpAdvice(g *grammar.Grammar) string {
	if g.Finite() {
		return "no word has a cut, since the language is finite"
	}
	return "try a longer word"
}

// IsHelper reports whether a nonterminal was made for a group, a repetition or a precedence.
func IsHelper(n grammar.NonterminalInfo) bool { return n.Hidden || n.Label != "" }

// A Rule is a rule's number among the user's, its line and its text.
type Rule struct {
	Rule grammar.RuleID `json:"rule"`
	Line int            `json:"line,omitzero"`
	Text string         `json:"text"`
}

// NewRule writes a rule in the user's names, with (…) for a group or a repetition.
func NewRule(g *grammar.Grammar, id grammar.RuleID) Rule {
	show := func(s grammar.Symbol) string {
		switch {
		case s.IsTerminal():
		case g.Nonterminals[s].Hidden:
			return "(…)"
		case g.Nonterminals[s].Label != "":
			return escape.Terminal(g.Nonterminals[s].Label)
		}
		return g.FormatSymbol(s)
	}
	rule := &g.Rules[id]
	parts := []string{show(rule.Head.Symbol()), "->"}
	for _, s := range rule.Body {
		parts = append(parts, show(s))
	}
	if len(rule.Body) == 0 {
		parts = append(parts, "ε")
	}
	return Rule{rule.Origin.Rule, rule.Origin.Place.Line, strings.Join(parts, " ")}
}

// String writes the rule after its line, if that is known.
func (r Rule) String() string {
	if r.Line > 0 {
		return fmt.Sprintf("line %d: %s", r.Line, r.Text)
	}
	return r.Text
}

// ParseIndent reads the value of --indent: three names, with commas between them.
func ParseIndent(list string) (indent grammar.Indent, ok bool) {
	names := strings.Split(list, ",")
	if len(names) != 3 || slices.Contains(names, "") {
		return grammar.Indent{}, false
	}
	return grammar.Indent{Newline: names[0], Indent: names[1], Dedent: names[2]}, true
}
