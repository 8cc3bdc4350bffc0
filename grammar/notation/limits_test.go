package notation_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

func requireLimit(t *testing.T, file, text string, want grammar.Limit, value string) {
	t.Helper()
	_, err := notation.Read([]byte(text), notation.Options{File: file})
	var limit *grammar.LimitError
	require.ErrorAs(t, err, &limit, file)
	assert.Equal(t, want, limit.Limit, file)
	assert.Contains(t, limit.Message, "limit of "+value, file)
}

func TestDeepNestingInEachNotation(t *testing.T) {
	nest := func(opener, inside, closer string) string {
		return strings.Repeat(opener, 300_000) + inside + strings.Repeat(closer, 300_000)
	}
	for file, text := range map[string]string{
		"g.cfg":       "S -> " + nest("(", `"a"`, ")"),
		"token.cfg":   "%token A /" + nest("(", "a", ")") + "/\nS -> A",
		"ignore.json": `{"version":1,"start":"S","rules":[{"head":"S","body":[]}],"ignore":["` + nest("(", "a", ")") + `"]}`,
		"g.abnf":      "S = " + nest("[", `"a"`, "]"),
		"g.gbnf":      "root ::= " + nest("(", `"a"`, ")"),
		"iso.ebnf":    "S = " + nest("{", `"a"`, "}") + ";",
		"w3c.ebnf":    "S ::= " + nest("(", `"a"`, ")"),
		"g.y":         "%%\nS: 'a' " + nest("{", "", "}") + ";",
		"g.json":      `{"version":1,"rules":` + nest("[", "", "]") + "}",
		"g.jff":       "<structure><type>grammar</type>" + nest("<a>", "", "</a>") + "</structure>",
	} {
		requireLimit(t, file, text, grammar.NestingLimit, "1,000")
	}
}

func TestTooManyWrittenRules(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds and a gigabyte")
	}
	requireLimit(t, "g.cfg", `S -> "a"`+strings.Repeat("|S", 5_000_000), grammar.RuleLimit, "5,000,000")
}

func TestTooManyRulesFromRepetitions(t *testing.T) {
	requireLimit(t, "g.cfg", strings.Repeat("S -> \"a\"{999999}\n", 70_000), grammar.RuleLimit, "5,000,000")
}

func TestTooManyRanges(t *testing.T) {
	var text strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&text, "S -> \"a\" [\\p{L}%c]\n", 0x4E00+i)
	}
	requireLimit(t, "g.cfg", text.String(), grammar.MemoryLimit, "10,000,000")
}

func TestJSONNamesACharacterFromAWordProcessor(t *testing.T) {
	for text, want := range map[string]string{"{“version”:1}": "curly quote", "{\u00A0\"version\":1}": "U+00A0"} {
		_, err := notation.Read([]byte(text), notation.Options{Notation: notation.JSON})
		assert.ErrorContains(t, err, want)
	}
}
