package grammar_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/testkit"
)

func sententialForms(t *testing.T, g *grammar.Grammar) func(string) bool {
	parser, err := cyk.New(g.Sentential(), cyk.Options{})
	require.NoError(t, err)
	return func(input string) bool {
		verdict, err := parser.Check(t.Context(), input)
		require.NoError(t, err)
		return verdict.Accepted
	}
}

func TestSentential(t *testing.T) {
	for name, c := range map[string]struct {
		text           string
		accept, reject []string
	}{
		"glued":       {"S -> aSb | A_1\nA_1 -> c", []string{"S", "aaSbb", "aA_1b", "a<S>b", "acb"}, []string{"aS", "SS", "A"}},
		"glued to id": {"E -> TE'\nE' -> +TE' | ε\nT -> id T | X_a\nX_a -> id", []string{"TE'", "id+TE'", "idX_aE'", "id id\u00A0+ <T>"}, []string{"idid", "i d", "TT", "E'T"}},
		"long names":  {`List -> "a" "b" List | Rest` + "\n" + `Rest -> "c"`, []string{"ababc", "ab List", "abRest"}, []string{"Lis", "Rest c"}},
		"whole words": {`s -> np "runs"` + "\n" + `np -> "the" "dog"`, []string{"np runs", "<np> runs", "s"}, []string{"npruns", "the np runs"}},
		"blank":       {"<s> ::= <noun phrase> runs\n<noun phrase> ::= it", []string{"<noun phrase> runs", "noun phrase runs"}, []string{"noun runs"}},
		"brackets":    {`T -> "id" | T "<" T ">"`, []string{"T<T>", "<T><<T>>"}, []string{"T<T"}},
		"no rules":    {"S -> aB", []string{"aB"}, []string{"a"}},
		"chars":       {"list -> item (\",\" item)*\nitem -> [0-9]+", []string{"item,12,<item>"}, []string{"item, item", "1item"}},
		"empty turns": {"S -> A*\nA -> \"a\"?", []string{"A a A"}, []string{"S S"}},
		"lex":         {"%token OP /[<>]/\n%token N /[0-9]+/\n%ignore / /\ne -> t OP t\nt -> N", []string{"t < 12", "<t> > t", "1<2"}, []string{"e < t"}},
		"precedence":  {"%left '+'\n%left '*'\n%nonassoc '='\n%%\ne: e '+' e | e '*' e | e '=' e | 'a';", []string{"e + e * e", "e * a + e", "e"}, []string{"e = e = e", "e e"}},
	} {
		g, err := notation.Parse(c.text)
		require.NoError(t, err, name)
		accepts := sententialForms(t, g)
		for _, input := range slices.Concat(c.accept, c.reject) {
			assert.Equal(t, slices.Contains(c.accept, input), accepts(input), "%s: %s", name, input)
		}
	}
}

func TestEveryStepOfADerivationIsSentential(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g := testkit.RandomGrammar(rng, testkit.Shape{})
		accepts, byHead := sententialForms(t, g), g.RulesByHead()
		form := []grammar.Symbol{g.Start.Symbol()}
		for step := 0; step < 20 && len(form) > 0; step++ {
			at := rng.IntN(len(form))
			if s := form[at]; !s.IsTerminal() && len(byHead[s]) > 0 {
				form = slices.Replace(form, at, at+1, g.Rules[byHead[s][rng.IntN(len(byHead[s]))]].Body...)
			}
			var names []string
			for _, s := range form {
				names = append(names, g.Name(s))
			}
			require.True(t, accepts(strings.Join(names, " ")), "%v\n%s", names, testkit.Format(g))
		}
	}
}
