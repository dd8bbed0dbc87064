package chart

import (
	"math/big"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Walker lists the parses in a chart, in order, into the run's trace.
type Walker struct {
	chart *Chart
	state *run.State

	pos     int32
	next    *frame // what to do when the current node ends
	root    *goal  // the root, until the walk begins
	choices []choicePoint

	// For the meter: the bytes of the frames that choice points keep alive, and
	// of those among them that are still in progress.
	pinned, pinnedBelow int

	counter *counter // when seeking: the counts,
	skip    *big.Int // and how many parses are still to be passed over

	images     map[imageKey]image
	imageBytes int

	outline *outline.Outline // if not nil, the shape of the parse is noted too

	found   bool
	refusal run.Refusal // the best, in case nothing is found
	lastEnd int32
}

// A frame is a node in progress. Frames are immutable, so that choice points
// can share them.
type frame struct {
	goal
	start      int32
	header     int32 // of a Check's section
	boundaries *ends // of a Many
	next       *frame
	depth      int32
	held       int // bytes, in this frame and those it leads to
}

func (f *frame) bytes() int {
	if f == nil {
		return 0
	}
	return f.held
}

// A choicePoint is a node that has further options.
type choicePoint struct {
	goal
	boundaries          *ends
	option              int
	pos                 int32
	next                *frame
	trace               trace.Point
	noted               int // the length of the outline
	pinned, pinnedBelow int // as they were before it
}

const frameSize = 128

// Walk returns a walker for the root's parses that end before a symbol of follow.
func (c *Chart) Walk(s *run.State, follow plan.Look, silent bool) *Walker {
	g := goal{node: c.root, silent: silent}
	for _, e := range c.from(c.root, int32(c.site.Pos)) {
		if s.Allows(&follow, c.root, int(e.end)) {
			g.ends.add(e.end, nil)
		}
	}
	return c.walk(s, g, int32(c.site.Pos))
}

func (c *Chart) walk(s *run.State, g goal, start int32) *Walker {
	w := &Walker{chart: c, state: s, pos: start}
	if len(g.ends.at) > 0 {
		w.root, w.lastEnd = &g, g.ends.at[len(g.ends.at)-1]
	}
	return w
}

func (w *Walker) meter() *meter.Meter { return &w.state.Meter }

// More reports whether there may be another parse.
func (w *Walker) More() bool { return w.root != nil || len(w.choices) > 0 }

// Next writes the next parse to the trace, and returns where it ends.
func (w *Walker) Next() (end int, ok bool) {
	var g goal
	if w.root != nil {
		g, ok, w.root = *w.root, true, nil
	}
	for {
		w.meter().Step(stepsPerNode)
		switch {
		case !ok && len(w.choices) == 0:
			w.giveUp()
			return 0, false
		case !ok:
			g, ok = w.backtrack()
		case g.node != nil:
			g, ok = w.descend(g)
		case w.next != nil:
			g, ok = w.ascend()
		default:
			w.found = true
			return int(w.pos), true
		}
	}
}

// stepsPerNode is about the time that a node takes, in steps of the machine.
const stepsPerNode = 4

// giveUp blames a refusal if there was no parse. The chart takes checks to
// pass, and so has got further than any parse did.
func (w *Walker) giveUp() {
	if !w.found && w.refusal.Err != nil {
		w.refusal.Rank = max(w.refusal.Rank, int(w.lastEnd))
		w.state.Failure.Note(w.refusal)
	}
}

func (w *Walker) push(g goal) *frame {
	f := &frame{goal: g, start: w.pos, next: w.next, depth: int32(w.chart.site.Depth)}
	if w.next != nil {
		f.depth, f.held = w.next.depth, w.next.held
	}
	f.held += frameSize
	if !g.ends.shared && (w.next == nil || len(w.next.ends.at) != len(g.ends.at)) {
		f.held += 4*len(g.ends.at) + 64*len(g.ends.weights)
	}
	w.meter().Afford(f.held - w.pinnedBelow + w.pinned + w.imageBytes + 3*meter.Bytes(w.choices))
	w.next = f
	return f
}

// descend begins g's node. Like ascend and backtrack, it returns the node to
// begin next, which is nil if one has just ended, or false at a dead end.
func (w *Walker) descend(g goal) (goal, bool) {
	n := g.node
	w.state.NotePlace(n, int(w.pos))
	switch {
	case n.Opaque(), n.Kind == plan.Alt, n.Kind == plan.Fork:
		return w.choose(choicePoint{goal: g})
	case n.Kind == plan.Rule:
		if mayCycle(n) && w.cyclic(g) {
			return w.choose(choicePoint{goal: g})
		}
		return w.enter(g), true
	case n.Kind == plan.Spaced:
		w.push(g)
		if g.ends.at[0] == w.pos {
			g.ends.at = append([]int32{w.chart.emptyEnd(n, w.pos)}, g.ends.at[1:]...)
		}
	case n.Kind == plan.Many:
		if w.outline != nil {
			w.push(g)
			w.note(n, 0)
		}
		return w.choose(choicePoint{goal: g, boundaries: new(w.boundaries(g, w.pos))})
	case n.Kind == plan.Seq:
		w.push(g)
		return w.splitPoints(g, w.pos), true
	case n.Textual():
		w.push(g)
		g.ends.weights = nil
	case n.Kind == plan.Check:
		w.state.Trace.Grow()
		w.push(g).header = w.state.Trace.PutOpen()
		g.ends.weights, g.silent = nil, false // which values pass is found by trying
	case n.Kind == plan.Drop:
		g.silent = true
	case n.Kind == plan.Act, n.Kind == plan.Span:
		if !g.silent {
			w.push(g)
		}
	case len(n.Kids) == 0:
		if n.Kind != plan.Skip {
			w.outline.Leaf(n, 0, w.pos, g.ends.at[0])
		}
		w.pos = g.ends.at[0]
		return goal{}, true
	}
	return g.of(n.Kids[0]), true
}

// note opens a part for n, which begins at the walker's position or its blanks.
func (w *Walker) note(n *plan.Node, option int) {
	if w.outline != nil {
		w.outline.Open(n, option, int32(w.state.Skip(n.Mode.Blank, int(w.pos))))
	}
}

func (w *Walker) enter(rule goal) goal {
	if rule.node.Named() {
		f := w.push(rule)
		f.depth++
		w.meter().Nest(int(f.depth))
		w.note(rule.node, 0)
	}
	return rule.of(rule.node.Kids[0])
}

// cyclic reports whether g's rule derives itself over a span that g allows.
func (w *Walker) cyclic(g goal) bool {
	for _, r := range w.matches(g, w.pos) {
		if w.chart.cyclic(w.meter(), r) {
			return true
		}
	}
	return false
}

// ascend goes on with the innermost node in progress, whose kid has ended.
func (w *Walker) ascend() (goal, bool) {
	f, t := w.next, w.state.Trace
	w.next = f.next
	w.pinnedBelow = min(w.pinnedBelow, w.next.bytes())
	switch n := f.node; n.Kind {
	case plan.Seq:
		return w.narrow(f.of(n.Kids[1]), w.pos), true
	case plan.Many:
		w.outline.Close(w.pos)
		if f.boundaries != nil { // or else it is the whole, for the outline
			return w.choose(choicePoint{goal: f.goal, boundaries: f.boundaries})
		}
	case plan.Spaced:
		if w.pos == w.chart.emptyEnd(n, f.start) {
			w.pos = f.start
		}
	case plan.Act:
		t.Grow()
		t.PutActs(trace.ActOf(n.Slot))
	case plan.Span:
		t.Span(w.state.Start(n, int(f.start), int(w.pos)), int(w.pos))
	case plan.Check:
		if err := w.state.Test(n, f.header, int(f.start), int(w.pos), w.chart.site.Plan.Own, f.silent); err != nil {
			if r := w.state.Refuse(n, int(f.start), int(w.pos), err); r.Beats(w.refusal) {
				w.refusal = r
			}
			return goal{}, false
		}
		if f.ends.weights != nil {
			i, _ := f.ends.index(w.pos)
			return goal{}, !w.passOver(f.ends.weights[i])
		}
	default:
		w.outline.Close(w.pos)
	}
	return goal{}, true
}

// passOver reports whether the parse sought comes after the next n.
func (w *Walker) passOver(n *big.Int) bool {
	if w.skip.Cmp(n) < 0 {
		return false
	}
	w.skip.Sub(w.skip, n)
	return true
}

func (w *Walker) backtrack() (goal, bool) {
	last := len(w.choices) - 1
	c := w.choices[last]
	w.choices = slices.Delete(w.choices, last, last+1)
	w.pos, w.next, w.pinned, w.pinnedBelow = c.pos, c.next, c.pinned, c.pinnedBelow
	w.state.Trace.Rewind(c.trace)
	w.outline.Rewind(c.noted)
	return w.choose(c)
}
