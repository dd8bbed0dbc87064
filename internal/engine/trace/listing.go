package trace

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/internal/engine/value"
)

// String lists the events of a finished parse, one a line, for tests and for
// debugging. It runs no action.
func (t *Trace) String() string {
	var text strings.Builder
	var span value.Span
	for r := (reader{events: t.events}); r.more(); {
		event := r.byte()
		switch event {
		case evSpan:
			r.lastEnd += r.byte()
			span = value.Span{Start: r.lastEnd - r.byte(), End: r.lastEnd}
		case evLongSpan:
			span = value.Span{Start: r.word(), End: r.word()}
			r.lastEnd = span.End
		case evSection, evSkip, evTest, evBind, evInclude:
			r.lastEnd = 0
		}
		fmt.Fprintln(&text, r.describe(event, span))
	}
	return text.String()
}

// describe reads the operands of an event, unless it is a span, and returns its text.
func (r *reader) describe(event int, latest value.Span) string {
	switch event {
	case evSpan, evLongSpan, evSameSpan:
		return fmt.Sprintf("span %d-%d", latest.Start, latest.End)
	case evSection:
		r.at += headerSize - 1
		return "section"
	case evSkip:
		length := r.word()
		r.at += 4 + length
		return "unused section"
	case evTest:
		return fmt.Sprint("test ", r.word())
	case evBind:
		return fmt.Sprint("bind ", r.word())
	case evExtern:
		return fmt.Sprint("extern ", r.word())
	case evLeave:
		return "leave"
	case evInclude:
		return fmt.Sprintf("include from %d, %d bytes", r.word(), r.word())
	case evScalar:
		return fmt.Sprintf("scalar %#x", uint64(uint32(r.word()))|uint64(r.word())<<32)
	case evLongAct:
		return fmt.Sprint("act ", r.word())
	case evWideAct:
		return fmt.Sprint("act ", r.byte()|r.byte()<<8)
	}
	return fmt.Sprint("act ", event-evAct)
}

func (r *reader) byte() int {
	r.at++
	return int(r.events[r.at-1])
}
