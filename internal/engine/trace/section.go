package trace

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A record says where the outcome of a section waits for its one use.
type record struct {
	header, end int32 // of the section
	stack       int32 // that has saved the value, or inLinks
	place       int32 // among what is saved there
	used        bool
}

// inLinks is the stack of the record of a Bind, whose outcome is in Trace.links.
const inLinks = -1

// A link is the parser that a Bind goes on with.
type link struct {
	*plan.Instance
	last value.Deferred // makes its value
}

// PutOpen begins a section, and returns where. The section may be closed any
// number of times, if the engine backtracks into it.
func (t *Trace) PutOpen() int32 {
	at := len(t.events)
	t.events, t.lastEnd = t.events[:at+headerSize], 0
	return int32(at)
}

// CloseCheck builds the value of the section opened at header, and returns
// what check has against it. Unless keep is set, the value is not needed.
func (t *Trace) CloseCheck(header int32, check *plan.Node, in *plan.Instance, keep bool) error {
	t.evaluate(header, in)
	source := in.Sources[check.Slot]
	err := source.Test(&t.Values)
	if source.Update != nil {
		t.Store = source.Update(&t.Values, t.Store)
	}
	if err != nil || !keep {
		t.Values.Drop(source.Stack)
		t.writeHeader(header, evSkip, 0)
		return err
	}
	t.event(evTest, 1, uint64(check.Slot))
	t.remember(header, source.Stack, t.Values.Save(source.Stack))
	return nil
}

// CloseBind builds the value of the section opened at header, and returns the
// parser that bind continues with. If keep is set, its events are to follow,
// and then Leave.
func (t *Trace) CloseBind(header int32, bind *plan.Node, in *plan.Instance, keep bool) *plan.Instance {
	t.evaluate(header, in)
	next := t.continuation(bind.Slot, in)
	if !keep {
		t.writeHeader(header, evSkip, 0)
		return next.Instance
	}
	t.event(evBind, 1, uint64(bind.Slot))
	t.links = meter.Append(t.Meter, t.links, next)
	t.Meter.Hold(linkSize(next))
	t.remember(header, inLinks, len(t.links)-1)
	return next.Instance
}

// Fold builds the value of the section opened at header, and returns what a Merge makes of that and those so far.
func (t *Trace) Fold(header int32, merge *plan.Node, in *plan.Instance, soFar any) any {
	t.evaluate(header, in)
	return in.Sources[merge.Slot].Fold(&t.Values, soFar)
}

// linkSize estimates an instance, with the closures that it keeps alive.
func linkSize(in link) int {
	if !in.Plan.Template {
		return 48
	}
	return 64 + 64*len(in.Sources)
}

// continuation calls the function of a Bind, and plans the parser that it returns.
func (t *Trace) continuation(slot int32, in *plan.Instance) link {
	root, last := in.Sources[slot].Continue(&t.Values)
	t.Meter.Step(stepsPerBind)
	next, err := t.Linker.Link(in.Plan.Slotted[slot], root)
	if err != nil {
		meter.Stop(err)
	}
	return link{next, last}
}

// stepsPerBind is about the time that a Bind takes, in steps of the machine.
const stepsPerBind = 20

// evaluate replays the open section at header.
func (t *Trace) evaluate(header int32, in *plan.Instance) {
	t.replay(t.events[header+headerSize:], in)
	t.dropRecords(header) // those within the section are used up
}

// remember closes the section at header, with a record of where its outcome is.
func (t *Trace) remember(header int32, stack, place int) {
	t.records = meter.Append(t.Meter, t.records, record{header, int32(len(t.events)), int32(stack), int32(place), false})
	t.writeHeader(header, evSection, t.inherited+len(t.records))
}

func (t *Trace) writeHeader(header int32, kind byte, record int) {
	h := t.events[header:]
	h[0] = kind
	binary.LittleEndian.PutUint32(h[1:], uint32(len(h)-headerSize))
	binary.LittleEndian.PutUint32(h[5:], uint32(record))
	t.lastEnd = 0
}

// dropRecords forgets the sections that end after length.
func (t *Trace) dropRecords(length int32) {
	for last := len(t.records) - 1; last >= t.pinned && t.records[last].end > length; last-- {
		r := t.records[last]
		t.records = t.records[:last]
		clear(t.events[r.header+5 : r.header+headerSize])
		if r.stack != inLinks {
			t.Values.DiscardSaved(int(r.stack), int(r.place))
			continue
		}
		t.takeLink(r.place)
		t.links = t.links[:r.place]
	}
}

func (t *Trace) takeLink(place int32) link {
	in := t.links[place]
	if in.Instance != nil {
		t.links[place] = link{}
		t.Meter.Hold(-linkSize(in))
	}
	return in
}
