package machine

import "github.com/ambi/ambi/internal/engine/plan"

// Most Checks turn the text of a token into a number, as TryMap(Matched(p), f)
// does with strconv's functions. Such a conversion needs no section of the trace:
// its function is called on the span, and the number is written to the trace.

// convertedSpan returns the Span whose text a Check converts to a scalar, if that
// is all that the Check does besides skipping the blanks before it. Else it is nil.
func (c *compiler) convertedSpan(check *plan.Node) *plan.Node {
	if check.Source.Convert == nil || c.plan.Template { // an instance has no actions for its Checks
		return nil
	}
	span := check.Kids[0]
	if blank := check.Mode.Blank; blank != nil {
		if span.Kind != plan.Seq || span.Kids[0].Kind != plan.Skip || span.Kids[0].Mode.Blank != blank {
			return nil
		}
		span = span.Kids[1]
	}
	if span.Kind != plan.Span || span.Mode.Blank != nil || span.Kids[0].Kind != plan.Drop || !canMerge(span) {
		return nil
	}
	return span
}

// conversion compiles a Check that has a convertedSpan.
func (c *compiler) conversion(check, span *plan.Node, follow plan.Look, how demand) {
	if blank := check.Mode.Blank; blank != nil {
		c.emit(instruction{op: opSkip, blank: blank})
	}
	end := instructionFor(opConvert, check, how)
	end.start = c.beginSpan(span, span.Kids[0], how)
	c.node(span.Kids[0], follow, how)
	c.emit(end)
	c.act(check, how)
}

// convert carries out an opConvert, and returns why the text is refused.
func (m *Machine) convert(in *instruction, start, end int) error {
	t := m.state.Trace
	t.Values.PushSpan(start, end)
	scalar, err := in.node.Source.Convert(&t.Values)
	if err == nil && !in.silent {
		t.Grow()
		t.PutScalar(scalar)
	}
	return err
}
