package packed

import (
	"math"
	"unsafe"

	"github.com/ambi/ambi/internal/engine/meter"
)

// The derivations of an item are found from the cheapest on, and only as far as they are
// asked for. The next one either has an edge that none before had, or differs from an
// earlier one in taking the next derivation of one part.

// A ranked is a derivation, by its item and its place among those of that.
type ranked struct{ item, rank int32 }

// A derivation is an edge, with a derivation of each part.
type derivation struct {
	edge
	ranks [2]int32
	cost  float64 // rounded
}

func (d *derivation) part(side int) ranked { return ranked{d.parts[side], d.ranks[side]} }

// A ladder has the derivations of one item.
type ladder struct {
	found      []derivation
	first      [1]derivation    // backs found, since most ladders get no further
	sole       bool             // that is the only one of its cost, and the other edges are not yet candidates
	candidates heap[derivation] // by cost; their parts may not have been found yet
	tied       heap[derivation] // those of the least cost, in the order of the list
	extended   bool             // the successors of the last one found are among them
	item       int32
	ended      bool
	busy       bool
}

// A ranking is the part of a query that lists parses.
type ranking struct {
	ladders []*ladder // by item
	spare   []ladder
	listed  int32
	wanted  []ranked
}

const derivationSize = int(unsafe.Sizeof(derivation{}))

// Next writes the next cheapest parse to the trace, and returns its cost.
func (q *Query) Next() (cost float64, ok bool) {
	if q.ladders == nil {
		q.state.Meter.Hold(8 * len(q.items))
		q.ladders = make([]*ladder, len(q.items))
	}
	next := ranked{q.top(), q.listed}
	q.climb(next)
	if !q.exists(next) {
		return 0, false
	}
	q.listed++
	return q.write(q.node, next, func(r ranked) derivation { return *q.derivation(r) })
}

func (q *Query) derivation(r ranked) *derivation { return &q.ladders[r.item].found[r.rank] }

func (q *Query) exists(r ranked) bool { return int(r.rank) < len(q.ladders[r.item].found) }

// settled reports whether a derivation has been found, or that there is no such.
func (q *Query) settled(r ranked) bool {
	if r.item == none {
		return true
	}
	l := q.ladders[r.item]
	return l != nil && (l.ended || int(r.rank) < len(l.found))
}

// climb settles a derivation. It keeps its own stack, since a list is as deep as it is long.
func (q *Query) climb(goal ranked) {
	q.wanted = append(q.wanted[:0], goal)
	for len(q.wanted) > 0 {
		r := q.wanted[len(q.wanted)-1]
		l := q.ladderOf(r.item)
		l.busy = !q.settled(r)
		if !l.busy {
			q.wanted = q.wanted[:len(q.wanted)-1]
			continue
		}
		if first, ok := q.step(l); !ok {
			if other := q.ladders[first.item]; other != nil && other.busy {
				meter.Stop(q.cycleError(first.item, "beside costs this large, a cycle costs nothing, so no parse is the first"))
			}
			q.wanted = append(q.wanted, first)
		}
	}
}

func (q *Query) ladderOf(item int32) *ladder {
	if q.ladders[item] == nil {
		if len(q.spare) == 0 {
			q.spare = make([]ladder, 64)
			q.state.Meter.Hold(meter.Bytes(q.spare))
		}
		q.ladders[item], q.spare = &q.spare[0], q.spare[1:]
		q.begin(q.ladders[item], item)
	}
	return q.ladders[item]
}

// begin proposes the edges of an item, or notes the cheapest if that has no tie.
func (q *Query) begin(l *ladder, item int32) {
	edges, least := q.edgesOf(item), 0
	l.item, l.extended = item, true
	for _, e := range edges {
		if d := q.priced(derivation{edge: e}); d.cost == q.items[item].cost {
			l.first[0] = d
			least++
		}
	}
	l.sole = least == 1
	for i := 0; !l.sole && i < len(edges); i++ {
		q.propose(l, derivation{edge: edges[i]})
	}
}

// priced returns d with its cost, which is added up in the recogniser's order.
func (q *Query) priced(d derivation) derivation {
	costOf := func(r ranked) float64 {
		switch {
		case r.item == none:
			return 0
		case r.rank == 0:
			return q.items[r.item].cost
		}
		return q.derivation(r).cost
	}
	d.cost = costOf(d.part(0)) + d.rounded + costOf(d.part(1))
	if math.IsNaN(d.cost) { // it has overflowed both ways
		d.cost = math.Inf(1)
	}
	return d
}

func (q *Query) propose(l *ladder, d derivation) {
	q.state.Meter.Hold(2 * derivationSize)
	q.state.Meter.Step(stepsPerItem)
	l.candidates.push(q.priced(d), cheaper)
}

func cheaper(a, b *derivation) bool { return a.cost < b.cost }

// step finds the next derivation on a ladder, or else returns one that has to be settled first.
func (q *Query) step(l *ladder) (first ranked, ok bool) {
	if l.sole && l.found == nil {
		if first, ok := q.partsOf(&l.first[0]); !ok {
			return first, false
		}
		l.found, l.extended = l.first[:], false
		return ranked{}, true
	}
	if l.sole {
		l.sole = false
		for _, e := range q.edgesOf(l.item) {
			if e != l.first[0].edge {
				q.propose(l, derivation{edge: e})
			}
		}
	}
	if !l.extended {
		if first, ok := q.extend(l); !ok {
			return first, false
		}
	}
	for len(l.candidates) > 0 && (len(l.tied) == 0 || l.candidates[0].cost <= l.tied[0].cost) {
		if first, ok := q.partsOf(&l.candidates[0]); !ok {
			return first, false
		}
		l.tied.push(l.candidates.pop(cheaper), q.listedEarlier)
	}
	l.ended = len(l.tied) == 0
	if !l.ended {
		l.found, l.extended = append(l.found, l.tied.pop(q.listedEarlier)), false
	}
	return ranked{}, true
}

// partsOf reports whether those of d are settled, or else returns one that is not.
func (q *Query) partsOf(d *derivation) (first ranked, ok bool) {
	for side := range 2 {
		if !q.settled(d.part(side)) {
			return d.part(side), false
		}
	}
	return ranked{}, true
}

// extend proposes the successors of the last derivation found. The left part moves on only
// while the right has its first, so none is proposed twice.
func (q *Query) extend(l *ladder) (first ranked, ok bool) {
	last, from := l.found[len(l.found)-1], 0
	if last.ranks[1] > 0 {
		from = 1
	}
	for side := from; side < 2; side++ {
		if next := (ranked{last.parts[side], last.ranks[side] + 1}); !q.settled(next) {
			return next, false
		}
	}
	for side := from; side < 2; side++ {
		next := last
		next.ranks[side]++
		if next.parts[side] != none && q.exists(next.part(side)) {
			q.propose(l, next)
		}
	}
	l.extended = true
	return ranked{}, true
}

// listedEarlier compares two derivations of one symbol from one start, by the first choice in which they differ.
func (q *Query) listedEarlier(a, b *derivation) bool {
	for a.option == b.option {
		q.state.Meter.Step(stepsPerItem)
		side := 0
		if a.part(0) == b.part(0) {
			side = 1
		}
		if a.part(side) == b.part(side) {
			return false
		}
		a, b = q.derivation(a.part(side)), q.derivation(b.part(side))
	}
	return a.option < b.option
}
