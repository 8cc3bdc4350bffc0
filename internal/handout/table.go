package handout

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cykit/cykit/internal/escape"
)

// A Row is the cells of a table, from the left.
type Row []Rich

// PlainRow returns a row of prose.
func PlainRow(texts ...string) Row {
	row := make(Row, len(texts))
	for i, text := range texts {
		row[i] = Plain(text)
	}
	return row
}

// Sizes in LaTeX, in points of a 10-point font.
const (
	cellWidth  = 130 // a wider cell has several lines
	cellMargin = 12
	tableWidth = 320 // an article has 345, and widths are only estimated
	tableLines = 36
)

// Table writes a table whose rows are all as long as the header. LaTeX cuts one that is too
// large for a page into several, each of which has the header and the first keys columns.
func (h *Handout) Table(keys int, header Row, rows []Row) {
	if h.outline != nil {
		h.outline.addTable(header, rows)
		return
	}
	measure := func(cell Rich) int { return escape.Width(cell.String()) }
	if h.format == LaTeX {
		measure = func(cell Rich) int { return min(cell.LaTeXWidth(), cellWidth) + cellMargin }
	}
	all := append([]Row{header}, rows...)
	widths := make([]int, len(header))
	for _, row := range all {
		for i, cell := range row {
			widths[i] = max(widths[i], measure(cell))
		}
	}
	if h.format == LaTeX {
		h.latexTable(keys, widths, header, rows)
		return
	}
	if h.started {
		h.put("\n")
	}
	_ = h.Verbatim(func(io.Writer) error {
		for _, row := range all {
			h.put(TextRow(widths, row.texts()))
		}
		return nil
	})
}

func (r Row) texts() []string {
	cells := make([]string, len(r))
	for i, cell := range r {
		cells[i] = cell.String()
	}
	return cells
}

// TextRow returns a line of a table as text. It pads as many cells as there are widths.
func TextRow(widths []int, cells []string) string {
	for i, width := range widths {
		cells[i] = escape.Pad(cells[i], width)
	}
	return strings.TrimRight(strings.Join(cells, "  "), " ") + "\n"
}

func (h *Handout) latexTable(keys int, widths []int, header Row, rows []Row) {
	heights := make([]int, len(rows))
	for i, row := range rows {
		heights[i] = row.lines()
	}
	keyWidth := sum(widths[:keys])
	for _, columns := range cut(widths[keys:], tableWidth-keyWidth) {
		from, to := keys+columns.from, keys+columns.to
		for _, page := range cut(heights, tableLines-header.lines()) {
			layout := strings.TrimSuffix(strings.Repeat("l", keys)+"|"+strings.Repeat("l", to-from), "|")
			table := `\begin{tabular}{` + layout + "}\n"
			table += slices.Concat(header[:keys], header[from:to]).latex() + "\\hline\n"
			for _, row := range rows[page.from:page.to] {
				table += slices.Concat(row[:keys], row[from:to]).latex()
			}
			table += "\\end{tabular}\n"
			h.put("\n\\medskip")
			tooWide := keyWidth+sum(widths[from:to]) > tableWidth
			if tooWide || header.lines()+sum(heights[page.from:page.to]) > tableLines {
				h.put(escape.LaTeXBeginFit + table + escape.LaTeXEndFit)
			} else {
				h.put(`\noindent` + table + "\\par\n")
			}
		}
	}
}

// lines estimates the height of r in LaTeX.
func (r Row) lines() int {
	tallest := 1
	for _, cell := range r {
		tallest = max(tallest, (cell.LaTeXWidth()+cellWidth-1)/cellWidth)
	}
	return tallest
}

func (r Row) latex() string {
	cells := make([]string, len(r))
	for i, cell := range r {
		cells[i] = cell.LaTeX()
		if cell.LaTeXWidth() > cellWidth {
			cells[i] = fmt.Sprintf(`\parbox[t]{%dem}{\raggedright %s\strut}`, cellWidth/10, cell.breakable(cellWidth/2))
		}
	}
	return strings.Join(cells, " & ") + " \\\\\n"
}

// A run is the items of a list from one index to before another.
type run struct{ from, to int }

// cut divides a list into runs whose sizes add up to at most room, or that have one item.
func cut(sizes []int, room int) []run {
	runs, used := []run{{}}, 0
	for i, size := range sizes {
		if used > 0 && used+size > room {
			runs, used = append(runs, run{i, i}), 0
		}
		runs[len(runs)-1].to++
		used += size
	}
	return runs
}

func sum(sizes []int) (total int) {
	for _, size := range sizes {
		total += size
	}
	return total
}
