package run

import "github.com/ambi/ambi/internal/plan"

// A Failure is how far a run got, and what stopped it there.
type Failure struct {
	Furthest int

	// Expected has the names that were tried at ExpectedAt, and says of each
	// whether it was tried outside every Check.
	Expected   map[string]bool
	ExpectedAt int

	Refusal Refusal
}

// A Refusal is a span whose value a Check or a guard turned down.
type Refusal struct {
	Start, End int
	Rank       int   // the position at which it competes with other failures
	Err        error // nil if there is no refusal
}

// ErrFiltered is the refusal that comes with no reason.
var ErrFiltered error = filtered{}

type filtered struct{}

func (filtered) Error() string { return "refused by a filter" }

// Reach notes that n was tried at pos.
func (f *Failure) Reach(n *plan.Node, pos int) {
	if pos > f.Furthest && !n.Mode.Quiet {
		f.Furthest = pos
	}
}

// Refuse notes that n turned down the span from start to end.
func (f *Failure) Refuse(n *plan.Node, start, end int, err error) {
	if !n.Mode.Quiet {
		f.Note(Refusal{Start: start, End: end, Rank: end, Err: err})
	}
}

// Note keeps r if it is the best refusal so far.
func (f *Failure) Note(r Refusal) {
	f.Furthest = max(f.Furthest, r.Rank)
	if r.Beats(f.Refusal) {
		f.Refusal = r
	}
}

// Beats orders refusals: the furthest, then one with a reason, then the shortest.
func (r Refusal) Beats(other Refusal) bool {
	switch {
	case other.Err == nil:
		return true
	case r.Rank != other.Rank:
		return r.Rank > other.Rank
	case (r.Err == ErrFiltered) != (other.Err == ErrFiltered):
		return other.Err == ErrFiltered
	}
	return r.Start > other.Start
}

func (f *Failure) expect(pos int, name string, weak bool) {
	if f.Expected == nil || pos > f.ExpectedAt {
		f.Expected, f.ExpectedAt = map[string]bool{}, pos
	}
	if pos == f.ExpectedAt {
		f.Expected[name] = f.Expected[name] || !weak
	}
}
