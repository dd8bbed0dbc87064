package run

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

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

// Delimiters has a literal, or none, for each place of an input.
type Delimiters struct {
	ending   []uint8 // by place: 0, an ASCII literal of one byte, or longer plus an index in literals
	literals []string
	last     int // the greatest place that may have one
}

const longer = utf8.RuneSelf

func (d *Delimiters) literal(code uint8) string {
	if code >= longer {
		return d.literals[code-longer]
	}
	return asciiBytes[code : code+min(code, 1)]
}

var asciiBytes = func() (all string) {
	for r := range rune(longer) {
		all += string(r)
	}
	return all
}()

// Within yields the literals that end after from and up to to, each with its end.
func (d *Delimiters) Within(from, to int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for end := from + 1; end <= min(to, d.last); end++ {
			if code := d.ending[end]; code != 0 && !yield(end, d.literal(code)) {
				return
			}
		}
	}
}

// NoteByte notes a literal of one byte, and reports false if nothing has been noted yet.
func (d *Delimiters) NoteByte(literal byte, end int) bool {
	if end >= len(d.ending) {
		return false
	}
	if d.ending[end] == 0 {
		d.ending[end], d.last = literal, max(d.last, end)
	}
	return true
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
		d.ending = make([]uint8, len(s.Input.Text)+1)
	}
	if len(literal) == 1 {
		d.NoteByte(literal[0], end)
		return
	}
	i := slices.Index(d.literals, literal)
	if i < 0 && longer+len(d.literals) <= math.MaxUint8 {
		i, d.literals = len(d.literals), append(d.literals, literal)
	}
	if i >= 0 && len(literal) > len(d.literal(d.ending[end])) {
		d.ending[end], d.last = uint8(longer+i), max(d.last, end)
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
