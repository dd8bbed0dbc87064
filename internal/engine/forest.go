package engine

import (
	"math/big"
	"sync"

	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
)

// A Forest stands for all the complete parses of an input, of which there is one
// at least. It is safe to use from many goroutines: each Query has its own state.
//
// It holds the one parse if that has been found, or else a chart, or else
// nothing: a lattice is quicker to make again than it is worth keeping.
type Forest struct {
	run   *Run // finished, and never closed
	only  *trace.Fragment
	chart *chart.Chart

	Infinite bool

	lock   sync.Mutex // for these, which are set when first needed
	total  *big.Int
	counts *chart.Counts
}

// Forest finds all parses, or returns nil if there are none. The run must be
// open for complete parses, and belongs to the forest afterwards. The caller says
// whether it is sure to want the first parse, and not just their number.
func (r *Run) Forest(wantsParse bool) (f *Forest) {
	r.watchingForState(func() { f = r.forest(wantsParse) })
	return f
}

func (r *Run) forest(wantsParse bool) *Forest {
	f, budget := &Forest{run: r}, r.budget()
	if !wantsParse && r.suitsLattice() && r.bytesDecide() {
		budget.TracePerByte = maxTracePerByte
	}
	count, _ := r.tryUniqueParse(budget)
	if count == tooLongToRecord {
		count = f.countUnrecorded()
	}
	if r.plan.OnlyFirst && !r.hasOnlyFirst() {
		r.widen()
		count = several
	}
	if count == several && r.suitsLattice() {
		count = f.countWithoutMachine()
	}
	switch {
	case count == 0:
		return nil
	case count == 1:
		f.only, f.total = new(r.trace.Keep(trace.Point{})), big.NewInt(1)
	case count == several && !f.fillChart():
		return nil
	}
	r.trace.Rewind(trace.Point{})
	r.releaseRecognisers()
	return f
}

// counted is what countPaths returns if every path of the lattice is a parse.
const counted = -1

// A lattice whose layers cannot be cached is no faster than a chart, and has to
// be made again for each query. So a chart is kept instead, if it is small.
const (
	maxChartInput       = 1 << 19
	quickChartInput     = 1 << 12 // up to here, it takes longer to find out than to make one
	chartStepsPerSymbol = 200
)

// countUnrecorded is tryUniqueParse for a parse that takes longer to write down than the
// lattice takes to count it. The machine begins again if that cannot cache its layers.
func (f *Forest) countUnrecorded() int {
	r := f.run
	count := f.countPaths(r.whileCached())
	if count == several {
		r.state.Meter.Restart()
		r.start(machine.Ordered)
		count, _ = r.tryUniqueParse(r.budget())
	}
	return count
}

// countWithoutMachine is tryUniqueParse for the other engines.
func (f *Forest) countWithoutMachine() int {
	r := f.run
	if r.Options.Force == Auto && r.length <= maxChartInput && r.plan.HasLoops && !r.plan.HasChecks && !r.plan.HasBinds && !r.plan.HasState {
		if r.length > quickChartInput {
			if count := f.countPaths(r.whileCached()); count != several {
				return count
			}
		}
		if f.trySmallChart() {
			return several
		}
	}
	return f.countPaths(r.whileLinearOverall())
}

// trySmallChart gives f a chart and its counts, if those take linear time.
func (f *Forest) trySmallChart() bool {
	r, memory := f.run, f.run.state.Meter.Memory
	err := r.attempt(chartStepsPerSymbol*r.length, func() {
		f.chart = r.wholeChart()
		if f.chart.Walk(&r.state, plan.Anything, true).More() {
			f.counts = f.chart.Count(&r.state)
		}
	})
	if err != nil && f.chart != nil {
		f.chart, r.state.Meter.Memory = nil, memory
	}
	return err == nil
}

func (f *Forest) countPaths(o lattice.Options) int {
	r := f.run
	r.state.Meter.Restart()
	recogniser := lattice.New(&r.state, r.plan, o)
	var total lattice.Total
	ok := r.tryLattice(func() { total = recogniser.Count(r.plan, false) })
	recogniser.Reset()
	switch {
	case !ok:
		return several
	case !total.Accepted:
		r.noParse = !recogniser.Trusting()
		return 0
	case !recogniser.Trusting():
		f.total = total.Paths
		return counted
	case total.Paths == nil || total.Paths.Cmp(big.NewInt(1)) > 0 || !r.toLattice(r.whileLinearOverall()):
		return several
	case r.First():
		return 1
	}
	return 0
}

// fillChart sees that f has a chart, and reports whether there is a parse in it.
func (f *Forest) fillChart() bool {
	r := f.run
	r.state.Meter.Restart()
	if f.chart == nil {
		f.chart = r.wholeChart()
	}
	w := f.chart.Walk(&r.state, plan.Anything, true)
	if !w.More() {
		return false
	}
	if r.plan.HasChecks { // which may refuse them all
		if _, ok := w.Next(); !ok {
			return false
		}
	}
	r.trace.Rewind(trace.Point{})
	f.Infinite = f.chart.Infinite(&r.state)
	return true
}

// FileName returns the name that the input was given.
func (f *Forest) FileName() string { return f.run.Options.FileName }
