package bnf

import (
	"context"
	"math/rand/v2"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/nd"
)

// A Speller makes up texts for terminals. The zero Speller is ready for use.
type Speller struct{ regexps map[string]*pattern }

type pattern struct {
	language *explore.Language[string, string]
	whole    *regexp.Regexp
	plainest string
}

// Spell returns the plainest text for a terminal or, unless r is nil, a random one.
// It returns "" for one of which nothing is known.
func (s *Speller) Spell(e *ebnf.Expr, r *rand.Rand) string {
	switch {
	case e.Kind == ebnf.Literal:
		return e.Text
	case e.Kind == ebnf.Class && len(e.Ranges) > 0:
		return string(Pick(e.Ranges, r))
	case e.Kind != ebnf.Regexp:
		return ""
	}
	p := s.pattern(e.Text)
	if r != nil && p.language != nil {
		if text, err := p.language.Random(r, 1+r.IntN(4)); err == nil {
			return text
		}
	}
	return p.plainest
}

// Matches reports whether text is in the language of a regular expression.
func (s *Speller) Matches(e *ebnf.Expr, text string) bool {
	whole := s.pattern(e.Text).whole
	return whole != nil && whole.MatchString(text)
}

func (s *Speller) pattern(source string) *pattern {
	if s.regexps == nil {
		s.regexps = map[string]*pattern{}
	}
	if p := s.regexps[source]; p != nil {
		return p
	}
	p := new(pattern)
	p.whole, _ = regexp.Compile("^(?:" + source + ")$")
	s.regexps[source] = p
	language, err := explore.New(nd.Regexp(source))
	if err != nil {
		return p
	}
	p.language, language.Patience = language, 20_000
	for text, err := range language.Shapes(context.Background()) {
		p.plainest = text
		if text != "" || err != nil {
			break
		}
	}
	return p
}

// readable lists all the characters that can be written, from the most readable down.
var readable = []graph.Range{{Lo: 'a', Hi: 'z'}, {Lo: '0', Hi: '9'}, {Lo: 'A', Hi: 'Z'}, {Lo: '!', Hi: '~'}, {Lo: ' ', Hi: ' '},
	{Lo: 0xC0, Hi: 0xD7FF}, {Lo: '\t', Hi: '\n'}, {Lo: 0xE000, Hi: unicode.MaxRune}, {Lo: 0, Hi: 0xBF}}

// Readability returns a number that is lower for a character that is easier to read.
func Readability(c rune) int {
	for i, band := range readable {
		if band.Lo <= c && c <= band.Hi {
			return i*(unicode.MaxRune+1) + int(c)
		}
	}
	return len(readable) * (unicode.MaxRune + 1)
}

// Pick returns the most readable character of ranges or, unless r is nil, a random one, mostly readable too.
func Pick(ranges []graph.Range, r *rand.Rand) rune {
	picked := utf8.RuneError
	for _, band := range readable {
		var common []graph.Range
		for _, span := range ranges {
			if lo, hi := max(span.Lo, band.Lo), min(span.Hi, band.Hi); lo <= hi {
				common = append(common, graph.Range{Lo: lo, Hi: hi})
			}
		}
		if common == nil {
			continue
		}
		if r == nil {
			return common[0].Lo
		}
		span := common[r.IntN(len(common))]
		picked = span.Lo + r.Int32N(span.Hi-span.Lo+1)
		if r.IntN(2) == 0 {
			break
		}
	}
	return picked
}
