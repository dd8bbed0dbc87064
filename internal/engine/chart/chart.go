// Package chart is the engine that takes polynomial time on any grammar.
//
// It first finds every item: a node together with a span that the node can
// match, from a start at which it was asked for. That is Earley's algorithm,
// applied to the nodes of a plan. How an item is matched is not stored, for
// that would take cubic memory. It is worked out again when needed, by joining
// the ends of one kid with the starts of the other.
//
// A Walker then lists parses in the order of the backtracking machine. It goes
// top-down as the machine does, but knows at every node the set of ends from
// which the parse can still be finished, so it never enters a dead end. This
// works on left recursion too, since each step down the left edge shrinks that
// set. With a number of completions attached to each end, the same walk goes
// straight to the k-th parse.
package chart

import (
	"slices"
	"sort"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Chart holds the items found from one node at one position. Once built it
// does not change.
type Chart struct {
	root *plan.Node
	site run.Site

	items   []item  // sorted by end, node and start
	endsAt  []int32 // by position past the site, the first of the items that end there
	forward []entry // the same items, sorted by start, node and end
	beginAt []int32 // likewise into forward

	outcomes   map[opaqueCall][]run.Outcome // each sorted as its node lists them
	pastBlanks map[opaqueCall]int32         // see emptyEnd
	arms       map[opaqueCall][]int32       // those that the Index of an Alt has allowed
	held       int                          // bytes, besides those of items
}

// An item is a node that matches from start to end. The node is its own Core.
type item struct{ node, start, end int32 }

type entry struct {
	node, end int32
	item      ref
}

// A ref is an index in Chart.items.
type ref = int32

const none ref = -1

type opaqueCall struct{ node, start int32 }

// Close gives the chart's memory back to the meter that it was built under.
func (c *Chart) Close(m *meter.Meter) {
	m.Hold(-c.held - meter.Bytes(c.items))
	*c = Chart{}
}

// Length returns how many symbols it has read.
func (c *Chart) Length() int { return len(c.endsAt) - 2 }

func (c *Chart) hold(m *meter.Meter, bytes int) {
	m.Hold(bytes)
	c.held += bytes
}

func (c *Chart) nodeOf(r ref) *plan.Node { return c.site.Plan.Nodes[c.items[r].node] }

// emptyEnd returns where the first kid of n, a Spaced, ends if n matches the
// empty string at start: after the blanks, if there are any.
func (c *Chart) emptyEnd(n *plan.Node, start int32) int32 {
	return max(start, c.pastBlanks[opaqueCall{n.ID, start}])
}

// index sorts the items, which arrive in order of their ends.
func (c *Chart) index(m *meter.Meter, last int) {
	size := last - c.site.Pos + 2
	c.hold(m, 12*len(c.items)+8*size)
	c.endsAt, c.beginAt = make([]int32, size), make([]int32, size+1)
	base := int32(c.site.Pos)
	var keys []int64 // which sort much faster than items do
	for _, it := range c.items {
		c.endsAt[it.end-base+1]++
		c.beginAt[it.start-base+2]++
	}
	for i := 1; i < size; i++ {
		c.endsAt[i] += c.endsAt[i-1]
		c.beginAt[i+1] += c.beginAt[i]
		bucket := c.items[c.endsAt[i-1]:c.endsAt[i]]
		m.Step(len(bucket))
		keys = keys[:0]
		for _, it := range bucket {
			keys = append(keys, key(it.node, it.start))
		}
		slices.Sort(keys)
		for j, k := range keys {
			bucket[j].node, bucket[j].start = int32(k>>32), int32(k)
		}
	}
	var unsorted []entry
	c.forward = make([]entry, len(c.items))
	for r, it := range c.items {
		next := &c.beginAt[it.start-base+1]
		c.forward[*next] = entry{it.node, it.end, ref(r)}
		*next++
	}
	for i := 1; i < size; i++ {
		bucket := c.forward[c.beginAt[i-1]:c.beginAt[i]]
		m.Step(len(bucket))
		keys, unsorted = keys[:0], append(unsorted[:0], bucket...)
		for j, e := range bucket { // which is by rising end already
			keys = append(keys, key(e.node, int32(j)))
		}
		slices.Sort(keys)
		for j, k := range keys {
			bucket[j] = unsorted[int32(k)]
		}
	}
}

func key(node, pos int32) int64 { return int64(node)<<32 | int64(pos) }

// from returns the items of n that begin at start, by rising end.
func (c *Chart) from(n *plan.Node, start int32) []entry {
	i, id := int(start)-c.site.Pos, n.Core.ID
	bucket := c.forward[c.beginAt[i]:c.beginAt[i+1]]
	bucket = bucket[sort.Search(len(bucket), func(i int) bool { return bucket[i].node >= id }):]
	return bucket[:sort.Search(len(bucket), func(i int) bool { return bucket[i].node > id })]
}

// seek returns the first item that ends at end and is not before (id, start).
func (c *Chart) seek(id, start, end int32) ref {
	i, want := int(end)-c.site.Pos, key(id, start)
	lo, hi := c.endsAt[i], c.endsAt[i+1]
	for lo < hi {
		if mid := lo + (hi-lo)/2; key(c.items[mid].node, c.items[mid].start) < want {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// find returns the item of n from start to end, or none.
func (c *Chart) find(n *plan.Node, start, end int32) ref {
	want := item{n.Core.ID, start, end}
	if r := c.seek(want.node, start, end); int(r) < len(c.items) && c.items[r] == want {
		return r
	}
	return none
}

// splits calls visit with each way to match a and then b from start to end,
// and returns the work that took. It walks the ends of a beside the starts of
// b, galloping in either, so a long list on one side costs only a search.
func (c *Chart) splits(a, b *plan.Node, start, end int32, visit func(first, second ref)) (steps int) {
	left := c.from(a, start)
	r, stop := c.seek(b.Core.ID, start, end), c.seek(b.Core.ID+1, 0, end)
	for len(left) > 0 && r < stop {
		steps++
		switch mid, next := left[0].end, c.items[r].start; {
		case mid == next:
			visit(left[0].item, r)
			left, r = left[1:], r+1
		case mid < next:
			left = left[gallop(len(left), func(i int) bool { return left[i].end >= next }):]
		default:
			r += ref(gallop(int(stop-r), func(i int) bool { return c.items[int(r)+i].start >= mid }))
		}
	}
	return steps + 1
}

// gallop is sort.Search, for an answer that is above 0 and probably small.
func gallop(n int, reached func(int) bool) int {
	lo, hi := 0, 1
	for hi < n && !reached(hi) {
		lo, hi = hi, 2*hi
	}
	return lo + 1 + sort.Search(min(hi, n)-lo-1, func(i int) bool { return reached(lo + 1 + i) })
}

// parts calls visit with each way to match an item from the items of its
// kids. There are two of those at most, and none stands for the others.
func (c *Chart) parts(m *meter.Meter, r ref, visit func(first, second ref)) {
	it, n := c.items[r], c.nodeOf(r)
	switch {
	case n.Opaque():
		for _, o := range c.outcomes[opaqueCall{it.node, it.start}] {
			m.Step(1)
			if o.End == it.end {
				visit(none, none)
			}
		}
	case n.Kind == plan.Seq:
		m.Step(c.splits(n.Kids[0], n.Kids[1], it.start, it.end, visit))
	case n.Kind == plan.Many && it.start < it.end:
		m.Step(c.splits(n, n.Kids[0], it.start, it.end, visit))
	case n.Kind == plan.Spaced:
		visit(c.find(n.Kids[0], it.start, max(it.end, c.emptyEnd(n, it.start))), none)
	case n.Kind == plan.Many || len(n.Kids) == 0:
		visit(none, none)
	default:
		for i := c.nextArm(n, it.start, 0); i < len(n.Kids); i = c.nextArm(n, it.start, i+1) {
			m.Step(1)
			if part := c.find(n.Kids[i], it.start, it.end); part != none {
				visit(part, none)
			}
		}
	}
}

// nextArm returns the first option of n, from one on, that no Index rules out at start.
func (c *Chart) nextArm(n *plan.Node, start int32, from int) int {
	if n.Index == nil {
		return from
	}
	arms, indexed := c.arms[opaqueCall{n.ID, start}]
	switch i, _ := slices.BinarySearch(arms, int32(from)); {
	case !indexed:
		return from
	case i < len(arms):
		return int(arms[i])
	}
	return len(n.Kids)
}
