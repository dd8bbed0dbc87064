package chart

import (
	"math/big"
	"math/bits"
)

// A number is a count, as words from the lowest, with no zero at the top. It
// is never changed.
type number []big.Word

var one = number{1}

// asBig returns n, in an Int that must not be changed.
func (n number) asBig() *big.Int { return new(big.Int).SetBits(n) }

// A sum adds up products. It is the inner loop of counting, and multiplies
// straight into its total, which math/big cannot do.
type sum struct{ words []big.Word }

// addProduct adds x times y, and returns the number of multiplications.
func (s *sum) addProduct(x, y number) int {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) > 32 { // then Karatsuba's method wins
		x, y = new(big.Int).Mul(x.asBig(), y.asBig()).Bits(), one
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
	return len(x) * len(y)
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

// total returns the sum, in the sum's own memory.
func (s *sum) total() number {
	n := s.words
	for len(n) > 0 && n[len(n)-1] == 0 {
		n = n[:len(n)-1]
	}
	return n
}
