package yacc_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/yacc"
	"github.com/cykit/cykit/internal/testkit"
)

var (
	batches = flag.Int("batches", 1, "how many batches of each kind of grammar to compare with Bison")
	lrType  = flag.String("lr-type", "lalr", "the lr.type of the grammars that are compared with Bison")
)

const batchSize = 12

// A sample is a grammar whose rules are kept apart, so that each can get an action.
type sample struct {
	declarations string
	rules        []string // "head: body"
}

func (s sample) text() string {
	text := "%define lr.type " + *lrType + "\n" + s.declarations + "%%\n"
	for i, r := range s.rules {
		text += fmt.Sprintf("%s { reduced(%d); };\n", r, i)
	}
	return text
}

// levels deals tokens out to random levels. Some get none if sloppy is set.
func levels(rng *rand.Rand, tokens []string, sloppy bool) string {
	rng.Shuffle(len(tokens), func(i, j int) { tokens[i], tokens[j] = tokens[j], tokens[i] })
	text := ""
	for len(tokens) > 0 {
		n := min(1+rng.IntN(5)/3, len(tokens))
		kind := []string{"%left", "%right", "%nonassoc", "%left", "%right"}[rng.IntN(5)]
		if unary := n == 1 && strings.ContainsAny(tokens[0], "UT!~["); (sloppy || unary) && rng.IntN(4) == 0 {
			kind = "%precedence"
		} else if sloppy && rng.IntN(8) == 0 {
			kind = "%token"
		}
		text, tokens = text+kind+" "+strings.Join(tokens[:n], " ")+"\n", tokens[n:]
	}
	return text
}

func operatorGrammar(rng *rand.Rand) sample {
	forms := [][]string{ // rules, then the tokens that need a level
		{"e: e '+' e", "'+'"}, {"e: e '*' e", "'*'"}, {"e: e '<' e", "'<'"}, {"e: e '-' e", "'-'"},
		{"e: '-' e %prec U", "U"}, {"e: '!' e", "'!'"}, {"e: e '~'", "'~'"}, {"e: e '[' e ']'", "'['"},
		{"e: e '?' e ':' e", "'?'", "':'"}, {"e: '(' e ')'"}, {"e: 'i' e %prec T;e: 'i' e 'l' e", "T", "'l'"},
		{"e: 'w' e o;o: %empty %prec V;o: 'x' e", "V", "'x'"}, {"e: e p e %prec P;p: '/';p: '%'", "P", "'/'", "'%'"},
		{"e: e e %prec J", "J", "'a'"}, {"e: e '=' { } e", "'='"}, {"e: b;b: e '&' e", "'&'"}, {"e: 'a' '@' e", "'@'"},
	}
	s := sample{rules: []string{"e: 'a'"}}
	var tokens []string
	for _, i := range rng.Perm(len(forms))[:2+rng.IntN(4)] {
		s.rules, tokens = append(s.rules, strings.Split(forms[i][0], ";")...), append(tokens, forms[i][1:]...)
	}
	s.declarations = levels(rng, tokens, false)
	return s
}

// wildGrammar has precedences on rules that look nothing like operators.
func wildGrammar(rng *rand.Rand) sample {
	for {
		g := testkit.RandomGrammar(rng, testkit.Shape{Nonterminals: 1 + rng.IntN(3), Terminals: 3, Rules: 4 + rng.IntN(4), MaxBody: 3})
		if len(g.Cycles()) > 0 || !g.Generating()[g.Start] || slices.ContainsFunc(g.RulesByHead(), func(r []grammar.RuleID) bool { return len(r) == 0 }) {
			continue
		}
		tokens := []string{"'a'", "'b'", "'c'", "P", "Q"}
		s := sample{declarations: fmt.Sprintf("%%start n%d\n", g.Start) + levels(rng, tokens, true)}
		for _, r := range g.Rules {
			text := fmt.Sprintf("n%d:", r.Head)
			for _, symbol := range r.Body {
				if rng.IntN(20) == 0 {
					text += " { }"
				}
				if symbol.IsTerminal() {
					text += " '" + g.Name(symbol) + "'"
				} else {
					text += fmt.Sprintf(" n%d", symbol)
				}
			}
			if rng.IntN(4) > 0 {
				text += " %prec " + tokens[rng.IntN(len(tokens))]
			}
			s.rules = append(s.rules, text)
		}
		return s
	}
}

// A parse is a word with one of its trees, as the written rules in postorder.
type parse struct{ word, rules string }

// allParses lists the trees with at most longest leaves. g must have no cycle.
func allParses(g *grammar.Grammar, longest int) []parse {
	shortest, byHead := g.Shortest(nil), g.RulesByHead()
	fits := func(body []grammar.Symbol, length int) bool {
		for _, s := range body {
			if s.IsTerminal() {
				length--
			} else if n := shortest.Length(s.Nonterminal()); n == grammar.NoWord {
				return false
			} else {
				length -= int(n)
			}
		}
		return length >= 0 && (len(body) > 0 || length == 0)
	}
	known := map[[2]int][]parse{}
	var ofBody func(body []grammar.Symbol, length int) []parse
	ofSymbol := func(s grammar.Symbol, length int) []parse {
		key := [2]int{int(s), length}
		found, ok := known[key]
		if s.IsTerminal() && length == 1 {
			return []parse{{word: g.Name(s)}}
		}
		if ok || s.IsTerminal() {
			return found
		}
		for _, r := range byHead[s] {
			for _, p := range ofBody(g.Rules[r].Body, length) {
				found = append(found, parse{p.word, p.rules + strconv.Itoa(int(g.Rules[r].Origin.Rule)) + " "})
			}
		}
		known[key] = found
		return found
	}
	ofBody = func(body []grammar.Symbol, length int) (found []parse) {
		if len(body) == 0 && length == 0 {
			return []parse{{}}
		}
		for n := 0; n <= length && fits(body, length); n++ {
			if !fits(body[:1], n) || !fits(body[1:], length-n) {
				continue
			}
			rests := ofBody(body[1:], length-n)
			for _, first := range ofSymbol(body[0], n) {
				for _, rest := range rests {
					found = append(found, parse{first.word + rest.word, first.rules + rest.rules})
				}
			}
		}
		return found
	}
	var all []parse
	for length := 0; length <= longest && len(all) < 1500; length++ {
		all = append(all, ofSymbol(g.Start.Symbol(), length)...)
	}
	return all
}

