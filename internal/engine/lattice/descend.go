package lattice

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
)

// This file takes a Walker through the nodes of one parse.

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
	if w.outline != nil && n.Kind == plan.Spaced && !isOneLeaf(n.Kids[2]) { // which is all that can be shown of it here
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
