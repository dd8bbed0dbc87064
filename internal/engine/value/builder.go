// Package value holds the stacks on which a parse's value is put together.
//
// A parse is replayed as a flat list of actions, children before parents. Each
// action pops its operands and pushes its result. There is one stack per Go
// type, so values are never boxed, and nothing recurses, however deep the tree.
package value

import (
	"unsafe"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A Span is a half-open range of the input.
type Span struct{ Start, End int }

// A Builder holds the stacks of one run.
type Builder struct {
	Text   string // the input; for a slice, a byte for each token
	Tokens any    // the input, if it is a slice
	Lexed  any    // the tokens of Text, if the grammar has a lexer of its own

	Base int // where the input begins, if it is part of a stream

	Meter *meter.Meter // of the run, for what counts towards its limits

	// Scalar is the latest in the trace, for the action after it to push.
	Scalar Scalar

	Stores Stores

	Cost   float64 // the sum of those that actions have added
	Merged []any   // the values that Merges have made, each of which any number of parses may use

	// Scratch is for package grammar, whose actions all write to one buffer.
	Scratch any

	// Size estimates the bytes of the values built so far.
	Size int

	columns []column         // by stack number; nil until first used
	typed   []unsafe.Pointer // the same, for a Stack, which knows the type and need not check it
	created []column
	spans   []Span
	lists   []int // the stack height at which each open list begins
}

// column is the untyped view of a Column.
type column interface {
	drop()
	save() int
	restore(place int)
	discardSaved(place int)
	reset()
}

// PushSpan records the span of the node that just ended.
func (b *Builder) PushSpan(start, end int) { b.spans = append(b.spans, Span{start, end}) }

// RepeatSpan records the latest span once more.
func (b *Builder) RepeatSpan() { b.spans = append(b.spans, b.spans[len(b.spans)-1]) }

// PopSpan takes the span recorded last.
func (b *Builder) PopSpan() Span {
	last := len(b.spans) - 1
	span := b.spans[last]
	b.spans = b.spans[:last]
	return span
}

// PopText takes the span recorded last, as a piece of the input text.
func (b *Builder) PopText() string {
	span := b.PopSpan()
	return b.Text[span.Start:span.End]
}

// Drop discards the top of a stack.
func (b *Builder) Drop(stack int) { b.columns[stack].drop() }

// Save moves the top of a stack to a list of saved values, where it waits until
// the parse needs it, and returns its place there.
func (b *Builder) Save(stack int) int { return b.columns[stack].save() }

// Restore moves a saved value back to the top of its stack.
func (b *Builder) Restore(stack, place int) { b.columns[stack].restore(place) }

// DiscardSaved drops a stack's saved values from place on.
func (b *Builder) DiscardSaved(stack, place int) { b.columns[stack].discardSaved(place) }

// Reset lets go of the input and of every value, and keeps the memory.
func (b *Builder) Reset() {
	for _, c := range b.created {
		c.reset()
	}
	b.Text, b.Tokens, b.Lexed, b.Base, b.Scratch, b.Size = "", nil, nil, 0, nil, 0
	b.spans, b.lists = b.spans[:0], b.lists[:0]
	b.Stores.Reset()
	b.Merged = nil
}
