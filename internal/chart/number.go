package chart

import (
	"math/big"
	"math/bits"
)

// A number is a count. Nearly all fit a word, and those cost no allocation.
type number struct {
	small uint64
	large *big.Int // if not nil, the value; never changed
}

func (n number) isZero() bool { return n == number{} }

func (n number) isOne() bool { return n == number{small: 1} }

// asBig returns n, in an Int that must not be changed.
func (n number) asBig() *big.Int {
	if n.large != nil {
		return n.large
	}
	return new(big.Int).SetUint64(n.small)
}

// A sum adds up products. It is the inner loop of counting, and multiplies
// straight into its total, which math/big cannot do.
type sum struct{ words []big.Word }

// addProduct adds a times b, and returns the number of multiplications.
func (s *sum) addProduct(a, b number) int {
	var aWords, bWords [64 / bits.UintSize]big.Word
	x, y := a.words(&aWords), b.words(&bWords)
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) > 32 { // then Karatsuba's method wins
		x, y = new(big.Int).Mul(a.large, b.large).Bits(), []big.Word{1}
	}
	for len(s.words) <= len(x)+len(y) || s.words[len(s.words)-1] != 0 {
		s.words = append(s.words, 0) // the top word is kept free for a carry
	}
	for i, factor := range y {
		row := s.words[i:]
		var carry uint
		for j, word := range x {
			hi, lo := bits.Mul(uint(word), uint(factor))
			lo, c := bits.Add(lo, carry, 0)
			hi += c
			lo, c = bits.Add(lo, uint(row[j]), 0)
			row[j], carry = big.Word(lo), hi+c
		}
		for j := len(x); carry != 0; j++ {
			var word uint
			word, carry = bits.Add(uint(row[j]), carry, 0)
			row[j] = big.Word(word)
		}
	}
	return len(x) * len(y)
}

func (n number) words(buffer *[64 / bits.UintSize]big.Word) []big.Word {
	if n.large != nil {
		return n.large.Bits()
	}
	for i := range buffer {
		buffer[i] = big.Word(n.small >> (i * bits.UintSize))
	}
	return buffer[:]
}

// take returns the total, and starts again from zero.
func (s *sum) take() number {
	var total big.Int
	total.SetBits(s.words)
	s.words = s.words[:0]
	if total.IsUint64() {
		return number{small: total.Uint64()}
	}
	return number{large: new(big.Int).Set(&total)}
}
