package tokenizer

import (
	"errors"
	"slices"
	"sort"

	"github.com/ambi/ambi/internal/engine/meter"
)

// Tokens are those of one text. An Invalid one is the last.
type Tokens struct {
	Lexer *Lexer
	Text  string

	// These are of the tokens that the parser reads.
	Types []Type
	Spans []Span

	Hidden []Hidden // on the other channels, in order

	// Of an Invalid token: where reading it has stopped, and why, unless that is only that no rule matches.
	Stop int
	Err  error

	// Open has the tokens and blanks that more text might make longer, in order. Of
	// very many it has the first and the last few.
	Open []Open
	End  Point // where more text would go on, if none is open

	Notes any // for whoever parses them
}

// A Span is in bytes.
type Span struct{ Start, End uint32 }

// A Hidden token is one that the parser does not read.
type Hidden struct {
	Span
	Type    Type
	Channel uint16
}

// A Point is a place between two tokens.
type Point struct {
	Offset, Tokens int // how many bytes and tokens come before it
	Modes          *Modes
}

// An Open token begins at a point, and has been read to the end of the text.
type Open struct {
	Point
	Unfinished bool // the text so far is no match

	state *state
	modes *Modes // those that the state has begun in
}

const (
	maxOpen       = 8
	stepsPerToken = 8

	// maxEmpty bounds the matches in a row that consume nothing. Some grammars leave their modes by such.
	maxEmpty = 10_000
)

var (
	errLastMode = errors.New("the lexer rule for this pops a mode, and none has been pushed")
	errEndless  = errors.New("the lexer matches the empty string here without end")
)

// Tokenize cuts up a text, which begins in some modes.
func (l *Lexer) Tokenize(m *meter.Meter, text string, modes *Modes) *Tokens {
	t, s := &Tokens{Lexer: l, Text: text}, scanner{Lexer: l, meter: m, text: text}
	pos, channel, empties := 0, 0, 0
	from := Point{Modes: modes} // where the token began, which is before pos after a More
	for pos < len(text) || pos > from.Offset {
		m.Pos = len(t.Types)
		m.Step(stepsPerToken)
		found := s.match(modes.current(), pos)
		if len(found.stop.threads) > 0 {
			t.open(Open{from, found.rule == nil || found.end < len(text), found.stop.state, modes})
		}
		if found.end > pos {
			empties = 0
		} else {
			empties++
		}
		if found.rule == nil || found.end == pos && found.rule.Changes == nil && (pos == from.Offset || found.rule.Outcome == More) { // which would only match again
			return t.fail(m, from, found.stop.pos, nil)
		}
		if rule := found.rule; rule.Changes != nil {
			var ok bool
			modes, ok = modes.after(rule)
			if !ok {
				return t.fail(m, from, found.end, errLastMode)
			}
			if modes != nil {
				m.Nest(modes.depth)
			}
		}
		if empties > maxEmpty {
			return t.fail(m, from, pos, errEndless)
		}
		pos, channel = found.end, max(channel, found.rule.Channel)
		switch span := (Span{uint32(from.Offset), uint32(pos)}); {
		case found.rule.Outcome == More:
			continue
		case found.rule.Outcome == Skip:
		case found.rule.Type == EOF:
			pos = len(text)
		case channel != 0:
			t.Hidden = meter.Append(m, t.Hidden, Hidden{span, found.rule.Type, uint16(channel)})
		default:
			t.add(m, found.rule.Type, span)
		}
		from, channel = Point{pos, len(t.Types), modes}, 0
	}
	t.End = from
	return t
}

func (t *Tokens) open(o Open) {
	if len(t.Open) == maxOpen {
		t.Open = slices.Delete(t.Open, 1, 2)
	}
	t.Open = append(t.Open, o)
}

func (t *Tokens) fail(m *meter.Meter, from Point, stop int, err error) *Tokens {
	t.add(m, Invalid, Span{uint32(from.Offset), uint32(len(t.Text))})
	t.End, t.Stop, t.Err = from, stop, err
	return t
}

func (t *Tokens) add(m *meter.Meter, kind Type, span Span) {
	if n := len(t.Types); n == cap(t.Types) {
		// The text so far is a sample of the rest, which is trusted only up to a bound.
		more := min(int(float64(n)*float64(len(t.Text)-int(span.End))/float64(span.End+1)*9/8), 32*n)
		t.Types, t.Spans = meter.Grow(m, t.Types, more+1), meter.Grow(m, t.Spans, more+1)
	}
	t.Types, t.Spans = append(t.Types, kind), append(t.Spans, span)
}

// Valid reports whether all of the text has been cut up.
func (t *Tokens) Valid() bool { return len(t.Types) == 0 || t.Types[len(t.Types)-1] != Invalid }

// Settled returns the last point that more text cannot move.
func (t *Tokens) Settled() Point {
	if len(t.Open) > 0 {
		return t.Open[0].Point
	}
	return t.End
}

// Offset returns where a token begins, or after the last the end of the text.
func (t *Tokens) Offset(i int) int {
	if i < len(t.Spans) {
		return int(t.Spans[i].Start)
	}
	return len(t.Text)
}

// Cover returns the bytes of the tokens from start up to end. No tokens are at the end of the one before.
func (t *Tokens) Cover(start, end int) (from, to int) {
	if end == 0 {
		return t.Offset(0), t.Offset(0)
	}
	to = int(t.Spans[end-1].End)
	return min(t.Offset(start), to), to
}

// Before returns how many tokens begin before an offset.
func (t *Tokens) Before(offset int) int {
	return sort.Search(len(t.Spans), func(i int) bool { return int(t.Spans[i].Start) >= offset })
}

// Within returns only the tokens in some bytes.
func (t *Tokens) Within(from, to int) *Tokens {
	start, end := t.Before(from), t.Before(to)
	return &Tokens{Lexer: t.Lexer, Text: t.Text, Types: t.Types[start:end], Spans: t.Spans[start:end], Hidden: t.Hidden}
}

// HiddenBefore returns the hidden tokens right before a token, or before the end.
func (t *Tokens) HiddenBefore(i int) []Hidden {
	count := func(offset int) int {
		return sort.Search(len(t.Hidden), func(k int) bool { return int(t.Hidden[k].Start) >= offset })
	}
	if i == 0 {
		return t.Hidden[:count(t.Offset(0))]
	}
	return t.Hidden[count(int(t.Spans[i-1].End)):count(t.Offset(i))]
}

// MayBecome returns the types that an open token may yet have, and whether it may be a blank.
func (l *Lexer) MayBecome(o Open) (types map[Type]bool, blank bool) {
	types = map[Type]bool{}
	entered := map[int]bool{}
	var visit func(rule int32, modes *Modes)
	visit = func(rule int32, modes *Modes) {
		r := &l.rules[rule]
		switch next, ok := modes.after(r); {
		case !ok:
		case r.Outcome == Skip || r.Channel != 0:
			blank = true
		case r.Outcome == Emit:
			types[r.Type] = true
		case !entered[next.current()]:
			entered[next.current()] = true
			for _, other := range l.byMode[next.current()] {
				visit(other, next)
			}
		}
	}
	for _, t := range o.state.threads {
		visit(t.rule, o.modes)
	}
	if r := o.state.accepts; r != nil && r.Outcome == Emit && r.Channel == 0 {
		types[r.Type] = true
	}
	return types, blank
}
