package plan

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A user's state is read by a Get, changed by a Check that Updates, and put back
// by a Scope. The machine and the lattice carry it along. A chart's items have no
// room for it, so a plan with state has a Scope with no Source at its root, which
// is opaque: that leaves all of such a plan to the machine.

// Updates reports whether n is a Check that changes the state.
func (n *Node) Updates() bool { return n.Kind == Check && n.Source.Update != nil }

// HidesState reports whether n is the Scope at the root.
func (n *Node) HidesState() bool { return n.Kind == Scope && n.Source == nil }

// Variable returns the one that a Scope puts back, or nil for all.
func (n *Node) Variable() *value.Variable {
	if n.Source == nil {
		return nil
	}
	return n.Source.Variable
}

// stateful lowers a Get or a Scope, or a Check that updates.
func (l *lowering) stateful(kind Kind, source *graph.Node, mode Mode, kids ...*Node) *Node {
	if mode.InBlank {
		return l.reject(&Error{Reason: "a blank cannot use state"})
	}
	if mode.InMerge {
		return l.reject(&Error{Reason: "a Merge cannot hold state, or a Block: its results could not be told apart by their rest alone"})
	}
	l.plan.HasState = true
	if kind == Get {
		return l.make(Get, mode)
	}
	return l.slotted(kind, source, mode, kids...)
}

// findStateful sets Stateful.
func (p *Plan) findStateful(parents parentIndex, order []*Node) {
	if !p.HasState && !p.HasBinds {
		return
	}
	fixedPoint(order, func(n *Node, again func(*Node)) {
		if !n.Stateful && n.Kind != Get && n.Kind != Scope && n.Kind != Bind && !n.Updates() {
			return
		}
		n.Stateful = true
		for _, parent := range parents.of(n) {
			if !parent.Stateful {
				parent.Stateful = true
				again(parent)
			}
		}
	})
}

// refuseEndlessChanges returns the error for a rule that can come back to itself
// in another state without having read anything. There might be no end of states.
func (p *Plan) refuseEndlessChanges(parents parentIndex, order []*Node) error {
	if !p.HasState || !p.HasLoops {
		return nil
	}
	changes := make([]bool, len(p.Nodes)) // by ID: it may do so and match nothing
	changing := func(n *Node) bool { return changes[n.ID] }
	fixedPoint(order, func(n *Node, again func(*Node)) {
		undoes := n.Kind == Not || n.Kind == Peek
		if changing(n) || !n.Nullable || undoes || !n.Updates() && !slices.ContainsFunc(n.Kids, changing) {
			return
		}
		changes[n.ID] = true
		for _, parent := range parents.of(n) {
			again(parent)
		}
	})
	for _, n := range p.Nodes {
		if n.Kind != Seq || n.Loop == nil {
			continue
		}
		before := changing(n.Kids[0]) && n.Kids[1].Loop == n.Loop
		after := changing(n.Kids[1]) && n.Cycle != nil && n.Kids[0].Cycle == n.Cycle
		if before || after {
			return &Error{Rules: n.Loop.Rules(), Reason: "left recursion beside an Update that may match nothing " +
				"could change the state without end; put the Update around a part that consumes something"}
		}
	}
	return nil
}
