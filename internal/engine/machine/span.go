package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// span compiles a Span. Most are of one token, and have no other inside, so
// that the machine can hold their start and need not push it.
func (c *compiler) span(n *plan.Node, follow plan.Look, how demand) {
	kid := n.Kids[0]
	if how.silent && !n.Guarded() {
		c.node(kid, follow, how)
		return
	}
	twice := sharesSpan(n, kid)
	if twice {
		kid = kid.Kids[0]
	}
	end := instruction{op: opSpan, node: n, quiet: n.Mode.Quiet, demand: how}
	if n.Guarded() {
		end.op, end.bytes, end.arg = opGuard, c.byteSet(n.GuardAccepts()), int32(n.Source.Max)
	}
	end.start = c.beginSpan(n, kid, how)
	c.node(kid, n.FollowOfKid(0, follow), how)
	c.emit(end)
	if twice {
		c.emit(instruction{op: opAct, arg: sameSpan})
	}
}

// beginSpan compiles a note of where the span of n begins, and returns where that
// is to be found after kid.
func (c *compiler) beginSpan(n, kid *plan.Node, how demand) start {
	if n.Mode.Blank == nil && !c.mayHold(kid, how.silent) {
		c.op(opHold)
		return held
	}
	c.mark(n)
	return popped
}

// sharesSpan reports whether a Span and its kid record the same, as in
// MapSpan(Matched(p)).
func sharesSpan(n, kid *plan.Node) bool {
	return kid.Kind == plan.Span && kid.Mode.Blank == n.Mode.Blank && !n.Guarded() && canMerge(kid)
}

// canMerge reports whether a Span may be compiled as a part of its parent.
func canMerge(span *plan.Node) bool {
	return !span.Guarded() && span.Loop == nil && span.WatchedLoop == nil && (span.Uses == 1 || span.Size <= maxInline)
}

// mayHold reports whether running n may involve an opHold.
func (c *compiler) mayHold(n *plan.Node, silent bool) bool {
	switch n.Kind {
	case plan.Rule, plan.Check, plan.Bind, plan.Extern:
		return true
	case plan.Span:
		if !silent || n.Guarded() {
			return true
		}
	case plan.Drop, plan.Not:
		silent = true
	}
	if len(n.Kids) == 0 {
		return false
	}
	key := procedure{n, demand{silent: silent}}
	may, known := c.holding[key]
	if !known {
		may = slices.ContainsFunc(n.Kids, func(kid *plan.Node) bool { return c.mayHold(kid, silent) })
		c.holding[key] = may
	}
	return may
}

// mark compiles a push of where the span of n begins.
func (c *compiler) mark(n *plan.Node) {
	if n.Mode.Blank == nil {
		c.op(opMark)
	} else {
		c.emit(instruction{op: opMarkPast, blank: n.Mode.Blank})
	}
}
