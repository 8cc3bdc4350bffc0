package handout

import "strings"

// An Outline keeps the parts of a handout apart, for a web page that lays them out itself.
// Give it as the writer of a handout in the [Text] format. Whatever else is written to it is verbatim.
type Outline struct {
	parts    []Part
	verbatim strings.Builder
}

// A Part of an outline has a text, or else rows.
type Part struct {
	Kind PartKind `json:"kind"`
	Text string   `json:"text"`
	// Rows has each line of a block with its note, or the header and the rows of a table.
	Rows [][]string `json:"rows,omitempty"`
}

// A PartKind is named for the method of [Handout] that makes it.
type PartKind string

// The kinds.
const (
	HeadingPart   PartKind = "heading"
	ParagraphPart PartKind = "paragraph"
	LabelPart     PartKind = "label"
	BlockPart     PartKind = "block"
	TablePart     PartKind = "table"
	VerbatimPart  PartKind = "verbatim"
)

func (o *Outline) Write(p []byte) (int, error) { return o.verbatim.Write(p) }

// Parts returns all that was written, in order.
func (o *Outline) Parts() []Part {
	if o.verbatim.Len() > 0 {
		o.parts = append(o.parts, Part{Kind: VerbatimPart, Text: strings.TrimSuffix(o.verbatim.String(), "\n")})
		o.verbatim.Reset()
	}
	return o.parts
}

func (o *Outline) add(part Part) { o.parts = append(o.Parts(), part) }

func (o *Outline) addBlock(lines []Line) {
	block := Part{Kind: BlockPart}
	for _, line := range lines {
		block.Rows = append(block.Rows, []string{strings.Join(line.Parts, " "), line.Note})
	}
	o.add(block)
}

func (o *Outline) addTable(header Row, rows []Row) {
	table := Part{Kind: TablePart, Rows: [][]string{header.texts()}}
	for _, row := range rows {
		table.Rows = append(table.Rows, row.texts())
	}
	o.add(table)
}
