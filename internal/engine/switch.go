package engine

import (
	"errors"
	"math"

	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// This file says when one engine gives way to the next.

const (
	// The lattice takes a few steps a byte where it is warm, and the chart some
	// hundreds, so the machine is given up much sooner for the one than the other.
	stepsBeforeLattice = 64
	stepsBeforeChart   = 200

	// With so many choice points, the machine is taking more memory than the
	// lattice would, and a mistake would cost it more time.
	maxChoicePoints = 1 << 14

	// The tree of a grammar that has a rule for each character takes more than this to record.
	maxTracePerByte = 4

	// On fewer symbols, the chart is done before the lattice is warm.
	minLatticeInput = 128

	// A large grammar, such as one for a natural language, takes longer to
	// compile for the machine than a sentence takes on the chart.
	largePlan = 10_000 // nodes

	// A chart has to list every result of a Bind, which may be far more work
	// than the machine has left. So it gets only this many steps where there is one.
	bindSteps          = 20_000_000
	bindStepsPerSymbol = 100
)

// shouldSkipMachine reports whether the machine is not worth trying. Besides a
// large grammar, that is so for an exception, which it could only test too late.
func (r *Run) shouldSkipMachine() bool {
	p := r.plan
	wordList := p.HasIndex && p.Lexicon == nil // which is large, and yet quick to compile
	large := len(p.Nodes) > largePlan+50*r.length && !p.HasBinds && !p.HasState && !wordList
	return r.variant.Weighted || r.Options.Force == Auto && (large || r.suitsLattice() && (p.HasExceptions || r.noParse))
}

func (r *Run) suitsLattice() bool {
	switch {
	case r.unsuited || r.variant.Log:
		return false
	case r.Options.Force != Auto:
		return r.Options.Force >= UseLattice
	}
	// If the root has one result at most, all the work is the machine's anyway.
	return r.plan.HasExceptions || (r.length >= minLatticeInput || r.plan.HasState) && !r.plan.Root.Single
}

// bytesDecide reports whether the lattice can do without the machine, and without shared calls for left recursion.
func (r *Run) bytesDecide() bool { return !r.plan.HasOpaque && !r.plan.HasLoops }

// budget returns that of the machine for one result.
func (r *Run) budget() machine.Budget {
	b := machine.Budget{StepsPerByte: stepsBeforeChart, Stalls: r.plan.Root.Single, ChoicePoints: math.MaxInt}
	if !r.suitsLattice() {
		return b
	}
	b.Stalls = true
	if !r.plan.HasBinds {
		b.StepsPerByte = stepsBeforeLattice
	}
	if !r.hadManyChoicePoints && r.bytesDecide() {
		b.ChoicePoints = maxChoicePoints
	}
	return b
}

// whileCached returns the options of a lattice that is to go on only as long as
// it finds most of its layers cached.
func (r *Run) whileCached() lattice.Options {
	if r.trusted == nil {
		r.trusted = map[*graph.Node]bool{}
	}
	force := r.Options.Force
	return lattice.Options{Steps: 1_000_000 + 4*r.length, StepsPerByte: 16, Trusted: r.trusted,
		SharesAll: force == UseSharedCalls, TrustsAll: force == UseTrust}
}

// whileLinear returns the options of one that is to go on as long as it visits each
// node about once at a position. Beyond that, the chart does better.
func (r *Run) whileLinear() lattice.Options {
	o := r.whileCached()
	o.Steps, o.StepsPerByte = 200_000, 500+16*len(r.plan.Nodes)
	return o
}

// whileLinearOverall is whileLinear for the whole input, any part of which may use the steps
// of the rest: the chart would be charged for all of it.
func (r *Run) whileLinearOverall() lattice.Options {
	o := r.whileLinear()
	if r.plan.HasState { // all of which a chart leaves to the machine
		return unlimited(o)
	}
	o.Steps, o.StepsPerByte = int(min(int64(o.Steps)+int64(o.StepsPerByte)*int64(r.length), math.MaxInt/2)), 0
	return o
}

// toLattice has the lattice take over. If that cannot, the machine can go on.
func (r *Run) toLattice(o lattice.Options) bool {
	if !r.suitsLattice() {
		return false
	}
	var c *cursor
	r.inInitialState(func() { c = r.onLattice(r.whole(), lattice.New(&r.state, r.plan, o)) })
	if c == nil {
		return false
	}
	r.noParse = !c.More() && !c.recogniser.Trusting()
	r.takeOver(c)
	return true
}

// toChart is toLattice for the chart.
func (r *Run) toChart() bool {
	var c *chart.Chart
	r.chartErr = r.attempt(r.stepLimitForBinds(), func() { c = r.wholeChart() })
	if r.chartErr != nil {
		return false
	}
	r.takeOver(r.onChart(c, r.whole()))
	return true
}

func (r *Run) wholeChart() (c *chart.Chart) {
	r.inInitialState(func() { c = r.chart(r.plan.Root, r.site()) })
	return c
}

func (r *Run) stepLimitForBinds() int {
	if r.plan.HasBinds {
		return bindSteps + bindStepsPerSymbol*r.length
	}
	return math.MaxInt
}

// attempt calls f with so many steps. If f needs more, or more memory than there
// is, or finds the lattice unsuited, attempt tidies up and returns why.
func (r *Run) attempt(steps int, f func()) error {
	m, before, charts, lattices := &r.state.Meter, r.trace.Here(), r.nested, r.lattices
	maxSteps := m.MaxSteps
	m.MaxSteps = m.Steps + min(maxSteps-m.Steps, steps)
	err := meter.Catch(f)
	spent := ranOut(err, meter.Steps) && m.MaxSteps == maxSteps
	m.MaxSteps = maxSteps
	if err == nil {
		return nil
	}
	if _, limited := errors.AsType[*meter.Exceeded](err); spent || !limited && err != lattice.ErrUnsuited {
		meter.Stop(err)
	}
	for r.lattices = lattices; r.nested > charts; r.nested-- {
		r.recognisers[r.nested-1].Abandon(m)
	}
	r.trace.Rewind(before)
	return err
}

func ranOut(err error, of meter.Resource) bool {
	exceeded, ok := errors.AsType[*meter.Exceeded](err)
	return ok && exceeded.Resource == of
}