const prologue = `%{
#include <stdio.h>
extern int steps; int yylex(void); void yyerror(const char *);
#define reduced(n) do { printf("%d ", n); if (++steps > 999) YYABORT; } while (0)
%}
`

// driver reads lines of a parser's number and a word, and prints the reductions.
const driver = `#include <stdio.h>
static char line[99], *next;
int steps;
#define LEXER(p) int p##lex(void) { return *next ? *next++ : 0; } void p##error(const char *s) {}
%s
int (*parsers[])(void) = {%s};
int main(void) {
	for (int n; scanf("%%d %%s", &n, line) == 2; ) {
		next = line + 1, steps = 0;
		puts(parsers[n]() ? "no" : "yes");
	}
}`

// buildParsers compiles Bison's parsers into one program, and reports which have conflicts.
func buildParsers(t *testing.T, samples []sample) (program string, conflicts []bool) {
	bison, cc, dir := testkit.Program(t, "bison"), testkit.Program(t, "cc"), t.TempDir()
	sources, table := []string{"main.c"}, ""
	declarations := ""
	for i, s := range samples {
		prefix := fmt.Sprintf("p%d", i)
		command := exec.Command(bison, "-Wnone", "-Wconflicts-sr", "-Wconflicts-rr", "-o", prefix+".c", prefix+".y")
		command.Dir = dir
		require.NoError(t, os.WriteFile(filepath.Join(dir, prefix+".y"), []byte(prologue+"%define api.prefix {"+prefix+"}\n"+s.text()), 0o600))
		output, err := command.CombinedOutput()
		require.NoError(t, err, "%s\n%s", output, s.text())
		conflicts, sources = append(conflicts, len(output) > 0), append(sources, prefix+".c")
		declarations, table = declarations+"LEXER("+prefix+") int "+prefix+"parse(void);\n", table+prefix+"parse,"
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.c"), fmt.Appendf(nil, driver, declarations, table), 0o600))
	command := exec.Command(cc, append([]string{"-w", "-o", "parsers"}, sources...)...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return filepath.Join(dir, "parsers"), conflicts
}

// compare runs every short word of the bare rules through Bison's parser. Its
// tree must be one of ours, and the only one if it has no conflict left.
func compare(t *testing.T, program string, number int, s sample, conflicts bool) {
	bare, err := yacc.Read(s.text(), syntax.Options{IgnorePrecedence: true})
	require.NoError(t, err, s.text())
	ranked, err := yacc.Read(s.text(), syntax.Options{})
	require.NoError(t, err)
	require.NoError(t, ranked.Grammar.Validate())

	var words []string
	allowed, longest := map[parse]bool{}, 0
	for _, p := range allParses(bare.Grammar, 9) {
		words, allowed[p], longest = append(words, p.word), true, len(p.word)
	}
	ours := map[string][]string{}
	for _, p := range allParses(ranked.Grammar, longest) {
		require.True(t, allowed[p], "%v is no tree of\n%s", p, s.text())
		delete(allowed, p)
		ours[p.word] = append(ours[p.word], p.rules)
	}
	slices.Sort(words)
	words = slices.Compact(words)
	var input strings.Builder
	for _, word := range words {
		fmt.Fprintf(&input, "%d >%s\n", number, word)
	}
	command := exec.Command(program)
	command.Stdin = strings.NewReader(input.String())
	output, err := command.Output()
	require.NoError(t, err)
	lines := strings.Split(string(output), "\n")
	// With canonical-lr, Bison 3.8 itself loses lookaheads of some grammars.
	exact := !conflicts && len(ranked.Warnings) == 0 && *lrType != "canonical-lr"
	require.True(t, conflicts || exact || *lrType != "lalr", "%v\n%s", ranked.Warnings, s.text())
	for i, word := range words {
		rules, accepted := strings.CutSuffix(lines[i], "yes")
		if accepted && !slices.Contains(ours[word], rules) || exact && (len(ours[word]) > 1 || !accepted && len(ours[word]) > 0) {
			t.Fatalf("on %q Bison says %q and the rewritten grammar %q\n%s", word, lines[i], ours[word], s.text())
		}
	}
}

func TestTreesMatchBison(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) sample{"operators": operatorGrammar, "wild": wildGrammar} {
		t.Run(name, func(t *testing.T) {
			exact := 0
			for batch := range *batches {
				rng := rand.New(rand.NewPCG(uint64(batch), 1))
				samples := make([]sample, batchSize)
				for i := range samples {
					samples[i] = draw(rng)
				}
				program, conflicts := buildParsers(t, samples)
				for i, s := range samples {
					if compare(t, program, i, s, conflicts[i]); !conflicts[i] {
						exact++
					}
				}
			}
			t.Logf("%d of %d grammars have no conflict left", exact, *batches*batchSize)
			require.Greater(t, exact, *batches*batchSize/4)
		})
	}
}
