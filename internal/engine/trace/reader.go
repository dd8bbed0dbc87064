package trace

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/engine/value"
)

// A reader is a place in some events.
type reader struct {
	events  []byte
	at      int
	lastEnd int
}

func (r *reader) more() bool { return r.at < len(r.events) }

// word reads an operand.
func (r *reader) word() int {
	r.at += 4
	return word(r.events, r.at-4)
}

// batch is the number of actions between looks at the meter.
const batch = 1 << 10

// perform carries out the spans and actions that come next, which are nearly
// all of most traces, and returns how many actions. It stops at a batch. The
// events are tested for in order of frequency, which a switch would not keep.
func (r *reader) perform(b *value.Builder, bySlot []func(*value.Builder)) (actions int) {
	events, at, lastEnd := r.events, r.at, r.lastEnd
	for actions < batch && uint(at) < uint(len(events)) {
		event := events[at]
		slot := int(event) - evAct
		if slot >= 0 {
			at++
		} else if event == evSpan {
			lastEnd += int(events[at+1])
			b.PushSpan(lastEnd-int(events[at+2]), lastEnd)
			at += 3
			continue
		} else if event == evWideAct {
			slot, at = int(events[at+1])|int(events[at+2])<<8, at+3
		} else if event == evScalar {
			b.Scalar = value.Scalar(binary.LittleEndian.Uint64(events[at+1:]))
			at += 9
			continue
		} else if event == evSameSpan {
			b.RepeatSpan()
			at++
			continue
		} else if event == evLongSpan {
			lastEnd = word(events, at+5)
			b.PushSpan(word(events, at+1), lastEnd)
			at += 9
			continue
		} else if event == evLongAct {
			slot, at = word(events, at+1), at+5
		} else {
			break
		}
		bySlot[slot](b)
		actions++
	}
	r.at, r.lastEnd = at, lastEnd
	return actions
}

func word(events []byte, at int) int { return int(binary.LittleEndian.Uint32(events[at:])) }
