package trace

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
)

// An instance says whose slots the events refer to.
type instance struct {
	link
	// rebound is set below a Bind whose function has been called again. Records
	// there hold values that the earlier call had captured.
	rebound bool
}

// bytesPerAction is a guess at what an action allocates, for Builder.Size.
const bytesPerAction = 32

// Build replays the whole trace, which leaves the parse on the value stacks.
func (t *Trace) Build(in *plan.Instance) { t.replay(t.events, in) }

// replay carries out events, whose slots are those of root. It follows Binds,
// Externs and fragments on stacks of its own, so that it never recurses.
func (t *Trace) replay(events []byte, root *plan.Instance) {
	b, r, included := &t.Values, reader{events: events}, len(t.pending)
	current := instance{link: link{Instance: root}}
	for {
		if r.more() && r.events[r.at] >= evSpan {
			actions := r.perform(b, current.Actions)
			b.Size += actions * bytesPerAction
			t.Meter.Step(actions)
			continue
		}
		if !r.more() {
			last := len(t.pending) - 1
			if last < included {
				break
			}
			r, t.pending = reader{events: t.pending[last]}, t.pending[:last]
			continue
		}
		r.at++
		switch event := r.events[r.at-1]; event {
		case evSection, evSkip:
			header := r.events[r.at-1 : r.at-1+headerSize]
			r.at, r.lastEnd = r.at-1+headerSize, 0
			if event == evSkip || !current.rebound && t.recall(header, &current) {
				r.at += int(binary.LittleEndian.Uint32(header[1:]))
			}
		case evTest:
			_ = current.Sources[r.word()].Test(b) // it passed before, and is pure
			r.lastEnd = 0
		case evBind:
			t.enter(&current, t.continuation(int32(r.word()), current.Instance))
			current.rebound, r.lastEnd = true, 0
		case evExtern:
			slot := r.word()
			unit, err := plan.Unit(current.Plan.Slotted[slot], current.Sources[slot])
			if err != nil {
				meter.Stop(err)
			}
			t.enter(&current, link{Instance: unit.Own})
		case evLeave:
			current.last.Run(b)
			b.Size += bytesPerAction
			last := len(t.instances) - 1
			current, t.instances = t.instances[last], t.instances[:last]
		case evInclude:
			offset, length := r.word(), r.word()
			t.pending = meter.Append(t.Meter, t.pending, r.events[r.at:])
			r = reader{events: t.fragments[offset : offset+length]}
		}
	}
	t.Meter.Step(1)
}

// recall uses up the record of a section, if it still has one.
func (t *Trace) recall(header []byte, current *instance) bool {
	index := int(binary.LittleEndian.Uint32(header[5:])) - 1 - t.inherited
	if index < 0 || t.records[index].used {
		return false
	}
	r := &t.records[index]
	r.used = true
	if r.stack == inLinks {
		t.enter(current, t.takeLink(r.place))
	} else {
		t.Values.Restore(int(r.stack), int(r.place))
	}
	return true
}

func (t *Trace) enter(current *instance, next link) {
	t.instances = meter.Append(t.Meter, t.instances, *current)
	current.link = next
}
