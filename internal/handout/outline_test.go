package handout

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutlineKeepsThePartsInOrder(t *testing.T) {
	var outline Outline
	h := New(&outline, Text)
	h.Heading("a\x1b")
	h.Prose(Plain("One."), Typed("two"))
	require.NoError(t, h.Verbatim(func(w io.Writer) error {
		_, err := io.WriteString(w, "x\n y\n")
		return err
	}))
	h.Label("Added:")
	h.Block(Line{Parts: []string{"S ->", "a"}, Note: "why"})
	h.Table(1, PlainRow("", "b"), []Row{PlainRow("1", "2")})
	require.NoError(t, h.Close())
	_, _ = io.WriteString(&outline, "rest\n")
	assert.Equal(t, []Part{
		{Kind: HeadingPart, Text: `a\x1b`},
		{Kind: ParagraphPart, Text: "One. two"},
		{Kind: VerbatimPart, Text: "x\n y"},
		{Kind: LabelPart, Text: "Added:"},
		{Kind: BlockPart, Rows: [][]string{{"S -> a", "why"}}},
		{Kind: TablePart, Rows: [][]string{{"", "b"}, {"1", "2"}}},
		{Kind: VerbatimPart, Text: "rest"},
	}, outline.Parts())
}
