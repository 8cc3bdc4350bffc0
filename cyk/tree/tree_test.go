package tree_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/testkit"
)

func parse(t *testing.T, g *grammar.Grammar, input string) *tree.Tree {
	t.Helper()
	p, err := cyk.New(g, cyk.Options{})
	require.NoError(t, err)
	forest, err := p.Parse(t.Context(), input)
	require.NoError(t, err)
	first, err := forest.Tree(t.Context())
	require.NoError(t, err)
	return first
}

func written(t *testing.T, parsed *tree.Tree, format tree.Format, fields ...tree.Field) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, tree.Write(&text, parsed, format, fields...))
	return text.String()
}

func TestSpansAreBytesAndNest(t *testing.T) {
	parsed := parse(t, testkit.Grammar(t, `S -> N "é" N A N; A -> N "ab" N; N ->`), "  é   ab ")
	var got []string
	for n, depth := range parsed.Root().Preorder() {
		start, end := n.Span()
		first, past := n.Tokens()
		got = append(got, fmt.Sprint(depth, " ", n.Name(), " ", start, end, first, past))
	}
	require.Equal(t, []string{
		"0 S 2 9 0 2", "1 N 2 2 0 0", "1 é 2 4 0 1", "1 N 4 4 1 1",
		"1 A 7 9 1 2", "2 N 7 7 1 1", "2 ab 7 9 1 2", "2 N 9 9 2 2", "1 N 9 9 2 2",
	}, got)
	require.Len(t, got, parsed.Len())

	var leaves []tree.Node
	for leaf := range parsed.Root().Leaves() {
		leaves = append(leaves, leaf)
	}
	children := parsed.Root().Children()
	require.Equal(t, []tree.Node{children[1], children[3].Children()[1]}, leaves)
}

func TestHelpersShowAsTheUserWroteThem(t *testing.T) {
	g := testkit.Grammar(t, `S -> H T; H -> H "a" |; T -> "b"`)
	g.Nonterminals[1].Hidden, g.Nonterminals[2].Label = true, "S"
	g.Rules[3].Origin.Rule = grammar.NoRule
	parsed := parse(t, g, "aab")
	require.Equal(t, "(S a a (S b))", parsed.String())
	require.Contains(t, written(t, parsed, tree.JSON), `{"symbol":"S","rule":null,"start":2,`)
}

func TestEveryFormat(t *testing.T) {
	parsed := parse(t, testkit.Grammar(t, `S -> A "+" B; A -> "S"; B ->`), "S+")
	const nested = `{"symbol":"S","rule":0,"start":0,"end":2,"children":[` +
		`{"symbol":"A","rule":1,"start":0,"end":1,"children":[{"terminal":"S","text":"S","start":0,"end":1}]},` +
		`{"terminal":"+","text":"+","start":1,"end":2},{"symbol":"B","rule":2,"start":2,"end":2,"children":[]}]}`
	for format, want := range map[tree.Format]string{
		tree.Text:      "S\n├─ A\n│  └─ \"S\"\n├─ \"+\"\n└─ B\n   └─ ε\n",
		tree.JSON:      nested + "\n",
		tree.Penn:      "(S (A S) + (B ))\n",
		tree.Leftmost:  "S\n=> A + B\n=> \"S\" + B\n=> \"S\" +\n",
		tree.Rightmost: "S\n=> A + B\n=> A +\n=> \"S\" +\n",
		tree.LaTeX: "% Needs \\usepackage{forest}.\n\\begin{forest}\n  [{S}\n    [{A}\n      [{\\texttt{S}}]]\n" +
			"    [{\\texttt{+}}]\n    [{B} [{$\\varepsilon$}]]]\n\\end{forest}\n",
		tree.Nodes: `{"id":0,"parent":null,"symbol":"S","rule":0,"start":0,"end":2}
{"id":1,"parent":0,"symbol":"A","rule":1,"start":0,"end":1}
{"id":2,"parent":1,"terminal":"S","text":"S","start":0,"end":1}
{"id":3,"parent":0,"terminal":"+","text":"+","start":1,"end":2}
{"id":4,"parent":0,"symbol":"B","rule":2,"start":2,"end":2}
`,
	} {
		require.Equal(t, want, written(t, parsed, format), format)
	}
	require.Equal(t, `{"n":1,"tree":`+nested+"}\n", written(t, parsed, tree.JSON, tree.Field{Name: "n", Value: []byte("1")}))
	marshalled, err := json.Marshal(parsed)
	require.NoError(t, err)
	require.Equal(t, nested, string(marshalled))
	require.Error(t, tree.Write(io.Discard, parsed, "xml"))
	require.Equal(t, "S\n=> ε\n", written(t, parse(t, testkit.Grammar(t, `S ->`), ""), tree.Leftmost))
}

func TestJSONIsWholeAcrossWrites(t *testing.T) {
	parsed := parse(t, testkit.Grammar(t, `S -> S A | A; A -> "a" | "(" S ")"`), strings.Repeat("a(a(a)a)", 400))
	text := written(t, parsed, tree.JSON)
	require.True(t, json.Valid([]byte(text)))
	require.Equal(t, string(parsed.AppendJSON(nil))+"\n", text)
}

// A meter counts what is written, and fails past its limit, if it has one.
type meter struct{ bytes, limit int }

var errFull = errors.New("full")

func (m *meter) Write(p []byte) (int, error) {
	if m.bytes += len(p); m.limit > 0 && m.bytes > m.limit {
		return 0, errFull
	}
	return len(p), nil
}

func TestAMillionLevels(t *testing.T) {
	const depth = 1_000_000
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	deep := parse(t, testkit.Grammar(t, `S -> "a" S |`), strings.Repeat("a", depth))
	require.True(t, deep.String() == strings.Repeat("(S a ", depth)+"(S )"+strings.Repeat(")", depth))
	for _, format := range []tree.Format{tree.JSON, tree.Nodes, tree.DOT, tree.Text} {
		var m meter
		require.NoError(t, tree.Write(&m, deep, format))
		require.Greater(t, m.bytes, 20*depth, format)
		require.Less(t, m.bytes, 200*depth, format)
	}
	for _, format := range []tree.Format{tree.SVG, tree.Leftmost, tree.Rightmost} {
		var m meter
		var limit *grammar.LimitError
		require.ErrorAs(t, tree.Write(&m, deep, format), &limit)
		require.Zero(t, m.bytes)
	}
}

func TestWritingStopsAtTheFirstError(t *testing.T) {
	parsed := parse(t, testkit.Grammar(t, `S -> "(" S ")" |`), strings.Repeat("(", 5000)+strings.Repeat(")", 5000))
	for _, format := range tree.Formats() {
		m := meter{limit: 1}
		require.ErrorIs(t, tree.Write(&m, parsed, format), errFull, format)
		require.Less(t, m.bytes, 64<<10, format)
	}
}
