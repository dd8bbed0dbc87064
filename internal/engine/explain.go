package engine

import (
	"errors"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Mismatch says why there is no result.
type Mismatch struct {
	Start, End int // of what was refused; if nothing was, End is Start
	Expected   []string
	Reason     error // the user's, if a refusal came with one
	Unfinished bool  // some attempt ran out of input
}

func (*Mismatch) Error() string { return "no parse" }

// Explain stops a run that has found nothing, with a Mismatch.
func (r *Run) Explain() { meter.Stop(r.Diagnose()) }

// Diagnose says why the run has found nothing.
//
// The run knows only how far it got, since pruning skips the terminals that
// would have failed there. So it is repeated, with a plan in which terminals
// give their names, and without pruning from that place on.
func (r *Run) Diagnose() *Mismatch {
	first := r.state.Failure
	if r.Options.Terse {
		return mismatch(&first, r.length)
	}
	r.variant.Mode = plan.Mode{Wild: true, Explain: true, Recover: r.variant.Recover}
	explainFrom := func(place int) run.Failure {
		r.clear()
		r.begin(place, plan.Wild)
		r.First()
		return r.state.Failure
	}
	var found run.Failure
	err := meter.Catch(func() {
		// Where some arms skip blanks and others do not, the first run may have
		// put the place on the wrong side of them.
		found = explainFrom(first.Furthest)
		if found.Place() != first.Furthest {
			if again := explainFrom(found.Place()); again.Place() == found.Place() {
				found = again
			}
		}
	})
	if _, limited := errors.AsType[*meter.Exceeded](err); limited {
		return mismatch(&first, r.length) // the place is known all the same
	} else if err != nil {
		meter.Stop(err)
	}
	return mismatch(&found, r.length)
}

func mismatch(f *run.Failure, length int) *Mismatch {
	at := f.Place()
	m := &Mismatch{Start: at, End: at, Unfinished: at == length}
	strong := false
	for name, outsideChecks := range f.Expected {
		if f.ExpectedAt == at && name != "" && (name != plan.EndName || at < length) {
			m.Expected, strong = append(m.Expected, name), strong || outsideChecks
		}
	}
	slices.Sort(m.Expected)
	switch refusal := f.Refusal; {
	case refusal.Err == nil || refusal.Rank < at:
	case refusal.Err != run.ErrFiltered:
		return &Mismatch{Start: refusal.Start, End: refusal.End, Reason: refusal.Err}
	case !strong:
		return &Mismatch{Start: refusal.Start, End: refusal.End}
	}
	return m
}
