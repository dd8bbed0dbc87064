package lattice

import "slices"

// Some counts never have a factor in common: in Morse code they grow as
// Fibonacci numbers do. To add such long numbers at every byte would take
// quadratic time. But counting is linear, so what a stretch of input does to
// the counts is a table of small numbers, and tables can be multiplied as a
// balanced tree before they touch anything long.

// A table is a matrix, by rows.
type table [][]number

// unsettled stands for the counts of the threads: the product of start, which
// is one row, each of steps, and rows.
type unsettled struct {
	*arithmetic
	step func(int)

	start  table
	steps  []table
	rows   [][]uint64 // with a column for each thread
	spare  []uint64
	layers int // since the last of steps
}

// maxLayers in one step. After that, the rows of threads that have died are dropped.
const maxLayers = 256

func newUnsettled(counts []number, a *arithmetic, step func(int)) *unsettled {
	u := &unsettled{arithmetic: a, step: step, start: table{slices.Clone(counts)}, rows: make([][]uint64, len(counts))}
	for i := range u.rows {
		u.rows[i] = make([]uint64, len(counts))
		u.rows[i][i] = 1
	}
	return u
}

// apply takes the counts through a layer whose matrix is usable.
func (u *unsettled) apply(l *layer) {
	fit := true
	for i, from := range u.rows {
		u.rows[i], u.spare = zeroed(u.spare, int(l.survivors)), from
		fit = l.matrix.apply(u.rows[i], from) && fit
	}
	u.step(1 + len(u.rows)*len(l.matrix.terms)/8)
	u.layers++
	if !fit || u.layers == maxLayers || len(u.rows) > 2*int(l.survivors) {
		u.endStep()
	}
}

// endStep moves what is in rows to a new step. Threads whose columns are small
// multiples of one column share a row afterwards, so that few rows are needed.
func (u *unsettled) endStep() {
	threads := len(u.rows[0])
	next, rows := make(table, len(u.rows)), [][]uint64(nil)
	columns, factors := u.reducedColumns()
	u.step(threads * len(u.rows))
	for t, column := range columns {
		if factors[t] == 0 { // it has a row already
			continue
		}
		common := uint64(0)
		for other := t; other < threads; other++ {
			if slices.Equal(columns[other], column) {
				common = gcd(common, factors[other])
			}
		}
		if factors[t]/common > maxPaths {
			common = factors[t]
		}
		row := make([]uint64, threads)
		for other := t; other < threads; other++ {
			if f := factors[other]; f > 0 && f%common == 0 && f/common <= maxPaths && slices.Equal(columns[other], column) {
				row[other], factors[other] = f/common, 0
			}
		}
		rows = append(rows, row)
		for i, paths := range column {
			next[i] = append(next[i], number{small: paths * common})
		}
	}
	u.steps, u.rows, u.layers = append(u.steps, next), rows, 0

	// To multiply two tables takes as much more work than a row and a table as
	// they have rows. So it pays only while the steps are that much shorter.
	if len(u.steps)*len(rows) > longest(u.start[0]) {
		u.fold()
	}
}

// reducedColumns returns those of rows, each divided by its greatest factor.
func (u *unsettled) reducedColumns() (columns [][]uint64, factors []uint64) {
	for t := range u.rows[0] {
		column, factor := make([]uint64, len(u.rows)), uint64(0)
		for _, row := range u.rows {
			factor = gcd(factor, row[t])
		}
		for i, row := range u.rows {
			column[i] = row[t] / max(factor, 1)
		}
		columns, factors = append(columns, column), append(factors, factor)
	}
	return columns, factors
}

// longest returns the words in the longest of some numbers.
func longest(numbers []number) (words int) {
	for _, n := range numbers {
		if n.large != nil {
			words = max(words, len(n.large.Bits()))
		}
	}
	return words
}

// fold multiplies the steps into start.
func (u *unsettled) fold() {
	if len(u.steps) > 0 {
		u.start, u.steps = u.times(u.start, u.product(u.steps)), nil
	}
}

// counts returns the counts themselves.
func (u *unsettled) counts() []number {
	u.fold()
	last := make(table, len(u.rows))
	for i, row := range u.rows {
		last[i] = appendNumbers(nil, row)
	}
	return u.times(u.start, last)[0]
}

func (u *unsettled) product(tables []table) table {
	half := len(tables) / 2
	if half == 0 {
		return tables[0]
	}
	return u.times(u.product(tables[:half]), u.product(tables[half:]))
}

func (u *unsettled) times(a, b table) table {
	product := make(table, len(a))
	for i, row := range a {
		product[i] = make([]number, len(b[0]))
		for k, x := range row {
			words := u.words
			for j, y := range b[k] {
				product[i][j] = u.add(product[i][j], u.multiply(x, y))
			}
			u.step(len(b[k]) + (u.words-words)/4)
		}
	}
	return product
}
