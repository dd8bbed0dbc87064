package grammar

import (
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/value"
)

// A buffer has the records of the trees that are being built in one run. Those
// come children first, as the actions of a parse do, so each is only appended.
type buffer struct {
	cells  []uint32
	values []plugged
	marks  []int // for each node whose children cannot be counted in advance, where they begin
}

func bufferOf(b *value.Builder) *buffer {
	u, ok := b.Scratch.(*buffer)
	if !ok {
		u = new(buffer)
		b.Scratch = u
	}
	return u
}

// back returns where the last n trees begin.
func (u *buffer) back(n int) int {
	first := len(u.cells)
	for range n {
		first = firstCell(u.cells, first-1)
	}
	return first
}

// mark notes that the children of a node begin with the last n trees.
func (u *buffer) mark(n int) { u.marks = append(u.marks, u.back(n)) }

func (u *buffer) popMark() int {
	last := len(u.marks) - 1
	first := u.marks[last]
	u.marks = u.marks[:last]
	return first
}

// add appends the record for the span on top of b. First is where its tree begins.
func (u *buffer) add(b *value.Builder, h head, first int) {
	span := b.PopSpan()
	if cap(u.cells)-len(u.cells) < maxRecord {
		u.grow(b, span.End)
	}
	u.cells = appendRecord(u.cells, h, first, span.Start, span.End)
}

// addParent is add for a rule, whose children are all the trees from first on.
func (u *buffer) addParent(b *value.Builder, h head, first int) {
	if first < len(u.cells) {
		h |= inner
	}
	u.add(b, h, first)
}

func (u *buffer) addAlias(b *value.Builder, h head) {
	if len(u.cells) == cap(u.cells) {
		u.grow(b, int(u.cells[pastAliases(u.cells, len(u.cells)-1)-1]))
	}
	size := len(u.cells) + 1 - firstCell(u.cells, len(u.cells)-1)
	u.cells = append(u.cells, uint32(h)|uint32(min(size, long)))
}

const (
	maxRecord = 4       // cells
	smallTree = 1 << 12 // cells: up to here a tree is copied out, and the buffer used again
)

// grow makes room, when the parse has got to pos. A large tree is given what
// the whole input is likely to need: pages that are never written cost
// nothing, whereas every outgrown array would.
func (u *buffer) grow(b *value.Builder, pos int) {
	size := int64(max(2*cap(u.cells), 64))
	if len(u.cells) >= 16*smallTree {
		likely := int64(len(u.cells)) * int64(len(b.Text)) / int64(pos+1) * 6 / 5
		room := int64(cap(u.cells) + (b.Meter.MaxMemory-b.Meter.Memory)/4)
		size = max(min(likely, max(size, 8*int64(len(b.Text))), room), int64(cap(u.cells))*9/8)
	}
	if size > math.MaxInt32 {
		b.Meter.Exceed(meter.Memory, min(b.Meter.MaxMemory, 4*min(math.MaxInt32, math.MaxInt/4)))
	}
	b.Meter.Pos = pos
	b.Meter.Hold(4 * (int(size) - cap(u.cells)))
	u.cells = append(make([]uint32, 0, size), u.cells...)
}

// cut takes the last tree out of the buffer, into a store of its own.
func (u *buffer) cut(b *value.Builder) *store {
	first, s := u.back(1), new(store)
	if first == 0 && len(u.cells) > max(smallTree, cap(u.cells)/4) {
		b.Meter.Hold(-meter.Bytes(u.cells))
		s.cells, u.cells = u.cells, nil
	} else {
		s.cells, u.cells = slices.Clone(u.cells[first:]), u.cells[:first]
	}
	b.Size += 4 * len(s.cells)
	kept := len(u.values)
	for kept > 0 && u.values[kept-1].head >= first {
		kept--
	}
	for _, p := range u.values[kept:] {
		s.values = append(s.values, plugged{p.head - first, p.value})
	}
	u.values = u.values[:kept]
	return s
}
