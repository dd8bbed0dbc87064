package run

import (
	"errors"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/text/spelling"
)

// Notes are what only a run that explains a failure writes down.
type Notes struct {
	// Tried has the Expect leaves that were tried at TriedAt: the furthest place
	// that any was, or the Horizon if AtHorizon is set.
	Tried     map[*plan.Node]bool
	TriedAt   int
	AtHorizon bool

	// RanOut says that the input ended within a terminal.
	RanOut bool

	// Stuck is the regular expression that failed furthest from where it began.
	Stuck Stuck

	// OpenBlank is the first blank that may have run out of input, from OpenBlankAt on.
	OpenBlank   *plan.Blank
	OpenBlankAt int

	// Delimiters says which was the longest to end at each place, in any attempt.
	Delimiters Delimiters
}

// Stuck is a regular expression that has read from Start to Stop, and failed.
type Stuck struct {
	Start, Stop int
	Automaton   *automaton.Automaton // nil if there is none
	Reading     string
}

// Delimiters has a literal, or "", for each place of an input.
type Delimiters struct {
	ending   []uint8 // by place, an index in literals
	literals []string
	last     int // the greatest place that may have one
}

// EndingAt returns the literal that was matched up to pos, or "".
func (d *Delimiters) EndingAt(pos int) string {
	if d.ending == nil {
		return ""
	}
	return d.literals[d.ending[pos]]
}

// Upto forgets those that end after pos, and returns what is left.
func (d *Delimiters) Upto(pos int) Delimiters {
	if d.ending != nil && pos < d.last {
		clear(d.ending[pos+1 : d.last+1])
		d.last = max(pos, 0)
	}
	return *d
}

// note carries out an Expect or a Mark.
func (s *State) note(n *plan.Node, pos int) {
	if n.Role == plan.Delimiter {
		s.noteDelimiter(n.Text, pos)
		return
	}
	f, at := &s.Failure, s.Skip(n.Mode.Blank, pos)
	switch {
	case n.Role == plan.Reached:
		f.Reach(n, at)
	case at < s.Horizon, at > s.Horizon && f.AtHorizon:
	case n.Role == plan.Message:
		f.Note(Refusal{Start: at, End: at, Rank: at, Err: errors.New(n.Text), By: n})
	case f.Tried == nil || at > f.TriedAt:
		f.Tried, f.TriedAt = map[*plan.Node]bool{n: true}, at
	case at == f.TriedAt:
		f.Tried[n] = true
	}
}

func (s *State) noteDelimiter(literal string, end int) {
	d := &s.Failure.Delimiters
	if d.ending == nil {
		d.ending, d.literals = make([]uint8, len(s.Input.Text)+1), []string{""}
	}
	i := slices.Index(d.literals, literal)
	if i < 0 && len(d.literals) <= 0xff {
		i, d.literals = len(d.literals), append(d.literals, literal)
	}
	if i >= 0 && len(literal) > len(d.EndingAt(end)) {
		d.ending[end], d.last = uint8(i), max(d.last, end)
	}
}

// RunOut notes that the input has ended within n, a terminal.
func (s *State) RunOut(n *plan.Node) {
	s.Input.SawEnd = true
	s.Failure.RanOut = s.Failure.RanOut || !n.Mode.Quiet
}

// scan matches a Scan in a run that explains, and notes how far it got.
func (s *State) scan(n *plan.Node, source *graph.Node, pos int) (end int) {
	in := &s.Input
	if source.Automaton == nil {
		end = source.Match(in, pos) // in a template, it may be a Char
		if end < 0 && isCutShort(source, in, pos) {
			s.RunOut(n)
		}
		return end
	}
	m := source.Automaton.Match(in.Text, pos, &in.Scans)
	in.SawEnd = in.SawEnd || m.SawEnd
	if m.SawEnd && m.End < len(in.Text) {
		s.RunOut(n)
	}
	if m.Pattern != automaton.None {
		return source.Match(in, pos) // which may have more to say
	}
	stuck := Stuck{pos, m.Stop, source.Automaton, n.Mode.BeingRead()}
	if stuck.beats(s.Failure.Stuck) && stuck.IsPastAWord(in.Text) {
		s.Failure.Stuck = stuck
	}
	return -1
}

// isCutShort reports whether the input ends within a Scan of a known length or text.
func isCutShort(source *graph.Node, in *graph.Input, pos int) bool {
	rest := in.Text[pos:]
	if len(rest) >= len(source.Text) || in.Tokens != nil || source.Length > 0 {
		return len(rest) < source.Length
	}
	literal, _ := plan.Unquote(source.Text)
	anyCase := source.Spelling != nil && source.Spelling.Kind != graph.Literal
	return len(rest) < len(literal) && (strings.HasPrefix(literal, rest) || anyCase && strings.EqualFold(literal[:len(rest)], rest))
}

// beats orders failures in the same way whichever engine finds them.
func (a Stuck) beats(b Stuck) bool {
	switch {
	case a.Stop != b.Stop:
		return a.Stop > b.Stop
	case a.Start != b.Start:
		return a.Start < b.Start
	}
	return a.Reading > b.Reading
}

// IsPastAWord reports whether more has been read than part of a word. If not,
// the mistake is in that word as a whole.
func (a Stuck) IsPastAWord(text string) bool {
	return a.Stop-a.Start > spelling.MaxWord || a.Stop > a.Start && !spelling.IsWord(text[a.Start:a.Stop])
}
