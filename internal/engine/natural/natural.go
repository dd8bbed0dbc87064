// Package natural has the arithmetic of counting parses.
package natural

import (
	"math"
	"math/big"
	"math/bits"
)

// A Number is a count, as words from the lowest, with no zero at the top. It
// is never changed.
type Number []big.Word

// One is 1.
var One = Number{1}

// Big returns n, in an Int that must not be changed.
func (n Number) Big() *big.Int { return new(big.Int).SetBits(n) }

// A Sum adds up products. It is the inner loop of counting, and multiplies
// straight into its total, which math/big cannot do.
type Sum struct{ words []big.Word }

// Reset makes the sum 0, and keeps its memory.
func (s *Sum) Reset() { s.words = s.words[:0] }

// AddProduct adds x times y.
func (s *Sum) AddProduct(x, y Number) {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) > 32 { // then Karatsuba's method wins
		x, y = new(big.Int).Mul(x.Big(), y.Big()).Bits(), One
	}
	for len(s.words) <= len(x)+len(y) || s.words[len(s.words)-1] != 0 {
		s.words = append(s.words, 0) // the top word is kept free for a carry
	}
	for i, factor := range y {
		row := s.words[i:]
		carry := addRow(row[:len(x)], x, uint(factor))
		for j := len(x); carry != 0; j++ {
			var word uint
			word, carry = bits.Add(uint(row[j]), carry, 0)
			row[j] = big.Word(word)
		}
	}
}

// Work returns about how many products of words it takes to multiply x and y.
func Work(x, y Number) int {
	long, short := float64(max(len(x), len(y))), float64(min(len(x), len(y)))
	return int(min(long*min(short, 4*math.Pow(short, 0.585)), math.MaxInt/4))
}

// addRow adds x times factor to row, which is as long, and returns the carry.
func addRow(row, x []big.Word, factor uint) (carry uint) {
	for j, word := range x[:len(row)] {
		hi, lo := bits.Mul(uint(word), factor)
		lo, c := bits.Add(lo, uint(row[j]), 0)
		hi, _ = bits.Add(hi, 0, c)
		lo, c = bits.Add(lo, carry, 0)
		carry, _ = bits.Add(hi, 0, c)
		row[j] = big.Word(lo)
	}
	return carry
}

// Total returns the sum, in the sum's own memory.
func (s *Sum) Total() Number {
	n := s.words
	for len(n) > 0 && n[len(n)-1] == 0 {
		n = n[:len(n)-1]
	}
	return n
}
