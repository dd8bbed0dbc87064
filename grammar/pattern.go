package grammar

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A pattern is an expression, written as a regular expression that matches all
// that it does.
type pattern struct {
	strings.Builder
	alphabet   characters
	inProgress map[*rule]bool

	matchesMore      bool // it may match more, too
	splitsCharacters bool // the expression may match a part of a character
}

// maxPattern bounds the bytes of a pattern, in which rules are written out.
const maxPattern = 200_000

func (a characters) patternOf(f *syntax.File, e *syntax.Expr) *pattern {
	p := a.newPattern()
	p.write(f, e)
	return p
}

func (a characters) newPattern() *pattern { return &pattern{alphabet: a, inProgress: map[*rule]bool{}} }

func (p *pattern) anything() {
	p.matchesMore = true
	p.WriteString(`(?s:.*)`)
}

func (p *pattern) write(f *syntax.File, e *syntax.Expr) {
	if p.Len() > maxPattern {
		p.splitsCharacters = true // for all that is known
		p.anything()
		return
	}
	p.matchesMore = p.matchesMore || e.Greedy
	p.WriteString("(?:")
	defer p.WriteString(")")
	if r := p.alphabet.targets[e]; r != nil {
		p.rule(r)
		return
	}
	switch e.Kind {
	case syntax.Literal:
		p.literal(e)
	case syntax.Class:
		p.splitsCharacters = p.splitsCharacters || p.alphabet.readsOctets(f, e)
		p.WriteString(`[^\x00-\x{10FFFF}]`) // a class of no ranges cannot be written
		for _, r := range e.Ranges {
			fmt.Fprintf(p, `|[\x{%x}-\x{%x}]`, r.Lo, min(r.Hi, unicode.MaxRune))
		}
	case syntax.Seq:
		for _, kid := range e.Kids {
			p.write(f, kid)
		}
	case syntax.Alt:
		p.choice(f, e.Kids)
	case syntax.Repeat:
		p.write(f, e.Kids[0])
		if e.Max < 0 {
			fmt.Fprintf(p, "{%d,}", e.Min)
		} else {
			fmt.Fprintf(p, "{%d,%d}", e.Min, e.Max)
		}
	case syntax.Except:
		p.matchesMore = true
		p.write(f, e.Kids[0])
	case syntax.Not, syntax.Peek:
		p.matchesMore = true
	default: // a Regexp has only its first match
		p.anything()
	}
}

func (p *pattern) rule(r *rule) {
	if p.inProgress[r] || r.plugged != nil || len(r.alternatives) == 0 {
		p.splitsCharacters = p.splitsCharacters || r.plugged != nil
		p.anything()
		return
	}
	p.inProgress[r] = true
	before, bases, after := p.alphabet.unroll(r)
	p.rounds(r.file, before)
	p.WriteString("(?:")
	p.choice(r.file, bases)
	p.WriteString(")")
	p.rounds(r.file, after)
	delete(p.inProgress, r)
}

// unroll takes the recursion out of r ::= b r | x | r a, which is b* x a*.
func (g *Grammar) unroll(r *rule) (before, bases, after []*syntax.Expr) {
	for _, e := range r.alternatives {
		switch parts := e.Parts(syntax.Seq); {
		case len(parts) > 1 && g.targets[parts[0]] == r:
			after = append(after, syntax.New(syntax.Seq, parts[1:]...))
		case len(parts) > 1 && g.targets[parts[len(parts)-1]] == r:
			before = append(before, syntax.New(syntax.Seq, parts[:len(parts)-1]...))
		default:
			bases = append(bases, e)
		}
	}
	if bases == nil {
		return nil, r.alternatives, nil
	}
	return before, bases, after
}

// rounds writes any number of arms.
func (p *pattern) rounds(f *syntax.File, arms []*syntax.Expr) {
	if arms != nil {
		p.WriteString("(?:")
		p.choice(f, arms)
		p.WriteString(")*")
	}
}

func (p *pattern) choice(f *syntax.File, arms []*syntax.Expr) {
	for i, arm := range arms {
		if i > 0 {
			p.WriteByte('|')
		}
		p.write(f, arm)
	}
}

func (p *pattern) literal(e *syntax.Expr) {
	p.splitsCharacters = p.splitsCharacters || !utf8.ValidString(e.Text)
	for _, r := range e.Text {
		p.WriteByte('[')
		for _, c := range p.alphabet.cases(e, r) {
			fmt.Fprintf(p, `\x{%x}`, c.Lo)
		}
		p.WriteByte(']')
	}
}

// exact returns nil unless p matches just what its expression does.
func (p *pattern) exact() *automaton.Pattern {
	if p.matchesMore || p.splitsCharacters {
		return nil
	}
	return &automaton.Pattern{Source: p.String(), Longest: true}
}
