package syntax

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"

	"github.com/cykit/cykit/internal/testkit"
)

func lit(text string) *Expr { return Literal(0, text, false) }

func fileOf(bodies ...*Expr) *File {
	f := &File{}
	f.Define("s", 0, bodies...)
	return f
}

func lower(t *testing.T, f *File) *grammar.Grammar {
	t.Helper()
	result, err := Lower(f, Options{})
	require.NoError(t, err)
	require.NoError(t, result.Grammar.Validate())
	return result.Grammar
}

// randomExpr names only the heads from first on, so that no rule is recursive.
func randomExpr(rng *rand.Rand, depth, first, heads int) *Expr {
	parts := func(n int) (list []*Expr) {
		for range n {
			list = append(list, randomExpr(rng, depth-1, first, heads))
		}
		return list
	}
	switch kind := rng.IntN(6); {
	case depth == 0 && kind < 3 && first < heads:
		return Name(0, fmt.Sprint("n", first+rng.IntN(heads-first)))
	case depth == 0:
		return lit([]string{"a", "b", "a", ""}[rng.IntN(4)])
	case kind == 0:
		return Choice(0, parts(2+rng.IntN(2))...)
	case kind == 1:
		return Sequence(0, parts(rng.IntN(4))...)
	case kind == 2:
		return Repeat(0, parts(1)[0], Count(rng.IntN(3)), Unbounded)
	case kind == 3:
		least := Count(rng.IntN(2))
		return Repeat(0, parts(1)[0], least, least+Count(rng.IntN(3)))
	}
	return parts(1)[0]
}

// ways counts the ways of matching by the definition.
func ways(f *File, e *Expr, word string) (n int64) {
	then := func(first, rest *Expr, shortest int) (n int64) {
		for i := shortest; i <= len(word); i++ {
			if left := ways(f, first, word[:i]); left > 0 {
				n += left * ways(f, rest, word[i:])
			}
		}
		return n
	}
	if word == "" && (e.Op == OpSequence && len(e.Parts) == 0 || e.Op == OpRepeat && e.Min == 0) || e.Op == OpLiteral && e.Text == word {
		n = 1
	}
	switch {
	case e.Op == OpSequence && len(e.Parts) > 0:
		n += then(e.Parts[0], Sequence(0, e.Parts[1:]...), 0)
	case e.Op == OpRepeat && e.Max == Unbounded:
		n += then(e.Parts[0], Repeat(0, e.Parts[0], max(e.Min-1, 0), Unbounded), int(1-min(e.Min, 1)))
	case e.Op == OpRepeat && e.Max > 0:
		n += then(e.Parts[0], Repeat(0, e.Parts[0], max(e.Min-1, 0), e.Max-1), 0)
	case e.Op == OpChoice:
		for _, part := range e.Parts {
			n += ways(f, part, word)
		}
	case e.Op == OpName:
		for _, r := range f.Rules {
			if r.Head == e.Text {
				n += ways(f, r.Body, word)
			}
		}
	}
	return n
}

func checkCounts(t *testing.T, f *File, longest int) {
	t.Helper()
	g := lower(t, f)
	oracle := testkit.NewOracle(g)
	for word := range testkit.AllWords(g, longest) {
		got, infinite := oracle.Count(word)
		require.False(t, infinite, testkit.Format(g))
		require.Equal(t, ways(f, Name(0, f.Rules[0].Head), testkit.Text(g, word)), got.Int64(), "%q in\n%s", testkit.Text(g, word), testkit.Format(g))
	}
}

func TestEachWayOfMatchingIsOneTree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		f, heads := &File{}, 1+rng.IntN(2)
		for head := range heads {
			f.Define(fmt.Sprint("n", head), 0, randomExpr(rng, 3-head, head+1, heads))
			if rng.IntN(2) == 0 {
				f.Define(fmt.Sprint("n", head), 0, Sequence(0, lit("b"), lit("a"), lit("b")))
			}
		}
		if result, _ := Lower(f, Options{}); len(result.Warnings) == 0 {
			checkCounts(t, f, 3)
		}
	}
}

func TestLoopOverALongNullableBody(t *testing.T) {
	var parts []*Expr
	for i := range 19 {
		parts = append(parts, Repeat(0, lit("ab"[i%2:][:1]), 0, 1))
	}
	checkCounts(t, fileOf(Repeat(0, Sequence(0, parts...), 0, Unbounded)), 2)

	size := 0
	for _, r := range lower(t, fileOf(Repeat(0, Sequence(0, slices.Repeat(parts, 500)...), 0, Unbounded))).Rules {
		size += len(r.Body)
	}
	assert.Less(t, size, 40*19*500)
}

func TestBoundsAreExactAndUnambiguous(t *testing.T) {
	for _, least := range []Count{0, 1, 7, 8, 17} {
		for most := least; most < 36; most++ {
			g := lower(t, fileOf(Repeat(0, lit("a"), least, most), lit("a2")))
			oracle := testkit.NewOracle(g)
			for n := range most + 3 {
				got, _ := oracle.Count(make(testkit.Word, n))
				require.Equal(t, least <= n && n <= most, got.Sign() > 0, "%d in {%d,%d}", n, least, most)
				require.LessOrEqual(t, got.Int64(), int64(1))
			}
		}
	}
}

