package packed

import (
	"math"

	"github.com/ambi/ambi/internal/engine/meter"
)

// Within a cycle, the weight of an item depends on that of others which depend on it. That is
// a system of equations, x = f(x), which is linear unless the span is empty.

// A term is a summand of f for one unknown: a number, times up to two unknowns.
type term struct {
	row         int
	coefficient float64
	unknowns    [2]int // or none
}

const (
	maxRounds = 200 // where f only touches x, each gains one bit
	tolerance = 1e-15
	minPivot  = 1e-13
)

// solve returns the least solution by Newton's method, which climbs to it from zero (Etessami
// and Yannakakis), and takes one round if f is linear. It reports false if there is none.
func solve(m *meter.Meter, size int, terms []term) (x []float64, ok bool) {
	m.Afford(8 * size * size)
	x, rest, matrix := make([]float64, size), make([]float64, size), make([]float64, size*size)
	linear := true
	for range maxRounds {
		m.Step(len(terms) + size*size)
		clear(matrix)
		for i := range x {
			rest[i], matrix[i*size+i] = -x[i], 1
		}
		for _, t := range terms {
			factors := [2]float64{1, 1}
			for side, u := range t.unknowns {
				if u != none {
					factors[side] = x[u]
				}
			}
			rest[t.row] += t.coefficient * factors[0] * factors[1]
			for side, u := range t.unknowns {
				if u != none {
					matrix[t.row*size+u] -= t.coefficient * factors[1-side]
				}
			}
			linear = linear && (t.unknowns[0] == none || t.unknowns[1] == none)
		}
		if isSolution(x, rest) {
			return x, true
		}
		if !eliminate(m, matrix, rest) {
			return x, false
		}
		for i := range x {
			x[i] += rest[i]
		}
		if linear {
			break
		}
	}
	return x, true
}

func isSolution(x, rest []float64) bool {
	for i := range x {
		if math.Abs(rest[i]) > tolerance*x[i] {
			return false
		}
	}
	return true
}

// eliminate solves a linear system in place, by Gauss's method. The pivots are all
// positive just if the series that the system stands for converges.
func eliminate(m *meter.Meter, matrix, right []float64) bool {
	size := len(right)
	row := func(i int) []float64 { return matrix[i*size:][:size] }
	for k := range size {
		if !(row(k)[k] > minPivot) {
			return false
		}
		for i := k + 1; i < size; i++ {
			if factor := row(i)[k] / row(k)[k]; factor != 0 {
				m.Step(1 + (size-k)/4)
				for j := k; j < size; j++ {
					row(i)[j] -= factor * row(k)[j]
				}
				right[i] -= factor * right[k]
			}
		}
	}
	for k := size - 1; k >= 0; k-- {
		for j := k + 1; j < size; j++ {
			right[k] -= row(k)[j] * right[j]
		}
		right[k] /= row(k)[k]
	}
	return true
}
