package engine

import (
	"math"

	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// This file has what differs in a run that carries a user's state.

// mayFindState reports whether the run may yet come to a parser with state, by a Bind.
func (r *Run) mayFindState() bool { return r.plan.HasBinds && !r.state.Stateful }

// watchingForState calls f. If that finds state, the engines have been merging what
// they must not, so the run begins again, passes the same results, and calls f again.
func (r *Run) watchingForState(f func()) {
	err := meter.Catch(f)
	if err != run.ErrUnforeseenState {
		if err != nil {
			meter.Stop(err)
		}
		return
	}
	passed := r.handedOut
	r.clear()
	r.variant.Stateful = true
	r.begin(r.state.Horizon, r.state.Beyond)
	for range passed {
		r.Next()
	}
	f()
}

// inInitialState calls f, which begins the input anew while the machine is in the middle of it.
func (r *Run) inInitialState(f func()) {
	reached := r.trace.Store
	r.trace.Store = 0
	f()
	r.trace.Store = reached
}

// unlimited lifts the bounds at which a lattice would give way to the chart.
func unlimited(o lattice.Options) lattice.Options {
	o.Steps, o.StepsPerByte = math.MaxInt/4, 0
	return o
}

// maxNestedLattices is maxNested for lattices, which are larger than charts.
const maxNestedLattices = 20_000

// deriveWithState is Derive for a node that only a lattice can work on.
func (r *Run) deriveWithState(q request) run.Cursor {
	if r.lattices >= maxNestedLattices {
		r.state.Meter.Exceed(meter.Depth, maxNestedLattices)
	}
	h := r.derivationOf(q.node)
	c := &cursor{request: q, run: r, recogniser: r.recogniserFor(h, q.at, unlimited(r.whileLinear())), derivation: h}
	r.lattices++
	err := meter.Catch(func() { c.lattice = c.recogniser.Build(q.node, q.at, q.follow) })
	r.lattices--
	if err == lattice.ErrUnsuited {
		err = needsChart(q.node)
	}
	if err != nil {
		meter.Stop(err)
	}
	c.walker = c.lattice.Walk(q.silent)
	return c
}

// needsChart is the error for a node with state that a lattice is unsuited to.
func needsChart(n *plan.Node) error {
	err := &plan.Error{Reason: "state cannot be used in left recursion that holds a rule which derives itself, " +
		"or that passes through a Layout which may match nothing"}
	if n.Loop != nil {
		err.Rules = n.Loop.Rules()
	}
	return err
}
