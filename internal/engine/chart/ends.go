package chart

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// ends are the places where a node may end if the parse is to be finished.
type ends struct {
	at []int32 // rising
	// When seeking the k-th parse: in how many ways it can be finished from each.
	weights []*big.Int
	shared  bool // at is a slice of an image
}

func (e ends) index(pos int32) (int, bool) { return slices.BinarySearch(e.at, pos) }

func (e ends) only(i int) ends {
	if e.weights != nil {
		e.weights = e.weights[i : i+1]
	}
	return ends{at: e.at[i : i+1], weights: e.weights}
}

func (e *ends) add(pos int32, weight *big.Int) {
	e.at = append(e.at, pos)
	if weight != nil {
		e.weights = append(e.weights, weight)
	}
}

// A goal is a node to be matched, with what the rest of the parse asks of it.
type goal struct {
	node   *plan.Node
	ends   ends
	ban    *ban
	silent bool
}

func (g goal) of(kid *plan.Node) goal {
	g.node = kid
	return g
}

// matches yields the items of g's node that begin at start and suit g, each with
// the index of its end. It goes through the shorter list and searches the other.
func (w *Walker) matches(g goal, start int32) iter.Seq2[int, ref] {
	return func(yield func(int, ref) bool) {
		c := w.chart
		if at := g.ends.at; len(at) == 1 {
			if r := c.find(g.node, start, at[0]); c.allows(g.ban, r) {
				yield(0, r)
			}
			return
		}
		found := c.from(g.node, start)
		if len(found) < len(g.ends.at) {
			for _, e := range found {
				w.meter().Step(1)
				if i, ok := g.ends.index(e.end); ok && c.allows(g.ban, e.item) && !yield(i, e.item) {
					return
				}
			}
			return
		}
		for i, end := range g.ends.at {
			w.meter().Step(1)
			j := indexOfEnd(found, end)
			if j < len(found) && found[j].end == end && c.allows(g.ban, found[j].item) && !yield(i, found[j].item) {
				return
			}
		}
	}
}

// indexOfEnd returns the index of the first entry that ends at end or later.
func indexOfEnd(entries []entry, end int32) int {
	i, _ := slices.BinarySearchFunc(entries, end, func(e entry, end int32) int { return cmp.Compare(e.end, end) })
	return i
}

// viable reports whether g can be met from start.
func (w *Walker) viable(g goal, start int32) bool {
	for range w.matches(g, start) {
		return true
	}
	return false
}

// total returns in how many ways the parse can be finished by meeting g from
// start. The ends must have weights.
func (w *Walker) total(g goal, start int32) *big.Int {
	sum, product := new(big.Int), new(big.Int)
	for i, r := range w.matches(g, start) {
		sum.Add(sum, product.Mul(w.counter.ways(r, g.ban).Big(), g.ends.weights[i]))
		w.meter().Step(len(product.Bits()))
	}
	return sum
}

// narrow returns g with only the ends that can be reached from start.
func (w *Walker) narrow(g goal, start int32) goal {
	if len(g.ends.at) == 1 { // then it is known to be reachable
		return g
	}
	var kept ends
	for i := range w.matches(g, start) {
		one := g.ends.only(i)
		kept.at, kept.weights = append(kept.at, one.at...), append(kept.weights, one.weights...)
	}
	if len(kept.at) < len(g.ends.at) {
		g.ends = kept
	}
	return g
}

// splitPoints returns the goal for the first kid of a Seq.
func (w *Walker) splitPoints(g goal, start int32) goal {
	c, first, second := w.chart, g.of(g.node.Kids[0]), g.of(g.node.Kids[1])
	if points, ok := w.splitPointsOfRange(g, start); ok {
		first.ends = points
		return first
	}
	first.ends = ends{}
	candidates := c.from(first.node, start)
	if len(candidates) > 8*len(g.ends.at) { // as on the left edge of a long list
		candidates = nil
		for _, end := range g.ends.at {
			w.meter().Step(c.splits(first.node, second.node, start, end, func(r, _ ref) {
				candidates = append(candidates, entry{end: c.items[r].end, item: r})
			}))
		}
		slices.SortFunc(candidates, func(a, b entry) int { return cmp.Compare(a.end, b.end) })
		candidates = slices.Compact(candidates)
	}
	for _, e := range candidates {
		switch {
		case !c.allows(g.ban, e.item) || !w.viable(second, e.end):
		case g.ends.weights == nil:
			first.ends.add(e.end, nil)
		default:
			first.ends.add(e.end, w.total(second, e.end))
		}
	}
	return first
}

// boundaries returns the places, from start on, at which a Many may be between
// two iterations. It goes back from g's ends, an iteration at a time.
func (w *Walker) boundaries(g goal, start int32) (found ends) {
	all := w.chart.from(g.node, start)
	all = all[:indexOfEnd(all, g.ends.at[len(g.ends.at)-1])+1]
	reached := make([]bool, len(all))
	var weights []*big.Int // by index in all, if seeking
	if g.ends.weights != nil {
		weights = make([]*big.Int, len(all))
	}
	reach := func(pos int32, weight *big.Int) {
		i := indexOfEnd(all, pos)
		reached[i] = true
		if weights != nil {
			weights[i] = new(big.Int).Add(weight, cmp.Or(weights[i], new(big.Int)))
		}
	}
	for i, end := range g.ends.at {
		reach(end, at(g.ends.weights, i))
	}
	for i, e := range slices.Backward(all) {
		if reached[i] {
			found.add(e.end, at(weights, i))
			w.lastIterations(g, start, e.end, at(weights, i), reach)
		}
	}
	slices.Reverse(found.at)
	slices.Reverse(found.weights)
	return found
}

// lastIterations visits the start of each iteration that can take a Many to end.
// If end has a weight, so does the start: that times the parses of the iteration.
func (w *Walker) lastIterations(g goal, start, end int32, weight *big.Int, visit func(int32, *big.Int)) {
	c := w.chart
	w.meter().Step(c.splits(g.node, g.node.Kids[0], start, end, func(_, iteration ref) {
		switch from := c.items[iteration].start; {
		case !c.allows(g.ban, iteration):
		case weight == nil:
			visit(from, nil)
		default:
			visit(from, new(big.Int).Mul(w.counter.ways(iteration, g.ban).Big(), weight))
		}
	}))
}

// at returns the i-th of some weights, or nil if there are none.
func at(weights []*big.Int, i int) *big.Int {
	if weights == nil {
		return nil
	}
	return weights[i]
}
