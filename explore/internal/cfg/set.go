package cfg

import (
	"encoding/binary"
	"math/bits"
)

// A Set is a set of letters. Sets that meet in an operation are of one size.
type Set []uint64

// NewSet returns an empty set with room for the letters below size.
func NewSet(size int) Set { return make(Set, size/64+1) }

// Add puts letter in s.
func (s Set) Add(letter int) { s[letter/64] |= 1 << (letter % 64) }

// Has reports whether letter is in s.
func (s Set) Has(letter int) bool { return s[letter/64]&(1<<(letter%64)) != 0 }

// Include puts the letters of t in s, and reports whether any was new.
func (s Set) Include(t Set) (grew bool) {
	for i, word := range t {
		grew = grew || word&^s[i] != 0
		s[i] |= word
	}
	return grew
}

// Meets reports whether s and t have a letter in common.
func (s Set) Meets(t Set) bool {
	for i, word := range t {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

// Common returns the letters that are in both s and t.
func (s Set) Common(t Set) Set {
	both := make(Set, len(s))
	for i, word := range t {
		both[i] = s[i] & word
	}
	return both
}

// All yields the letters in order.
func (s Set) All(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Least returns the first letter, or -1.
func (s Set) Least() int {
	for letter := range s.All {
		return letter
	}
	return -1
}

// AppendKey appends bytes that tell s from any other set of its size.
func (s Set) AppendKey(key []byte) []byte {
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return key
}
