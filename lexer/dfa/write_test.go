package dfa_test

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/jff"
	"github.com/cykit/cykit/internal/testkit"
	"github.com/cykit/cykit/lexer/dfa"
)

func written(t *testing.T, d *dfa.DFA, format dfa.Format) string {
	var b strings.Builder
	require.NoError(t, d.Write(ctx, &b, format, dfa.WriteOptions{}))
	return b.String()
}

// awkward has letters that mean something in one of the formats.
const awkward = `S -> "\"" "\\" "<" "&" "[" "λ" "ε" " " "\n" S |`

func TestJSONIsComplete(t *testing.T) {
	d, _ := mustBuild(t, testkit.Grammar(t, awkward))
	var got struct {
		States []struct {
			Representative []string
			Accepting      bool
			Next           map[string]dfa.State
		}
	}
	require.NoError(t, json.Unmarshal([]byte(written(t, d, dfa.JSON)), &got))
	require.Len(t, got.States, 10)
	for s, state := range got.States {
		assert.Len(t, state.Next, 9)
		assert.Equal(t, s == 0, state.Accepting)
		at := dfa.Start
		for _, name := range state.Representative {
			at = got.States[at].Next[name]
		}
		assert.EqualValues(t, s, at)
	}
}

func TestJFLAPReadsBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for i := range 100 {
		g := layeredGrammar(rng)
		if i == 0 {
			g = testkit.Grammar(t, awkward)
		}
		d, _ := mustBuild(t, g)
		back, warnings, err := jff.ReadFinite(written(t, d, dfa.JFLAP))
		require.NoError(t, err)
		require.Empty(t, warnings)
		again, _ := mustBuild(t, back)
		require.Equal(t, written(t, d, dfa.JSON), written(t, again, dfa.JSON))
	}
}

func TestJFLAPRefusesWhatItCannotSay(t *testing.T) {
	for text, want := range map[string]string{`S -> "\x01"`: "XML has no way", `S -> "a[0]"`: "start of a range"} {
		d, _ := mustBuild(t, testkit.Grammar(t, text))
		var out strings.Builder
		assert.ErrorContains(t, d.Write(ctx, &out, dfa.JFLAP, dfa.WriteOptions{}), want)
		assert.Empty(t, out.String())
	}
}

func TestGraphvizDrawsTheLabels(t *testing.T) {
	d, _ := mustBuild(t, testkit.Grammar(t, awkward))
	dot := exec.Command(testkit.Program(t, "dot"), "-Tsvg")
	dot.Stdin = strings.NewReader(written(t, d, dfa.DOT))
	svg, err := dot.Output()
	require.NoError(t, err)
	for _, label := range []string{`>\<`, `>&lt;<`, `>&amp;<`, `>&quot;\n&quot;<`} {
		assert.Contains(t, string(svg), label)
	}
}

func TestOutputIsBounded(t *testing.T) {
	d, _ := mustBuild(t, testkit.Grammar(t, `S -> "`+strings.Repeat("a", 15_000)+` "`))
	assert.Contains(t, written(t, d, dfa.Text), "aaa (15,000 letters)")
	for format, opts := range map[dfa.Format]dfa.WriteOptions{dfa.JSON: {}, dfa.Text: {Suffixes: true}} {
		var limit *grammar.LimitError
		require.ErrorAs(t, d.Write(ctx, io.Discard, format, opts), &limit)
		assert.Equal(t, grammar.OutputLimit, limit.Limit)
	}
}
