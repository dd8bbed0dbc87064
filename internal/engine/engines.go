package engine

import (
	"math"
	"sync"

	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// maxNested bounds how deep charts and machines may call one another, which
// they do on Go's stack, at about a kilobyte a round.
const maxNested = 200_000

// chart builds the chart of n at a site.
func (r *Run) chart(n *plan.Node, at run.Site) *chart.Chart {
	if r.state.Stateful && n.Stateful && n != r.plan.Root {
		meter.Stop(needsChart(n))
	}
	if r.nested == maxNested {
		r.state.Meter.Exceed(meter.Depth, maxNested)
	}
	if r.nested == len(r.recognisers) {
		r.state.Meter.Hold(4 << 10)
		r.recognisers = append(r.recognisers, r.newRecogniser())
	}
	r.nested++
	c := r.recognisers[r.nested-1].Build(&r.state, n, at)
	r.nested--
	return c
}

// A recogniser has a table as large as the grammar, which would take longer to
// make than a sentence does to parse.
var idleRecognisers = sync.Pool{New: func() any { return new(chart.Recogniser) }}

func (r *Run) newRecogniser() *chart.Recogniser {
	if r.Options.MaxMemory > 0 { // then the limit must not depend on the runs before
		return new(chart.Recogniser)
	}
	return idleRecognisers.Get().(*chart.Recogniser)
}

// releaseRecognisers hands the outermost on, unless the run was stopped within it.
func (r *Run) releaseRecognisers() {
	if len(r.recognisers) > 0 && r.nested == 0 {
		r.recognisers[0].Release()
		idleRecognisers.Put(r.recognisers[0])
	}
	r.recognisers, r.nested = nil, 0
}

// borrow returns an idle machine, which the caller is to put back.
func (r *Run) borrow() (m *machine.Machine) {
	last := len(r.machines) - 1
	if last < 0 {
		return new(machine.Machine)
	}
	m, r.machines = r.machines[last], r.machines[:last]
	return m
}

// Skip implements run.Engines.
func (r *Run) Skip(b *plan.Blank, pos int) int {
	s, m, before := &r.state, r.borrow(), r.trace.Here()
	horizon, beyond := s.Horizon, s.Beyond
	defer func() { s.Horizon, s.Beyond = horizon, beyond }()
	s.Horizon, s.Beyond = len(s.Input.Text), plan.EndSymbol // blanks have no failure to explain
	// Skipping that takes long is remembered, or every opener of a comment that
	// is never closed would be read on from to the end.
	sawEnd := s.Input.SawEnd
	s.Input.SawEnd = false
	end, status, style, steps := 0, machine.OverBudget, machine.Ordered, s.Meter.Steps
	if r.blankSteps > stepsBeforeChart*minLatticeInput+8*len(s.Input.Text) {
		style = machine.Memoizing
	}
	for ; status == machine.OverBudget; style = machine.Memoizing {
		m.Start(s, &r.memo, machine.For(b.Plan, style), nil, run.Site{Plan: b.Plan, Pos: pos})
		if style == machine.Ordered {
			m.Allow(machine.Budget{StepsPerByte: stepsBeforeChart, ChoicePoints: math.MaxInt})
		}
		end, status = m.Next()
		m.Stop()
		r.trace.Rewind(before)
	}
	r.machines, r.blankSteps = append(r.machines, m), r.blankSteps+s.Meter.Steps-steps
	if f := &s.Failure; s.Input.SawEnd && end < len(s.Input.Text) && !s.Gates.HasReported(end) && (f.OpenBlank == nil || end < f.OpenBlankAt) {
		f.OpenBlank, f.OpenBlankAt = b, end
	}
	s.Input.SawEnd = s.Input.SawEnd || sawEnd
	return end
}

// Solve implements run.Engines.
func (r *Run) Solve(n *plan.Node, at run.Site) (outcomes []run.Outcome) {
	m := r.borrow()
	before := r.trace.Begin()
	m.Start(&r.state, &r.memo, machine.For(at.Plan, machine.Memoizing), n, at)
	for m.More() {
		if end, status := m.Next(); status == machine.Found {
			outcomes = append(outcomes, run.Outcome{End: int32(end), Trace: r.trace.Keep(before)})
			r.state.Meter.Afford(2 * meter.Bytes(outcomes))
		}
	}
	r.trace.Rewind(before)
	r.machines = append(r.machines, m)
	return outcomes
}

// Ends implements run.Engines.
func (r *Run) Ends(list []int32, n *plan.Node, at run.Site) (_ []int32, ok bool) {
	m, before, status := r.borrow(), r.trace.Here(), machine.Found
	m.Start(&r.state, &r.memo, machine.SilentFor(at.Plan, machine.Memoizing), n, at)
	stateful := r.state.Stateful && n.Stateful
	if !n.Single && !(stateful && (n.Opaque() || n.Kind == plan.Spaced)) { // a chart would do no better
		m.Allow(machine.Budget{StepsPerByte: stepsBeforeChart, Stalls: true, ChoicePoints: math.MaxInt})
	}
	for status == machine.Found && m.More() {
		var end int
		end, status = m.Next()
		if status == machine.Found {
			list = append(list, int32(end))
		}
		if status == machine.Found && stateful {
			list = append(list, int32(r.trace.Store))
		}
	}
	m.Stop()
	r.trace.Rewind(before)
	r.machines = append(r.machines, m)
	return list, status != machine.OverBudget
}
