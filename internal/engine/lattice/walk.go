package lattice

import (
	"math"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Walker lists the parses in a lattice, in order, into the run's trace.
//
// It goes through the plan as the machine would, and through the lattice in
// step with that. At each choice it takes the first edge that is live, so it
// meets no dead end but a refused value.
//
// Most walks are for one parse, so the first leaves no choice points. If more
// are wanted, it is made again, leaving them at its last few choices, and
// again for twice as many whenever those are used up.
type Walker struct {
	lattice *Lattice
	state   *run.State
	outline *outline.Outline // if not nil, the shape of the parse is noted too
	seeker  *seeker          // if not nil, it makes the choices

	whole  *route
	origin registers
	before trace.Point
	registers

	frames  []frame
	pinned  int32 // frames up to this one may be needed after backtracking
	choices []choicePoint

	// The choices of the first walk are numbered. Those from keepFrom on have
	// had their choice points, and the walk turns back at stopAt.
	passed, keepFrom, stopAt, window int

	trial trial

	begun, found bool
	refusal      run.Refusal // the best, in case nothing is found
}

// registers say where a walker is, in the plan and in the lattice.
type registers struct {
	pos    int
	top    int32 // frame
	depth  int32 // in rules
	silent bool

	within *visit
	place  int // in the route
	live   *live
	edge   int32 // the next to take
}

// A visit is a walk along a route.
type visit struct {
	*route
	caller    *visit
	crossings []*crossing // of the caller, one for each end
	weights   *weights    // when seeking, for the places that have them
	below     bound       // for the next call down the spine
}

// A frame is what is left to do for a node when its kid has ended.
type frame struct {
	node   int32 // its ID, since a million frames with pointers would keep the collector busy
	parent int32
	start  int32 // a position, a Store, or where the section of a Check begins in the trace
	depth  int32
	silent bool
	then   action
}

type action uint8

const (
	thenSecond action = iota
	thenRepeat
	thenAct
	thenSpan
	thenTest
	thenRestore
	thenClose // a part of the outline
	thenReturn
	thenYield
)

type choicePoint struct {
	registers
	node   *plan.Node
	pinned int32
	trace  trace.Point
	noted  int // the length of the outline
}

// firstWindow is the number of choices that get choice points in the second walk.
const firstWindow = 16

// Walk returns a walker for the parses in x.
func (x *Lattice) Walk(silent bool) *Walker {
	w := &Walker{lattice: x, state: x.recogniser.state, window: firstWindow}
	w.origin = registers{pos: x.site.Pos, depth: int32(x.site.Depth), silent: silent}
	w.begun = !x.Accepts()
	return w
}

// More reports whether there may be another parse.
func (w *Walker) More() bool { return !w.begun || len(w.choices) > 0 || w.keepFrom > 0 }

// Next writes the next parse to the trace, and returns where it ends.
func (w *Walker) Next() (end int, ok bool) {
	x, first := w.lattice, !w.begun
	stateful := x.recogniser.stateful(x.root) // then no chart could find the later parses
	mayBound := first && w.seeker == nil && x.spines == nil && !stateful
	if mayBound && x.recogniser.SharesAll {
		x.findSpines()
	}
	// A walk meets each summary once, unless the lists in it can end in many places.
	x.crossingsLeft = 100_000 + 2*(1+slack)*x.summaries
	if mayBound && x.spines == nil {
		x.crossingsLeft = 100_000 + x.summaries
	}
	if stateful {
		x.crossingsLeft = math.MaxInt
	}
	held := x.held
	err := meter.Catch(func() { end, ok = w.next() })
	switch {
	case err == nil:
		return end, ok
	case err != errManyCrossings:
		meter.Stop(err)
	case !mayBound || x.spines != nil:
		x.recogniser.giveUp()
	}
	w.state.Trace.Rewind(w.before)
	*w = Walker{lattice: x, state: w.state, outline: w.outline, origin: w.origin, window: firstWindow}
	x.hold(held - x.held)
	x.findSpines()
	return w.Next()
}

func (w *Walker) next() (end int, ok bool) {
	x := w.lattice
	x.recogniser.allow(x.layers.length)
	if !w.begun {
		w.begun, w.keepFrom, w.stopAt = true, math.MaxInt, none
		w.before = w.state.Trace.Here()
		ok = w.run(w.restart())
		w.keepFrom = w.passed
	}
	for !ok && w.More() {
		if len(w.choices) > 0 {
			ok = w.run(w.backtrack())
			continue
		}
		w.keepFrom, w.stopAt, w.window = max(w.keepFrom-w.window, 0), w.keepFrom, 2*w.window
		w.run(w.restart())
		w.stopAt = none
	}
	if !ok && !w.found && w.refusal.Err != nil { // the lattice has got further than any parse did
		w.refusal.Rank = max(w.refusal.Rank, lastPosition(x.ends))
		w.state.Failure.Note(w.refusal)
	}
	w.found = w.found || ok
	return w.pos, ok
}

// restart goes back to the beginning, and returns the root.
func (w *Walker) restart() *plan.Node {
	x := w.lattice
	if w.whole == nil {
		w.whole = x.route(x.ends, false, bound{})
	}
	w.state.Trace.Rewind(w.before)
	w.outline.Rewind(0)
	w.registers, w.pinned, w.passed, w.trial = w.origin, 0, 0, trial{}
	w.push(x.root, thenYield)
	w.within = &visit{route: w.whole}
	w.goTo(w.whole.lives.length-1, 0)
	return x.root
}

// goTo moves to a vertex at a place in the current route.
func (w *Walker) goTo(place int, vertex int32) {
	w.place, w.live = place, w.lattice.recogniser.lives[w.within.lives.at(place)]
	w.edge = w.live.firstEdge(vertex)
}

func (w *Walker) push(n *plan.Node, then action) *frame {
	at := max(w.top, w.pinned) + 1
	if int(at) >= len(w.frames) {
		w.frames = grow(w.lattice, w.frames)
		w.frames = w.frames[:cap(w.frames)]
	}
	f := &w.frames[at]
	f.node, f.parent, f.start, f.depth, f.silent, f.then = n.ID, w.top, int32(w.pos), w.depth, w.silent, then
	w.top = at
	return f
}

// grow returns s with twice the room, which x then holds.
func grow[T any](x *Lattice, s []T) []T {
	x.hold(max(meter.Bytes(s), 1<<10))
	return append(make([]T, 0, max(2*cap(s), 16)), s...)
}

// choose is called where n has more options than the next.
func (w *Walker) choose(n *plan.Node) {
	if w.seeker != nil {
		w.seeker.choose(w)
		return
	}
	w.leaveChoicePoint(n)
}

// leaveChoicePoint leaves one for n, if this walk is to. To backtrack to one for
// nil is to give up.
func (w *Walker) leaveChoicePoint(n *plan.Node) {
	w.passed++
	if w.passed <= w.keepFrom {
		return
	}
	if len(w.choices) == cap(w.choices) {
		w.choices = grow(w.lattice, w.choices)
	}
	w.choices = append(w.choices, choicePoint{w.registers, n, w.pinned, w.state.Trace.Here(), w.outline.Len()})
	w.pinned = max(w.pinned, w.top)
}

func (w *Walker) backtrack() *plan.Node {
	last := len(w.choices) - 1
	c := w.choices[last]
	if c.node == nil {
		w.lattice.recogniser.giveUp()
	}
	w.choices, w.registers, w.pinned = w.choices[:last], c.registers, c.pinned
	w.state.Trace.Rewind(c.trace)
	w.outline.Rewind(c.noted)
	w.edge, w.trial.many = w.edge+1, nil
	return w.take(c.node)
}
