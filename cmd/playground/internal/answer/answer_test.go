package answer

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

func assertXML(t *testing.T, text string) {
	t.Helper()
	for reader := xml.NewDecoder(strings.NewReader(text)); ; {
		if _, err := reader.Token(); err != nil {
			assert.Equal(t, io.EOF, err)
			return
		}
	}
}

func TestFaults(t *testing.T) {
	nested, optional := typed("S -> aSb | ε"), typed("S -> "+strings.Repeat("ABCD", 8)+"\nA -> a|ε\nB -> b|ε\nC -> c|ε\nD -> d|ε")
	for _, c := range []struct {
		q       Question
		cause   Cause
		message string
	}{
		{Question{Kind: "table", Grammar: typed(`S -> "a`)}, badGrammar, "1:6"},
		{Question{Kind: "table", Grammar: Source{File: nested.File, Indent: ",,"}}, badGrammar, "three tokens"},
		{Question{Kind: "table", Grammar: typed("grammar A; import B; s : t ;")}, badGrammar, "drop it here"},
		{Question{Kind: "table", Grammar: nested, Input: strings.Repeat("a", 61)}, limit, "more than 60 tokens"},
		{Question{Kind: "table", Grammar: optional, Classic: true}, ruleLimit, "50,000"},
		{Question{Kind: "tree", Grammar: nested, Input: "aab"}, rejected, "1:4"},
		{Question{Kind: "tree", Grammar: typed("S -> Sa | a"), Input: strings.Repeat("a", 10_001)}, limit, "20,000 nodes"},
		{Question{Kind: "automata", Grammar: nested, Automaton: "minimal"}, noResult, "S is self-embedding"},
		{Question{Kind: "pumping", Grammar: nested}, noResult, "try a longer word"},
		{Question{Kind: "words", Grammar: typed("S -> aS"), Random: true}, noResult, "empty"},
		{Question{Kind: "decode", Bytes: []byte("%PDF-1.4")}, noResult, "a PDF file"},
		{Question{Kind: "compare", Grammar: nested, Save: "svg"}, noResult, "nothing to save"},
		{Question{Kind: "words", Grammar: nested, Save: "gif"}, noResult, `no format named "gif"`},
		{Question{Kind: "forms", Grammar: nested}, noResult, "no conversion named"},
		{Question{Grammar: nested}, noResult, "no question named"},
	} {
		fault := new(Engine).Answer(c.q).Fault
		require.NotNil(t, fault, c.message)
		assert.Equal(t, c.cause, fault.Cause, c.message)
		assert.Contains(t, fault.Message, c.message)
	}
	assert.Contains(t, string(new(Engine).AnswerJSON([]byte("{"))), `{"fault":`)
}

func TestPositionsAreThoseOfJavaScript(t *testing.T) {
	input := "é😀 b"
	q := Question{Kind: "tree", Grammar: typed("%tokens chars\nS -> A \" b\"\nA -> \"é\" \"😀\""), Input: input}
	units := utf16.Encode([]rune(input))
	var spans []string
	for _, n := range new(Engine).Answer(q).Trees.Tree.Nodes {
		spans = append(spans, string(utf16.Decode(units[n.Start:n.End])))
	}
	assert.Equal(t, []string{input, "é😀", "é", "😀", " b"}, spans)
}

func TestEveryTreeHasItsNumber(t *testing.T) {
	var engine Engine
	seen := map[string]bool{}
	for number := 1; number <= 6; number++ {
		q := Question{Kind: "tree", Grammar: typed("E -> E+E | a"), Input: "a+a+a+a", Tree: number}
		trees := engine.Answer(q).Trees
		assert.Equal(t, []any{"5", min(number, 5), number < 5}, []any{trees.Count, trees.Number, trees.HasNext})
		seen[fmt.Sprint(trees.Tree.Nodes)] = true
	}
	assert.Len(t, seen, 5)
}

func TestNothingIsKeptFromAnotherQuestion(t *testing.T) {
	var engine Engine
	for _, q := range []Question{
		{Kind: "tree", Grammar: typed("S -> aS | a"), Input: "a"},
		{Kind: "tree", Grammar: typed("S -> aS | a"), Input: "aa", Save: "latex"},
		{Kind: "tree", Grammar: typed("S -> Sa | a"), Input: "aa", Save: "latex"},
		{Kind: "tree", Grammar: Source{File: File{Text: "S -> Sa | a"}, Start: "X"}, Input: "aa", Save: "latex"},
	} {
		assert.Equal(t, new(Engine).Answer(q), engine.Answer(q))
	}
}

func TestRemarksNameOnlyOtherFiles(t *testing.T) {
	source := Source{File: File{"g.y", "%token N\n%%\ne : N ;\nunused : N ;"}}
	reading := new(Engine).Answer(Question{Kind: "read", Grammar: source}).Reading
	assert.Equal(t, []Remark{{"unused is unreachable from e", 4, 10, ""}}, reading.Warnings)
	source.Companions = []Companion{{File{"g.l", "%%\n[a return N;"}, lexerRole}}
	reading = new(Engine).Answer(Question{Kind: "read", Grammar: source}).Reading
	assert.Equal(t, []any{"g.l", 2}, []any{reading.Error.File, reading.Error.Line})
}

// These are the results for which the command has no LaTeX.
func TestOwnLaTeXIsTypeset(t *testing.T) {
	odd, body := typed(`S -> "\\&%" S | "_#{" | "é→" | ε`), ""
	for _, kind := range []Kind{"verdicts", "words", "ambiguity"} {
		q := Question{Kind: kind, Grammar: odd, Inputs: []string{"", `\&%`, "$^~\n"}, Length: 3, Random: true, Save: "latex"}
		saved := new(Engine).Answer(q)
		require.NotEmpty(t, saved.Text)
		body += saved.Text
	}
	assert.NotContains(t, testkit.Typeset(t, "", body), "Overfull")
}

func TestALimitInTheGrammarHasItsPlaceOnce(t *testing.T) {
	reading := new(Engine).Answer(Question{Kind: "read", Grammar: typed("S -> " + strings.Repeat("(", 2000) + `"a"`)}).Reading
	assert.Equal(t, 1006, reading.Error.Column)
	assert.Regexp(t, "^nesting", reading.Error.Message)
}

func TestAnImportedRuleHasNoLine(t *testing.T) {
	source := Source{
		File: File{"A.g4", "grammar A;\r\nimport B;\r\ns : t ;"}, Companions: []Companion{{File: File{"B.g4", "grammar B;\nt : 'b' ;"}}},
	}
	tree := new(Engine).Answer(Question{Kind: "tree", Grammar: source, Input: "b"}).Trees.Tree
	assert.Equal(t, []int{3, 0}, []int{tree.Rules[tree.Nodes[0].Rule].Line, tree.Rules[tree.Nodes[1].Rule].Line})
}

func TestHintsSuitThePage(t *testing.T) {
	verdicts := new(Engine).Answer(Question{Kind: "verdicts", Grammar: typed("S -> a"), Inputs: []string{"ε"}}).Verdicts
	assert.Equal(t, "ε is text here; give the empty word as an empty field", verdicts[0].Rejection.Hint)
	assert.Contains(t, new(Engine).Answer(Question{Kind: "decode", Bytes: []byte("S -> \xe5")}).Note, `Latin-1, which gives "å"`)
}
