package machine

import "math"

// A Budget says when the search for a result is to be interrupted, because
// another engine may do better.
type Budget struct {
	// StepsPerByte is allowed for each byte that the search has reached.
	StepsPerByte int
	// Stalls interrupts a search that has got no further in as many steps as it
	// took to get so far. That is how a mistake shows, after an ambiguous part.
	Stalls       bool
	ChoicePoints int
	// TracePerByte, if set, bounds the bytes of the trace for each byte reached.
	TracePerByte int
}

// Unlimited lets a search take whatever the limits of the run allow.
var Unlimited = Budget{ChoicePoints: math.MaxInt}

// graceSteps are allowed on top of any budget. They take some 200 µs, about
// what another engine needs to get going.
const graceSteps = 50_000

// graceTrace bytes are allowed likewise.
const graceTrace = 1 << 17

// progress holds a search to its budget.
type progress struct {
	budget       Budget
	began        int // the meter's steps when the budget was set
	reached      int // bytes from the start,
	stepsToReach int // and the steps that it took to get there
	idle         int // steps since
	nextUpdate   int
	overBudget   bool // the budget is spent
}

// Allow sets the budget of the search for the next result.
func (m *Machine) Allow(b Budget) {
	// A literal would be built on the stack, and stall its own copying.
	m.budget.StepsPerByte, m.budget.Stalls, m.budget.ChoicePoints = b.StepsPerByte, b.Stalls, b.ChoicePoints
	m.budget.TracePerByte = b.TracePerByte
	m.began, m.nextUpdate = m.state.Meter.Steps, m.state.Meter.Steps+graceSteps
	m.reached, m.stepsToReach, m.idle, m.overBudget = 0, 0, 0, false
}

// update notes how far the search is after so many steps, and whether it is over budget.
func (p *progress) update(reached, steps int) {
	p.nextUpdate = steps + 2*stepsPerReport
	steps -= p.began
	if reached > p.reached {
		p.reached, p.stepsToReach = reached, steps
	}
	p.idle = steps - p.stepsToReach
	stalled := p.budget.Stalls && p.idle > graceSteps+p.stepsToReach+p.reached
	p.overBudget = stalled || p.budget.StepsPerByte > 0 && steps > graceSteps+p.budget.StepsPerByte*p.reached
}

// interruption says whether to stop a search that is going forwards. Otherwise
// one that is over budget is stopped only when it backtracks, since as long as it does
// not, no other engine has less to do. Empty matches can go on for ever, though.
func (p *progress) interruption(choicePoints, traceBytes int) (_ Status, pause bool) {
	if p.overBudget && p.idle > 20*graceSteps {
		return OverBudget, true
	}
	if p.budget.TracePerByte > 0 && (traceBytes-graceTrace)/p.budget.TracePerByte > p.reached {
		return LongTrace, true
	}
	return TooManyChoicePoints, choicePoints > p.budget.ChoicePoints
}
