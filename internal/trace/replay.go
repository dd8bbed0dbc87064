package trace

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
)

// A cursor is what remains of the events that included a fragment.
type cursor []byte

// An instance says whose slots the events refer to.
type instance struct {
	link
	// anew is set below a Bind whose function has been called again. Records
	// there hold values that the earlier call had captured.
	anew bool
}

// bytesPerAction is a guess at what an action allocates, for Builder.Size.
const bytesPerAction = 32

// Build replays the whole trace, which leaves the parse on the value stacks.
func (t *Trace) Build(in *plan.Instance) { t.replay(t.events, in) }

func (t *Trace) replay(events []byte, root *plan.Instance) {
	const batch = 1 << 10 // actions between looks at the meter
	var (
		b        = &t.Values
		current  = instance{link: link{Instance: root}}
		lastEnd  uint32
		actions  int
		i        int
		operand  uint32
		included = len(t.pending)
	)
	for {
		if i == len(events) {
			last := len(t.pending) - 1
			if last < included {
				break
			}
			events, i, lastEnd = t.pending[last], 0, 0
			t.pending = t.pending[:last]
			continue
		}
		event := events[i]
		i++
		if event >= evLongAct {
			if operand = uint32(event - evAct); event == evLongAct {
				operand, i = word(events, i)
			}
			current.Sources[operand].Action(b)
			if actions++; actions%batch == 0 {
				t.Meter.Step(batch)
			}
			continue
		}
		switch event {
		case evSpan:
			lastEnd += uint32(events[i])
			b.PushSpan(int(lastEnd)-int(events[i+1]), int(lastEnd))
			i += 2
			continue
		case evLongSpan:
			operand, i = word(events, i)
			lastEnd, i = word(events, i)
			b.PushSpan(int(operand), int(lastEnd))
			continue
		case evSection, evSkip:
			header := events[i-1 : i-1+headerSize]
			i += headerSize - 1
			if event == evSkip || !current.anew && t.recall(header, &current) {
				i += int(binary.LittleEndian.Uint32(header[1:]))
			}
		case evTest:
			operand, i = word(events, i)
			_ = current.Sources[operand].Test(b) // it passed before, and is pure
		case evBind:
			operand, i = word(events, i)
			t.enter(&current, t.continuation(int32(operand), current.Instance))
			current.anew = true
		case evExtern:
			operand, i = word(events, i)
			unit, err := plan.Unit(current.Plan.Slotted[operand], current.Sources[operand])
			if err != nil {
				meter.Stop(err)
			}
			t.enter(&current, link{Instance: unit.Own})
			continue
		case evLeave:
			current.last.Run(b)
			actions++
			last := len(t.instances) - 1
			current, t.instances = t.instances[last], t.instances[:last]
			continue
		case evInclude:
			var length uint32
			operand, i = word(events, i)
			length, i = word(events, i)
			t.pending = meter.Append(t.Meter, t.pending, events[i:])
			events, i = t.attic[operand:operand+length], 0
		}
		lastEnd = 0
	}
	t.Meter.Step(actions%batch + 1)
	b.Size += actions * bytesPerAction
}

// recall uses up the record of a section, if it still has one.
func (t *Trace) recall(header []byte, current *instance) bool {
	index := int(binary.LittleEndian.Uint32(header[5:])) - 1 - t.foreign
	if index < 0 || t.records[index].used {
		return false
	}
	r := &t.records[index]
	if r.used = true; r.stack == linkShelf {
		t.enter(current, t.takeLink(r.place))
	} else {
		t.Values.Unshelve(int(r.stack), int(r.place))
	}
	return true
}

func (t *Trace) enter(current *instance, next link) {
	t.instances = meter.Append(t.Meter, t.instances, *current)
	current.link = next
}

func word(events []byte, i int) (n uint32, next int) {
	return binary.LittleEndian.Uint32(events[i:]), i + 4
}
