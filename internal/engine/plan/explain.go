package plan

import (
	"strconv"

	"github.com/ambi/ambi/internal/graph"
)

// The engines know nothing of error messages, logs or recovery. Those are
// done by leaves that only the plans for such runs have.

// EndName is what the end of the input is called in errors.
const EndName = "end of input"

// probe returns n, preceded by a leaf of the given kind.
func (l *lowering) probe(kind Kind, text string, mode Mode, n *Node) *Node {
	leaf := l.make(kind, mode)
	leaf.Text = text
	return l.make(Seq, mode, leaf, n)
}

// expecting returns n, preceded by a note of its name if the mode explains.
func (l *lowering) expecting(name string, mode Mode, n *Node) *Node {
	if !mode.Explain {
		return n
	}
	return l.probe(Expect, name, mode, n)
}

// label is its kid, except where a failure is being explained: there it gives
// its own name, and the kid gives none.
func (l *lowering) label(source *graph.Node, mode Mode) *Node {
	kid := l.logged(source.Text, mode, l.node(source.Kids[0], mode))
	if !mode.Explain {
		return kid
	}
	mute := mode
	mute.Explain, mute.Weak = false, false
	return l.make(Fork, mode, l.expecting(source.Text, mode, l.node(source.Kids[0], mute)), kid)
}

// logged returns n, between two entries for the log if the mode keeps one.
func (l *lowering) logged(name string, mode Mode, n *Node) *Node {
	if !mode.Log || name == "" {
		return n
	}
	after := l.make(Log, mode)
	after.Text = "matched " + name + " up to"
	return l.make(Seq, mode, l.probe(Log, "try "+name+" at", mode, n), after)
}

// recovery is its first kid. In a run that recovers, it is its second over the
// spans that the run lets through its gates. That comes first, or a Determ
// would settle for a first kid that stops short of the mistake.
func (l *lowering) recovery(source *graph.Node, mode Mode) *Node {
	kid := l.node(source.Kids[0], mode)
	if !mode.Recover {
		return kid
	}
	quiet := mode.quiet()
	fallback := l.seq(quiet, l.make(GateIn, mode), l.make(Determ, quiet, l.node(source.Kids[1], quiet)), l.make(GateOut, quiet))
	return l.make(Alt, mode, l.make(Determ, mode, fallback), kid)
}

// nameOf returns what errors call source, or "" if it has no one name.
func nameOf(source *graph.Node) string {
	for source != nil {
		switch source.Kind {
		case graph.Literal:
			return strconv.Quote(source.Text)
		case graph.End:
			return EndName
		case graph.Char, graph.Scan, graph.Label:
			return source.Text
		case graph.Act, graph.Span, graph.Drop:
			source = source.Kids[0]
		default:
			return ""
		}
	}
	return ""
}
