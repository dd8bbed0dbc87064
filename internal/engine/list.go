package engine

import (
	"errors"

	"github.com/ambi/ambi/internal/chart"
	"github.com/ambi/ambi/internal/machine"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/run"
	"github.com/ambi/ambi/internal/trace"
)

// Next finds the next result, and returns where it ends.
func (r *Run) Next() (end int, ok bool) {
	r.state.Meter.Restart()
	if r.settled {
		return 0, false
	}
	if r.listed == 0 && r.walker == nil && r.plan.HasLoops {
		if count, end := r.census(); count < many {
			r.settled = true
			return end, count == 1
		}
	}
	force := r.Options.Force
	if r.walker == nil && (force == UseChart || r.charted || force == UseBoth && r.listed == r.Options.SwitchAfter) {
		r.takeOver(r.chart(r.plan.Root, run.Site{Plan: r.plan}))
	}
	if r.walker != nil {
		return r.walker.Next()
	}
	r.machine.Hurry(force == Auto && r.gaveUp == nil)
	end, status := r.machine.Next()
	if status == machine.Overrun {
		if c := r.tryChart(); c != nil {
			r.takeOver(c)
			return r.walker.Next()
		}
		end, status = r.persevere()
	}
	r.listed++
	return end, status == machine.Found
}

// takeOver replaces the machine by a walker that has passed the same results.
func (r *Run) takeOver(c *chart.Chart) {
	r.machine.Stop()
	r.trace.Rewind(trace.Point{})
	r.walker = c.Walk(&r.state, plan.Anything, false)
	for range r.listed {
		r.walker.Next()
		r.state.Meter.Restart()
	}
}

// A chart has to list every result of a Bind, which may be far more work than
// the machine has left. So it gets only this many steps where there is one.
const (
	bindSteps          = 20_000_000
	bindStepsPerSymbol = 100
)

// tryChart returns the chart of the whole input, or nil if that costs too much.
// It leaves the machine able to go on.
func (r *Run) tryChart() (c *chart.Chart) {
	m, before := &r.state.Meter, r.trace.Here()
	steps, maxSteps := m.Steps, m.MaxSteps
	if r.plan.HasBinds {
		m.MaxSteps = steps + min(maxSteps-steps, bindSteps+bindStepsPerSymbol*r.length)
	}
	err := meter.Catch(func() { c = r.chart(r.plan.Root, run.Site{Plan: r.plan}) })
	exceeded, _ := errors.AsType[*meter.Exceeded](err)
	spent := exceeded != nil && exceeded.Resource == meter.Steps && m.MaxSteps == maxSteps
	m.MaxSteps = maxSteps
	if err != nil && (exceeded == nil || spent) {
		meter.Stop(err)
	}
	if r.gaveUp = err; err != nil {
		for r.nested > 0 {
			r.nested--
			r.recognisers[r.nested].Abandon(m)
		}
		r.trace.Rewind(before)
	}
	return c
}

// persevere lets the machine go on after all. If it then runs out of steps,
// the limit worth raising is the one that stopped the chart.
func (r *Run) persevere() (end int, status machine.Status) {
	r.machine.Hurry(false)
	err := meter.Catch(func() { end, status = r.machine.Next() })
	if ranOut(err, meter.Steps) && ranOut(r.gaveUp, meter.Memory) {
		err = r.gaveUp
	}
	if err != nil {
		meter.Stop(err)
	}
	return end, status
}

func ranOut(err error, of meter.Resource) bool {
	exceeded, ok := errors.AsType[*meter.Exceeded](err)
	return ok && exceeded.Resource == of
}

// First is Next for a run that is open for complete parses, whose end is known.
func (r *Run) First() (ok bool) {
	_, ok = r.Next()
	return ok
}

// many is what census returns if there are several results, or it cannot tell.
const many = 2

// census looks for results in whatever order is quickest. If there is only
// one, order is moot, and census leaves that one in the trace.
func (r *Run) census() (count, end int) {
	if r.Options.Force != Auto || r.charted || r.plan.HasCycles || r.variant.Log {
		return many, 0
	}
	if r.plan.HasLoops {
		r.start(machine.Looping)
	}
	r.machine.Hurry(true)
	end, status := r.machine.Next()
	switch {
	case status == machine.Done:
		return 0, 0
	case status == machine.Found && !r.machine.More():
		return 1, end
	case status == machine.Found:
		only := r.trace.Keep(trace.Point{})
		if _, status = r.machine.Next(); status == machine.Done {
			r.trace.Rewind(trace.Point{})
			r.trace.Include(only)
			return 1, end
		}
	}
	r.start(machine.Ordered)
	return many, 0
}
