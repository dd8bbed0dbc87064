package lattice

import (
	"math"
	"math/big"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A counter adds up the paths to each thread, layer by layer. Within a shared
// call, those are the paths from where the call begins.
type counter struct {
	arithmetic
	since    int      // calls from before this position have no paths
	threads  []number // of the next layer
	vertices []number // of the last
}

// pass takes the counts through a layer at pos.
func (c *counter) pass(l *layer, pos int) {
	c.vertices = zeroed(c.vertices, l.size())
	paths := c.vertices
	copy(paths, c.threads)
	for _, call := range l.calls {
		if call.start == pos && call.entry != none {
			paths[call.entry] = one
		}
	}
	for _, e := range l.edges {
		switch {
		case e.via != none:
			paths[e.to] = c.add(paths[e.to], c.multiply(c.toWaiter(l.callAt(e.via), e, pos), paths[e.via]))
		case e.to != none:
			paths[e.to] = c.add(paths[e.to], paths[e.from])
		}
	}
	for _, call := range l.calls {
		if call.start == pos {
			call.weights = call.weights[:0]
			for _, waiter := range call.waiters {
				call.weights = append(call.weights, paths[waiter])
			}
		}
	}
	c.threads = append(c.threads[:0], paths[len(l.vertices):]...)
}

// toWaiter returns the paths to where a summary of a call is from.
func (c *counter) toWaiter(call *call, summary edge, pos int) number {
	switch {
	case call.start == pos:
		return c.vertices[summary.from]
	case call.start < c.since:
		return number{}
	}
	return call.weights[summary.option]
}

// A matrix says how many paths lead from each thread of a layer to each
// survivor. It is quicker than the edges, where the counts are small.
type matrix struct {
	terms    []term
	usable   bool
	identity bool
}

type term struct {
	from, to int32
	paths    uint64
}

// These keep a sum of terms within a word.
const maxThreads, maxPaths, maxSmall = 1 << 10, 1 << 13, 1 << 40

func newMatrix(l *layer, step func(int)) *matrix {
	if len(l.calls) > 0 || l.cyclic || l.accept != none || l.threads > maxThreads {
		return new(matrix)
	}
	m := &matrix{usable: true, identity: l.threads == l.survivors}
	var c counter
	for from := range l.threads {
		c.threads = zeroed(c.threads, int(l.threads))
		c.threads[from] = one
		c.pass(l, none)
		step(len(l.edges) / 4)
		for to, paths := range c.threads {
			if paths.large != nil || paths.small > maxPaths {
				return new(matrix)
			}
			if paths.small > 0 {
				m.terms = append(m.terms, term{from, int32(to), paths.small})
			}
			m.identity = m.identity && paths.small == uint64(bit(int32(to) == from))
		}
	}
	return m
}

// apply adds to each of to the paths from the threads, and reports whether all are still small.
func (m *matrix) apply(to, from []uint64) bool {
	var all uint64
	for _, term := range m.terms {
		to[term.to] += from[term.from] * term.paths
		all |= to[term.to]
	}
	return all < maxSmall
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// A Total is what counting has found out about the parses of the whole input.
type Total struct {
	Accepted bool     // there is a path
	Paths    *big.Int // nil if none, or if they were not counted
}

// A tally counts the paths through the whole input. Every path goes through one
// thread at each position, so a factor that all their counts have is a factor
// of the total. It is set aside, which keeps the counts small.
type tally struct {
	counter
	recogniser *Recogniser
	settled    product
	small      []uint64 // stands for threads, if they all fit
	spare      []uint64
	isSmall    bool
	unsettled  *unsettled // if not nil, it stands for threads

	maxWords int // for arithmetic, beyond which the tally is abandoned
	cyclic   bool
	total    number
	accepted bool
}

func (t *tally) visit(l *layer, pos, times int) {
	if l.matrix != nil && l.matrix.identity {
		return
	}
	t.cyclic = t.cyclic || l.cyclic
	t.accepted = t.accepted || l.accept != none
	if t.cyclic || t.words > t.maxWords {
		return
	}
	if l.matrix == nil {
		t.considerMatrix(l)
	}
	for ; times > 0; times, pos = times-1, pos+1 {
		switch {
		case l.matrix == nil || !l.matrix.usable:
			t.passEdges(l, pos)
		case t.isSmall:
			t.passSmall(l)
		default:
			t.passUnsettled(l)
		}
	}
}

// considerMatrix gives l a matrix, which takes a pass for each thread to make,
// once a fair part of that work has gone into counting l without one.
func (t *tally) considerMatrix(l *layer) {
	if t.unsettled != nil {
		l.passes += longest(t.unsettled.start[0])
	}
	l.passes++
	if l.passes > 1+int(l.threads)/16 {
		l.matrix = newMatrix(l, t.recogniser.state.Meter.Step)
	}
}

// passEdges is pass for any layer and any counts.
func (t *tally) passEdges(l *layer, pos int) {
	t.expand()
	words := t.words
	t.pass(l, pos)
	if l.accept != none {
		t.total = t.vertices[l.accept]
	}
	t.settle()
	t.recogniser.state.Meter.Step(len(l.edges) + (t.words-words)/4)
}

func (t *tally) passSmall(l *layer) {
	t.small, t.spare = zeroed(t.spare, int(l.survivors)), t.small
	if !l.matrix.apply(t.small, t.spare) {
		t.expand()
		t.settle()
	}
}

func (t *tally) passUnsettled(l *layer) {
	if l.survivors == 0 {
		t.threads, t.unsettled = nil, nil
		return
	}
	if t.unsettled == nil {
		t.unsettled = newUnsettled(t.threads, &t.arithmetic, t.recogniser.state.Meter.Step)
	}
	t.unsettled.apply(l)
	if l.survivors == 1 {
		t.expand()
		t.settle()
	}
}

// expand has the counts written out in threads.
func (t *tally) expand() {
	switch {
	case t.isSmall:
		t.threads, t.isSmall = appendNumbers(t.threads[:0], t.small), false
	case t.unsettled != nil:
		t.threads, t.unsettled = t.unsettled.counts(), nil
	}
}

// settle sets aside what the counts have in common, and makes them small if it can.
func (t *tally) settle() {
	if len(t.threads) == 0 {
		return
	}
	common := t.threads[0]
	for _, paths := range t.threads[1:] {
		common.small = gcd(paths.small, common.small)
		if paths.large != common.large {
			common.large = nil
		}
	}
	if common != one {
		t.settled.times(common)
		for i := range t.threads {
			t.threads[i].small /= common.small
			if common.large != nil {
				t.threads[i].large = nil
			}
		}
	}
	t.isSmall = !slices.ContainsFunc(t.threads, func(paths number) bool { return paths.large != nil || paths.small >= maxSmall })
	t.small = t.small[:0]
	for _, paths := range t.threads {
		t.small = append(t.small, paths.small)
	}
}

// Count counts the paths of the root of a plan for complete parses. It keeps no
// layer that it has passed. The arithmetic may take quadratic time, which is a
// waste if there is no parse. So unless Count is to insist, it gives up on the
// number where that begins to show.
func (r *Recogniser) Count(p *plan.Plan, insist bool) (c Total) {
	length := len(r.state.Input.Text)
	var t *tally
	r.read(p.Root, run.Site{Plan: p}, length, func() visitor {
		t = &tally{recogniser: r, small: []uint64{1}, isSmall: true, maxWords: 1<<20 + 16*length}
		if insist {
			t.maxWords = math.MaxInt
		}
		return t.visit
	})
	c.Accepted = t.accepted
	switch {
	case t.accepted && t.cyclic:
		r.giveUp()
	case t.accepted && t.words <= t.maxWords:
		t.settled.times(t.total)
		c.Paths = t.settled.multiply(r.state.Meter.Step)
	}
	return c
}
