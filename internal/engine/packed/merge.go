package packed

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Merged is a result of a Merge.
type Merged struct {
	End   int
	Index int // of its value, among those of the run's value.Builder
}

// Merge returns the results of a node for which Merges holds, longest first.
//
// Each item of such a node gets one value, shorter spans first. Its parses are listed only
// down to the next such items, which already have theirs.
func Merge(s *run.State, n *plan.Node, at run.Site) (results []Merged) {
	q := Build(s, n, at).Query(s)
	q.merged = map[int32]int{}
	var tops []int32
	for end := q.last(); int(end) >= at.Pos; end-- {
		if r := q.find(q.root.symbol, int32(at.Pos), end); r != none {
			tops = append(tops, r)
		}
	}
	var choices []choicePoint
	for group, cyclic := range q.groups(q.bottomUp(tops...)) {
		if cyclic {
			group = q.untangle(group)
		}
		for _, r := range group {
			if s := &q.symbols[q.items[r].symbol]; s.kind == choice && s.node.Merges() {
				choices = q.merge(r, s.node, choices)
			}
		}
	}
	for _, r := range tops {
		if index, ok := q.merged[r]; ok {
			results = append(results, Merged{int(q.items[r].end), index})
		}
	}
	q.close(&s.Meter)
	s.Meter.Hold(-meter.Bytes(q.index.Load().slots))
	return results
}

// untangle returns the items of a group, each after its parts. There must be such an order.
func (q *Query) untangle(group []int32) (order []int32) {
	left := slices.Clone(group)
	waits := func(e edge) bool { return slices.Contains(left, e.parts[0]) || slices.Contains(left, e.parts[1]) }
	for len(left) > 0 {
		i := slices.IndexFunc(left, func(r int32) bool { return !slices.ContainsFunc(q.edgesOf(r), waits) })
		if i < 0 {
			meter.Stop(q.cycleError(left[0], "it derives itself within a Merge, which would have no end of values to fold"))
		}
		order, left = append(order, left[i]), slices.Delete(left, i, i+1)
	}
	return order
}

// A choicePoint is the edges of an item, and which of them the parse in hand takes.
type choicePoint struct {
	edges []edge
	taken int
}

// mergedSize estimates a small value, and what leads to it.
const mergedSize = 96

// merge folds the values of an item's parses. It counts through its choices as an
// odometer does, and returns their memory for the next item.
func (q *Query) merge(r int32, n *plan.Node, choices []choicePoint) []choicePoint {
	t, made := q.state.Trace, 0
	pick := func(at ranked) derivation {
		if made == len(choices) {
			choices = slices.Grow(choices, 1)[:made+1]
			choices[made] = choicePoint{edges: q.appendEdges(choices[made].edges[:0], at.item)}
		}
		made++
		return derivation{edge: choices[made-1].edges[choices[made-1].taken]}
	}
	q.state.NotePlace(n, int(q.items[r].end))
	var folded any
	for more := true; more; more = len(choices) > 0 {
		before := t.Here()
		t.Grow()
		header, whole := t.PutOpen(), pick(ranked{item: r})
		if _, ok := q.write(n.Kids[0], whole.part(0), pick); ok {
			folded = t.Fold(header, n, q.site.Plan.Own, folded)
		}
		t.Rewind(before)
		for made > 0 && choices[made-1].taken == len(choices[made-1].edges)-1 {
			made--
		}
		if made > 0 {
			choices[made-1].taken++
		}
		choices, made = choices[:made], 0
	}
	if folded != nil {
		q.state.Meter.Hold(mergedSize)
		q.merged[r], t.Values.Merged = len(t.Values.Merged), append(t.Values.Merged, folded)
	}
	return choices
}
