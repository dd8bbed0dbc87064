// Package run holds what the engines share while they work on one input.
package run

import (
	"strings"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A State is one run.
type State struct {
	Input   graph.Input
	Meter   meter.Meter
	Trace   *trace.Trace
	Engines Engines

	// From Horizon on, looking ahead gives Beyond: normally the end of the
	// input, but plan.Wild from the place of a failure that is being explained.
	Horizon, Beyond int

	Stateful bool // the parser has a user's state, which is in the Trace

	Failure Failure
	Gates   *Gates // if the run recovers
	Log     func(entry string, pos, depth int)

	skipped struct { // the latest blanks that took a plan to skip
		blank    *plan.Blank
		from, to int
	}
}

// Engines lets each engine hand to the other the nodes that it cannot run.
type Engines interface {
	// Solve returns all the results of an opaque node, in order.
	Solve(n *plan.Node, at Site) []Outcome
	// Ends appends to list where those results end, as do those of a Check or a
	// Spaced. Each end is followed by its Store if n has state.
	// It reports false if they take long to find.
	Ends(list []int32, n *plan.Node, at Site) ([]int32, bool)
	// Derive lists the results of any node that end before a symbol of follow.
	Derive(n *plan.Node, at Site, follow plan.Look, silent bool) Cursor
	// Skip returns the end of the blanks at pos, by running their plan.
	Skip(b *plan.Blank, pos int) int
}

// A Site is where a node is run.
type Site struct {
	Plan  *plan.Plan
	Pos   int
	Scope *Scope
	Depth int // in rules
}

// An Outcome is a result that is kept for later.
type Outcome struct {
	End   int32
	Trace trace.Fragment
}

// A Cursor lists results. Each is written to the trace in place of the last.
type Cursor interface {
	Next() (end int, ok bool)
	More() bool // false if Next is sure to find nothing
	Close()
}

// ErrUnforeseenState stops a run that has taken its parser to have no state.
var ErrUnforeseenState error = &plan.Error{Reason: "state is used only within what a Bind returns; put a Scope around the whole"}

// Reset forgets what was learnt about the input.
func (s *State) Reset() {
	s.Failure, s.Input.Scans, s.skipped.blank = Failure{}, automaton.Memo{}, nil
}

// Symbol returns what the engines choose by at pos.
func (s *State) Symbol(pos int) int {
	if pos < s.Horizon {
		return int(s.Input.Text[pos])
	}
	s.Input.SawEnd = s.Input.SawEnd || pos == len(s.Input.Text)
	return s.Beyond
}

// Skip returns the end of the blanks at pos. A nil blank matches nothing.
func (s *State) Skip(b *plan.Blank, pos int) int {
	if b == nil {
		return pos
	}
	text := s.Input.Text
	for pos < len(text) && b.Plain[text[pos]] {
		pos++
	}
	if pos < len(text) && b.NeedsPlan[text[pos]] {
		if last := &s.skipped; last.blank != b || last.from != pos {
			to := s.skipSlowly(b, pos)
			last.to, last.blank, last.from = to, b, pos
		}
		pos = s.skipped.to
	}
	s.Input.SawEnd = s.Input.SawEnd || pos == len(text)
	return pos
}

func (s *State) skipSlowly(b *plan.Blank, pos int) int {
	if b.Across == nil {
		return s.Engines.Skip(b, pos)
	}
	text := s.Input.Text
	if graph.BeginsLine(text, pos) {
		return s.Skip(b.Across, pos)
	}
	if text[pos] == '\n' || text[pos] == '\r' {
		return pos
	}
	// A line end within a comment is none. It is known by the blanks not going on from it as they did.
	end := s.Skip(b.Across, pos)
	for i := pos; i < end; i++ {
		if (text[i] == '\n' || text[i] == '\r') && s.Skip(b.Across, i) == end {
			return i
		}
	}
	return end
}

// Allows reports whether what comes at pos may suit look. If not, n has failed.
func (s *State) Allows(look *plan.Look, n *plan.Node, pos int) bool {
	if *look == plan.Anything {
		return true
	}
	pos = s.Skip(look.Blank, pos)
	if symbol := s.Symbol(pos); symbol == plan.Wild || look.Has(symbol) {
		return true
	}
	s.Failure.Reach(n, pos)
	return false
}

// Arms appends to list, which must be empty, the arms of n that may match at
// pos, in order. N must have an Index. Where a failure is being explained all
// arms are to be tried, and Arms reports false instead.
func (s *State) Arms(list []int32, n *plan.Node, pos int) (_ []int32, ok bool) {
	pos = s.Skip(n.Index.Blank, pos)
	s.Failure.Reach(n, pos) // where the other arms fail
	if s.Symbol(pos) == plan.Wild {
		return list, false
	}
	list, sawEnd := n.Index.Arms(list, s.Input.Text[pos:])
	if sawEnd {
		s.RunOut(n)
	}
	s.Meter.Step(len(list))
	return list, true
}

// NotePlace notes where the work is being done, in case a limit stops it.
func (s *State) NotePlace(n *plan.Node, pos int) { s.Meter.Rule, s.Meter.Pos = n.RuleName(), pos }

// Start returns where the span of n begins, if n has matched from pos to end.
func (s *State) Start(n *plan.Node, pos, end int) int { return min(s.Skip(n.Mode.Blank, pos), end) }

// Match returns the end of the match at pos of n, which has no kids, or -1.
// Source is the node in n's slot, if it has one.
func (s *State) Match(n *plan.Node, source *graph.Node, pos, depth int) int {
	switch n.Kind {
	case plan.Char, plan.Scan:
		if n.Mode.Wild && n.Kind == plan.Scan && !n.Mode.Quiet {
			return s.scan(n, source, pos)
		}
		return source.Match(&s.Input, pos)
	case plan.Literal:
		if strings.HasPrefix(s.Input.Text[pos:], n.Text) {
			return pos + len(n.Text)
		}
		if strings.HasPrefix(n.Text, s.Input.Text[pos:]) {
			s.RunOut(n)
		}
	case plan.End:
		if pos == len(s.Input.Text) {
			s.Input.SawEnd = true
			return pos
		}
	case plan.Expect, plan.Mark:
		s.note(n, pos)
		return pos
	case plan.Skip:
		return s.Skip(n.Mode.Blank, pos)
	case plan.Tight:
		if s.Skip(n.Mode.Blank, pos) == pos {
			return pos
		}
	case plan.GateIn, plan.GateOut:
		next := s.Skip(n.Mode.Blank, pos)
		s.Failure.Reach(n, next)
		if s.Gates.pass(n.Kind == plan.GateIn, pos, next) {
			return pos
		}
	case plan.Log:
		s.Log(n.Text, s.Skip(n.Mode.Blank, pos), depth)
		return pos
	case plan.Empty:
		return pos
	}
	return -1
}
