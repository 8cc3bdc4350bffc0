package forest

// Where a step splits a span in many places, its left sides are a row of the
// table and its right sides a column. The graph keeps those as arrays in front of
// its map, so that the cubic part of the work reads memory in order.

import "iter"

// A line holds the nodes of one part's items that start at one place, or that end
// at one, by their length. Each is stored plus one, so that 0 is unseen.
type line struct {
	nodes    []nodeID
	isColumn bool
}

// isRun reports whether so many splits of one step fill enough of an item's row
// and column to use them.
func isRun(splits int, it item) bool { return splits >= 8 && splits >= int(it.j-it.i)/8 }

// terms cuts an item's choices into runs and single choices.
func terms(it item, choices []packed) iter.Seq[[]packed] {
	return func(yield func([]packed) bool) {
		for len(choices) > 0 {
			n := 1
			for n < len(choices) && choices[n].step == choices[0].step {
				n++
			}
			size := 1
			if isRun(n, it) {
				size = n
			}
			for ; n > 0; n, choices = n-size, choices[size:] {
				if !yield(choices[:size]) {
					return
				}
			}
		}
	}
}

// lineKeys returns the keys in [graph.lineIDs] of the row and the column of a step.
func lineKeys(it item, s *step) (row, column item) {
	return item{s.left, it.i, -1}, item{s.right, -1, it.j}
}

// line returns the nodes of a line, up to at least the given length.
func (g *graph) line(key item, length Pos) []nodeID {
	id := g.lineIDs.get(key)
	if id == unseen {
		id = nodeID(len(g.lines))
		if !push(g.job, &g.lines, line{isColumn: key.i < 0}) {
			return nil
		}
		g.lineIDs.put(g.job, key, id)
	}
	extend(g.job, &g.lines[id].nodes, int(length)+1)
	return g.lines[id].nodes
}

// appendRun is [graph.appendChoices] for one step, for which there is room.
func (g *graph) appendRun(to *[]packed, it item, s *step, splits []Pos) {
	rowKey, columnKey := lineKeys(it, s)
	row, column := g.line(rowKey, it.j-it.i), g.line(columnKey, it.j-it.i)
	if g.err != nil {
		return
	}
	choices := *to
	for _, k := range splits {
		left, right := &row[k-it.i], &column[it.j-k]
		if *left == 0 {
			*left = g.known(item{s.left, it.i, k}) + 1
		}
		if *right == 0 {
			*right = g.known(item{s.right, k, it.j}) + 1
		}
		choices = append(choices, packed{choice{s.id, k}, *left - 1, *right - 1})
	}
	*to = choices
}
