package packed

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
)

// A task is a node of the plan, with the derivation of the symbol that it has become.
type task struct {
	node *plan.Node
	ranked
	header int32 // of a Check's section
	step   step
	silent bool
}

// A step says what is to be done with the node of a task.
type step uint8

const (
	beginning step = iota
	ending         // its kid has been written

	// Within a chain, a task has no derivation of its own: see writeSpliced.

	inChain
	splicingIn    // inChain, whether or not the node isSpliced
	endingInChain // its derivation is of what was left of the chain when it began
	leavingChain
)

// write goes through the plan from n down, along the derivations that pick gives, and writes
// that parse to the trace. It returns its exact cost, or false if a Check refuses it.
func (q *Query) write(n *plan.Node, top ranked, pick func(ranked) derivation) (cost float64, ok bool) {
	q.todo, q.rests = append(q.todo[:0], task{node: n, ranked: top}), q.rests[:0]
	for len(q.todo) > 0 {
		k := q.todo[len(q.todo)-1]
		q.todo = q.todo[:len(q.todo)-1]
		q.state.Meter.Step(2)
		q.state.Meter.Afford(64 * len(q.todo))
		switch n := k.node; {
		case k.step == ending || k.step == endingInChain:
			if !q.end(k) {
				return 0, false
			}
		case k.step == leavingChain:
			q.rests = q.rests[:len(q.rests)-1]
		case k.step == splicingIn || k.step == inChain && q.isSpliced(n):
			cost += q.writeSpliced(k, pick)
		case k.step == inChain:
			rest := &q.rests[len(q.rests)-1]
			d := pick(*rest)
			*rest, q.todo = d.part(1), append(q.todo, task{node: n, ranked: d.part(0), silent: k.silent})
		case q.isChain(n):
			q.rests = append(q.rests, k.ranked)
			q.todo = append(q.todo, task{node: n, step: leavingChain}, task{node: n, step: splicingIn, silent: k.silent})
		case n.Merges():
			if !q.writeMerged(k) {
				return 0, false
			}
		case isTransparent(n), n.Kind == plan.Rule && q.symbols[q.items[k.item].symbol].alt != nil:
			cost += n.Cost()
			q.passThrough(k)
		default:
			cost += q.descend(k, pick)
		}
	}
	return cost, true
}

// passThrough goes on to the kid of a node that has the same symbol.
func (q *Query) passThrough(k task) {
	if n := k.node; !k.silent && (n.Kind == plan.Act || n.Kind == plan.Span) {
		q.todo = append(q.todo, task{node: n, ranked: k.ranked, step: ending})
	}
	k.node, k.silent = k.node.Kids[0], k.silent || k.node.Kind == plan.Drop
	q.todo = append(q.todo, k)
}

// descend takes an edge of an item, and returns what that costs if it is a leaf.
func (q *Query) descend(k task, pick func(ranked) derivation) (cost float64) {
	n, it, t := k.node, &q.items[k.item], q.state.Trace
	if len(n.Kids) == 0 {
		return 0
	}
	d := pick(k.ranked)
	then := func(n *plan.Node, side int) {
		q.todo = append(q.todo, task{node: n, ranked: d.part(side), silent: k.silent})
	}
	switch {
	case q.symbols[it.symbol].kind == solved:
		if !k.silent {
			t.Include(q.outcomes[leafCall{it.symbol, it.start}][d.option].Trace)
		}
		return d.exact
	case q.symbols[it.symbol].lexical:
		k.node = n.Kids[d.option]
		q.todo = append(q.todo, k)
	case n.Kind == plan.Seq:
		then(n.Kids[1], 1)
		then(n.Kids[0], 0)
	case n.Kind == plan.Check && !n.Textual():
		t.Grow()
		q.todo = append(q.todo, task{node: n, ranked: k.ranked, header: t.PutOpen(), silent: k.silent, step: ending})
		k.silent = false
		then(n.Kids[0], 0)
	default:
		then(n.Kids[d.option], 0)
	}
	return 0
}

// end finishes a node whose kid has been written, and reports false if it refuses that.
func (q *Query) end(k task) bool {
	s, n := q.state, k.node
	start, end := int(q.items[k.item].start), int(q.items[k.item].end)
	if k.step == endingInChain {
		end = int(q.items[q.rests[len(q.rests)-1].item].start)
	}
	switch n.Kind {
	case plan.Act:
		s.Trace.Grow()
		s.Trace.PutActs(trace.ActOf(n.Slot))
	case plan.Span:
		s.Trace.Span(s.Start(n, start, end), end)
	default:
		if err := s.Test(n, k.header, start, end, q.site.Plan.Own, k.silent); err != nil {
			s.Refuse(n, start, end, err)
			return false
		}
	}
	return true
}

// writeMerged writes the value of an item that has been merged, and reports whether it has one.
func (q *Query) writeMerged(k task) bool {
	index, ok := q.merged[k.item]
	if ok && !k.silent {
		WriteMerged(q.state.Trace, k.node, index)
	}
	return ok
}

// WriteMerged has the action of a Merge push the value with some index.
func WriteMerged(t *trace.Trace, n *plan.Node, index int) {
	t.Grow()
	t.PutScalar(value.Scalar(index))
	t.PutActs(trace.ActOf(n.Slot))
}
