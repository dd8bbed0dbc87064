package chart

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A usage says which items take part in a complete parse, and in how many ways.
type usage struct {
	chart *Chart
	state *run.State
	ways  []uint8 // by item, 1 + its number of parses up to 2; nil without checks
	forks []uint8 // by item, 1 + whether it forks, once known
}

func (c *Chart) usage(s *run.State) *usage {
	v := &usage{chart: c, state: s}
	if !slices.ContainsFunc(c.site.Plan.Slotted, isOpenCheck) {
		return v
	}
	// An item may owe all its parses to values that a check refuses.
	v.ways = make([]uint8, len(c.items))
	order := c.reachable(s, c.rootItem(len(s.Input.Text)), func(parent, _, _ ref) bool { return !isOpenCheck(c.nodeOf(parent)) })
	for changed := true; changed; {
		changed = false
		for _, r := range order {
			before := v.ways[r]
			if !isOpenCheck(c.nodeOf(r)) {
				v.ways[r] = 1 + uint8(v.options(r))
			} else if before == 0 {
				v.ways[r] = 1 + uint8(c.countByListing(s, r, nil, 2))
			}
			changed = changed || v.ways[r] != before
		}
	}
	return v
}

// isOpenCheck reports whether n is a Check whose kid's parses are in the chart.
func isOpenCheck(n *plan.Node) bool { return n.Kind == plan.Check && !n.Opaque() }

func (v *usage) live(first, second ref) bool {
	return v.ways == nil || (first == none || v.ways[first] > 1) && (second == none || v.ways[second] > 1)
}

// mayPass is live for items that may be within a check, and so have no ways.
func (v *usage) mayPass(first, second ref) bool {
	return v.ways == nil || (first == none || v.ways[first] != 1) && (second == none || v.ways[second] != 1)
}

// cyclic is Chart.cyclic, but not by way of an empty part that a check refuses.
func (v *usage) cyclic(r ref) bool {
	return mayCycle(v.chart.nodeOf(r)) && slices.Contains(v.chart.below(&v.state.Meter, r, v.mayPass), r)
}

// options returns how many ways to match r its own node has, up to 2.
func (v *usage) options(r ref) (count int) {
	if isOpenCheck(v.chart.nodeOf(r)) {
		return int(v.ways[r]) - 1
	}
	v.chart.parts(&v.state.Meter, r, func(first, second ref) {
		if v.live(first, second) {
			count = min(count+1, 2)
		}
	})
	return count
}

// used returns the items of complete parses, but for those within checks.
func (v *usage) used() []ref {
	c := v.chart
	return c.reachable(v.state, c.rootItem(len(v.state.Input.Text)), func(parent, first, second ref) bool {
		return !isOpenCheck(c.nodeOf(parent)) && v.live(first, second)
	})
}

// Infinite reports whether a rule derives itself within a complete parse.
func (c *Chart) Infinite(s *run.State) bool {
	return c.site.Plan.HasCycles && len(c.usage(s).cycles()) > 0
}

// cycles returns the items of complete parses whose rules derive themselves.
// A check around or within one is taken to pass on every round.
func (v *usage) cycles() []ref {
	c, s := v.chart, v.state
	if !c.site.Plan.HasCycles {
		return nil
	}
	used := c.reachable(s, c.rootItem(len(s.Input.Text)), func(_, first, second ref) bool { return v.mayPass(first, second) })
	return slices.DeleteFunc(used, func(r ref) bool {
		return !v.cyclic(r) || v.ways != nil && c.countByListing(s, r, nil, 1) == 0
	})
}

// forked reports whether there is a choice within r, short of the next rules.
func (v *usage) forked(r ref) bool {
	if v.forks[r] == 0 {
		forks := v.options(r) > 1
		if !forks && !isOpenCheck(v.chart.nodeOf(r)) {
			v.chart.parts(&v.state.Meter, r, func(first, second ref) {
				for _, part := range [2]ref{first, second} {
					forks = forks || part != none && v.live(first, second) && !v.chart.nodeOf(part).Named() && v.forked(part)
				}
			})
		}
		v.forks[r] = 1
		if forks {
			v.forks[r] = 2
		}
	}
	return v.forks[r] == 2
}

// Ambiguities returns the first limit of the smallest ambiguous spans, in order.
func (c *Chart) Ambiguities(s *run.State, limit int) []outline.Ambiguity {
	v := c.usage(s)
	v.forks = make([]uint8, len(c.items))
	root := c.rootItem(len(s.Input.Text))
	cyclic := v.cycles()
	ambiguous := slices.DeleteFunc(v.used(), func(r ref) bool { return !v.forked(r) || r != root && !c.nodeOf(r).Named() })
	var items []outline.Item
	for _, r := range append(ambiguous, cyclic...) {
		items = append(items, outline.Item{Node: c.nodeOf(r), Start: c.items[r].start, End: c.items[r].end})
	}
	items = outline.Smallest(items)
	found := make([]outline.Ambiguity, min(len(items), limit))
	for i := range found {
		r := c.find(items[i].Node, items[i].Start, items[i].End)
		before, w := s.Trace.Here(), c.walkItem(s, r, nil)
		w.outline = new(outline.Outline)
		found[i].Cyclic = v.cyclic(r)
		found[i].Readings = w.outline.Readings(&s.Meter, items[i], func() bool {
			_, ok := w.Next()
			return ok
		})
		s.Trace.Rewind(before)
		s.Meter.Hold(outline.Bytes(found[i].Readings))
	}
	return found
}
