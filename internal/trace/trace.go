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

	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/value"
)

// Each event is one of these bytes, followed by its operands as varints.
const (
	evSpan    = iota // end minus the previous end, length
	evSection        // header; the section ends with evTest or evBind
	evSkip           // header of a section whose value nothing uses
	evTest           // slot
	evBind           // slot; events up to evLeave are of the parser that it returns
	evExtern         // slot; events up to evLeave are of that node's plan
	evLeave
	evInclude // offset and length of a Fragment
	evLongAct // slot
	evAct     // this byte plus the slot

	// A header has the event, the length of the section, and 1 + the index of
	// its record, or 0. These are filled in later, so they take 4 bytes each.
	headerSize = 9
	maxEvent   = 1 + 2*binary.MaxVarintLen32
	maxTrace   = 1<<31 - 1
)

// A Trace is the record of one parse in progress.
type Trace struct {
	Values value.Builder
	Linker plan.Linker
	Meter  *meter.Meter

	events  []byte
	lastEnd uint32 // of the latest span; 0 at the edges of sections and fragments
	attic   []byte // the events of all fragments

	records []record
	links   []plan.Instance // the shelf for the records of Binds
	floor   int             // records below this are needed by fragments
	foreign int             // records below this belong to another Trace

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

// Reset empties the trace for another run.
func (t *Trace) Reset() {
	t.Values.Reset()
	clear(t.links)
	clear(t.instances[:cap(t.instances)])
	t.events, t.attic = meter.Recycle(t.events), meter.Recycle(t.attic)
	t.records, t.links = meter.Recycle(t.records), meter.Recycle(t.links)
	t.pending, t.instances = nil, meter.Recycle(t.instances)
	t.lastEnd, t.floor = 0, 0
}

// Fork returns an empty trace that can include t's fragments, and changes
// nothing in t. Nothing may be written to t afterwards.
func (t *Trace) Fork(m *meter.Meter) *Trace {
	return &Trace{
		Values:  value.Builder{Text: t.Values.Text, Tokens: t.Values.Tokens},
		Linker:  plan.Linker{Epoch: t.Linker.Epoch},
		Meter:   m,
		attic:   t.attic,
		foreign: len(t.records),
	}
}

// grow makes room for an event. A trace that outgrows a small buffer is given
// one in proportion to the input at once: pages that are never written cost
// nothing, whereas every outgrown buffer would.
func (t *Trace) grow() {
	more := maxEvent
	if len(t.events) > 1<<14 {
		more = max(more, min(2*len(t.Values.Text), (t.Meter.MaxMemory-t.Meter.Memory)/4)-len(t.events))
	}
	if 2*cap(t.events)+more > maxTrace {
		meter.Stop(&meter.Exceeded{Resource: meter.Memory, Max: min(maxTrace, t.Meter.MaxMemory)})
	}
	t.events = meter.Grow(t.Meter, t.events, more)
}

func (t *Trace) event(kind byte, operands ...uint32) {
	if cap(t.events)-len(t.events) < maxEvent {
		t.grow()
	}
	t.events = append(t.events, kind)
	for _, n := range operands {
		t.events = binary.AppendUvarint(t.events, uint64(n))
	}
}

// Act records that the action in a slot is to run.
func (t *Trace) Act(slot int32) {
	if n := len(t.events); n < cap(t.events) && slot <= 255-evAct {
		t.events = append(t.events, byte(evAct+slot))
		return
	}
	t.slowAct(slot)
}

//go:noinline
func (t *Trace) slowAct(slot int32) { t.event(evLongAct, uint32(slot)) }

// Span records a span for an action to take.
func (t *Trace) Span(start, end int) {
	gap, length := uint32(end)-t.lastEnd, uint32(end-start)
	t.lastEnd = uint32(end)
	if gap|length < 0x80 && cap(t.events)-len(t.events) >= 3 {
		t.events = append(t.events, evSpan, byte(gap), byte(length))
		return
	}
	t.event(evSpan, gap, length)
}

// Enter records that the events up to Leave are of the Extern in a slot.
func (t *Trace) Enter(slot int32) { t.event(evExtern, uint32(slot)) }

// Leave ends what Enter or CloseBind began.
func (t *Trace) Leave() { t.event(evLeave) }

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
	if len(t.attic)+len(events) > maxTrace {
		meter.Stop(&meter.Exceeded{Resource: meter.Memory, Max: min(maxTrace, t.Meter.MaxMemory)})
	}
	f := Fragment{uint32(len(t.attic)), uint32(len(events))}
	t.attic = append(meter.Grow(t.Meter, t.attic, len(events)), events...)
	t.floor = len(t.records)
	return f
}

// Include records the events of f, by reference.
func (t *Trace) Include(f Fragment) {
	if f.length > 0 {
		t.event(evInclude, f.offset, f.length)
		t.lastEnd = 0
	}
}
