package lattice

import (
	"math"
	"slices"
	"sort"
)

// The first choices of a parse by L ::= L word | word go down the left edge, its
// spine, and so say how many words there are. If that is ambiguous all along,
// the list of each length can end almost anywhere, and to find a route for each
// takes quadratic time. But the first parses have the most words, or the fewest
// if the arms are the other way round. So a walker can leave out the ends from
// which it could not get near that number, as branch and bound does.

// A spine is the way from the entry of a shared call to a waiter for the same
// call, if that is its first way or its last.
type spine struct {
	waiter int32 // none if the call has no spine
	step   int32 // the cost of going down it: -1 if it is the first way, or 1

	atWaiters []int32   // the least cost of a path to each waiter of the call
	ends      []endCost // by position
}

// An endCost has the least cost of a call up to a position, and up to any so far.
type endCost struct{ pos, cost, leastSoFar int32 }

// slack is how far from the least cost a bounded walk goes. That gives a number
// of parses that is about quadratic in the input, after which it gives up.
const slack = 2

// A bound keeps the ends of a call whose cost is at most max. The zero bound keeps all.
type bound struct {
	call  *call
	spine *spine
	max   int32
}

func (b bound) keeps(end int) bool { return b.spine.costAt(end) <= b.max }

// governs reports whether c is a summary of the call, for its spine.
func (b bound) governs(c *crossing) bool { return c.call == b.call && c.summary.from == b.spine.waiter }

// below returns the bound one level down the spine.
func (b bound) below() bound {
	if b.call == nil || b.spine.step < 0 && b.max == 0 {
		return bound{}
	}
	b.max -= b.spine.step
	return b
}

// firstEnd returns the position before which a route needs nothing but the spine.
func (b bound) firstEnd() int {
	if b.call == nil || b.spine.step > 0 {
		return none
	}
	ends := b.spine.ends
	return int(ends[sort.Search(len(ends), func(i int) bool { return ends[i].leastSoFar <= b.max })].pos)
}

// narrow returns the crossings of a waiter that a bounded walk goes on with, and their bound.
func (w *Walker) narrow(crossings []*crossing) ([]*crossing, bound) {
	b := w.within.below
	if !b.governs(crossings[0]) {
		b = w.lattice.boundFor(crossings)
	}
	if b.call == nil {
		return crossings, b
	}
	w.leaveChoicePoint(nil) // the parses after those from here on are not all there
	crossings = slices.DeleteFunc(slices.Clone(crossings), func(c *crossing) bool { return !b.keeps(c.end) })
	if len(crossings) == 0 {
		w.lattice.recogniser.giveUp()
	}
	return crossings, b
}

// boundFor returns the bound for the top of a spine, or none if it would keep all.
func (x *Lattice) boundFor(crossings []*crossing) bound {
	c := crossings[0].call
	b := bound{call: c, spine: x.spines[c], max: math.MaxInt32}
	if b.spine.waiter == none {
		return bound{}
	}
	for _, crossing := range crossings {
		b.max = min(b.max, b.spine.costAt(crossing.end)+slack)
	}
	if b.spine.step < 0 && b.max > 0 {
		return bound{}
	}
	return b
}

// findSpines works out the spine of each call, and the least cost of each end,
// by a pass like that which counts.
func (x *Lattice) findSpines() {
	x.spines = map[*call]*spine{}
	threads, costs := []int32{0}, []int32(nil)
	for pos := x.site.Pos; pos < x.site.Pos+x.layers.length; pos++ {
		l := x.layerAt(pos)
		x.recogniser.state.Meter.Step(len(l.edges))
		costs = append(costs[:0], threads...)
		for len(costs) < l.size() {
			costs = append(costs, math.MaxInt32)
		}
		x.passCosts(l, pos, costs)
		threads = append(threads[:0], costs[len(l.vertices):]...)
	}
}

// passCosts takes costs, which is by vertex, through the layer at pos.
func (x *Lattice) passCosts(l *layer, pos int, costs []int32) {
	for _, c := range l.calls {
		if x.spines[c] == nil {
			x.hold(100 + 4*len(c.waiters))
			x.spines[c] = newSpine(l, c)
			if c.entry != none {
				costs[c.entry] = 0
			}
		}
	}
	for _, e := range l.edges {
		switch {
		case e.via != none:
			costs[e.to] = min(costs[e.to], x.summaryCost(l.callAt(e.via), e, pos, costs))
		case e.to != none:
			costs[e.to] = min(costs[e.to], costs[e.from])
		case l.vertices[e.from].op == enter:
			c := l.callAt(e.from)
			i, _ := slices.BinarySearch(c.waiters, e.from)
			x.spines[c].atWaiters[i] = costs[e.from]
		case l.vertices[e.from].op == done:
			x.hold(24)
			x.spines[l.callAt(e.from)].addEnd(pos, costs[e.from])
		}
	}
}

func (x *Lattice) summaryCost(c *call, summary edge, pos int, costs []int32) int32 {
	switch s := x.spines[c]; {
	case summary.from == s.waiter:
		return costs[summary.via] + s.step
	case c.start == pos:
		return costs[summary.from]
	default:
		return s.atWaiters[summary.option]
	}
}

func (s *spine) addEnd(pos int, cost int32) {
	least := cost
	if last := len(s.ends) - 1; last >= 0 {
		least = min(least, s.ends[last].leastSoFar)
	}
	s.ends = append(s.ends, endCost{int32(pos), cost, least})
}

func (s *spine) costAt(end int) int32 {
	return s.ends[sort.Search(len(s.ends), func(i int) bool { return int(s.ends[i].pos) >= end })].cost
}

// newSpine returns that of a call that starts in l.
func newSpine(l *layer, c *call) *spine {
	s := &spine{waiter: none, atWaiters: make([]int32, len(c.waiters))}
	if c.rule.Loop == nil || c.entry == none {
		return s
	}
	first, last, edgesInto := make([]int32, len(l.vertices)), make([]int32, len(l.vertices)), make([]int32, l.size())
	for v := range first {
		first[v], last[v] = none, none
	}
	for _, e := range l.edges {
		if e.to == none {
			continue
		}
		edgesInto[e.to]++
		if e.via == none {
			last[e.from] = e.to
			if first[e.from] == none {
				first[e.from] = e.to
			}
		}
	}
	for i, next := range [][]int32{first, last} {
		for v := c.entry; v != none && int(v) < len(l.vertices) && edgesInto[v] <= 1; v = next[v] {
			if l.vertices[v].op == enter && l.callAt(v) == c {
				s.waiter, s.step = v, int32(2*i-1)
				return s
			}
		}
	}
	return s
}
