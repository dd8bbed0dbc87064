package lattice

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Spaced gives its blanks back for a result that is empty, and a thread cannot
// go back. But most such nodes, as a repetition does, match nothing in just one
// way, whatever the input, and that result is their last. They are a choice:
const (
	spacedReads = iota // the blanks, and then something
	spacedEmpty
)

// maxEmpty bounds the nodes that an empty match may go through.
const maxEmpty = 200

// endsEmpty reports whether n has no empty result but one that is its last and
// that it always has. It errs towards false.
func endsEmpty(n *plan.Node, budget *int) bool {
	*budget--
	ends := func(kid *plan.Node) bool { return endsEmpty(kid, budget) }
	switch {
	case *budget < 0 || n.Opaque() || n.Loop != nil:
		return false
	case n.Kind == plan.Empty, n.Kind == plan.Expect, n.Kind == plan.Many:
		return true
	case n.Kind == plan.Alt:
		last := len(n.Kids) - 1
		return last >= 0 && !slices.ContainsFunc(n.Kids[:last], func(arm *plan.Node) bool { return arm.Nullable }) && ends(n.Kids[last])
	case n.Kind == plan.Seq, n.Kind == plan.Fork:
		return ends(n.Kids[0]) && ends(n.Kids[1])
	case n.Kind == plan.Rule, n.Kind == plan.Act, n.Kind == plan.Span, n.Kind == plan.Drop:
		return ends(n.Kids[0])
	}
	return false
}

// isOneLeaf reports whether a chart's reading of n would be just one, with no rule or choice to show.
func isOneLeaf(n *plan.Node) bool {
	for !n.Opaque() && (n.Kind == plan.Act || n.Kind == plan.Span || n.Kind == plan.Drop) {
		n = n.Kids[0]
	}
	return n.Single && (n.Opaque() || len(n.Kids) == 0)
}

func (r *Recogniser) roleOfSpaced(n *plan.Node) role {
	switch {
	case !n.Nullable:
		return isTransparent
	case n.Loop == nil && endsEmpty(n.Kids[2], new(maxEmpty)):
		return isVertex
	}
	return isOpaque
}

func (b *builder) spaced(v int32, s *stack) {
	skip, inside := s.node.Kids[0].Kids[0], s.node.Kids[2]
	b.addEmptyEdge(v, spacedReads, b.expand(skip, b.push(consume, inside, 0, s.next)))
	b.addEmptyEdge(v, spacedEmpty, b.resolve(s.next))
}

// walkEmpty writes the empty match of a node for which endsEmpty holds, at pos.
func (w *Walker) walkEmpty(n *plan.Node, pos int, silent bool) {
	kids, option := n.Kids, 0
	switch n.Kind {
	case plan.Many:
		kids = nil
	case plan.Alt, plan.Fork:
		option = len(kids) - 1
		kids = kids[option:]
	}
	noted := w.outline != nil && (n.Named() || n.Kind == plan.Many || n.Kind == plan.Alt)
	if noted {
		w.outline.Open(n, option, int32(pos))
	}
	for _, kid := range kids {
		w.walkEmpty(kid, pos, silent || n.Kind == plan.Drop)
	}
	switch t := w.state.Trace; {
	case noted:
		w.outline.Close(int32(pos))
	case silent:
	case n.Kind == plan.Act:
		t.Grow()
		t.PutActs(trace.ActOf(n.Slot))
	case n.Kind == plan.Span:
		t.Span(pos, pos)
	}
}
