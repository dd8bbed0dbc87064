package view

import (
	"regexp/syntax"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

func (l *lowering[I]) class(ranges []graph.Range) cfg.Symbol {
	s := l.grammar.Add(cfg.Definition{})
	l.classes[s] = ranges
	return s
}

// literal returns the terminals that match codes in turn.
func (l *lowering[I]) literal(codes []rune) []cfg.Symbol {
	parts := make([]cfg.Symbol, len(codes))
	for i, code := range codes {
		s, ok := l.exact[code]
		if !ok {
			s = l.class([]graph.Range{{Lo: code, Hi: code}})
			l.exact[code] = s
		}
		parts[i] = s
	}
	return l.splitLong(parts)
}

// terminal returns the symbol for a Char or a Scan.
func (l *lowering[I]) terminal(n *graph.Node, m mode) cfg.Symbol {
	if code, ok := l.vocabulary.codeOfKey(n); ok {
		return l.literal([]rune{code})[0]
	}
	key := nodeInSetting{n, m.setting}
	if s, ok := l.terminals[key]; ok {
		return s
	}
	var s cfg.Symbol
	switch {
	case l.vocabulary.lexer != nil:
		s = l.lexedTerminal(n, m)
	case !l.vocabulary.text:
		l.vocabulary.supply(n)
		s = l.class(nil)
		l.tests = append(l.tests, unfinished{n, m, s})
	case n.Kind == graph.Char:
		s = l.class(l.rangesOf(n.Class))
	case n.Spelling != nil:
		l.note("where the lexer ends a token", m)
		s = l.grammar.Add(cfg.Definition{Rules: l.alternatives(nil, n.Spelling, m), OneMatch: true, NonEmpty: true})
		if n.Token != nil {
			l.tokens[s] = n.Token
		}
	case n.Meaning != nil:
		s = l.octets(n.Meaning.Class)
	case n.Text == "" && n.Min == 1: // how Until steps on
		s = l.class(graph.Union().Complement().Ranges)
	case n.Class != nil:
		l.note("which match a Regexp prefers", m)
		l.reserve(n.Reserved, m)
		re, _ := syntax.Parse(n.Pattern, syntax.Perl) // Regexp has compiled it
		s = l.grammar.Add(cfg.Definition{Rules: l.alternatives(nil, regexpNode(re), m), OneMatch: true})
	default:
		l.noteMissing("what the Scan "+n.Text+" matches, beyond a few trials", m)
		s = l.grammar.Add(cfg.Definition{Rules: l.probeScan(n), OneMatch: true})
		if l.grammar.Symbols[s].Rules == nil {
			l.noteUnmatched("the Scan "+n.Text, m)
		}
	}
	l.terminals[key] = s
	return s
}

// octets returns the terminal for the bytes of a class that are beyond ASCII.
func (l *lowering[I]) octets(class *graph.Class) cfg.Symbol {
	l.vocabulary.octets = true
	var ranges []graph.Range
	for _, r := range class.Ranges {
		if r.Hi >= utf8.RuneSelf {
			ranges = append(ranges, graph.Range{Lo: firstOctet + max(r.Lo, utf8.RuneSelf), Hi: firstOctet + r.Hi})
		}
	}
	return l.class(ranges)
}

// reserve notes the words that a Name refuses, so that their letters are told apart.
func (l *lowering[I]) reserve(pattern string, m mode) {
	if re, err := syntax.Parse(pattern, syntax.Perl); err == nil && pattern != "" {
		l.note("which words are reserved", m)
		m.inLookahead = true
		l.symbol(regexpNode(re), m)
	}
}

// rangesOf tries a predicate on every character, which takes some milliseconds.
func (l *lowering[I]) rangesOf(c *graph.Class) []graph.Range {
	if c.Predicate == nil {
		return c.Ranges
	}
	ranges, ok := l.predicates[c]
	if ok {
		return ranges
	}
	for r := rune(0); r <= unicode.MaxRune; r++ {
		switch last := len(ranges) - 1; {
		case surrogates.Lo <= r && r <= surrogates.Hi || !c.Predicate(r):
		case last >= 0 && ranges[last].Hi == r-1:
			ranges[last].Hi = r
		default:
			ranges = append(ranges, graph.Range{Lo: r, Hi: r})
		}
	}
	l.predicates[c] = ranges
	return ranges
}

// regexpNode returns a node that has the language of re.
func regexpNode(re *syntax.Regexp) *graph.Node {
	var kids []*graph.Node
	for _, sub := range re.Sub {
		kids = append(kids, regexpNode(sub))
	}
	char := func(class *graph.Class) *graph.Node { return graph.Detailed(graph.Char, graph.Detail{Class: class}) }
	repeat := func(least, most int) *graph.Node {
		return graph.Detailed(graph.Repeat, graph.Detail{Min: least, Max: most}, kids...)
	}
	switch re.Op {
	case syntax.OpNoMatch:
		return graph.New(graph.Fail)
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			cases := []graph.Range{{Lo: r, Hi: r}}
			for other := unicode.SimpleFold(r); other != r && re.Flags&syntax.FoldCase != 0; other = unicode.SimpleFold(other) {
				cases = append(cases, graph.Range{Lo: other, Hi: other})
			}
			kids = append(kids, char(graph.Union(cases...)))
		}
	case syntax.OpCharClass:
		var ranges []graph.Range
		for i := 0; i < len(re.Rune); i += 2 {
			ranges = append(ranges, graph.Range{Lo: re.Rune[i], Hi: re.Rune[i+1]})
		}
		return char(graph.Union(ranges...))
	case syntax.OpAnyChar:
		return char(graph.Union().Complement())
	case syntax.OpAnyCharNotNL:
		return char(graph.Union(graph.Range{Lo: '\n', Hi: '\n'}).Complement())
	case syntax.OpAlternate:
		return graph.New(graph.Alt, kids...)
	case syntax.OpStar:
		return repeat(0, graph.Unbounded)
	case syntax.OpPlus:
		return repeat(1, graph.Unbounded)
	case syntax.OpQuest:
		return repeat(0, 1)
	case syntax.OpRepeat:
		return repeat(re.Min, re.Max)
	}
	return graph.New(graph.Seq, kids...)
}
