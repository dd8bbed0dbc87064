package engine

import (
	"maps"
	"math/big"

	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A Query is one use of a forest. Its methods are to be called under meter.Catch.
type Query struct {
	forest *Forest
	run    *Run
	done   bool
}

// Query begins a use of the forest.
func (f *Forest) Query() *Query { return &Query{forest: f, run: f.run.fork()} }

// fork returns a run that can use what r, which is finished, has found.
func (r *Run) fork() *Run {
	next := &Run{Options: r.Options, plan: r.plan, variant: r.variant, length: r.length, tokens: r.tokens, state: r.state, trusted: maps.Clone(r.trusted)}
	s := &next.state
	next.trace = *r.trace.Fork(&s.Meter)
	s.Trace, s.Engines = &next.trace, next
	s.Reset()
	s.Meter.Restart()
	return next
}

// onLattice calls f with a new recogniser, and reports false if the question
// is one for the chart.
func (q *Query) onLattice(f func(*lattice.Recogniser)) bool {
	if q.forest.chart != nil {
		return false
	}
	r := q.run
	recogniser := lattice.New(&r.state, r.plan, r.whileLinearOverall())
	defer recogniser.Reset()
	return r.tryLattice(func() { f(recogniser) })
}

func (q *Query) chart() *chart.Chart {
	if q.forest.chart != nil {
		return q.forest.chart
	}
	return q.run.chart(q.run.plan.Root, q.run.site())
}

// counts returns those of a chart, which are kept if it is the forest's own.
// The caller must hold the forest's lock.
func (q *Query) counts(c *chart.Chart) *chart.Counts {
	f := q.forest
	if c != f.chart {
		return c.Count(&q.run.state)
	}
	if f.counts == nil {
		f.counts = c.Count(&q.run.state)
	}
	return f.counts
}

// Len returns the length of the list of parses, which is finite in any case.
// It must not be changed.
func (q *Query) Len() *big.Int {
	f := q.forest
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.total == nil && !q.onLattice(func(g *lattice.Recogniser) { f.total = g.Count(q.run.plan, true).Paths }) {
		c := q.chart()
		f.total = c.Total(&q.run.state, q.counts(c))
	}
	return f.total
}

// Seek finds the parse with index k, which must be below Len.
func (q *Query) Seek(k *big.Int) {
	f, r := q.forest, q.run
	if f.only != nil {
		q.Next()
		return
	}
	if q.onLattice(func(g *lattice.Recogniser) { g.Build(r.plan.Root, r.site(), plan.Anything).Seek(k) }) {
		return
	}
	c := q.chart()
	counts := func() *chart.Counts {
		f.lock.Lock()
		defer f.lock.Unlock()
		return q.counts(c)
	}()
	c.Seek(&r.state, counts, k)
}

// Next finds the next parse.
func (q *Query) Next() (ok bool) {
	f, r := q.forest, q.run
	r.state.Meter.Restart()
	if f.only != nil {
		ok, q.done = !q.done, true
		if ok {
			r.trace.Include(*f.only)
		}
		return ok
	}
	if r.cursor == nil && f.chart == nil {
		r.cursor = r.onLattice(r.whole(), lattice.New(&r.state, r.plan, r.whileLinearOverall()))
	}
	if r.cursor == nil {
		r.cursor = r.onChart(q.chart(), r.whole())
	}
	_, ok = r.cursor.Next()
	return ok
}

// Build puts the value of the latest parse on the stacks, and returns them.
func (q *Query) Build() *value.Builder { return q.run.Build() }

// Ambiguities returns up to limit of the smallest ambiguous spans.
func (q *Query) Ambiguities(limit int) (found []outline.Ambiguity) {
	if !q.forest.isUnique() && !q.onLattice(func(g *lattice.Recogniser) { found = g.Ambiguities(q.run.plan, limit) }) {
		found = q.chart().Ambiguities(&q.run.state, limit)
	}
	for _, a := range found {
		q.run.placeParts(a.Readings)
	}
	return found
}

// isUnique reports whether the forest is known to have just one parse.
func (f *Forest) isUnique() bool {
	f.lock.Lock()
	defer f.lock.Unlock()
	return f.chart == nil && f.total != nil && f.total.Cmp(big.NewInt(1)) == 0
}

// Shared returns the forest as a graph, if that has up to limit nodes and edges.
func (q *Query) Shared(limit int) ([]chart.Shared, bool) {
	nodes, fits := q.chart().Shared(&q.run.state, limit)
	for i, n := range nodes {
		nodes[i].Start, nodes[i].End = q.run.Cover(n.Start, n.End)
	}
	return nodes, fits
}
