package engine

import (
	"math"

	"github.com/ambi/ambi/internal/chart"
	"github.com/ambi/ambi/internal/lattice"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/run"
	"github.com/ambi/ambi/internal/trace"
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
	chart      *chart.Chart
	before     trace.Point
	listed     int
}

func (r *Run) onChart(c *chart.Chart, q request) *cursor {
	return &cursor{request: q, run: r, chart: c, walker: c.Walk(&r.state, q.follow, q.silent)}
}

// onLattice returns nil if the lattice is unsuited.
func (r *Run) onLattice(q request, o lattice.Options) *cursor {
	c := &cursor{request: q, run: r, recogniser: lattice.New(&r.state, q.at.Plan, o)}
	if !r.tryLattice(func() { c.walker = c.recogniser.Build(q.node, q.at, q.follow).Walk(q.silent) }) {
		c.Close()
		return nil
	}
	return c
}

// tryLattice calls f, which works on a lattice, and reports whether it got through.
func (r *Run) tryLattice(f func()) bool {
	err := r.attempt(r.bindAllowance(), func() {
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
	c.Close()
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
	if c.recogniser != nil {
		c.recogniser.Reset()
	} else {
		c.chart.Close(&c.run.state.Meter)
	}
}

const (
	// Most parts that the machine hands over are small, and done within so many
	// steps of the chart.
	smallDerivation = 200_000

	// Each level of nesting would try the chart again for all those within it.
	maxLatticeNesting = 2
)

// Derive implements run.Peers.
func (r *Run) Derive(n *plan.Node, at run.Site, follow plan.Look, silent bool) run.Cursor {
	q, force := request{n, at, follow, silent}, r.Options.Force
	small := smallDerivation
	switch {
	case r.nested+r.lattices >= maxLatticeNesting || r.variant.Log:
		small = math.MaxInt
	case force >= UseLattice:
		small = 0
	case force != Auto || len(r.state.Input.Text)-at.Pos < minLatticeInput:
		small = math.MaxInt
	}
	var c *chart.Chart
	if 0 < small && small < math.MaxInt && r.attempt(small, func() { c = r.chart(n, at) }) == nil {
		return r.onChart(c, q)
	}
	if small < math.MaxInt {
		if found := r.onLattice(q, r.steady()); found != nil {
			return found
		}
	}
	return r.onChart(r.chart(n, at), q)
}
