package chart

import (
	"container/heap"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Recogniser builds charts, one at a time. It moves through the input once,
// and at each position finishes all that can be done there.
type Recogniser struct {
	state *run.State
	chart *Chart
	nodes []*plan.Node
	pos   int32

	calls   []call
	waiters []waiter
	latest  []int32 // by node, its latest call; a hint, so never cleared

	predicted []int32 // calls made at pos and not yet begun
	completed []int32 // calls that end at pos and whose waiters are yet to be resumed
	scanned   arrivals
}

// A call is a node that is asked for at a position, once for all who ask.
type call struct {
	node, start    int32
	lastEnd        int32 // -1 at first
	waiters        int32 // the head of a list, or -1
	completedEmpty bool  // it has matched nothing, so a later waiter goes on at once
}

// A waiter is a call that goes on when another ends.
type waiter struct {
	call int32 // complemented, if it is a Seq that waits for its first kid
	next int32
}

// Build returns the chart of root at a site.
func (g *Recogniser) Build(s *run.State, root *plan.Node, at run.Site) *Chart {
	c := &Chart{root: root, site: at, outcomes: map[opaqueCall][]run.Outcome{}, pastBlanks: map[opaqueCall]int32{},
		arms: map[opaqueCall][]int32{}}
	g.state, g.chart, g.nodes, g.pos = s, c, at.Plan.Nodes, int32(at.Pos)
	g.calls, g.waiters, g.predicted, g.completed, g.scanned = g.calls[:0], g.waiters[:0], g.predicted[:0], g.completed[:0], g.scanned[:0]
	if len(g.latest) < len(g.nodes) {
		g.latest = meter.Grow(&s.Meter, g.latest[:0], len(g.nodes))[:len(g.nodes)]
	}
	s.Skip(root.Core.Mode.Blank, at.Pos) // which a stream must know of, even if all is pruned
	g.callOf(root.Core)
	g.closure()
	for len(g.scanned) > 0 {
		g.advance()
		g.closure()
	}
	g.shrink(&s.Meter)
	c.index(&s.Meter, int(g.pos))
	g.chart = nil
	return c
}

// Abandon frees what a Build that was stopped has left behind.
func (g *Recogniser) Abandon(m *meter.Meter) {
	g.shrink(m)
	g.chart.Close(m)
	g.chart = nil
}

// Release lets go of the run, so that g can serve another.
func (g *Recogniser) Release() { g.state, g.nodes = nil, nil }

func (g *Recogniser) shrink(m *meter.Meter) {
	before := meter.Bytes(g.calls) + meter.Bytes(g.waiters)
	g.calls, g.waiters = meter.Recycle(g.calls), meter.Recycle(g.waiters)
	m.Hold(meter.Bytes(g.calls) + meter.Bytes(g.waiters) - before)
}

// advance moves to the next position at which terminals end, and ends their calls.
func (g *Recogniser) advance() {
	g.pos = g.scanned[0].end
	for len(g.scanned) > 0 && g.scanned[0].end == g.pos {
		done := g.scanned.pop()
		if n := g.nodes[g.calls[done].node]; n.Kind != plan.Skip { // blanks may be given back
			g.state.Failure.Reach(n, int(g.pos))
		}
		g.end(done)
	}
}

// closure predicts and completes at the current position until nothing is new.
func (g *Recogniser) closure() {
	for {
		if last := len(g.predicted) - 1; last >= 0 {
			next := g.predicted[last]
			g.predicted = g.predicted[:last]
			g.begin(next)
		} else if last := len(g.completed) - 1; last >= 0 {
			next := g.completed[last]
			g.completed = g.completed[:last]
			g.complete(next)
		} else {
			return
		}
	}
}

// callOf returns the call of n at the current position, making it if need be.
func (g *Recogniser) callOf(n *plan.Node) int32 {
	if i := g.latest[n.ID]; int(i) < len(g.calls) && g.calls[i].node == n.ID && g.calls[i].start == g.pos {
		return i
	}
	i := int32(len(g.calls))
	g.calls = meter.Append(&g.state.Meter, g.calls, call{node: n.ID, start: g.pos, lastEnd: -1, waiters: -1})
	g.latest[n.ID] = i
	g.predicted = append(g.predicted, i)
	return i
}

// predict has waiting go on wherever n ends, if n begins at the current position.
func (g *Recogniser) predict(n *plan.Node, waiting int32) {
	n = n.Core
	if !n.Passable && !g.state.Allows(&n.First, n, int(g.pos)) {
		return
	}
	c := &g.calls[g.callOf(n)]
	g.waiters = meter.Append(&g.state.Meter, g.waiters, waiter{waiting, c.waiters})
	c.waiters = int32(len(g.waiters) - 1)
	if c.completedEmpty {
		g.resume(waiting)
	}
}

func (g *Recogniser) begin(i int32) {
	s, n := g.state, g.nodes[g.calls[i].node]
	if i%64 == 0 { // often enough to tell where the work is
		s.NotePlace(n, int(g.pos))
	}
	if n.Index != nil {
		if arms, ok := s.Arms(nil, n, int(g.pos)); ok {
			g.chart.hold(&s.Meter, 64+meter.Bytes(arms))
			g.chart.arms[opaqueCall{n.ID, g.pos}] = arms
			for _, arm := range arms {
				g.predict(n.Kids[arm], i)
			}
			return
		}
	}
	s.Meter.Step(stepsPerCall + len(n.Kids))
	switch {
	case n.Opaque():
		g.solve(i, n)
	case n.Kind == plan.Seq:
		g.predict(n.Kids[0], ^i)
	case n.Kind == plan.Many:
		g.end(i)
	case n.Kind == plan.Spaced:
		g.predict(n.Kids[0], i)
		if past := int32(s.Skip(n.Mode.Blank, int(g.pos))); past > g.pos && n.Nullable {
			g.chart.hold(&s.Meter, 32)
			g.chart.pastBlanks[opaqueCall{n.ID, g.pos}] = past
			if len(s.Engines.Solve(n.Kids[1], g.site())) > 0 {
				g.end(i)
			}
		}
	case n.Kind == plan.Fork && s.Symbol(s.Skip(n.Mode.Blank, int(g.pos))) == plan.Wild:
		g.predict(n.Kids[0], i)
	case n.Kind == plan.Fork:
		g.predict(n.Kids[1], i)
	case len(n.Kids) == 0:
		if end := s.Match(n, n.Source, int(g.pos), g.chart.site.Depth); end >= 0 {
			g.schedule(i, int32(end))
		} else {
			s.Failure.Reach(n, int(g.pos))
		}
	default:
		for _, kid := range n.Kids {
			g.predict(kid, i)
		}
	}
}

// stepsPerCall is about the time that a call takes, in steps of the machine.
const stepsPerCall = 4

func (g *Recogniser) site() run.Site {
	at := g.chart.site
	at.Pos = int(g.pos)
	return at
}

func (g *Recogniser) solve(i int32, n *plan.Node) {
	c := g.chart
	outcomes := slices.Clip(g.state.Engines.Solve(n, g.site()))
	if len(outcomes) == 0 {
		g.state.Failure.Reach(n, int(g.pos))
		return
	}
	c.hold(&g.state.Meter, 64+meter.Bytes(outcomes))
	c.outcomes[opaqueCall{n.ID, g.pos}] = outcomes
	for _, o := range outcomes {
		g.schedule(i, o.End)
	}
}

func (g *Recogniser) schedule(i, end int32) {
	if end == g.pos {
		g.end(i)
	} else {
		g.scanned = append(g.scanned, arrival{end, i})
		heap.Fix(&g.scanned, len(g.scanned)-1)
	}
}

// end notes that a call ends at the current position.
func (g *Recogniser) end(i int32) {
	if c := &g.calls[i]; c.lastEnd != g.pos {
		c.lastEnd = g.pos
		g.completed = append(g.completed, i)
	}
}

// complete records the item of a call that has ended, and resumes its waiters.
// An end that nothing can follow is dropped, which keeps right recursion linear.
func (g *Recogniser) complete(i int32) {
	s, c := g.state, g.calls[i]
	n := g.nodes[c.node]
	useful := g.mayEnd(n, c.start) && s.Allows(&n.Follow, n, int(g.pos))
	if useful || n.Kind == plan.Many {
		g.chart.items = meter.Append(&s.Meter, g.chart.items, item{c.node, c.start, g.pos})
	}
	if n.Kind == plan.Many {
		g.predict(n.Kids[0], i)
	}
	if !useful {
		return
	}
	g.calls[i].completedEmpty = c.start == g.pos
	steps := 1
	for w := g.calls[i].waiters; w >= 0; w = g.waiters[w].next {
		// Where all is ambiguous, nearly every waiter has ended here already.
		if waiting := g.waiters[w].call; waiting < 0 || g.calls[waiting].lastEnd != g.pos {
			g.resume(waiting)
		}
		steps++
	}
	s.Meter.Step(steps)
}

// mayEnd reports whether n, from start, takes a match of its kid up to here.
func (g *Recogniser) mayEnd(n *plan.Node, start int32) bool {
	switch n.Kind {
	case plan.Consume:
		return start < g.pos
	case plan.Stay:
		return start == g.pos
	case plan.Spaced:
		return start == g.pos || g.chart.emptyEnd(n, start) != g.pos
	}
	return true
}

func (g *Recogniser) resume(waiting int32) {
	if waiting >= 0 {
		g.end(waiting)
	} else {
		g.predict(g.nodes[g.calls[^waiting].node].Kids[1], ^waiting)
	}
}

// An arrival is a call of a leaf that will end further on.
type arrival struct{ end, call int32 }

// arrivals is a heap, with the nearest on top.
type arrivals []arrival

func (a *arrivals) Len() int           { return len(*a) }
func (a *arrivals) Less(i, j int) bool { return (*a)[i].end < (*a)[j].end }
func (a *arrivals) Swap(i, j int)      { (*a)[i], (*a)[j] = (*a)[j], (*a)[i] }
func (a *arrivals) Push(x any)         { *a = append(*a, x.(arrival)) }

// Pop returns nothing, so as not to allocate: pop has read the top already.
func (a *arrivals) Pop() any {
	*a = (*a)[:len(*a)-1]
	return nil
}

func (a *arrivals) pop() int32 {
	top := (*a)[0]
	heap.Pop(a)
	return top.call
}
