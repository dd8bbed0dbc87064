package engine

import (
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// Next finds the next result, and returns where it ends.
func (r *Run) Next() (end int, ok bool) {
	switch {
	case r.mayFindState():
		r.watchingForState(func() { end, ok = r.next() })
	case r.plan.OnlyFirst:
		end, ok = r.nextAfterFirst()
	default:
		end, ok = r.next()
	}
	r.handedOut++
	return end, ok
}

func (r *Run) next() (end int, ok bool) {
	r.state.Meter.Restart()
	if r.finished {
		return 0, false
	}
	if r.listed == 0 && r.cursor == nil && r.plan.HasLoops {
		if count, end := r.tryUniqueParse(r.budget()); count < several {
			r.finished = true
			return end, count == 1
		}
	}
	if r.cursor == nil && r.bypassesMachine() && !r.toLattice(r.whileLinearOverall()) {
		r.takeOver(r.onChart(r.wholeChart(), r.whole()))
	}
	if r.cursor == nil {
		end, status := r.search()
		if r.cursor == nil {
			r.listed++
			return end, status == machine.Found
		}
	}
	return r.cursor.Next()
}

// First is Next for a run that is open for complete parses, whose end is known.
func (r *Run) First() (ok bool) {
	_, ok = r.Next()
	return ok
}

func (r *Run) site() run.Site { return run.Site{Plan: r.plan} }

func (r *Run) whole() request { return request{r.plan.Root, r.site(), plan.Anything, false} }

// bypassesMachine reports whether the next result is not to be the machine's.
func (r *Run) bypassesMachine() bool {
	if r.Options.Force == Auto {
		return r.skipsMachine
	}
	return r.Options.Force != UseMachine && r.listed == r.Options.SwitchAfter
}

// search runs the machine until it has an answer, or another engine has taken over.
func (r *Run) search() (end int, status machine.Status) {
	if r.Options.Force != Auto {
		r.machine.Allow(machine.Unlimited)
		return r.machine.Next()
	}
	for r.chartErr == nil {
		if r.overBudget && r.suitsLattice() { // in order, it would only take longer
			status = machine.OverBudget
		} else {
			r.machine.Allow(r.budget())
			end, status = r.machine.Next()
		}
		switch {
		case status == machine.Found || status == machine.Done:
			return end, status
		case status == machine.TooManyChoicePoints:
			r.hadManyChoicePoints = true
			if r.toLattice(r.whileCached()) {
				return 0, status
			}
		case r.suitsLattice():
			if r.toLattice(r.whileLinearOverall()) {
				return 0, status
			}
			r.unsuited = true
		case r.toChart():
			return 0, status
		}
	}
	return r.resume()
}

// takeOver replaces the machine by a cursor, and has that pass the same results.
func (r *Run) takeOver(c *cursor) {
	r.machine.Stop()
	r.trace.Rewind(trace.Point{})
	r.cursor = c
	for range r.listed {
		c.Next()
		r.state.Meter.Restart()
	}
}

// resume lets the machine go on after all. If it then runs out of steps, the
// limit worth raising is the one that stopped the chart.
func (r *Run) resume() (end int, status machine.Status) {
	r.machine.Allow(machine.Unlimited)
	err := meter.Catch(func() { end, status = r.machine.Next() })
	if ranOut(err, meter.Steps) && ranOut(r.chartErr, meter.Memory) {
		err = r.chartErr
	}
	if err != nil {
		meter.Stop(err)
	}
	return end, status
}

// What tryUniqueParse returns, if not 0 or 1.
const (
	several         = 2 // or it cannot tell
	tooLongToRecord = 3 // for its budget
)

// tryUniqueParse has the machine look for results in whatever order is quickest. If
// there is only one, order is moot, and tryUniqueParse leaves that one in the trace.
func (r *Run) tryUniqueParse(budget machine.Budget) (count, end int) {
	if r.Options.Force != Auto || r.skipsMachine || r.plan.HasCycles || r.variant.Log {
		return several, 0
	}
	if r.plan.HasLoops {
		r.start(machine.Looping)
	}
	r.machine.Allow(budget)
	end, status := r.machine.Next()
	switch {
	case status == machine.Done:
		return 0, 0
	case status == machine.Found && !r.machine.More():
		return 1, end
	case status == machine.Found:
		only := r.trace.Keep(trace.Point{})
		_, status = r.machine.Next()
		if status == machine.Done {
			r.trace.Rewind(trace.Point{})
			r.trace.Include(only)
			return 1, end
		}
	}
	r.overBudget = status == machine.OverBudget
	r.start(machine.Ordered)
	if status == machine.LongTrace {
		return tooLongToRecord, 0
	}
	return several, 0
}
