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
