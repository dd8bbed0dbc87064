package packed

import (
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A recogniser moves through the input once. At each position it finishes the spans
// that end there from the shortest on, so the cost of an item is final before it is used
// in a longer one. Within one span, costs are lowered until none changes.
type recogniser struct {
	*Forest
	state *run.State
	pos   int32

	calls    []call
	tips     []tip // by call
	waiters  []waiter
	arrivals heap[arrival]

	starts  heap[int32] // of the spans that end here and are not finished
	buckets []int32     // by such a start, past the site: its first call
	members []int32     // of the span in hand
	queue   []int32

	prediction
	found []item       // which the forest gets, or a copy if the recogniser is kept
	scale *trace.Trace // on which the results of the machine are weighed
}

// A call is a symbol that is asked for at a position, once for all who ask.
type call struct {
	symbol, start int32
	waiters       [roles + 1]int32 // where those of each role begin; until the position is left, how many there are
	next          int32            // in its bucket; until the position is left, its latest fresh waiter
	visits        int32
	queued        bool
}

// A tip is the latest item of a call.
type tip struct {
	cost       float64 // NaN if it is refused
	end, split int32
}

// A waiter is a call that goes on when another ends, with what it has cost so far.
type waiter struct {
	cost  float64
	call  int32
	right int32 // the symbol that is to come next, for a leftPart
}

// A role says what the other call is to a waiter.
type role uint8

const (
	allOf     role = iota // an arm, or what comes after an empty left part
	leftPart              // of a pair
	rightPart             // after a left part that is not empty
	roles
)

// An arrival is a leaf that will end further on.
type arrival struct {
	end, call int32
	cost      float64
}

func sooner(a, b *arrival) bool { return a.end < b.end }

func later(a, b *int32) bool { return *a > *b }

// Build returns the forest of root at a site.
func Build(s *run.State, root *plan.Node, at run.Site) *Forest {
	return build(s, grammarKey{root, !root.Mode.Merging}, at)
}

func build(s *run.State, key grammarKey, at run.Site) *Forest {
	f := &Forest{grammar: grammarOf(at.Plan, key), node: key.root, site: at, outcomes: map[leafCall][]outcome{}}
	g, _ := f.idle.Get().(*recogniser)
	if g == nil {
		g = &recogniser{prediction: prediction{latest: make([]latestCall, len(f.symbols))}}
	}
	g.Forest, g.state = f, s
	g.calls, g.tips, g.waiters, g.buckets, g.found = g.calls[:0], g.tips[:0], g.waiters[:0], g.buckets[:0], g.found[:0]
	g.moveTo(int32(at.Pos))
	g.predict(f.root.symbol)
	for g.leave(); len(g.arrivals) > 0; g.leave() {
		g.moveTo(g.arrivals[0].end)
		for len(g.arrivals) > 0 && g.arrivals[0].end == g.pos {
			g.arrive(g.arrivals.pop(sooner))
		}
		for len(g.starts) > 0 {
			g.finishSpan(g.starts.pop(later))
		}
	}
	f.columns = meter.Append(&s.Meter, f.columns, int32(len(f.spans)))
	f.items = slices.Clip(g.found)
	g.Forest, g.state, g.scale = nil, nil, nil
	if g.bytes() < maxKept {
		f.items = slices.Clone(g.found)
		f.idle.Put(g)
	}
	s.Meter.Hold(meter.Bytes(f.items))
	return f
}

// maxKept bounds the tables that one input hands on to the next.
const maxKept = 64 << 20

func (g *recogniser) bytes() int {
	return meter.Bytes(g.calls) + meter.Bytes(g.tips) + meter.Bytes(g.waiters) + meter.Bytes(g.found)
}

// used is bytes without the room that earlier inputs have left.
func (g *recogniser) used() int {
	return meter.Bytes(slices.Clip(g.calls)) + meter.Bytes(slices.Clip(g.tips)) + meter.Bytes(slices.Clip(g.waiters)) + meter.Bytes(slices.Clip(g.found))
}

// grow returns a table with room for n more. Once enough has been read to tell, it is given what the
// whole input is likely to need: pages that are never written cost nothing, whereas every outgrown array would.
func grow[T any](g *recogniser, table []T, n int) []T {
	factor := 2.0
	if read := int(g.pos) - g.site.Pos; read > 1<<12 {
		likely := float64(len(g.state.Input.Text)-g.site.Pos) / float64(read)
		affordable := float64(g.state.Meter.MaxMemory) / float64(g.used())
		factor = max(1.25, min(likely, affordable, 8)*9/8)
	}
	return append(make([]T, 0, int(factor*float64(len(table)+n))), table...)
}

// extend appends a zero, to be filled in. A literal would be built on the stack, and stall its own copying.
func extend[T any](table *[]T) *T {
	var zero T
	*table = append(*table, zero)
	return &(*table)[len(*table)-1]
}

func (g *recogniser) moveTo(pos int32) {
	g.pos, g.state.Meter.Pos = pos, int(pos)
	for len(g.columns) <= int(pos)-g.site.Pos {
		g.columns, g.buckets = meter.Append(&g.state.Meter, g.columns, int32(len(g.spans))), append(g.buckets, none)
	}
	g.enter()
}

func (g *recogniser) arrive(a arrival) {
	if n := g.symbols[g.calls[a.call].symbol].node; n.Kind != plan.Skip { // blanks may be given back
		g.state.Failure.Reach(n, int(g.pos))
	}
	if t := &g.tips[a.call]; t.end != g.pos {
		g.file(a.call, a.cost, g.pos)
	} else if a.cost < t.cost {
		t.cost = a.cost
	}
}

// open begins the item of a call that ends here, and reports whether that is of any use.
// To drop an end that nothing can follow keeps right recursion linear.
func (g *recogniser) open(c int32, cost float64, split int32) bool {
	call := &g.calls[c]
	if outlook := g.outlooks[call.symbol]; outlook&mayEnd == 0 || outlook&mustAsk != 0 && !g.permits(&g.symbols[call.symbol], call.start) {
		g.tips[c] = tip{math.NaN(), g.pos, split}
		return false
	}
	g.tips[c], g.calls[c].visits = tip{cost, g.pos, split}, 0
	return true
}

func (g *recogniser) permits(s *symbol, start int32) bool {
	n := s.node
	switch {
	case !g.allows(&s.follow, n):
		return false
	case !s.filters:
		return true
	case n.Kind == plan.Consume:
		return start < g.pos
	}
	err := g.state.Permit(n, int(start), int(g.pos))
	if err != nil {
		g.state.Refuse(n, int(start), int(g.pos), err)
	}
	return err == nil
}

// file opens an item, and puts it in the bucket of its span.
func (g *recogniser) file(c int32, cost float64, split int32) {
	if !g.open(c, cost, split) {
		return
	}
	start := g.calls[c].start
	first := &g.buckets[int(start)-g.site.Pos]
	if *first == none {
		g.starts.push(start, later)
	}
	g.calls[c].next, *first = *first, c
}

// lower opens an item or lowers its cost, and then queues it if it is not. It reports whether the item is new.
func (g *recogniser) lower(c int32, cost float64, split int32, queue *[]int32) (opened bool) {
	t := &g.tips[c]
	switch {
	case t.end != g.pos:
		opened = g.open(c, cost, split)
		if !opened {
			return false
		}
	case cost < t.cost:
		t.cost, t.split = cost, max(t.split, split)
	default:
		t.split = max(t.split, split)
		return false
	}
	if !g.calls[c].queued {
		g.calls[c].queued, *queue = true, append(*queue, c)
	}
	return opened
}

// visit takes an item off a queue, and returns its cost. If that has been lowered more
// often than there are items, a cycle lowers it without end (Bellman and Ford).
func (g *recogniser) visit(c int32, items int) float64 {
	call := &g.calls[c]
	call.queued = false
	call.visits++
	if int(call.visits) > items+1 {
		g.tips[c].cost = math.Inf(-1)
	}
	return g.tips[c].cost
}

func (g *recogniser) waiting(c int32, as role) []waiter {
	from := &g.calls[c].waiters
	return g.waiters[from[as]:from[as+1]]
}

// finishSpan records the items from start to here, and resumes those who wait for them.
func (g *recogniser) finishSpan(start int32) {
	first := &g.buckets[int(start)-g.site.Pos]
	g.members = g.members[:0]
	for ; *first != none; *first = g.calls[*first].next {
		g.members, g.calls[*first].queued = append(g.members, *first), true
	}
	g.settle(start)
	g.record(start, g.members)
	steps := 0
	for _, c := range g.members {
		cost, tips, pos := g.tips[c].cost, g.tips, g.pos
		rights, lefts := g.waiting(c, rightPart), g.waiting(c, leftPart)
		for _, w := range rights { // where the cubic time goes
			if t := &tips[w.call]; t.end != pos {
				g.file(w.call, w.cost+cost, start)
			} else if sum := w.cost + cost; sum < t.cost {
				t.cost = sum
			}
		}
		for _, w := range lefts {
			if right := g.predict(w.right); right != none {
				g.wait(right, rightPart, waiter{cost: cost + w.cost, call: w.call})
			}
		}
		steps += stepsPerItem + len(rights) + 2*len(lefts)
	}
	g.state.Meter.Step(steps)
}

// stepsPerItem is about the time that an item or a call takes, in steps of the machine.
const stepsPerItem = 8

// settle adds to the members all that they make over the same span.
func (g *recogniser) settle(start int32) {
	g.queue = append(g.queue[:0], g.members...)
	lower := func(c int32, cost float64, split int32) {
		if g.lower(c, cost, split, &g.queue) {
			g.members = append(g.members, c)
		}
	}
	for i := 0; i < len(g.queue); i++ {
		c := g.queue[i]
		cost, wholes := g.visit(c, len(g.members)), g.waiting(c, allOf)
		g.state.Meter.Step(1 + len(wholes))
		for _, w := range wholes {
			lower(w.call, cost+w.cost, start)
		}
		if g.outlooks[g.calls[c].symbol]&beforeNullable == 0 {
			continue
		}
		for _, w := range g.waiting(c, leftPart) {
			if right, ok := g.costOfNothing(w.right); ok {
				lower(w.call, cost+w.cost+right, g.pos)
			}
		}
	}
}

// record makes items of the tips of some calls, which all begin at start.
func (g *recogniser) record(start int32, calls []int32) {
	from := len(g.found)
	if from+len(calls) > cap(g.found) {
		g.found = grow(g, g.found, len(calls))
	}
	for _, c := range calls {
		it, t := extend(&g.found), &g.tips[c]
		it.symbol, it.start, it.end, it.split, it.cost = g.calls[c].symbol, start, g.pos, t.split, t.cost
	}
	g.spans = meter.Append(&g.state.Meter, g.spans, span{start, int32(from), int32(len(g.found))})
}
