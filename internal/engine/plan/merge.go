package plan

import "github.com/ambi/ambi/internal/graph"

// To the machine, the lattice and the chart, a Merge is opaque: package packed gives its results. That
// works on its kid, whose mode is Merging. In that mode a Merge is an Act, which left recursion can
// pass through. The mode ends at any node that packed leaves to the machine.

// Merges reports whether n is a Merge as package packed sees it.
func (n *Node) Merges() bool { return n.Kind == Act && n.Source.Kind == graph.Merge }

func (l *lowering) merge(source *graph.Node, mode Mode) *Node {
	l.plan.HasMerges = true
	if mode.Merging {
		return l.slotted(Act, source, mode, l.kids(source, mode)...)
	}
	inside := mode
	inside.Merging, inside.InMerge, inside.Weighted = true, true, false
	return l.slotted(Merge, source, mode, l.node(source, inside))
}

// endsMerging reports whether source may become a node that packed leaves to the machine.
func endsMerging(source *graph.Node, mode Mode) bool {
	switch source.Kind {
	case graph.Determ, graph.Not, graph.Peek, graph.Bind, graph.Recover:
		return source.Kind != graph.Recover || mode.Recover
	case graph.Layout:
		return mode.Blank != nil && mayBeEmpty(source)
	case graph.Span:
		return source.Detail != nil || mode.Blank != nil && endsMerging(undropped(source), mode)
	}
	return false
}

// undropped returns what a Span is around, under any Drops and Spans.
func undropped(n *graph.Node) *graph.Node {
	for n.Kids[0] != nil && (n.Kids[0].Kind == graph.Drop || n.Kids[0].Kind == graph.Span) {
		n = n.Kids[0]
	}
	if n.Kids[0] == nil {
		return graph.New(graph.Empty)
	}
	return n.Kids[0]
}
