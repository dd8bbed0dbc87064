package cfg

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"
)

// A Set is a set of letters. It is sparse, since a grammar of words may have a
// hundred thousand letters, and as many terminals of one each. The nil Set is
// empty, and cannot be added to.
type Set struct{ blocks []block }

// A block has the letters from 64 times index on. It is never empty.
type block struct {
	index int
	bits  uint64
}

// SetOf returns the set of some letters.
func SetOf(letters ...int) *Set {
	s := new(Set)
	for _, letter := range letters {
		s.Add(letter)
	}
	return s
}

// Size returns the number of blocks, as a measure of the work on s.
func (s *Set) Size() int { return len(s.list()) }

func (s *Set) list() []block {
	if s == nil {
		return nil
	}
	return s.blocks
}

// find returns where in blocks the one with an index is, or belongs.
func find(blocks []block, index int) (at int, found bool) {
	if len(blocks) > 0 && blocks[0].index < index {
		at = sort.Search(len(blocks), func(i int) bool { return blocks[i].index >= index })
	}
	return at, at < len(blocks) && blocks[at].index == index
}

func (s *Set) bitsAt(index int) uint64 {
	if at, found := find(s.list(), index); found {
		return s.blocks[at].bits
	}
	return 0
}

// Add puts letter in s.
func (s *Set) Add(letter int) { s.Include(&Set{[]block{{letter / 64, 1 << (letter % 64)}}}) }

// Has reports whether letter is in s.
func (s *Set) Has(letter int) bool { return s.bitsAt(letter/64)&(1<<(letter%64)) != 0 }

// Include puts the letters of t in s, and reports whether any was new.
func (s *Set) Include(t *Set) (grew bool) {
	at := 0
	for _, b := range t.list() {
		skipped, found := find(s.blocks[at:], b.index)
		at += skipped
		if !found {
			s.blocks = slices.Insert(s.blocks, at, block{index: b.index})
		}
		grew = grew || b.bits&^s.blocks[at].bits != 0
		s.blocks[at].bits |= b.bits
		at++
	}
	return grew
}

// Meets reports whether s and t have a letter in common.
func (s *Set) Meets(t *Set) bool {
	if s.Size() > t.Size() {
		s, t = t, s
	}
	return slices.ContainsFunc(s.list(), func(b block) bool { return b.bits&t.bitsAt(b.index) != 0 })
}

// Common returns the letters that are in both s and t.
func (s *Set) Common(t *Set) *Set { return s.masked(t, 0) }

// Without returns the letters that are in s and not in t.
func (s *Set) Without(t *Set) *Set { return s.masked(t, ^uint64(0)) }

func (s *Set) masked(t *Set, flip uint64) *Set {
	kept := new(Set)
	for _, b := range s.list() {
		b.bits &= t.bitsAt(b.index) ^ flip
		if b.bits != 0 {
			kept.blocks = append(kept.blocks, b)
		}
	}
	return kept
}

// All yields the letters in order.
func (s *Set) All(yield func(int) bool) {
	for _, b := range s.list() {
		for word := b.bits; word != 0; word &= word - 1 {
			if !yield(64*b.index + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Least returns the first letter, or -1.
func (s *Set) Least() int {
	for letter := range s.All {
		return letter
	}
	return -1
}

// An Overlap is the letters that are in just the same two or more of some sets.
type Overlap struct {
	Sets    []int // their indices
	Letters *Set
}

// Overlaps returns those of sets, in the order of their least letters.
func Overlaps(sets []*Set) (overlaps []Overlap) {
	seen, shared := new(Set), new(Set)
	for _, s := range sets {
		shared.Include(s.Common(seen))
		seen.Include(s)
	}
	if shared.Size() == 0 {
		return nil
	}
	holders := map[int][]int{}
	for i, s := range sets {
		for letter := range s.Common(shared).All {
			holders[letter] = append(holders[letter], i)
		}
	}
	numbers := map[string]int{}
	var key []byte
	for letter := range shared.All {
		key = key[:0]
		for _, i := range holders[letter] {
			key = binary.AppendUvarint(key, uint64(i))
		}
		if _, ok := numbers[string(key)]; !ok {
			numbers[string(key)], overlaps = len(overlaps), append(overlaps, Overlap{holders[letter], new(Set)})
		}
		overlaps[numbers[string(key)]].Letters.Add(letter)
	}
	return overlaps
}

// AppendKey appends bytes that tell s from any other set.
func (s *Set) AppendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(s.Size()))
	for _, b := range s.list() {
		key = binary.LittleEndian.AppendUint64(binary.AppendUvarint(key, uint64(b.index)), b.bits)
	}
	return key
}
