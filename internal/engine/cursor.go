package engine

import (
	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A request is for the results of a node that end before a symbol of follow.
type request struct {
	node   *plan.Node
	at     run.Site
	follow plan.Look
	silent bool
}

// A cursor lists results from a lattice or a chart. If the lattice turns out to
// be unsuited, the chart goes on from the same place in the list.
type cursor struct {
	request
	run    *Run
	walker interface {
		Next() (end int, ok bool)
		More() bool
	}

	recogniser *lattice.Recogniser // nil on the chart
	lattice    *lattice.Lattice
	derivation *derivation // that is to have the recogniser back
	chart      *chart.Chart
	before     trace.Point
	listed     int
}

func (r *Run) onChart(c *chart.Chart, q request) *cursor {
	return &cursor{request: q, run: r, chart: c, walker: c.Walk(&r.state, q.follow, q.silent)}
}

// onLattice returns nil if the lattice is unsuited.
func (r *Run) onLattice(q request, recogniser *lattice.Recogniser) *cursor {
	c := &cursor{request: q, run: r, recogniser: recogniser}
	if !r.tryLattice(func() { c.lattice = recogniser.Build(q.node, q.at, q.follow) }) {
		recogniser.Reset()
		return nil
	}
	c.walker = c.lattice.Walk(q.silent)
	return c
}

// tryLattice calls f, which works on a lattice, and reports whether it got through.
func (r *Run) tryLattice(f func()) bool {
	err := r.attempt(r.stepLimitForBinds(), func() {
		r.lattices++
		f()
		r.lattices--
	})
	if ranOut(err, meter.Depth) {
		meter.Stop(err)
	}
	return err == nil
}

// Next implements run.Cursor.
func (c *cursor) Next() (end int, ok bool) {
	r := c.run
	if c.recogniser == nil {
		return c.walker.Next()
	}
	if c.listed == 0 {
		c.before = r.trace.Here()
	}
	r.lattices++
	err := meter.Catch(func() { end, ok = c.walker.Next() })
	r.lattices--
	switch {
	case err == nil:
		c.listed++
		return end, ok
	case err != lattice.ErrUnsuited:
		meter.Stop(err)
	}
	c.recogniser.Reset()
	r.trace.Rewind(c.before)
	passed := c.listed
	*c = *r.onChart(r.chart(c.node, c.at), c.request)
	for steps := r.state.Meter.Steps; passed > 0; passed-- {
		c.walker.Next()
		r.state.Meter.Steps = steps
	}
	return c.walker.Next()
}

// More implements run.Cursor.
func (c *cursor) More() bool { return c.walker.More() }

// Close implements run.Cursor.
func (c *cursor) Close() {
	switch {
	case c.recogniser == nil:
		c.chart.Close(&c.run.state.Meter)
	case c.derivation != nil && c.derivation.idle == nil:
		c.lattice.Close()
		c.derivation.idle = c.recogniser
	default:
		c.recogniser.Reset()
	}
}