func TestLargeBoundsMakeFewRules(t *testing.T) {
	inner := Repeat(0, lit("a"), MaxRepetition, MaxRepetition)
	assert.Less(t, len(lower(t, fileOf(Repeat(0, inner, MaxRepetition, MaxRepetition))).Rules), 50)
	assert.Less(t, len(lower(t, fileOf(Repeat(0, lit("a"), 999, MaxRepetition))).Rules), 150)
}

func TestWrittenRulesComeFirstAndOnce(t *testing.T) {
	group := func() *Expr { return Repeat(0, Choice(0, lit("a"), Name(0, "s_1")), 0, Unbounded) }
	f := fileOf(group(), lit("b"), group(), Repeat(0, lit("b"), 1, 1))
	f.Define("s_1", 0, lit("c"))
	f.Weighted, f.Rules[1].Weight = true, 0.25
	result, err := Lower(f, Options{})
	require.NoError(t, err)
	require.Len(t, result.Warnings, 1)
	assert.Contains(t, result.Warnings[0].Message, "counts once")
	g := result.Grammar
	assert.InDelta(t, 0.25, g.Rules[1].Weight, 0)
	for i, r := range g.Rules {
		written := i < 4
		assert.Equal(t, written, r.Origin.Cause == grammar.Written && r.Origin.Rule == grammar.RuleID(i))
		assert.Equal(t, written, !g.Nonterminals[r.Head].Hidden)
	}
	assert.Equal(t, "s_1", g.Nonterminals[g.Rules[3].Head].Name)
}

func TestNonEmptyCopyShowsAsTheUsersSymbol(t *testing.T) {
	f := fileOf(Repeat(0, Name(0, "gap"), 0, Unbounded))
	f.Define("gap", 0, lit(""), lit("_"))
	g := lower(t, f)
	last := g.Rules[len(g.Rules)-1]
	assert.Equal(t, "gap", g.Nonterminals[last.Head].Label)
	assert.Equal(t, grammar.RuleID(2), last.Origin.Rule)
}

func TestLongNullableChain(t *testing.T) {
	const n = 20_000
	f := fileOf(Repeat(0, Name(0, "n0"), 0, Unbounded))
	for i := range n {
		f.Define(fmt.Sprint("n", i), 0, Name(0, fmt.Sprint("n", i+1)))
	}
	f.Define(fmt.Sprint("n", n), 0, lit(""), lit("a"))
	assert.Less(t, len(lower(t, f).Rules), 2*n+10)
}

func TestErrors(t *testing.T) {
	deep := lit("a")
	for range 300_000 {
		deep = Repeat(0, deep, 0, 1)
	}
	named := &File{RequireRules: true}
	named.Define("date-time", 0, Repeat(0, Fault(0, "unused"), 0, 0))
	named.Define("prose", 0, Repeat(0, Fault(0, "only prose"), 0, Unbounded))
	named.Define("typo", 0, Name(0, "porse"))
	declared := fileOf(lit("a"))
	declared.Terminals = []Declaration{{Name: "s", Terminal: grammar.TerminalInfo{Text: "s"}}}
	lower(t, named)
	for _, c := range []struct {
		file        *File
		start, want string
	}{
		{&File{}, "", "the grammar has no rules"},
		{fileOf(deep), "", "1:1: nesting is deeper than the limit of 1,000"},
		{fileOf(Repeat(0, lit("a"), 0, ParseCount("99999999999999999999"))), "", "1:1: a repetition bound is above the limit of 1,000,000"},
		{fileOf(Repeat(0, lit("a"), 4, 2)), "", "1:1: this repetition asks for at least 4 turns and at most 2"},
		{fileOf(slices.Repeat([]*Expr{Repeat(0, lit("a"), 0, MaxRepetition)}, 99_999)...), "", "1:1: the groups and repetitions make more rules than the limit of 5,000,000"},
		{named, "prose", "1:1: only prose"},
		{named, "typo", "1:1: porse is used but never defined; did you mean prose?"},
		{named, "DateTime", "the start symbol DateTime has no rules; did you mean date-time?"},
		{named, "x", "the start symbol x has no rules; the heads are date-time, prose, typo"},
		{declared, "", "1:1: s is declared as a terminal, so it cannot have rules"},
	} {
		_, err := Lower(c.file, Options{Start: c.start})
		assert.EqualError(t, err, c.want)
	}
}

func TestPlacesAgreeWithTheGrammars(t *testing.T) {
	text := strings.Repeat("é😀 x", 40) + "\n\n" + strings.Repeat("λ\r\n", 40)
	places := NewPlaces(text)
	for offset := range text {
		require.Equal(t, grammar.PlaceAt(text, offset), places.At(Offset(offset)))
	}
}
