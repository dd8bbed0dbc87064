package lex

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/text/source"
	"github.com/ambi/ambi/nd"
)

// A scanner is a lexer's way through one text.
type scanner struct {
	*origin
	pos        int
	lines      source.Counter
	memo       automaton.Memo
	kinds      []kind      // by rule
	converters []converter // by rule, each made when it is first needed
}

func (l *Lexer) scanner(text string) *scanner {
	s := &scanner{origin: &origin{text: text, lexer: l, unended: -1}, lines: source.NewCounter(text),
		kinds: make([]kind, len(l.rules)), converters: make([]converter, len(l.rules))}
	for i, r := range l.rules {
		s.kinds[i] = kind{r, s.origin, uint8(i)}
	}
	return s
}

// next sets t to the next token, which may be invalid, or reports false at the end.
func (s *scanner) next(t *Token) bool {
	text, a := s.text, s.lexer.automaton
	for s.pos < len(text) {
		start := s.pos
		m := a.Match(text, start, &s.memo)
		if m.SawEnd && m.Pattern != automaton.None && m.End < len(text) && s.unended < 0 {
			s.unended = start
		}
		s.pos = m.End
		var k *kind
		if m.Pattern == automaton.None {
			k = s.stray(start, m.Stop)
		} else {
			k = &s.kinds[m.Pattern]
		}
		if k.rule.skip {
			continue
		}
		if k.rule.converter != nil {
			k = s.convert(m.Pattern, start)
		}
		t.Text, t.Offset, t.kind = text[start:s.pos], start, k
		t.Line, t.Column = s.lines.At(start)
		return true
	}
	return false
}

// stray passes the characters from start on that begin no token. The attempt at the first has read up to stop.
func (s *scanner) stray(start, stop int) *kind {
	for s.pos = start; s.pos < len(s.text) && s.lexer.automaton.Match(s.text, s.pos, &s.memo).Pattern == automaton.None; {
		_, size := utf8.DecodeRuneInString(s.text[s.pos:])
		s.pos += size
	}
	soFar := *s.origin
	return s.mistake(func() error { return soFar.noToken(start, stop) })
}

// convert returns the cell of the token that a rule has matched from start on.
func (s *scanner) convert(rule, start int) *kind {
	if s.converters[rule] == nil {
		s.converters[rule] = s.kinds[rule].rule.converter(s.kinds[rule])
	}
	k, err := s.converters[rule](s.text[start:s.pos])
	if err != nil {
		text, at, reason := s.text, nd.Span{Start: start, End: s.pos}, err
		return s.mistake(func() error { return nd.ErrorAt(text, at, reason) })
	}
	return k
}

func (s *scanner) mistake(err func() error) *kind {
	return &(&cell[func() error]{kind{rule: invalid, origin: s.origin}, err}).kind
}

// collect returns the tokens that are left or, if strict, those up to the first invalid one.
func (s *scanner) collect(strict bool) (tokens []Token) {
	for s.pos < len(s.text) {
		n := len(tokens)
		if n == cap(tokens) {
			tokens = append(make([]Token, 0, s.likelyCount(n)), tokens...)
		}
		t := &tokens[:n+1][n]
		if !s.next(t) {
			break
		}
		tokens = tokens[:n+1]
		if strict && t.kind.rule == invalid {
			break
		}
	}
	if len(tokens) == 0 {
		return nil
	}
	return tokens
}

// likelyCount returns how many tokens to make room for, after n. Growing as append does
// would take several times as long as finding them. The text so far is a sample of the
// rest, which is trusted only up to a bound, since the rest may be one comment.
func (s *scanner) likelyCount(n int) int {
	const first, mostGrowth = 256, 32
	left := len(s.text) - s.pos
	if n == 0 {
		return min(left/4+1, first)
	}
	likely := float64(n) / float64(s.pos) * float64(left) * 9 / 8
	if likely > mostGrowth*float64(n) { // so that the last copy is a small part of the whole
		return int(min(max(likely/(mostGrowth/2), 2*float64(n)), mostGrowth*float64(n)))
	}
	return n + min(max(int(likely), n/4+1), left)
}
