package kernel

import "math/bits"

func orGo(dst, src *Row) bool {
	if src.Within(dst) {
		return false
	}
	dst.or(src)
	return true
}

func (r *Row) or(s *Row) {
	*r = Row{r[0] | s[0], r[1] | s[1], r[2] | s[2], r[3] | s[3], r[4] | s[4], r[5] | s[5], r[6] | s[6], r[7] | s[7]}
}

func freshGo(fresh, seen, row *Row) {
	for w := range row {
		fresh[w], seen[w] = row[w]&^seen[w], row[w]
	}
}

func multiplyGo(dst, row *Row, t *Tile) bool {
	var picked Row
	for w := range picked {
		picked[w] = row[w] & t.Rows[w]
	}
	sum := *dst
	switch {
	case t.Shape == Step:
		var carry uint64
		for w, word := range picked {
			sum[w] |= word<<1 | carry
			carry = word >> 63
		}
	case t.Shape == Square && len(t.Classes) <= picked.Count():
		for c := 0; c < len(t.Classes) && !t.Cols.Within(&sum); c++ {
			if class := &t.Classes[c]; class.Members.Meets(&picked) {
				sum.or(&class.Row)
			}
		}
	default:
		gather(&sum, &picked, t)
	}
	return orGo(dst, &sum)
}

func gather(sum, picked *Row, t *Tile) {
	for w, word := range picked {
		for ; word != 0; word &= word - 1 {
			class := &t.Classes[t.Index[w*64+bits.TrailingZeros64(word)]]
			rest := &class.Members
			if t.Shape == Square {
				rest = &t.Cols
			}
			if rest.Within(sum) {
				return
			}
			sum.or(&class.Row)
		}
	}
}

func scatterGo(dst *Matrix, t *Tile, byClass *Matrix) {
	for w, word := range t.Rows {
		for ; word != 0; word &= word - 1 {
			i := w*64 + bits.TrailingZeros64(word)
			dst[i].or(&byClass[t.Index[i]])
		}
	}
}

func coversGo(m *Matrix, rows, cols *Row) bool {
	for w, word := range rows {
		for ; word != 0; word &= word - 1 {
			if !cols.Within(&m[w*64+bits.TrailingZeros64(word)]) {
				return false
			}
		}
	}
	return true
}
