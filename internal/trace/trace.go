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
// again, so that no two results share what was built.
package trace

import (
	"encoding/binary"
	"slices"

	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/value"
)

// Each event is one of these bytes, followed by its operands, of 4 bytes each.
const (
	evSpan     = iota // end minus the previous end, and length, in one byte each
	evLongSpan        // start and end
	evSection         // header; the section ends with evTest or evBind
	evSkip            // header of a section whose value nothing uses
	evTest            // slot
	evBind            // slot; events up to evLeave are of the parser that it returns
	evExtern          // slot; events up to evLeave are of that node's plan
	evLeave
	evInclude // offset and length of a Fragment
	evLongAct // slot
	evAct     // this byte plus the slot

	// A header has the event, the length of the section, and 1 + the index of
	// its record, or 0.
	headerSize = 9
	maxEvent   = 9
	maxTrace   = 1<<31 - 1
)

// A Trace is the record of one parse in progress.
type Trace struct {
	Values value.Builder
	Linker plan.Linker
	Meter  *meter.Meter

	events  []byte
	lastEnd uint32 // of the latest span; 0 at the edges of sections and fragments
	far     uint32 // the end of some recent span, wherever that was
	attic   []byte // the events of all fragments

	records []record
	links   []link // the shelf for the records of Binds
	floor   int    // records below this are needed by fragments
	foreign int    // records below this belong to another Trace

	pending   []cursor
	instances []instance
}

// A Point is a state of a trace, to which it can be rewound.
type Point struct {
	length  int32
	lastEnd uint32
}

// Here returns the current state.
func (t *Trace) Here() Point { return Point{int32(len(t.events)), t.lastEnd} }

// Rewind forgets all that was written since p.
func (t *Trace) Rewind(p Point) {
	if len(t.records) > t.floor {
		t.dropRecords(p.length)
	}
	t.events, t.lastEnd = t.events[:p.length], p.lastEnd
}

// Reset empties the trace for another run, and keeps its memory for that.
func (t *Trace) Reset() {
	t.Values.Reset()
	clear(t.links)
	clear(t.instances[:cap(t.instances)])
	t.events, t.attic, t.records, t.links = t.events[:0], t.attic[:0], t.records[:0], t.links[:0]
	t.pending, t.instances = nil, t.instances[:0]
	t.lastEnd, t.far, t.floor = 0, 0, 0
}

// Bytes returns the memory that the trace keeps between runs.
func (t *Trace) Bytes() int {
	return cap(t.events) + cap(t.attic) + meter.Bytes(t.records) + meter.Bytes(t.links) + meter.Bytes(t.instances)
}

// Fork returns an empty trace that can include t's fragments, and changes
// nothing in t. Nothing may be written to t afterwards.
func (t *Trace) Fork(m *meter.Meter) *Trace {
	return &Trace{
		Values:  value.Builder{Text: t.Values.Text, Tokens: t.Values.Tokens, Base: t.Values.Base},
		Linker:  plan.Linker{Epoch: t.Linker.Epoch},
		Meter:   m,
		attic:   slices.Clip(t.attic),
		foreign: len(t.records),
	}
}

// Full reports whether Grow must be called before a method that is named Put.
// Those are apart from the rest so that the machine's loop needs no calls.
func (t *Trace) Full() bool { return cap(t.events)-len(t.events) < maxEvent }

// Grow makes room for an event, if there is none. Once the trace is long
// enough to tell, it is given what the whole input is likely to need: pages
// that are never written cost nothing, whereas every outgrown buffer would.
func (t *Trace) Grow() {
	if !t.Full() {
		return
	}
	more, input := maxEvent, int64(len(t.Values.Text))
	if length := int64(len(t.events)); length > 1<<14 && max(t.lastEnd, t.far) > 0 {
		likely := min(length*input/int64(max(t.lastEnd, t.far))*9/8, 16*input, int64(t.Meter.MaxMemory-t.Meter.Memory)/4)
		more = max(more, int(likely-length))
	}
	t.limit(2*int64(cap(t.events)) + int64(more))
	t.events = meter.Grow(t.Meter, t.events, more)
}

func (t *Trace) limit(size int64) {
	if size > maxTrace {
		meter.Stop(&meter.Exceeded{Resource: meter.Memory, Max: min(maxTrace, t.Meter.MaxMemory)})
	}
}

// put writes an event, of which it keeps size bytes.
func (t *Trace) put(kind byte, size int, operands uint64) {
	n := len(t.events)
	room := t.events[n : n+maxEvent]
	room[0] = kind
	binary.LittleEndian.PutUint64(room[1:], operands)
	t.events = t.events[:n+size]
}

func (t *Trace) event(kind byte, size int, operands uint64) {
	t.Grow()
	t.put(kind, size, operands)
}

// An Act is an event that runs an action.
type Act struct {
	kind, size byte
	slot       uint32
}

// ActOf returns the event for the action in a slot.
func ActOf(slot int32) Act {
	if slot <= 255-evAct {
		return Act{kind: byte(evAct + slot), size: 1}
	}
	return Act{evLongAct, 5, uint32(slot)}
}

// PutAct records that an action is to run.
func (t *Trace) PutAct(a Act) { t.put(a.kind, int(a.size), uint64(a.slot)) }

// Near reports whether a span can be recorded by PutNearSpan, which takes less room.
func (t *Trace) Near(start, end int) bool { return (uint32(end)-t.lastEnd)|uint32(end-start) < 256 }

// PutNearSpan records a span for an action to take.
func (t *Trace) PutNearSpan(start, end int) {
	t.put(evSpan, 3, uint64(uint32(end)-t.lastEnd|uint32(end-start)<<8))
	t.lastEnd = uint32(end)
}

// PutSpan records any span.
func (t *Trace) PutSpan(start, end int) {
	t.put(evLongSpan, 9, uint64(start)|uint64(end)<<32)
	t.lastEnd, t.far = uint32(end), uint32(end)
}

// Span records a span, in as little room as it can.
func (t *Trace) Span(start, end int) {
	if t.Grow(); t.Near(start, end) {
		t.PutNearSpan(start, end)
	} else {
		t.PutSpan(start, end)
	}
}

// Enter records that the events up to Leave are of the Extern in a slot.
func (t *Trace) Enter(slot int32) { t.event(evExtern, 5, uint64(slot)) }

// Leave ends what Enter or CloseBind began.
func (t *Trace) Leave() { t.event(evLeave, 1, 0) }

// A Fragment is a piece of trace kept aside, to be included any number of times.
type Fragment struct{ offset, length uint32 }

// Begin starts what may become a fragment.
func (t *Trace) Begin() Point {
	p := t.Here()
	t.lastEnd = 0
	return p
}

// Keep copies all that was written since Begin returned p.
func (t *Trace) Keep(p Point) Fragment {
	events := t.events[p.length:]
	t.limit(int64(len(t.attic)) + int64(len(events)))
	f := Fragment{uint32(len(t.attic)), uint32(len(events))}
	t.attic = append(meter.Grow(t.Meter, t.attic, len(events)), events...)
	t.floor = len(t.records)
	return f
}

// Include records the events of f, by reference.
func (t *Trace) Include(f Fragment) {
	if f.length > 0 {
		t.event(evInclude, 9, uint64(f.offset)|uint64(f.length)<<32)
		t.lastEnd = 0
	}
}
