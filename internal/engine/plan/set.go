package plan

import (
	"iter"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/graph"
)

// A symbol is what an engine sees when it looks ahead: a byte, or one of these.
const (
	EndSymbol = 256 // the end of the input
	Wild      = 257 // where a failure is being explained; nothing is pruned on it
	Symbols   = 258
)

// A Set is a set of bytes and EndSymbol.
type Set [5]uint64

const full = ^uint64(0)

var (
	everySymbol = Set{full, full, full, full, 1}
	anyByte     = Set{full, full, full, full}
	highBytes   = Set{0, 0, full, full}
)

// Only returns the set of one symbol.
func Only(symbol int) (s Set) {
	s.add(symbol)
	return s
}

func (s *Set) add(symbol int) { s[symbol>>6] |= 1 << (symbol & 63) }

// Has reports whether symbol is in s.
func (s *Set) Has(symbol int) bool { return s[symbol>>6]>>(symbol&63)&1 != 0 }

// Or returns the union of s and t.
func (s Set) Or(t Set) Set {
	return Set{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3], s[4] | t[4]}
}

// And returns the intersection of s and t.
func (s Set) And(t Set) Set { return s.Minus(s.Minus(t)) }

// Minus returns s without t.
func (s Set) Minus(t Set) Set {
	return Set{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3], s[4] &^ t[4]}
}

// All yields the symbols of s in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// firstBytes returns the bytes that a character of c may begin with. It is
// exact on ASCII, and too large elsewhere.
func firstBytes(c *graph.Class) (s Set) {
	if c.Predicate != nil {
		for r := range rune(utf8.RuneSelf) {
			if c.Predicate(r) {
				s.add(int(r))
			}
		}
		return s.Or(highBytes)
	}
	if c.Has(utf8.RuneError) { // which any invalid byte reads as
		s = highBytes
	}
	for _, r := range c.Ranges {
		for b, last := leadByte(r.Lo), leadByte(r.Hi); b <= last; b++ {
			s.add(b)
		}
	}
	return s
}

// leadByte returns the first byte of r in UTF-8, treating surrogates like
// their neighbours.
func leadByte(r rune) int {
	switch {
	case r < 0x80:
		return int(r)
	case r < 0x800:
		return 0xC0 | int(r>>6)
	case r < 0x10000:
		return 0xE0 | int(r>>12)
	}
	return 0xF0 | int(r>>18)
}

// hasAllNonASCII reports whether c holds every character beyond ASCII.
func hasAllNonASCII(c *graph.Class) bool {
	if len(c.Ranges) == 0 {
		return false
	}
	last := c.Ranges[len(c.Ranges)-1]
	return last.Lo <= utf8.RuneSelf && last.Hi == unicode.MaxRune
}
