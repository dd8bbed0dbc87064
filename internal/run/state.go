// Package run holds what the engines share while they work on one input.
package run

import (
	"strings"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/trace"
)

// A State is one run.
type State struct {
	Input graph.Input
	Meter meter.Meter
	Trace *trace.Trace
	Peers Peers

	// From Horizon on, looking ahead gives Beyond: normally the end of the
	// input, but plan.Wild from the place of a failure that is being explained.
	Horizon, Beyond int

	Failure Failure
}

// Peers lets each engine hand to the other the nodes that it cannot run.
type Peers interface {
	// Solve returns all the results of an opaque node, in order.
	Solve(n *plan.Node, at Site) []Outcome
	// Derive lists the results of any node that end before a symbol of follow.
	Derive(n *plan.Node, at Site, follow plan.Set, silent bool) Cursor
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

// Symbol returns what the engines choose by at pos.
func (s *State) Symbol(pos int) int {
	if pos < s.Horizon {
		return int(s.Input.Text[pos])
	}
	return s.Beyond
}

// Allows reports whether the symbol at pos may be in set.
func (s *State) Allows(set *plan.Set, pos int) bool {
	symbol := s.Symbol(pos)
	return symbol == plan.Wild || set.Has(symbol)
}

// Match returns the end of the match at pos of n, which has no kids, or -1.
// Source is the node in n's slot, if it has one.
func (s *State) Match(n *plan.Node, source *graph.Node, pos int) int {
	switch n.Kind {
	case plan.Char, plan.Scan:
		return source.Match(&s.Input, pos)
	case plan.Literal:
		if strings.HasPrefix(s.Input.Text[pos:], n.Text) {
			return pos + len(n.Text)
		}
	case plan.End:
		if pos == len(s.Input.Text) {
			return pos
		}
	case plan.Expect:
		if pos >= s.Horizon {
			s.Failure.expect(pos, n.Text, n.Mode.Weak)
		}
		return pos
	case plan.Empty:
		return pos
	}
	return -1
}
