package run

import "github.com/ambi/ambi/internal/engine/plan"

// A Failure is how far a run got, and what stopped it there.
type Failure struct {
	Furthest int
	Refusal  Refusal
	Notes
}

// A Refusal is a span whose value a Check or a guard turned down.
type Refusal struct {
	Start, End int
	Rank       int   // the position at which it competes with other failures
	Err        error // nil if there is no refusal
	By         *plan.Node
}

// ErrFiltered is the refusal that comes with no reason.
var ErrFiltered error = filtered{}

type filtered struct{}

func (filtered) Error() string { return "refused by a filter" }

// Place returns where the failure is reported.
func (f *Failure) Place() int { return max(f.Furthest, f.TriedAt) }

// Reach notes that n was tried at pos.
func (f *Failure) Reach(n *plan.Node, pos int) {
	if pos > f.Furthest && !n.Mode.Quiet {
		f.Furthest = pos
	}
}

// Misplaced is a refusal that blames a part of the span.
type Misplaced struct {
	error
	Start, End int
}

// Blame returns err as a refusal of the part from start to end.
func Blame(err error, start, end int) error { return Misplaced{err, start, end} }

// Refuse notes, and returns, that n turned down what it matched from pos to end.
func (s *State) Refuse(n *plan.Node, pos, end int, err error) Refusal {
	if n.Mode.Quiet {
		return Refusal{}
	}
	r := Refusal{Start: s.Start(n, pos, end), End: end, Rank: s.Skip(n.Mode.Blank, end), Err: err, By: n}
	if part, ok := err.(Misplaced); ok {
		r.Start, r.End, r.Err = part.Start, part.End, part.error
	}
	s.Failure.Note(r)
	return r
}

// Permit returns why n, a Textual check, refuses what it has matched from pos to end.
func (s *State) Permit(n *plan.Node, pos, end int) error {
	s.NotePlace(n, end)
	if !n.Source.Permits(&s.Meter, &s.Input, s.Start(n, pos, end), end) {
		return ErrFiltered
	}
	return nil
}

// Test returns why any Check refuses. Unless it is Textual, its section of the
// trace begins at header, and is closed.
func (s *State) Test(n *plan.Node, header int32, pos, end int, in *plan.Instance, silent bool) error {
	if n.Textual() {
		return s.Permit(n, pos, end)
	}
	s.NotePlace(n, end)
	return s.Trace.CloseCheck(header, n, in, !silent)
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
	case r.Err == nil || other.Err == nil:
		return r.Err != nil
	case r.Rank != other.Rank:
		return r.Rank > other.Rank
	case (r.Err == ErrFiltered) != (other.Err == ErrFiltered):
		return other.Err == ErrFiltered
	}
	if r.Start == other.Start && r.By != other.By { // two messages, which engines may find in either order
		return r.By.Role == plan.Message && other.By.Role == plan.Message && r.By.ID < other.By.ID
	}
	return r.Start > other.Start
}
