package engine

import (
	"errors"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/packed"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
)

// A WeightedForest is a Forest with costs. It is safe to use from many goroutines.
type WeightedForest struct {
	run    *Run // finished, and never closed
	packed *packed.Forest
}

// Weigh finds all parses, or stops the run. That must be open for complete parses,
// with Options.Weighted, and belongs to the forest afterwards.
func (r *Run) Weigh() *WeightedForest {
	f := &WeightedForest{run: r}
	r.watchingForState(func() { f.packed = packed.Build(&r.state, r.plan.Root, r.site()) })
	if f.packed.Query(&r.state).Accepts() {
		return f
	}
	r.clear()
	r.variant.Weighted = false
	r.begin(r.length, plan.EndSymbol)
	if !r.First() {
		r.Explain()
	}
	meter.Stop(&Mismatch{Reason: errors.New("every parse of the input has an infinite cost, or the probability 0")})
	return nil
}

// A WeightedQuery is one use of such a forest. Its methods are to be called under meter.Catch.
type WeightedQuery struct {
	*packed.Query
	run *Run
}

// Query begins a use of the forest.
func (f *WeightedForest) Query() WeightedQuery {
	r := f.run.fork()
	return WeightedQuery{f.packed.Query(&r.state), r}
}

// Position is the inverse of Run.Offset.
func (q WeightedQuery) Position(offset int) int {
	if q.run.tokens == nil {
		return offset
	}
	return q.run.tokens.Before(offset)
}

// Restart readies q for another parse.
func (q WeightedQuery) Restart() {
	q.run.state.Meter.Restart()
	q.run.trace.Rewind(trace.Point{})
}

// Build puts the value of the latest parse on the stacks, and returns them.
func (q WeightedQuery) Build() *value.Builder { return q.run.Build() }
