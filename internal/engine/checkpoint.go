package engine

import (
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// Recovery runs the grammar several times for each mistake, and those runs differ
// only near it. This file lets each begin at a checkpoint that an earlier one has left.
//
// Every so often the machine pauses at a gate. Its thread is set aside, and it tries
// all its choice points. If they all fail, by some place, then whatever happens beyond
// that place is the work of that thread alone, which is small enough to keep. No value
// is wanted of these runs, so neither the trace nor the order of the search matters.

// A checkpoint stands for the start of a run whose gates and horizon are the same up to reach.
type checkpoint struct {
	thread  *machine.Thread
	failure run.Failure // before the choice points were tried, which a Determ may not have allowed
	reach   int
	nesting *nesting // there, once a mistake has asked for it
}

// checkpoints are those of one plan.
type checkpoints struct {
	list       []checkpoint // by reach
	gates      []bool       // see machine.PauseFrom; nil if the plan is not to use checkpoints
	interval   int          // up to the next, which grows where a thread is not alone
	delimiters run.Delimiters
}

// checkpointInterval weighs what each run repeats against the cost of a checkpoint,
// which is about that of parsing a hundred bytes.
const checkpointInterval = 1024

func (r *Run) leastInterval() int { return or(r.Options.CheckpointInterval, checkpointInterval) }

// checkpointsOfPlan returns nil unless the run is to use them.
func (r *Run) checkpointsOfPlan() *checkpoints {
	p := r.plan
	if !r.variant.Recover || r.Options.Force != Auto || r.Options.CheckpointInterval < 0 || r.variant.Log ||
		r.skipsMachine || p.HasCycles || p.HasBinds || p.HasMerges {
		return nil
	}
	c := r.checkpoints[p]
	if c == nil {
		c = &checkpoints{gates: gatesOutsideChecks(p), interval: r.leastInterval()}
		r.checkpoints[p] = c
	}
	if c.gates == nil {
		return nil
	}
	return c
}

// gatesOutsideChecks says, by ID, which nodes are GateIns that no Check leads to. It returns nil if none is.
func gatesOutsideChecks(p *plan.Plan) []bool {
	gates, inside := make([]bool, len(p.Nodes)), make([]bool, len(p.Nodes))
	todo := slices.DeleteFunc(slices.Clone(p.Slotted), func(n *plan.Node) bool { return n.Kind != plan.Check })
	for i := 0; i < len(todo); i++ {
		if n := todo[i]; !inside[n.ID] {
			inside[n.ID], todo = true, append(todo, n.Kids...)
		}
	}
	for _, n := range p.Nodes {
		gates[n.ID] = n.Kind == plan.GateIn && !inside[n.ID]
	}
	if !slices.Contains(gates, true) {
		return nil
	}
	return gates
}

// forget drops the checkpoints that a change at pos may affect.
func (c *checkpoints) forget(pos int) {
	for len(c.list) > 0 && c.latest().reach >= pos {
		c.list = c.list[:len(c.list)-1]
	}
}

// latest returns the last checkpoint, or one without a thread for the start of the input.
func (c *checkpoints) latest() checkpoint {
	if len(c.list) == 0 {
		return checkpoint{reach: -1}
	}
	return c.list[len(c.list)-1]
}

// recognise is First for a run that may not be asked for its value. It reports
// whether there is a result, and whether that is in the trace.
func (r *Run) recognise() (found, traced bool) {
	if c := r.checkpointsOfPlan(); c != nil {
		r.state.Meter.Restart()
		atHorizon := r.state.Failure.AtHorizon
		status := r.searchFrom(c, atHorizon)
		c.delimiters = r.state.Failure.Delimiters
		r.spent += r.state.Meter.Steps
		if status != machine.OverBudget {
			return status == machine.Found, false
		}
		c.gates, c.list = nil, nil // the other engines are needed
		r.clear()
		r.begin(r.state.Horizon, r.state.Beyond)
		r.state.Failure.AtHorizon = atHorizon
	}
	found = r.First()
	r.spent += r.state.Meter.Steps
	return found, true
}

// searchFrom runs the machine from the latest checkpoint that it can, and leaves more on its way.
func (r *Run) searchFrom(c *checkpoints, atHorizon bool) machine.Status {
	s, limit := &r.state, r.state.Horizon
	if s.Gates.Probing {
		limit = s.Gates.From
	}
	c.forget(limit)
	s.Failure.Delimiters = c.delimiters.Upto(c.latest().reach)
	for {
		from := c.latest()
		pause := r.resumeAt(from) + c.interval
		s.Failure.AtHorizon = atHorizon
		if pause < limit {
			r.machine.PauseFrom(pause, c.gates)
		}
		_, status := r.machine.Next()
		switch {
		case status == machine.Done && s.Failure.Furthest <= from.reach: // the choice points that were dropped may matter
			c.forget(from.reach)
			limit, s.Failure.Delimiters = 0, s.Failure.Delimiters.Upto(c.latest().reach)
		case status != machine.Paused:
			return status
		default:
			next, alone := r.takeCheckpoint(c.gates)
			next.reach = max(next.reach, from.reach)
			if alone && next.reach < limit {
				c.list = append(c.list, next)
				c.interval = max(c.interval/2, r.leastInterval(), next.thread.Depth()*r.leastInterval()/128)
				continue
			}
			s.Failure.Delimiters = s.Failure.Delimiters.Upto(from.reach)
			if alone {
				limit = 0
			} else {
				c.interval = min(2*max(c.interval, next.thread.Pos-pause), r.length)
			}
		}
	}
}

// resumeAt sets the machine to a checkpoint, and returns its position.
func (r *Run) resumeAt(from checkpoint) (pos int) {
	style := machine.Ordered
	if r.plan.HasLoops {
		style = machine.Looping
	}
	s, program := &r.state, machine.SilentFor(r.plan, style)
	r.machine.Stop()
	r.trace.Rewind(trace.Point{})
	from.failure.Delimiters, from.failure.Tried = s.Failure.Delimiters, nil
	s.Reset() // or blanks that it remembers would not be noted again
	s.Failure = from.failure
	if s.Gates.HasReported(s.Failure.OpenBlankAt) {
		s.Failure.OpenBlank = nil
	}
	if from.thread == nil {
		r.machine.Start(s, &r.memo, program, nil, r.site())
	} else {
		r.machine.Resume(s, &r.memo, program, from.thread)
		pos = from.thread.Pos
	}
	r.machine.Allow(machine.Budget{StepsPerByte: stepsBeforeChart, ChoicePoints: math.MaxInt})
	return pos
}

// takeCheckpoint makes one of a paused machine, and reports whether all its choice points fail.
func (r *Run) takeCheckpoint(gates []bool) (c checkpoint, alone bool) {
	f := &r.state.Failure
	c = checkpoint{thread: r.machine.Suspend(), failure: *f}
	r.machine.PauseFrom(c.thread.Pos, gates)
	_, status := r.machine.Next()
	c.reach = max(f.Furthest, f.TriedAt, f.Stuck.Stop)
	sawEnd := f.RanOut != c.failure.RanOut || f.OpenBlank != c.failure.OpenBlank
	return c, status == machine.Done && !sawEnd
}
