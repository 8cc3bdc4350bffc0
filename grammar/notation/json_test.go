package notation_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/testkit"
)

func TestJSONIsPlainWherePossible(t *testing.T) {
	assert.Equal(t, `{"version":1,"start":"S","rules":[{"head":"S","body":[{"terminal":"a"},{"symbol":"S"}]},{"head":"S","body":[]}]}`+"\n",
		write(t, read(t, "S -> aS | ε", notation.Options{}).Grammar, notation.JSON))
}

// The file has every field of version 1, and must never be changed.
func TestJSONVersion1Opens(t *testing.T) {
	source, err := os.ReadFile("testdata/version1.json")
	require.NoError(t, err)
	g := read(t, string(source), notation.Options{}).Grammar
	checkVerdicts(t, g, []string{"SUM 12 + 3", "sum x"}, []string{"sum 1 +", "sum unused"})
	assert.True(t, g.Weighted)
	assert.True(t, g.Nonterminals[1].Hidden)
	assert.Equal(t, "term", g.Nonterminals[2].Shown())
	assert.Equal(t, grammar.RuleID(1), g.Rules[2].Origin.Rule)
	assert.JSONEq(t, string(source), write(t, g, notation.JSON))
}

func withoutPlaces(g *grammar.Grammar) *grammar.Grammar {
	g = g.Clone()
	for i := range g.Rules {
		if g.Rules[i].Origin.Place = (grammar.Place{}); len(g.Rules[i].Body) == 0 {
			g.Rules[i].Body = nil
		}
		if !g.Weighted {
			g.Rules[i].Weight = 1
		}
	}
	for i := range g.Nonterminals {
		g.Nonterminals[i].Origin.Place = grammar.Place{}
	}
	return g
}

func TestJSONKeepsTheModel(t *testing.T) {
	for _, file := range []string{"traps", "notations"} {
		for _, c := range testkit.Cases(t, file) {
			g := readCase(t, c).Grammar
			assert.Equal(t, withoutPlaces(g), withoutPlaces(read(t, write(t, g, notation.JSON), notation.Options{}).Grammar), c.Name)
		}
	}
}

func TestJSONRefusals(t *testing.T) {
	const open = `{"version":1,"rules":[{"head":"S","body":[`
	checkRefusals(t, notation.Options{Notation: notation.JSON},
		`{"version":2,"new":1}`, "1:12: version 2 is not known",
		`{"rules":[]}`, `1:1: the field "version" is missing`,
		`{"version":1,"extra":1}`, `1:14: unknown field "extra"`,
		`{"version":1,"version":1}`, `1:14: the field "version" is given twice`,
		`[1]`, "1:1: expected a grammar as a JSON object",
		open+`{"text":"a"}]}]}`, `1:23: unknown field "text"`,
		open+`"a"]}]}`, `1:23: the field "body" cannot hold a JSON string`,
		open+`{"symbol":"A","terminal":"a"}]}]}`, "1:23: a symbol has exactly one of",
		open+`{"terminal":""}]}]}`, "1:23: a symbol cannot be empty",
		open+`{"ranges":[[9,1]]}]}]}`, "1:23: a range is [low, high]",
		open+`{"pattern":"N"}]}]}`, `1:23: the pattern "N" is not among`,
		open+`],"weight":-1}]}`, "1:23: rule 0 has the weight -1",
		open+`],"weight":1},{"head":"T","body":[]}]}`, "1:57: only some rules have a weight",
		open+`]}],"start":"T"}`, "1:47: the start symbol T has no rules",
		open+"]}\n,]}", "2:2: bad JSON",
		open, "1:43: the JSON ends too early",
		open+`]}]} {}`, "1:48: text follows the end",
	)
}
