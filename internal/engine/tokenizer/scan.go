package tokenizer

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A scanner is a lexer's way through one text.
type scanner struct {
	*Lexer
	meter *meter.Meter
	text  string

	// A scan that comes to a state at a place from which an earlier one has found no
	// more matches can stop. Without that, a*b|a would take quadratic time to cut up
	// a run of a's (Reps, "Maximal-munch tokenization in linear time").
	failed  map[visit]visit // to where the earlier scan stopped
	reached int             // by any scan
	trail   []visit
}

type visit struct {
	*state
	pos int
}

// A scan looks for an earlier one at each multiple of memoInterval.
const memoInterval = 64

// A match is the longest one at some place.
type match struct {
	rule *Rule // or nil
	end  int
	stop visit // dead, or else at the end of the text
}

func (s *scanner) match(mode, pos int) match {
	m := match{end: pos, stop: visit{s.start(s.meter, mode), pos}}
	m.rule = m.stop.accepts
	if pos+memoInterval < s.reached {
		s.rescan(&m)
	} else {
		s.scan(&m, len(s.text))
	}
	s.reached = max(s.reached, m.stop.pos)
	return m
}

// scan reads on until it is dead or has reached limit.
func (s *scanner) scan(m *match, limit int) {
	text, at, pos := s.text, m.stop.state, m.stop.pos
	for pos < limit && at != dead {
		column, size := int32(0), 1
		if b := text[pos]; b < utf8.RuneSelf {
			column = s.ascii[b]
		} else {
			var r rune
			r, size = utf8.DecodeRuneInString(text[pos:])
			column = s.column(r)
		}
		next := at.next[column].Load()
		if next == nil {
			next = s.move(s.meter, at, column)
		}
		at = next
		if at == dead {
			break
		}
		pos += size
		// Within a word or a string the state stays the same, so no look-up need wait for the last.
		for row := at.next; pos < limit && text[pos] < utf8.RuneSelf && row[s.ascii[text[pos]]].Load() == at; {
			pos++
		}
		if at.accepts != nil {
			m.rule, m.end = at.accepts, pos
		}
	}
	m.stop = visit{at, pos}
	if at != dead && pos == len(text) {
		if rule := s.move(s.meter, at, s.endColumn()).accepts; rule != nil {
			m.rule, m.end = rule, pos
		}
	}
}

// rescan is scan for a part of the text that has been read before.
func (s *scanner) rescan(m *match) {
	s.trail = s.trail[:0]
	for m.stop.state != dead && m.stop.pos < len(s.text) {
		s.meter.Step(memoInterval)
		s.scan(m, min(m.stop.pos|(memoInterval-1)+1, len(s.text)))
		if stop, ok := s.failed[m.stop]; ok {
			m.stop = stop
			break
		}
		s.trail = append(s.trail, m.stop)
	}
	if s.failed == nil {
		s.failed = map[visit]visit{}
	}
	for _, v := range s.trail {
		if v.pos > m.end && v.state != dead {
			s.meter.Hold(bytesPerThread)
			s.failed[v] = m.stop
		}
	}
}
