package lattice

import (
	"cmp"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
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

// run begins n, unless that is nil, and goes on to the end of a parse. It
// reports false at a refused value, and at stopAt.
func (w *Walker) run(n *plan.Node) bool {
	t, nodes := w.state.Trace, w.lattice.site.Plan.Nodes
	for steps := 1; ; steps++ {
		if steps%1024 == 0 {
			w.state.NotePlace(nodes[w.frames[w.top].node], w.pos)
			w.state.Meter.Step(1024)
		}
		if w.passed == w.stopAt {
			return false
		}
		if n != nil {
			n = w.descend(n)
			continue
		}
		f := &w.frames[w.top]
		w.top, w.depth, w.silent = f.parent, f.depth, f.silent
		switch f.then {
		case thenSecond:
			n = nodes[f.node].Kids[1]
		case thenRepeat:
			w.outline.Close(int32(w.pos))
			n = w.repeat(nodes[f.node])
		case thenAct:
			t.Grow()
			t.PutActs(trace.ActOf(nodes[f.node].Slot))
		case thenSpan:
			t.Span(w.state.Start(nodes[f.node], int(f.start), w.pos), w.pos)
		case thenTest:
			if !w.test(f) {
				w.lattice.recogniser.charge(steps)
				return false
			}
		case thenRestore:
			t.Store = t.Restored(t.Store, value.Store(f.start), nodes[f.node].Variable())
		case thenClose:
			w.outline.Close(int32(w.pos))
		case thenReturn:
			w.leave()
		case thenYield:
			w.state.Meter.Step(steps % 1024)
			return true
		}
	}
}

// descend begins n. It returns the node to begin next, or nil if n has ended.
func (w *Walker) descend(n *plan.Node) *plan.Node {
	switch n.Kind {
	case plan.Empty:
		return nil
	case plan.Seq:
		w.push(n, thenSecond)
	case plan.Get:
		w.trial.many = nil
		if !w.silent {
			w.state.Trace.Get()
		}
		return nil
	case plan.Scope:
		w.push(n, thenRestore).start = int32(w.state.Trace.Store)
	case plan.Consume:
	case plan.Drop:
		w.silent = true
	case plan.Act:
		if !w.silent {
			w.push(n, thenAct)
		}
	case plan.Span:
		if n.Guarded() {
			return w.take(n)
		}
		if !w.silent {
			w.push(n, thenSpan)
		}
	case plan.Rule:
		w.enter(n)
	case plan.Many:
		w.note(n, 0)
		w.trial.many = nil
		return w.repeat(n)
	case plan.Check, plan.Spaced:
		w.trial.many = nil
		switch role := w.lattice.recogniser.roleOf(n); {
		case role == isOpaque, role == isVertex:
			return w.take(n)
		case n.Kind == plan.Check && role != isException:
			w.push(n, thenTest) // for its start
			if section := w.push(n, thenTest); !n.Textual() {
				w.state.Trace.Grow()
				section.start, w.silent = w.state.Trace.PutOpen(), false
			}
		}
	default:
		return w.take(n)
	}
	return n.Kids[0]
}

// note opens a part of the outline for n, to be closed when n ends.
func (w *Walker) note(n *plan.Node, option int32) {
	if w.outline != nil {
		w.push(n, thenClose)
		w.outline.Open(n, int(option), int32(w.state.Skip(n.Mode.Blank, w.pos)))
	}
}

// test closes the section of a Check, and reports whether its value passes.
func (w *Walker) test(section *frame) bool {
	n, start := w.lattice.site.Plan.Nodes[section.node], w.frames[w.top]
	w.top = start.parent
	steps := w.state.Meter.Steps
	err := w.state.Test(n, section.start, int(start.start), w.pos, w.lattice.site.Plan.Own, w.silent)
	if err == nil {
		return true
	}
	w.lattice.recogniser.allowance -= int64(w.state.Meter.Steps - steps)
	if r := w.state.Refuse(n, int(start.start), w.pos, err); r.Beats(w.refusal) {
		w.refusal = r
	}
	return false
}

// enter begins a rule, and its route if it is a shared call.
func (w *Walker) enter(rule *plan.Node) {
	x := w.lattice
	if rule.Named() {
		w.note(rule, 0)
	}
	switch e := &w.live.edges[w.edge]; {
	case !x.recogniser.recursive[rule.ID]:
	case e.op != enter:
		w.trial.many = nil
		w.follow(e)
	default:
		w.trial.many = nil
		crossings := w.within.crossingsOf(w.place, e.from)
		var b bound
		if x.spines != nil {
			crossings, b = w.narrow(crossings)
		}
		ends := make([]seed, len(crossings))
		for i, c := range crossings {
			ends[i] = seed{pos: c.end, vertex: c.summary.via}
		}
		callee := &visit{route: x.route(ends, false, b.below()), caller: w.within, crossings: crossings, below: b.below()}
		if w.seeker != nil {
			w.seeker.enter(w, callee)
		}
		w.push(rule, thenReturn)
		w.within = callee
		w.goTo(callee.lives.length-1, crossings[0].call.entry)
	}
	if rule.Named() {
		w.depth++
		w.trial.deepest = max(w.trial.deepest, w.depth)
		if int(w.depth) > w.state.Meter.MaxDepth {
			w.state.NotePlace(rule, w.pos)
			w.state.Meter.Nest(int(w.depth))
		}
	}
}

// leave goes back to the route that made a shared call.
func (w *Walker) leave() {
	crossings := w.within.crossings
	i, _ := slices.BinarySearchFunc(crossings, w.pos, func(c *crossing, end int) int { return cmp.Compare(c.end, end) })
	for crossings[i].summary.via != w.live.edges[w.edge].from { // it may end here in several states
		i++
	}
	w.within = w.within.caller
	w.goTo(crossings[i].place, crossings[i].summary.to)
}

// take takes an option of n, which is a vertex, and returns what descend does.
func (w *Walker) take(n *plan.Node) *plan.Node {
	w.trial.see(n, w.pos)
	if w.live.edges[w.edge].more {
		w.choose(n)
	}
	e, start := &w.live.edges[w.edge], w.pos
	w.follow(e)
	switch n.Kind {
	case plan.Alt, plan.Fork:
		w.note(n, e.option)
		return n.Kids[e.option]
	case plan.Many:
		if e.option != 0 {
			return nil
		}
		w.push(n, thenRepeat)
		if w.outline != nil {
			w.outline.Open(n, 0, int32(w.state.Skip(n.Mode.Blank, w.pos)))
		}
		return n.Kids[0]
	case plan.Skip:
		for e.option == blanksGoOn {
			e = &w.live.edges[w.edge]
			w.follow(e)
		}
	default:
		switch {
		case len(n.Kids) == 0:
			w.outline.Leaf(n, 0, int32(start), int32(w.pos))
		case w.lattice.recogniser.roleOf(n) == isOpaque:
			w.include(n, start, e.option)
		case e.option == spacedReads:
			return n.Kids[0]
		default:
			w.walkEmpty(n.Kids[2], w.state.Skip(n.Mode.Blank, w.pos), w.silent)
		}
	}
	return nil
}

// follow goes along an edge, and on to the end of the terminal that it begins.
func (w *Walker) follow(e *liveEdge) {
	w.edge = e.next
	for w.edge < 0 {
		w.pos, w.place = w.pos+1, w.place-1
		w.live = w.lattice.recogniser.lives[w.within.lives.at(w.place)]
		w.edge = w.live.entries[^w.edge]
		e = &w.live.edges[w.edge]
		if e.op.inTerminal() {
			w.edge = e.next
		}
	}
}

// include writes a result of an opaque node: of those from start to here, the
// one with the index option.
func (w *Walker) include(n *plan.Node, start int, option int32) {
	if w.silent && w.outline == nil && !w.lattice.recogniser.stateful(n) {
		return
	}
	if w.outline != nil && n.Kind == plan.Spaced && showsRules(n.Kids[2], new(maxEmpty)) { // which a leaf would hide
		w.lattice.recogniser.giveUp()
	}
	at := w.lattice.site
	at.Pos = start
	for i, o := range w.state.Engines.Solve(n, at) {
		if int(o.End) != w.pos {
			continue
		}
		if option > 0 {
			option--
			continue
		}
		if w.silent {
			w.state.Trace.Apply(o.Trace)
		} else {
			w.state.Trace.Include(o.Trace)
		}
		w.outline.Leaf(n, i, int32(w.state.Start(n, start, w.pos)), o.End)
		return
	}
	meter.Stop(&plan.Error{Reason: "a function gave another answer for the same text, but must be pure"})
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
