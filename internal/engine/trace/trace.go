// Package trace is what passes between the engines and the value builder.
//
// An engine writes down, as bytes, the actions and spans of the parse that it
// is trying, children before parents, and cuts the list short when it
// backtracks. Only when a parse is handed out is the list replayed, so the
// user's functions never run for a dead end.
//
// A Check or a Bind needs a value sooner. Its part of the trace is a section,
// which is replayed as soon as it is complete. The outcome is kept in a record,
// and serves the first parse that wants it. Any later one replays the section
// again, so that no two results share what was built. A mere number cannot be
// shared, so the machine may write that to the trace in place of a section.
package trace

import (
	"encoding/binary"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// Each event is one of these bytes, followed by its operands, of 4 bytes each.
const (
	evSection = iota // header; the section ends with evTest or evBind
	evSkip           // header of a section whose value nothing uses
	evTest           // slot
	evBind           // slot; events up to evLeave are of the parser that it returns
	evExtern         // slot; events up to evLeave are of that node's plan
	evLeave
	evInclude // offset and length of a Fragment

	// From here on, they are for reader.perform.

	evSpan     // end minus the previous end, and length, in one byte each
	evLongSpan // start and end
	evSameSpan
	evScalar  // its 8 bytes
	evLongAct // slot
	evWideAct // slot, in two bytes
	evAct     // this byte plus the slot

	// A header has the event, the length of the section, and 1 + the index of
	// its record, or 0.
	headerSize = 9
	maxEvent   = 9 + 8 // a span, and the Acts after it
	maxTrace   = 1<<31 - 1
)

// A Trace is the record of one parse in progress.
type Trace struct {
	Values value.Builder
	Linker plan.Linker
	Meter  *meter.Meter

	// Store is the user's state at the end of what has been written. It is kept
	// here so that to rewind the trace is also to undo the changes to it.
	Store value.Store

	events    []byte
	lastEnd   uint32 // of the latest span; 0 at the edges of sections and fragments
	longEnd   uint32 // of the latest long span, which tells grow how far the parse is
	fragments []byte // the events of all fragments

	records   []record
	links     []link // what the records of Binds have saved
	pinned    int    // records below this are needed by fragments
	inherited int    // records below this belong to another Trace

	pending   [][]byte // what remains of the events that included a fragment
	instances []instance
}

// A Point is a state of a trace, to which it can be rewound.
type Point struct {
	length  int32
	lastEnd uint32
	store   value.Store
}

// Here returns the current state.
func (t *Trace) Here() Point { return Point{int32(len(t.events)), t.lastEnd, t.Store} }

// Len returns the number of bytes written.
func (t *Trace) Len() int { return len(t.events) }

// Rewind forgets all that was written since p.
func (t *Trace) Rewind(p Point) {
	if len(t.records) > t.pinned {
		t.dropRecords(p.length)
	}
	t.events, t.lastEnd, t.Store = t.events[:p.length], p.lastEnd, p.store
}

// Store returns the user's state at p.
func (p Point) Store() value.Store { return p.store }

// Reset empties the trace for another run, and keeps its memory for that.
func (t *Trace) Reset() {
	t.Values.Reset()
	clear(t.links)
	clear(t.instances[:cap(t.instances)])
	t.events, t.fragments, t.records, t.links = t.events[:0], t.fragments[:0], t.records[:0], t.links[:0]
	t.pending, t.instances = nil, t.instances[:0]
	t.lastEnd, t.longEnd, t.pinned, t.Store = 0, 0, 0, 0
}

// Bytes returns the memory that the trace keeps between runs.
func (t *Trace) Bytes() int {
	return cap(t.events) + cap(t.fragments) + meter.Bytes(t.records) + meter.Bytes(t.links) + meter.Bytes(t.instances)
}

// Fork returns an empty trace that can include t's fragments, and changes
// nothing in t. Nothing may be written to t afterwards.
func (t *Trace) Fork(m *meter.Meter) *Trace { return t.ForkInto(nil, m) }

// ForkInto is Fork, with the memory of an earlier fork if that is not nil.
func (t *Trace) ForkInto(fork *Trace, m *meter.Meter) *Trace {
	if fork == nil {
		fork = &Trace{Linker: plan.Linker{Epoch: t.Linker.Epoch}}
	}
	fork.Reset()
	from, b := &t.Values, &fork.Values
	b.Text, b.Tokens, b.Lexed = from.Text, from.Tokens, from.Lexed
	b.Base, b.Meter, b.Stores, b.Merged = from.Base, m, from.Stores.Fork(), slices.Clip(from.Merged)
	fork.Meter, fork.fragments, fork.inherited = m, slices.Clip(t.fragments), len(t.records)
	return fork
}

// Weigh returns the sum of the costs in f. The trace must be a new fork, which has no records to skip them by.
func (t *Trace) Weigh(f Fragment, in *plan.Instance) float64 {
	t.Values.Cost = 0
	t.replay(t.fragments[f.offset:f.offset+f.length], in)
	return t.Values.Cost
}

// Full reports whether Grow must be called before a method that is named Put.
// Those are apart from the rest so that the machine's loop needs no calls.
func (t *Trace) Full() bool { return cap(t.events)-len(t.events) < maxEvent }

// Grow makes room for an event, if there is none. Once the trace is long
// enough to tell, it is given what the whole input is likely to need: pages
// that are never written cost nothing, whereas every outgrown buffer would.
func (t *Trace) Grow() {
	if t.Full() {
		t.grow(maxEvent)
	}
}

func (t *Trace) grow(more int) {
	input := int64(len(t.Values.Text))
	if length := int64(len(t.events)); length > 1<<14 && max(t.lastEnd, t.longEnd) > 0 {
		likely := min(length*input/int64(max(t.lastEnd, t.longEnd))*9/8, 16*input, int64(t.Meter.MaxMemory-t.Meter.Memory)/4)
		more = max(more, int(likely-length))
	}
	t.limit(2*int64(cap(t.events)) + int64(more))
	t.events = meter.Grow(t.Meter, t.events, more)
}

func (t *Trace) limit(size int64) {
	if size > maxTrace {
		t.Meter.Exceed(meter.Memory, min(maxTrace, t.Meter.MaxMemory))
	}
}

// put writes the first size bytes of a number.
func (t *Trace) put(bytes uint64, size int) {
	n := len(t.events)
	binary.LittleEndian.PutUint64(t.events[n:n+8], bytes)
	t.events = t.events[:n+size]
}

// event writes one with so many operands.
func (t *Trace) event(kind byte, count int, operands uint64) {
	t.Grow()
	t.put(uint64(kind), 1)
	t.put(operands, 4*count)
}

// Acts are events that depend on nothing in the input, so that they can be
// written at one stroke: up to seven bytes, and in the last byte how many.
type Acts uint64

// SameSpan records the latest span once more.
const SameSpan Acts = evSameSpan | 1<<56

// ActOf returns the event for the action in a slot.
func ActOf(slot int32) Acts {
	switch {
	case slot <= 255-evAct:
		return evAct + Acts(slot) | 1<<56
	case slot < 1<<16:
		return evWideAct | Acts(slot)<<8 | 3<<56
	}
	return evLongAct | Acts(slot)<<8 | 5<<56
}

func (a Acts) size() int { return int(a >> 56) }

// Then returns a followed by b, if they fit together.
func (a Acts) Then(b Acts) (both Acts, ok bool) {
	size := a.size() + b.size()
	return (a|b<<(8*a.size()))<<8>>8 | Acts(size)<<56, size < 8
}

// PutActs records that actions are to run. It may follow a span without Grow.
func (t *Trace) PutActs(a Acts) { t.put(uint64(a), a.size()) }

// Near reports whether a span can be recorded by PutNearSpan, which takes less room.
func (t *Trace) Near(start, end int) bool { return (uint32(end)-t.lastEnd)|uint32(end-start) < 256 }

// PutNearSpan records a span for an action to take.
func (t *Trace) PutNearSpan(start, end int) {
	t.put(evSpan|uint64(uint32(end)-t.lastEnd)<<8|uint64(end-start)<<16, 3)
	t.lastEnd = uint32(end)
}

// PutSpan records any span.
func (t *Trace) PutSpan(start, end int) {
	t.put(evLongSpan|uint64(start)<<8, 5)
	t.put(uint64(end), 4)
	t.lastEnd, t.longEnd = uint32(end), uint32(end)
}

// Span records a span, in as little room as it can.
func (t *Trace) Span(start, end int) {
	t.Grow()
	if t.Near(start, end) {
		t.PutNearSpan(start, end)
	} else {
		t.PutSpan(start, end)
	}
}

// PutScalar records a value that is already built, for the next action to push.
func (t *Trace) PutScalar(s value.Scalar) {
	n := len(t.events)
	t.events = t.events[:n+9]
	t.events[n] = evScalar
	binary.LittleEndian.PutUint64(t.events[n+1:], uint64(s))
}

// Since returns a copy of what has been written since p. If its spans are all
// near and the last one before p ended at some place, it means the same when it
// is written again further on: see Again.
func (t *Trace) Since(p Point) []byte { return slices.Clone(t.events[p.length:]) }

// HasSpan reports whether some events may be other than actions.
func HasSpan(events []byte) bool {
	return slices.ContainsFunc(events, func(b byte) bool { return b < evAct })
}

// SpanEndsAt reports whether the latest span at p ends at pos.
func (p Point) SpanEndsAt(pos int) bool { return int(p.lastEnd) == pos }

// Again writes events from Since, whose spans move on by distance.
func (t *Trace) Again(events []byte, distance int) {
	t.lastEnd += uint32(distance)
	if cap(t.events)-len(t.events) < len(events) {
		t.grow(len(events))
	}
	t.events = append(t.events, events...)
}

// Enter records that the events up to Leave are of the Extern in a slot.
func (t *Trace) Enter(slot int32) { t.event(evExtern, 1, uint64(slot)) }

// Leave ends what Enter or CloseBind began.
func (t *Trace) Leave() { t.event(evLeave, 0, 0) }

// A Fragment is a piece of trace kept aside, to be included any number of times.
type Fragment struct {
	offset, length uint32
	from, to       value.Store
}

// Begin starts what may become a fragment.
func (t *Trace) Begin() Point {
	p := t.Here()
	t.lastEnd = 0
	return p
}

// Keep copies all that was written since Begin returned p.
func (t *Trace) Keep(p Point) Fragment {
	events := t.events[p.length:]
	t.limit(int64(len(t.fragments)) + int64(len(events)))
	f := Fragment{uint32(len(t.fragments)), uint32(len(events)), p.store, t.Store}
	t.fragments = append(meter.Grow(t.Meter, t.fragments, len(events)), events...)
	t.pinned = len(t.records)
	return f
}

// Include records the events of f, by reference.
func (t *Trace) Include(f Fragment) {
	t.Apply(f)
	if f.length > 0 {
		t.event(evInclude, 2, uint64(f.offset)|uint64(f.length)<<32)
		t.lastEnd = 0
	}
}

// Apply changes the state as f has. If that is at all, it must be as before f.
func (t *Trace) Apply(f Fragment) {
	if f.to != f.from {
		t.Store = f.to
	}
}

// Get records the state, for the next action to take as a scalar.
func (t *Trace) Get() {
	t.Grow()
	t.PutScalar(value.Scalar(t.Store))
}

// Restored returns the state now, but for v, which is as in before. A nil v stands for all.
func (t *Trace) Restored(now, before value.Store, v *value.Variable) value.Store {
	if v == nil || now == before {
		return before
	}
	return t.Values.Assign(now, v, t.Values.Load(before, v))
}
