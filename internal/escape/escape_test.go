package escape

import (
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		escape   func(string) string
		in, want string
	}{
		{Terminal, "plain \\ é😀", "plain \\ é😀"},
		{Terminal, "\x1b[2J\n\t\r\xff\u009b\u202e", `\x1b[2J\n\t\r\xff\u009b\u202e`},
		{TerminalLines, "a\n\tb\a", "a\n\tb\\x07"},
		{JSON, "a\"\\\n\x7f\xffé<", `"a\"\\\n\u007f\ufffdé<"`},
		{DOT, "\\N \"&lt;\n", `"\\N \"&amp;lt;\\n"`},
		{XML, "<a&'\"\n\x00", `&lt;a&amp;&#39;&quot;&#10;\x00`},
		{LaTeX, `[a_1,\%]--`, `{[}a\_1{,}\textbackslash{}\%{]}-{}-{}`},
		{Markdown, "a|*b*<c>", `a\|\*b\*\<c\>`},
		{CSVCell, "=1+1", "'=1+1"},
		{CSVCell, " @a", "' @a"},
		{CSVCell, "\t=1", `\t=1`},
		{CSVCell, "a=b", "a=b"},
	} {
		assert.Equal(t, c.want, c.escape(c.in))
	}
}

func TestLongDOTStringIsSplit(t *testing.T) {
	for part := range strings.SplitSeq(DOT(strings.Repeat(`\é`, 20000)), " + ") {
		assert.Less(t, len(part), 16<<10)
	}
}

func TestWidth(t *testing.T) {
	assert.Equal(t, 6, Width("a語😀e\u0301"))
	assert.Equal(t, "語 ", Pad("語", 3))
	assert.Equal(t, "éé…", Clip("éééé", 3))
	assert.Equal(t, "ééé", Clip("ééé", 3))
}

func FuzzTextReadsBack(f *testing.F) {
	for _, s := range []string{"", "a\"\\\n", "\xff\x00", "]]>&amp;\ufffe", "\u2028😀\ufffd"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		var back string
		require.NoError(t, json.Unmarshal([]byte(JSON(s)), &back))
		assert.Equal(t, string([]rune(s)), back)
		require.NoError(t, xml.Unmarshal([]byte("<a>"+XML(s)+"</a>"), &back))
		assert.Equal(t, Terminal(s), Terminal(back))
		assert.False(t, strings.ContainsFunc(Terminal(s), unsafe))
	})
}
