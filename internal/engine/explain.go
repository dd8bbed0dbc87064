package engine

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/text/spelling"
)

// A Mismatch says why there is no result.
type Mismatch struct {
	Start, End int // of what was refused or found; if that is one symbol, End may be Start
	Expected   []string
	Reason     error // the user's, if a refusal came with one
	Unfinished bool  // some attempt ran out of input

	Summary  []string // a shorter way to say Expected, if that is long
	Reading  string   // what the place is in
	Class    string   // of the token that was found
	Escape   bool     // a terminal has failed right after a backslash
	Unclosed *Opener
	Misspelt *Misspelling

	// Inside is how much the terminal that failed had read before Start.
	Inside int
}

func (*Mismatch) Error() string { return "no parse" }

// Moved returns m for an input that has so many more symbols before it.
func (m Mismatch) Moved(by int) *Mismatch {
	m.Start, m.End = m.Start+by, m.End+by
	if open := m.Unclosed; open != nil {
		m.Unclosed = &Opener{Start: open.Start + by, End: open.End + by, Of: open.Of}
	}
	if slip := m.Misspelt; slip != nil {
		m.Misspelt = &Misspelling{slip.Start + by, slip.End + by, slip.Keyword}
	}
	return &m
}

// Explain stops a run that has found nothing, with a Mismatch.
func (r *Run) Explain() { meter.Stop(r.Diagnose()) }

// Diagnose says why the run has found nothing.
//
// The run knows only how far it got, since pruning skips the terminals that
// would have failed there. So it is repeated, with a plan in which terminals
// give their names, and without pruning from that place on.
func (r *Run) Diagnose() *Mismatch {
	m := r.blame(&r.state.Failure)
	if r.Options.Terse {
		return m
	}
	err := meter.Catch(func() {
		f := r.explained()
		m = r.blame(&f)
		r.elaborate(m, &f)
	})
	if _, limited := errors.AsType[*meter.Exceeded](err); err != nil && !limited { // the place is known all the same
		meter.Stop(err)
	}
	return m
}

// explained repeats a run that has failed, and returns what that has noted.
func (r *Run) explained() run.Failure {
	r.variant.Mode = plan.Mode{Wild: true, Explain: true, Recover: r.variant.Recover}
	// Where some arms skip blanks and others do not, the first run may have put
	// the place on the wrong side of them. Or it may have put it within a word.
	place := r.state.Failure.Furthest
	found := r.explainFrom(place, false)
	if found.Place() != place {
		if again := r.explainFrom(found.Place(), false); again.Place() == found.Place() {
			return again
		}
	}
	return found
}

// explainFrom runs without pruning from place on. It notes what is tried at the
// furthest place, or just there.
func (r *Run) explainFrom(place int, justThere bool) run.Failure {
	r.clear()
	r.begin(place, plan.Wild)
	r.state.Failure.AtHorizon = justThere
	r.recognise()
	return r.state.Failure
}

// blame chooses between what was expected at the furthest place, and a refusal.
func (r *Run) blame(f *run.Failure) *Mismatch {
	at, refusal := f.Place(), f.Refusal
	tried := triedAt(f, at)
	m := &Mismatch{Start: at, End: at, Expected: r.namesOf(tried, at), Unfinished: at == r.length || f.RanOut}
	if refusal.Err == nil || refusal.Rank < at {
		return m
	}
	checks := refusal.By.Checks()
	otherWay := slices.ContainsFunc(tried, func(n *plan.Node) bool {
		return r.isExpectation(n, at) && n.Mode.Checked < checks
	})
	if refusal.Err == run.ErrFiltered && otherWay {
		return m
	}
	m = &Mismatch{Start: refusal.Start, End: refusal.End, Unfinished: m.Unfinished && (otherWay || refusal.Start == r.length)}
	if refusal.Err != run.ErrFiltered {
		m.Reason = refusal.Err
	}
	return m
}

