package engine

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
)

// Recover finds the first result, with fallbacks over the mistakes, each of
// which it passes to report. It stops with the Mismatch that nothing covers.
//
// Mistakes beyond the limit are mended without a report, as long as that takes no more
// than a second allowance of steps. Then there is a result, and also the limit's error.
func (r *Run) Recover(report func(*Mismatch)) (tooMany error) {
	if r.First() {
		return nil
	}
	m := mender{Run: r, gates: new(run.Gates)}
	r.state.Gates, r.checkpoints, r.spent = m.gates, map[*plan.Plan]*checkpoints{}, 0
	r.spelt = map[*plan.Plan]string{}
	limit := or(r.Options.MaxMistakes, DefaultMistakes)
	for count := 0; !m.found && count < limit; count++ {
		report(m.mend())
	}
	if !m.found {
		tooMany = &meter.Exceeded{Resource: meter.Mistakes, Max: limit}
		if !m.mendTheRest() {
			meter.Stop(tooMany)
		}
	}
	if !m.traced {
		m.restart()
		r.First()
	}
	return tooMany
}

// A mender mends one mistake at a time, by running the grammar again: to learn which
// fallbacks reach over the place, and then with each of those, from the smallest, until
// one gets the parse further. So a fallback is never used where the input is valid, nor a
// large one where a small one does. See checkpoint.go for why those runs are short.
type mender struct {
	*Run
	gates         *run.Gates
	found, traced bool // by the latest run; see recognise
}

func (m *mender) restart() {
	m.clear()
	m.noParse, m.variant.Mode = false, plan.Mode{Recover: true}
	m.begin(m.length, plan.EndSymbol)
}

func (m *mender) rerun() {
	m.restart()
	m.found, m.traced = m.recognise()
}

// mend covers the mistake at which the latest run has failed, and returns it.
func (m *mender) mend() *Mismatch {
	furthest, mistake, g := m.state.Failure.Furthest, m.Diagnose(), m.gates
	g.Mistake = max(furthest, mistake.Start-mistake.Inside)
	// The fallbacks that begin near the mistake come first, and mostly one of them will do.
	for before, width := g.Mistake+1, m.leastInterval()/4+1; before > 0; before, width = g.From, 4*width {
		m.restart()
		g.From, g.Before, g.Offers = max(before-width, 0), before, nil
		if m.checkpointsOfPlan() == nil {
			g.From = 0
		}
		g.Probing = true
		m.recognise()
		g.Probing = false
		slices.SortFunc(g.Offers, func(a, b value.Span) int { return cmp.Or(b.Start-a.Start, a.End-b.End) })
		if slices.ContainsFunc(slices.Compact(g.Offers), m.getsFurther) {
			return mistake
		}
	}
	meter.Stop(mistake)
	return nil
}

// getsFurther lets a fallback through, and takes that back unless the parse gets past the mistake.
func (m *mender) getsFurther(offer value.Span) bool {
	m.gates.Open(offer)
	m.gateChanged(offer.Start)
	m.rerun()
	if m.found || m.state.Failure.Furthest > m.gates.Mistake {
		m.gates.Reported = max(m.gates.Mistake+1, offer.End)
		return true
	}
	m.gates.Close(offer)
	m.gateChanged(offer.Start)
	return false
}

func (m *mender) gateChanged(pos int) {
	for _, c := range m.checkpoints {
		c.forget(pos)
	}
}

// mendTheRest reports whether all the mistakes that are left can be covered, in as many
// steps as those before took and a fixed number for each symbol.
func (m *mender) mendTheRest() bool {
	allowed := int(min(2*int64(m.spent)+stepsPastMistakes*int64(m.length), math.MaxInt/2))
	err := meter.Catch(func() {
		for !m.found && m.spent < allowed {
			m.mend()
			m.spent += stepsPerRun + m.length/64 // for what a diagnosis does besides
		}
	})
	_, uncovered := errors.AsType[*Mismatch](err)
	if _, limited := errors.AsType[*meter.Exceeded](err); err != nil && !uncovered && !limited {
		meter.Stop(err)
	}
	return err == nil && m.found
}

// stepsPastMistakes, for each symbol, are enough for a mistake on every tenth line or so.
const stepsPastMistakes = 200
