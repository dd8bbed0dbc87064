package plan

import (
	"slices"

	"github.com/ambi/ambi/internal/graph"
)

// Blanks are skipped before each terminal, and not after, so that a node ends
// where its last terminal does, and an empty one where its left neighbour does.

// spaced returns n, preceded by the blanks of mode.
func (l *lowering) spaced(mode Mode, n *Node) *Node {
	if mode.Blank == nil {
		return n
	}
	return l.make(Seq, mode, l.make(Skip, mode), n)
}

// layout lowers a Layout node, with inside for its kid.
func (l *lowering) layout(source *graph.Node, outer Mode, inside func(Mode) *Node) *Node {
	inner := outer
	inner.Blank = nil
	if source.Detail != nil {
		if outer.InBlank {
			return l.reject(&Error{Reason: "a blank cannot have a Layout of its own"})
		}
		blank, err := blankOf(source.Blank)
		if err != nil {
			return l.reject(err)
		}
		inner.Blank, inner.InLayout = blank, true
	}
	n := inside(inner)
	switch {
	case inner.InLayout && !outer.InLayout && !source.Open: // the outermost also takes the last blanks
		return l.make(Seq, inner, n, l.make(Skip, inner))
	case outer.Blank == nil || outer.Blank == inner.Blank:
		return n
	case !mayBeEmpty(source):
		return l.spaced(outer, n)
	}
	return l.make(Spaced, outer, l.spaced(outer, n), l.make(Peek, outer, l.spaced(outer, l.make(Stay, inner, n))), n)
}

// lines lowers a Lines node. If the blanks around it cannot take the line ends after
// the last item of the input, it does so itself.
func (l *lowering) lines(source *graph.Node, outer Mode) *Node {
	inner := outer
	blank, err := outer.Blank.inLine()
	if err != nil {
		return l.reject(err)
	}
	inner.Blank, inner.InLayout = blank, true
	n := l.node(source.Kids[0], inner)
	if outer.Blank != nil && outer.Blank.First.Has('\n') {
		return n
	}
	return l.seq(inner, n, l.make(Drop, inner, l.node(source.Kids[1], inner)))
}

// span lowers a Span. Where it can, it moves the span inside the blanks that
// its kid begins with, so that they need not be skipped again to find its start.
func (l *lowering) span(source *graph.Node, mode Mode) *Node {
	kid, dropped := source.Kids[0], false
	for kid != nil && (kid.Kind == graph.Drop || kid.Kind == graph.Span && dropped && kid.Detail == nil) {
		kid, dropped = kid.Kids[0], true
	}
	around := func(kid *graph.Node, mode Mode) *Node {
		if dropped {
			return l.slotted(Span, source, mode, l.drop(kid, mode))
		}
		return l.slotted(Span, source, mode, l.node(kid, mode))
	}
	switch {
	case kid == nil:
	case kid.Kind == graph.Blanks && !dropped:
		blanks, noBlank := l.make(Empty, mode), mode
		if mode.Blank != nil {
			blanks = l.make(Seq, mode, blanks, l.make(Skip, mode))
		}
		noBlank.Blank = nil
		return l.slotted(Span, source, noBlank, blanks)
	case kid.Kind == graph.Layout && (!mode.InLayout || kid.Detail == nil && !mayBeEmpty(kid)):
		return l.layout(kid, mode, func(inner Mode) *Node { return around(kid.Kids[0], inner) })
	case kid.Kind == graph.Char && mode.Blank != nil:
		noBlank := mode
		noBlank.Blank = nil
		return l.spaced(mode, around(kid, noBlank))
	}
	return l.slotted(Span, source, mode, l.kids(source, mode)...)
}

// mayBeEmpty errs towards true, and says so rather than look far.
func mayBeEmpty(source *graph.Node) bool {
	budget := 200
	var may func(n *graph.Node) bool
	may = func(n *graph.Node) bool {
		budget--
		if n == nil || budget < 0 {
			return true
		}
		switch n.Kind {
		case graph.Fail, graph.Literal, graph.Char, graph.Consume:
			return false
		case graph.Scan:
			return n.Min == 0
		case graph.Seq:
			return !slices.ContainsFunc(n.Kids, func(kid *graph.Node) bool { return !may(kid) })
		case graph.Alt:
			return slices.ContainsFunc(n.Kids, may)
		case graph.Repeat:
			return n.Min == 0 || may(n.Kids[0])
		}
		return n.Kind == graph.Not || n.Kind == graph.Peek || n.Kind == graph.Recover || len(n.Kids) == 0 || may(n.Kids[0])
	}
	return may(source)
}
