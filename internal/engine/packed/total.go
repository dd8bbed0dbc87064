package packed

import (
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
)

// An inside has the cost of all the derivations of each item together: −ln Σ e^−cost.
// To keep that, and not the sum itself, is what saves it from underflow.
type inside struct {
	order  []int32 // the items of the parses, bottom up
	totals []float64
}

// totalOf returns the cost of all the derivations that begin with an edge.
func (in *inside) totalOf(e edge) float64 {
	total := e.exact
	for _, part := range e.parts {
		if part != none {
			total += in.totals[part]
		}
	}
	return total
}

// together returns the total of two costs.
func together(a, b float64) float64 {
	least, most := min(a, b), max(a, b)
	if math.IsInf(most, 1) {
		return least
	}
	return least - math.Log1p(math.Exp(least-most))
}

func (q *Query) weights() *inside {
	if in := q.inside.Load(); in != nil {
		return in
	}
	q.state.Meter.Hold(12 * len(q.items))
	in := &inside{q.bottomUp(q.top()), make([]float64, len(q.items))}
	for group, cyclic := range q.groups(in.order) {
		if cyclic {
			q.addUpCycle(in, group)
			continue
		}
		total := math.Inf(1)
		for _, e := range q.edgesOf(group[0]) {
			total = together(total, in.totalOf(e))
		}
		in.totals[group[0]] = total
	}
	q.inside.Store(in)
	return in
}

// placesIn returns the indexes of an edge's parts in a group, or none.
func placesIn(group []int32, e edge) (places [2]int) {
	for side, part := range e.parts {
		places[side] = none
		if i, found := slices.BinarySearch(group, part); found {
			places[side] = i
		}
	}
	return places
}

// addUpCycle sets the totals of a group. The unknowns are sums of probabilities, each
// as a multiple of a guess, so that the numbers stay near 1.
func (q *Query) addUpCycle(in *inside, group []int32) {
	var edges []edge
	var terms []term
	gap := 0.0 // by which the totals are less than the least costs
	for row, r := range group {
		before := len(edges)
		edges = q.appendEdges(edges, r)
		for _, e := range edges[before:] {
			t := term{row: row, unknowns: placesIn(group, e)}
			if t.unknowns == [2]int{none, none} && q.items[r].start < q.items[r].end {
				gap = max(gap, q.items[r].cost-in.totalOf(e))
			}
			terms = append(terms, t)
		}
	}
	for _, r := range group {
		in.totals[r] = q.items[r].cost - gap
	}
	for i, e := range edges {
		terms[i].coefficient = math.Exp(in.totals[group[terms[i].row]] - in.totalOf(e))
	}
	x, ok := solve(&q.state.Meter, len(group), terms)
	if !ok {
		meter.Stop(q.cycleError(group[0], "a cycle costs too little, so the probabilities of the parses add up to no finite total"))
	}
	for i, r := range group {
		in.totals[r] -= math.Log(x[i])
	}
}

// Total returns the cost of all parses together.
func (q *Query) Total() float64 { return q.root.exact + q.weights().totals[q.top()] }

// Sample writes a parse to the trace, drawn in proportion to e^−cost, and returns its
// cost. Each call of uniform must give a number from 0 up to 1.
func (q *Query) Sample(uniform func() float64) float64 {
	in := q.weights()
	cost, _ := q.write(q.node, ranked{item: q.top()}, func(r ranked) derivation {
		edges := q.edgesOf(r.item)
		if len(edges) == 1 {
			return derivation{edge: edges[0]}
		}
		left := uniform()
		for _, e := range edges[1:] {
			left -= math.Exp(in.totals[r.item] - in.totalOf(e))
			if left < 0 {
				return derivation{edge: e}
			}
		}
		return derivation{edge: edges[0]}
	})
	return cost
}

// SeesRule reports whether there is a rule of some name, and whether all its uses have items.
// One within a Bind's function is not known of.
func (f *Forest) SeesRule(name string) (exists, whole bool) {
	exists = slices.ContainsFunc(f.symbols, func(s symbol) bool { return s.isRule() && s.node.Text == name })
	hidden := f.hiddenRules()[name]
	return exists || hidden || f.splicedRules[name], !hidden
}

// findHiddenRules returns the names of those within what the machine solves, lookahead aside.
func (g *grammar) findHiddenRules() map[string]bool {
	var todo []*plan.Node
	for i := range g.symbols {
		if g.symbols[i].kind == solved {
			todo = append(todo, g.symbols[i].node)
		}
	}
	names, seen := map[string]bool{}, map[*plan.Node]bool{}
	for ; len(todo) > 0; todo = todo[1:] {
		if n := todo[0]; !seen[n] && n.Kind != plan.Not && n.Kind != plan.Peek {
			seen[n], todo = true, append(todo, n.Kids...)
			names[n.Text] = names[n.Text] || n.Named()
		}
	}
	return names
}

// Use returns the share of the total that has a rule from start to end, blanks aside, and
// the total of that rule's own parses there. That is +Inf if no parse has it.
func (q *Query) Use(rule string, start, end int) (share, total float64) {
	if q.splicedRules[rule] {
		if q.whole.Load() == nil {
			q.whole.Store(build(q.state, grammarKey{root: q.node}, q.site))
		}
		q = q.whole.Load().Query(q.state)
	}
	in, total := q.weights(), math.Inf(1)
	q.state.Meter.Afford(8 * len(q.items))
	shares := make([]float64, len(q.items)) // of the derivations of each item, those that have it
	for group := range q.groups(in.order) {
		if it := &q.items[group[0]]; int(it.start) > start || int(it.end) < end {
			continue
		}
		var terms []term
		for row, r := range group {
			it := &q.items[r]
			if s := &q.symbols[it.symbol]; s.isRule() && s.node.Text == rule && int(it.end) == end && q.state.Start(s.node, int(it.start), end) == start {
				terms, total = append(terms, term{row, 1, [2]int{none, none}}), min(total, in.totals[r])
				continue
			}
			for _, e := range q.edgesOf(r) {
				terms = appendEither(terms, term{row, math.Exp(in.totals[r] - in.totalOf(e)), placesIn(group, e)}, e, shares)
			}
		}
		x, _ := solve(&q.state.Meter, len(group), terms) // which is bounded by 1
		for i, r := range group {
			shares[r] = min(x[i], 1)
		}
	}
	return shares[q.top()], total
}

// appendEither appends the terms of a + b − ab, times the coefficient of t, where a and b
// are the shares of an edge's parts. T says which of those are unknown.
func appendEither(terms []term, t term, e edge, shares []float64) []term {
	factors := [2]float64{1, 1}
	for side, part := range e.parts {
		if part == none {
			factors[side] = 0
		} else if t.unknowns[side] == none {
			factors[side] = shares[part]
		}
	}
	for _, next := range []term{
		{t.row, t.coefficient * factors[0], [2]int{t.unknowns[0], none}},
		{t.row, t.coefficient * factors[1], [2]int{t.unknowns[1], none}},
		{t.row, -t.coefficient * factors[0] * factors[1], t.unknowns},
	} {
		if next.coefficient != 0 {
			terms = append(terms, next)
		}
	}
	return terms
}
