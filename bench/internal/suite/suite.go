// Package suite holds the built-in workloads: small grammars over one-character
// tokens, each with seeded inputs of any length.
package suite

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

// A Workload is a grammar and a kind of input.
type Workload struct {
	Name  string
	Text  string // the grammar, in the cfg notation
	Dense bool   // its tables are well filled
	// Certain says that every input is a member by construction.
	Certain bool
	input   func(rng *rand.Rand, length int) []byte
	spoil   func(last byte) byte // a last token that makes an input a non-member
}

const (
	palindromes = "S->aSa|bSb|a|b|aa|bb"
	expressions = "E->E+T|T; T->T*F|F; F->(E)|a"
	equalCounts = "S->bA|aB; A->bAA|aS|a; B->aBB|bS|b"
	basePairs   = "aFu|uFa|gFc|cFg|gFu|uFg"
)

// All returns the workloads, the sparse ones first.
func All() []Workload {
	return []Workload{
		{"expr", quoted(expressions), false, true, expression, always('+')},
		{"json", quoted("V->O|A|s|n|t|f|z; O->{}|{M}; M->P|P,M; P->s:V; A->[]|[L]; L->V|V,L"), false, true, array, always(',')},
		{"dyck", quoted("S->SS|(S)|()"), false, true, balanced, always('(')},
		{"palindrome", quoted(palindromes), false, true, palindrome, otherLetter},
		{"catalan", quoted("S->SS|a"), true, true, letters("a"), always('?')},
		{"expr-amb", quoted("E->E+E|E*E|(E)|a"), true, true, flatExpression, always('+')},
		{"equal-ab", quoted(equalCounts), true, true, shuffled, otherLetter},
		{"palindrome-flat", quoted(palindromes), true, true, letters("a"), otherLetter},
		{"rna", quoted("S->LS|L; L->" + basePairs + "|a|c|g|u; F->" + basePairs + "|LS"), true, true, letters("acgu"), always('?')},
		{"mixed", quoted("S->AB|BC; A->BA|a; B->CC|b; C->AB|a"), true, false, oddAs, otherLetter},
		{"random-44", randomGrammar(32, 44, 2), true, false, letters("ab"), always('?')},
		{"random-64", randomGrammar(32, 64, 1), true, false, letters("ab"), always('?')},
		{"random-256", randomGrammar(32, 256, 1), true, false, letters("ab"), always('?')},
	}
}

// Turning returns workloads whose tables turn from sparse to dense or back.
func Turning() []Workload {
	both := quoted("W->E#S|S#E; " + expressions + "; " + equalCounts)
	return []Workload{
		{"expr, then as much equal-ab", both, true, true, joined(expression, shuffled, 0.5), always('+')},
		{"equal-ab, then as much expr", both, true, true, joined(shuffled, expression, 0.5), always('+')},
		{"expr, then 2% equal-ab", both, true, true, joined(expression, shuffled, 0.98), always('+')},
		{"2% equal-ab, then expr", both, true, true, joined(shuffled, expression, 0.02), always('+')},
		{"a palindrome with a flat middle", quoted(palindromes), true, true, flatMiddle, otherLetter},
	}
}

// Heavy returns a dense workload that takes longer than any of [All].
func Heavy() Workload {
	return Workload{"random, 256 nonterminals and 512 rules", randomGrammar(256, 512, 1), true, false, letters("ab"), always('?')}
}

// Named returns the workload of [All] that has the name. There must be one.
func Named(name string) Workload {
	all := All()
	return all[slices.IndexFunc(all, func(w Workload) bool { return w.Name == name })]
}

// Grammar reads the workload's grammar.
func (w Workload) Grammar() (*grammar.Grammar, error) { return notation.Parse(w.Text) }

// Input returns an input of the nearest length that the language has.
func (w Workload) Input(length int, seed uint64) string {
	return string(w.input(rand.New(rand.NewPCG(seed, uint64(length))), max(length, 1)))
}

// maxDraws is how many inputs Member tries.
const maxDraws = 64

// ErrNoMember says that a length has few members or none.
var ErrNoMember = errors.New("no random input was a member")

// Member returns an input that is in the language. Where that is not certain, it
// asks a parser of the workload's grammar.
func (w Workload) Member(ctx context.Context, parser *cyk.Parser, length int, seed uint64) (string, error) {
	for draw := range uint64(maxDraws) {
		text := w.Input(length, seed+draw<<32)
		if w.Certain {
			return text, nil
		}
		if verdict, err := parser.Check(ctx, text); err != nil || verdict.Accepted {
			return text, err
		}
	}
	return "", ErrNoMember
}

// Miss returns a non-member that differs from a member only in its last token.
// Where no terminal is sure to do, that token is not in the alphabet.
func (w Workload) Miss(member string) string {
	if len(member) == 1 {
		return "?"
	}
	return member[:len(member)-1] + string(w.spoil(member[len(member)-1]))
}

func always(c byte) func(byte) byte { return func(byte) byte { return c } }

func otherLetter(c byte) byte { return 'a' + 'b' - c }

// quoted turns rules in which capitals are the nonterminals into cfg.
func quoted(rules string) string {
	var b strings.Builder
	for rule := range strings.SplitSeq(rules, "; ") {
		head, bodies, _ := strings.Cut(rule, "->")
		b.WriteString(head + " ->")
		for _, c := range bodies {
			if c == '|' || unicode.IsUpper(c) {
				fmt.Fprintf(&b, " %c", c)
			} else {
				fmt.Fprintf(&b, ` "%c"`, c)
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}

// randomGrammar returns a grammar in which each nonterminal heads a binary rule,
// and about half derive a or b. Each seed in use is the first that leaves seven
// in eight nonterminals useful and has a third of all long inputs accepted: most
// seeds give a small grammar a language that random inputs leave at once.
func randomGrammar(nonterminals, binaryRules int, seed uint64) string {
	rng := rand.New(rand.NewPCG(seed, uint64(binaryRules)))
	var rules []string
	for len(rules) < binaryRules {
		head := len(rules)
		if head >= nonterminals {
			head = rng.IntN(nonterminals)
		}
		rule := fmt.Sprintf("N%d -> N%d N%d\n", head, rng.IntN(nonterminals), rng.IntN(nonterminals))
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	for head := range nonterminals {
		if pick := rng.IntN(4); pick < 2 {
			rules = append(rules, fmt.Sprintf("N%d -> \"%c\"\n", head, "ab"[pick]))
		}
	}
	return strings.Join(rules, "")
}
