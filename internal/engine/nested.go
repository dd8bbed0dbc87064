package engine

import (
	"errors"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// Matches reports whether root matches all of an input, by a run of its own that
// is charged to the meter of another. It sets in.SawEnd.
func Matches(outer *meter.Meter, root *graph.Node, in *graph.Input, length int) (found bool) {
	r := New()
	defer r.Close()
	r.Options = Options{Context: outer.Context, MaxInput: Ceiling, MaxDepth: outer.MaxDepth,
		MaxSteps: max(outer.MaxSteps-outer.Steps, 1), MaxMemory: max(outer.MaxMemory-outer.Memory, 1)}
	err := meter.Catch(func() {
		r.Open(root, true, *in, length)
		found = r.First()
	})
	if exceeded, ok := errors.AsType[*meter.Exceeded](err); ok {
		limits := map[meter.Resource]int{meter.Steps: outer.MaxSteps, meter.Memory: outer.MaxMemory, meter.Depth: exceeded.Max}
		outer.Exceed(exceeded.Resource, limits[exceeded.Resource])
	} else if err != nil {
		meter.Stop(err)
	}
	in.SawEnd = r.SawEnd()
	outer.Step(stepsPerRun + r.state.Meter.Steps)
	return found
}

// stepsPerRun is about the time that it takes to set one up.
const stepsPerRun = 200

// aside calls f with a run of another grammar or input, under the same limits. It
// serves to test a guess, so a run that cannot be finished is only left unfinished.
func (r *Run) aside(root *graph.Node, complete bool, in graph.Input, length int, f func(*Run)) {
	other := New()
	defer other.Close()
	other.Options = r.Options
	other.Options.Log, other.Options.MaxInput = nil, Ceiling
	err := meter.Catch(func() {
		other.Open(root, complete, in, length)
		f(other)
	})
	if ctx := r.Options.Context; err != nil && ctx != nil && ctx.Err() != nil {
		meter.Stop(err)
	}
}
