package lattice

import (
	"math/big"
	"slices"
)

// A seeker has a walker go straight to the parse with some index.
//
// A stretch runs from a choice to the next position at which all live paths
// meet. Every parse goes through the same stretches, so an index is a number
// with one digit for each, and its radix there is the count of that stretch.
// A first walk finds the radixes, and a second follows the digits.
type seeker struct {
	arithmetic
	lattice *Lattice
	radixes product
	digits  []number // nil in the first walk

	skip   number            // of the paths through the current stretch, how many to pass over
	inside map[ending]number // the parses of the calls in it
	held   int               // bytes, for it
}

type ending struct {
	call *call
	end  int
	done int32 // the vertex
}

// weights say in how many ways a stretch can be finished by each live edge at
// some places of a route: from first, down to last.
type weights struct {
	first, last int
	starts      []int // by first - place, where the edges of that place are in ways
	ways        []number
}

func (s *weights) cover(place int) bool { return s != nil && s.last <= place }

func (s *weights) at(place int) []number { return s.ways[s.starts[s.first-place]:] }

// Seek writes the parse with index k to the trace. There must be one, and the
// recogniser must have trusted no Check.
func (x *Lattice) Seek(k *big.Int) {
	r := x.recogniser
	w := x.Walk(true)
	w.seeker = &seeker{lattice: x}
	w.Next()
	s := w.seeker
	s.radixes.multiply(r.state.Meter.Step)
	s.digits = s.radixes.digits(nil, k, r.state.Meter.Step)
	w.origin.silent, w.begun = false, false
	r.state.Meter.Restart()
	w.Next()
}

// choose moves a walker to the option that the parse sought takes.
func (s *seeker) choose(w *Walker) {
	s.begin(w)
	ways := w.within.weights.at(w.place)
	for w.live.edges[w.edge].more && s.take(&s.skip, ways[w.edge]) {
		w.edge++
	}
}

// enter weighs the route of a shared call, unless it is in no stretch and has
// just one end, which is as if it were not shared.
func (s *seeker) enter(w *Walker, callee *visit) {
	caller := w.within
	if len(callee.crossings) == 1 && !caller.weights.cover(w.place) {
		return
	}
	s.begin(w)
	for i, c := range callee.crossings {
		callee.ends[i].weight = s.total(caller, c.place, s.liveAt(caller, c.place).firstEdge(c.summary.to))
	}
	s.weigh(callee, callee.lives.length-1, 0)
}

// begin starts a stretch where w is, unless it is in one.
func (s *seeker) begin(w *Walker) {
	v := w.within
	if v.weights.cover(w.place) {
		return
	}
	s.lattice.hold(-s.held)
	s.held = 0
	last, end := s.extent(v, w.place)
	s.countCalls(w.pos, end)
	for i := range v.ends {
		v.ends[i].weight = one
	}
	s.weigh(v, w.place, last)
	if s.digits == nil {
		s.radixes.factors = append(s.radixes.factors, s.total(v, w.place, w.edge))
		return
	}
	s.skip, s.digits = s.digits[0], s.digits[1:]
}

func (s *seeker) liveAt(v *visit, place int) *live {
	return s.lattice.recogniser.lives[v.lives.at(place)]
}

// extent returns the last place of the stretch that begins at first, and the
// last position at which a call in it ends, or none.
func (s *seeker) extent(v *visit, first int) (last, end int) {
	end = none
	landing := first
	for last = first; ; last-- {
		live := s.liveAt(v, last)
		for _, e := range live.edges {
			if e.op == enter {
				crossings := v.crossingsOf(last, e.from)
				furthest := crossings[len(crossings)-1]
				landing, end = min(landing, furthest.place), max(end, furthest.end)
			}
		}
		if last == 0 || last <= landing && live.after != nil && live.after.count == 1 {
			return last, end
		}
	}
}

// countCalls counts the parses of the calls that lie between two positions.
func (s *seeker) countCalls(start, end int) {
	if end == none {
		return
	}
	s.inside = map[ending]number{}
	c := counter{since: start}
	for pos := start; pos <= end; pos++ {
		l := s.lattice.layerAt(pos)
		c.pass(l, pos)
		for i, v := range l.vertices {
			if v.op == done {
				s.inside[ending{l.calls[v.ref], pos, int32(i)}] = c.vertices[i]
				s.hold(64)
			}
		}
		s.account(&c.arithmetic, len(l.edges))
	}
}

// weigh gives v weights for its places from first down to last.
func (s *seeker) weigh(v *visit, first, last int) {
	if v.weights == nil {
		v.weights = new(weights)
	}
	found, size := v.weights, 0
	found.first, found.last, found.starts = first, last, found.starts[:0]
	for place := first; place >= last; place-- {
		found.starts = append(found.starts, size)
		size += len(s.liveAt(v, place).edges)
	}
	s.hold(16 * size)
	found.ways = zeroed(found.ways, size)
	for place := last; place <= first; place++ {
		live, ways := s.liveAt(v, place), found.at(place)
		for i, e := range slices.Backward(live.edges) {
			switch {
			case e.op == enter:
				ways[i] = s.across(v, v.crossingsOf(place, e.from))
			case e.op == done || e.op == accept:
				end, _ := slices.BinarySearchFunc(v.ends, place, func(end seed, place int) int { return place - end.place })
				for v.ends[end].vertex != e.from { // it may end here in several states
					end++
				}
				ways[i] = v.ends[end].weight
			case e.next >= 0:
				ways[i] = s.total(v, place, e.next)
			case place == last:
				ways[i] = one
			default:
				ways[i] = s.total(v, place-1, s.liveAt(v, place-1).entries[^e.next])
			}
		}
		s.account(&s.arithmetic, len(live.edges))
	}
}

// total returns the weight of the vertex whose first edge is given.
func (s *seeker) total(v *visit, place int, edge int32) number {
	edges, ways := s.liveAt(v, place).edges, v.weights.at(place)
	sum := ways[edge]
	for ; edges[edge].more; edge++ {
		sum = s.add(sum, ways[edge+1])
	}
	return sum
}

// across returns the weight of a waiter.
func (s *seeker) across(v *visit, crossings []*crossing) (sum number) {
	for _, c := range crossings {
		beyond := s.total(v, c.place, s.liveAt(v, c.place).firstEdge(c.summary.to))
		sum = s.add(sum, s.multiply(s.inside[ending{c.call, c.end, c.summary.via}], beyond))
	}
	return sum
}

// account reports some steps, and the large numbers made since it last did.
func (s *seeker) account(a *arithmetic, steps int) {
	s.lattice.recogniser.state.Meter.Step(steps + a.words/4)
	s.hold(8 * a.words)
	a.words = 0
}

func (s *seeker) hold(bytes int) {
	s.lattice.hold(bytes)
	s.held += bytes
}
