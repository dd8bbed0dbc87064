package grammar

import (
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
)

// A writer builds the trees of a grammar for ANTLR, whose spans are in tokens.
type writer struct {
	buffer
	tokens *tokenizer.Tokens
	pos    int
	nodes  []openNode
	fields []field
	starts []int // where the trees that have not been taken begin, in fields
}

// An openNode has been begun. One that awaits its right operand has the rest set.
type openNode struct {
	cell, pos int
	head      head
	takes     int // the least precedence of an operator within that operand
	field     int32
}

// A field is the label that a node has in its parent.
type field struct{ head, name int32 }

func writerOf(b *value.Builder) *writer { return b.Scratch.(*writer) }

func beginWriting(b *value.Builder) {
	if b.Scratch == nil {
		b.Scratch = new(writer)
	}
	w := writerOf(b)
	w.tokens, w.pos, w.starts = b.Lexed.(*tokenizer.Tokens), b.PopSpan().Start, append(w.starts, len(w.fields))
}

// takeFields returns those of the last tree, once that has been cut out.
func (w *writer) takeFields() []field {
	start := w.starts[len(w.starts)-1]
	fields := w.fields[start:]
	w.fields, w.starts = w.fields[:start:start], w.starts[:len(w.starts)-1]
	for i := range fields {
		fields[i].head -= int32(len(w.cells))
	}
	return fields
}

func (w *writer) reserve(b *value.Builder) {
	if cap(w.cells)-len(w.cells) < maxRecord {
		w.grow(b, w.tokens.Offset(w.pos))
		b.Meter.Pos = w.pos
	}
}

// leaf adds the next token or, with a length of 0, the end.
func (w *writer) leaf(b *value.Builder, length int) {
	w.reserve(b)
	w.cells = append(w.cells, uint32(w.pos), uint32(length))
	w.pos += length
}

// name gives the last tree a field, unless that is 0.
func (w *writer) name(b *value.Builder, name int32) {
	if name != 0 {
		w.fields = meter.Append(b.Meter, w.fields, field{int32(len(w.cells) - 1), name})
	}
}

func (w *writer) open() { w.nodes = append(w.nodes, openNode{cell: len(w.cells), pos: w.pos}) }

// close ends the latest open node, in the smallest form that fits.
func (w *writer) close(b *value.Builder, h head) {
	w.reserve(b)
	n, last := &w.nodes[len(w.nodes)-1], len(w.cells)-1
	w.nodes = w.nodes[:len(w.nodes)-1]
	switch {
	case n.cell > last:
		w.cells = appendRecord(w.cells, h, n.cell, n.pos, w.pos)
	case w.pos-n.pos > 1 && w.cells[last]>>labelShift == 0 || firstCell(w.cells, last) != n.cell:
		w.cells = appendRecord(w.cells, h|inner, n.cell, n.pos, w.pos)
	case w.cells[last]>>labelShift != 0:
		w.cells = append(w.cells, uint32(h|alias)|uint32(min(last+2-n.cell, long)))
	case len(w.fields) > 0 && int(w.fields[len(w.fields)-1].head) == last: // which needs a record of its own
		w.cells = appendRecord(w.cells, h|inner, n.cell, n.pos, w.pos)
	default:
		w.cells[last] |= uint32(h | terminalOnly)
	}
}

// await leaves the latest node open until its right operand has ended.
func (w *writer) await(h head, takes int, field int32) {
	n := &w.nodes[len(w.nodes)-1]
	n.head, n.takes, n.field = h, takes, field
}

// reduce ends the nodes whose right operand cannot take an operator of some precedence.
// A chain has a node below those, whose takes is 0.
func (w *writer) reduce(b *value.Builder, precedence int) {
	for n := w.nodes[len(w.nodes)-1]; n.takes > precedence; n = w.nodes[len(w.nodes)-1] {
		w.name(b, n.field)
		w.close(b, n.head)
	}
}

// openAround begins a node for an operator, with its left operand as the first child.
func (w *writer) openAround(b *value.Builder, precedence int, field int32) {
	w.reduce(b, precedence)
	w.name(b, field)
	last := len(w.cells) - 1
	w.nodes = append(w.nodes, openNode{cell: firstCell(w.cells, last), pos: int(w.cells[pastAliases(w.cells, last)-1])})
}

func (w *writer) closeChain(b *value.Builder) {
	w.reduce(b, 0)
	w.nodes = w.nodes[:len(w.nodes)-1]
}