// elaborate adds to m all that helps to find the mistake.
func (r *Run) elaborate(m *Mismatch, f *run.Failure) {
	at := f.Place()
	comment, ranOut := r.openComment(f)
	m.Unfinished = m.Unfinished || ranOut
	if comment != nil && at-comment.Start < maxLine { // if the grammar has read on for longer, it may be no comment
		*m = Mismatch{Start: comment.Start, End: comment.End, Unclosed: comment, Unfinished: true}
		return
	}
	if f.Stuck.Stop > at || f.Stuck.Stop == at && f.Stuck.Automaton != nil && m.Start == at && r.isStuckOpen(f.Stuck) {
		*m = *MismatchWithin(r.state.Input.Text, f.Stuck, false)
		m.Unfinished = m.Unfinished || f.RanOut || ranOut
		return
	}
	tried, refused := triedAt(f, at), m.End > m.Start || m.Reason != nil
	switch {
	case m.Reason != nil, refused && !r.mayBeReserved(m, f.Refusal.By):
		m.Reading = f.Refusal.By.Mode.BeingRead()
		return
	case refused: // a reserved word, most likely, so say what could have come instead
		before := r.explainFrom(m.Start, true)
		tried = triedAt(&before, m.Start)
		m.Expected = r.namesOf(tried, m.Start)
		if slices.Equal(m.Expected, []string{f.Refusal.By.NameOfChecked()}) {
			m.Expected = nil
		}
	default:
		r.findWord(m, tried)
		m.Unclosed = cmp.Or(comment, r.unclosed(m, &f.Delimiters))
	}
	if speller := r.speller(); speller != nil && m.Start < r.length && m.End <= m.Start+1 {
		_, m.Class = speller.Spell(r.state.Input.Tokens, m.Start)
	}
	m.Reading, m.Summary = beingRead(tried), r.summarise(m, tried)
	m.Misspelt = r.misspelling(m)
}

// mayBeReserved reports whether what n has refused may be a reserved word.
func (r *Run) mayBeReserved(m *Mismatch, n *plan.Node) bool {
	if n.IsException() && !spelling.IsWord(r.state.Input.Text[m.Start:m.End]) { // as the end of a closer is not
		return false
	}
	return n.Checks() == plan.InWord && m.End-m.Start <= spelling.MaxWord
}

// triedAt returns the Expect leaves that were tried at a place, in no order.
func triedAt(f *run.Failure, at int) (tried []*plan.Node) {
	if f.TriedAt == at {
		tried = slices.Collect(maps.Keys(f.Tried))
	}
	return tried
}

// isExpectation reports whether a leaf names something that was wanted, and is not there.
func (r *Run) isExpectation(n *plan.Node, at int) bool {
	return n.Role.IsExpected() && n.Text != "" && (n.Text != plan.EndName || at < r.length)
}

func (r *Run) namesOf(tried []*plan.Node, at int) (names []string) {
	for _, n := range tried {
		if r.isExpectation(n, at) {
			names = append(names, n.Text)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// findWord has m span the word that is at its place, unless the grammar is
// reading single characters there.
func (r *Run) findWord(m *Mismatch, tried []*plan.Node) {
	in := &r.state.Input
	isLonger := func(n *plan.Node) bool { return r.isExpectation(n, m.Start) && n.Role != plan.Character }
	if in.Tokens != nil || !slices.ContainsFunc(tried, isLonger) {
		return
	}
	m.End = spelling.WordEnd(in.Text, m.Start)
	if m.End < r.length {
		return
	}
	in.SawEnd = true
	typed := in.Text[m.Start:]
	m.Unfinished = m.Unfinished || slices.ContainsFunc(tried, func(n *plan.Node) bool {
		word, _ := plan.Unquote(n.Text)
		return n.Role == plan.Spelt && len(typed) < len(word) && strings.EqualFold(word[:len(typed)], typed)
	})
}

// beingRead returns the one thing that all attempts were reading, apart from
// those that could have ended at the place.
func beingRead(tried []*plan.Node) string {
	var names []string
	ended := map[string]bool{}
	for _, n := range tried {
		if n.Role == plan.Leaves {
			ended[n.Mode.BeingRead()] = true
		}
	}
	for _, n := range tried {
		if name := n.Mode.BeingRead(); n.Role.IsExpected() && !ended[name] && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) != 1 {
		return ""
	}
	return names[0]
}
