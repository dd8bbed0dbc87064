package engine

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
)

// Recover finds the first result, with fallbacks over the mistakes, each of
// which it passes to report. It stops with the Mismatch that nothing covers.
//
// It mends one mistake at a time, by running the grammar again: once to learn
// which fallbacks reach over the place, and then with each of those, from the
// smallest, until one gets the parse further. So a fallback is never used
// where the input is valid, nor a large one where a small one does.
func (r *Run) Recover(report func(*Mismatch)) {
	gates := &run.Gates{Open: map[int][]int{}}
	r.state.Gates = gates
	rerun := func() bool {
		r.clear()
		r.noParse, r.variant.Mode = false, plan.Mode{Recover: true}
		r.begin(r.length, plan.EndSymbol)
		return r.First()
	}
	for count, found := 0, r.First(); !found; count++ {
		if limit := or(r.Options.MaxMistakes, DefaultMistakes); count == limit {
			meter.Stop(&meter.Exceeded{Resource: meter.Mistakes, Max: limit})
		}
		furthest, mistake := r.state.Failure.Furthest, r.Diagnose()
		gates.Probing, gates.Mistake, gates.Offers = true, max(furthest, mistake.Start-mistake.Inside), nil
		rerun()
		gates.Probing = false
		slices.SortFunc(gates.Offers, func(a, b value.Span) int { return cmp.Or(b.Start-a.Start, a.End-b.End) })
		mended := slices.ContainsFunc(slices.Compact(gates.Offers), func(offer value.Span) bool {
			before := gates.Open[offer.Start]
			gates.Open[offer.Start] = append(before, offer.End)
			found = rerun()
			if found || r.state.Failure.Furthest > gates.Mistake {
				return true
			}
			gates.Open[offer.Start] = before
			return false
		})
		if !mended {
			meter.Stop(mistake)
		}
		report(mistake)
	}
}
