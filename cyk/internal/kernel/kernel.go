package kernel

// Name names the kernels in use.
func Name() string { return "go" }

// Or adds src to dst, and reports whether dst grew.
func Or(dst, src *Row) bool { return orGo(dst, src) }

// Fresh sets fresh to what row has and seen lacks, and then seen to row.
func Fresh(fresh, seen, row *Row) { freshGo(fresh, seen, row) }

// Multiply adds to dst each row of t whose number is in row, and reports whether dst grew.
func Multiply(dst, row *Row, t *Tile) bool { return multiplyGo(dst, row, t) }

// Scatter adds byClass[c] to each row of dst whose class in t is c.
func Scatter(dst *Matrix, t *Tile, byClass *Matrix) { scatterGo(dst, t, byClass) }

// Covers reports whether each of the rows of m has all of cols.
func Covers(m *Matrix, rows, cols *Row) bool { return coversGo(m, rows, cols) }
