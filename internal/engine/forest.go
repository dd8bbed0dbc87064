package engine

import (
	"math/big"
	"sync"

	"github.com/ambi/ambi/internal/chart"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/run"
	"github.com/ambi/ambi/internal/trace"
	"github.com/ambi/ambi/internal/value"
)

// A Forest holds all the complete parses of an input, of which there is one at
// least. It is safe to use from many goroutines: each Query has its own state.
type Forest struct {
	run   *Run           // finished, and never closed
	chart *chart.Chart   // nil if the machine has shown that there is one parse,
	only  trace.Fragment // which is this

	Infinite bool

	countLock sync.Mutex
	counts    *chart.Counts
}

// Forest finds all parses, or returns nil if there are none. The run must be
// open for complete parses, and belongs to the forest afterwards.
func (r *Run) Forest() *Forest {
	f := &Forest{run: r}
	switch count, _ := r.census(); count {
	case 0:
		return nil
	case 1:
		f.only = r.trace.Keep(trace.Point{})
		return f
	}
	r.state.Meter.Restart()
	f.chart = r.chart(r.plan.Root, run.Site{Plan: r.plan})
	w := f.chart.Walk(&r.state, plan.Anything, true)
	if !w.More() {
		return nil
	}
	if r.plan.HasChecks { // which may refuse them all
		if _, ok := w.Next(); !ok {
			return nil
		}
	}
	r.trace.Rewind(trace.Point{})
	f.Infinite = f.chart.Infinite(&r.state)
	r.releaseRecognisers()
	return f
}

// FileName returns the name that the input was given.
func (f *Forest) FileName() string { return f.run.Options.FileName }

// A Query is one use of a forest. Its methods are to be called under meter.Catch.
type Query struct {
	forest *Forest
	state  *run.State
	walker *chart.Walker
	done   bool
}

// Query begins a use of the forest.
func (f *Forest) Query() *Query {
	r := &Run{Options: f.run.Options, state: f.run.state}
	s := &r.state
	r.trace = *f.run.trace.Fork(&s.Meter)
	s.Trace, s.Peers = &r.trace, r
	s.Reset()
	s.Meter.Restart()
	return &Query{forest: f, state: s}
}

func (q *Query) counts() *chart.Counts {
	f := q.forest
	f.countLock.Lock()
	defer f.countLock.Unlock()
	if f.counts == nil {
		f.counts = f.chart.Count(q.state)
	}
	return f.counts
}

// Len returns the length of the list of parses, which is finite in any case.
func (q *Query) Len() *big.Int {
	if q.forest.chart == nil {
		return big.NewInt(1)
	}
	return q.forest.chart.Total(q.state, q.counts())
}

// Seek finds the parse with index k, which must be below Len.
func (q *Query) Seek(k *big.Int) {
	if q.forest.chart == nil {
		q.Next()
		return
	}
	q.forest.chart.Seek(q.state, q.counts(), k)
}

// Next finds the next parse.
func (q *Query) Next() (ok bool) {
	f := q.forest
	q.state.Meter.Restart()
	if f.chart == nil {
		if ok, q.done = !q.done, true; ok {
			q.state.Trace.Include(f.only)
		}
		return ok
	}
	if q.walker == nil {
		q.walker = f.chart.Walk(q.state, plan.Anything, false)
	}
	_, ok = q.walker.Next()
	return ok
}

// Build puts the value of the latest parse on the stacks, and returns them.
func (q *Query) Build() *value.Builder {
	q.state.Trace.Build(q.forest.run.plan.Own)
	return &q.state.Trace.Values
}

// Ambiguities returns up to limit of the smallest ambiguous spans.
func (q *Query) Ambiguities(limit int) []chart.Ambiguity {
	if q.forest.chart == nil {
		return nil
	}
	return q.forest.chart.Ambiguities(q.state, limit)
}

// Shared returns the forest as a graph, if that has up to limit nodes and edges.
// The run must have been forced onto the chart.
func (q *Query) Shared(limit int) ([]chart.Shared, bool) {
	return q.forest.chart.Shared(q.state, limit)
}
