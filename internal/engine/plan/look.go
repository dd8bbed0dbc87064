package plan

import "github.com/ambi/ambi/internal/graph"

// A Look is the symbols that may come next, once Blank is skipped if that is
// not nil. Looking past blanks keeps a choice as sharp as it is without them.
type Look struct {
	Set
	Blank *Blank
}

// Anything allows every symbol.
var Anything = Look{Set: everySymbol}

// Raw returns the symbols that may come next when nothing is skipped.
func (l Look) Raw() Set {
	if l.Blank == nil {
		return l.Set
	}
	return l.Set.Or(l.Blank.First)
}

// Or returns a look that allows what either does.
func (l Look) Or(m Look) Look {
	switch {
	case l.Set == Set{}:
		return m
	case m.Set == Set{}:
		return l
	case l.Blank == m.Blank:
		return Look{l.Set.Or(m.Set), l.Blank}.normal()
	}
	return Look{Set: l.Raw().Or(m.Raw())}
}

// past returns what allows blanks of b, and then l.
func (l Look) past(b *Blank) Look {
	if l.Blank == b { // to skip them twice is to skip them once
		return l
	}
	return Look{l.Raw(), b}.normal()
}

func (l Look) normal() Look {
	if l.Set == everySymbol || l.Set == (Set{}) {
		l.Blank = nil
	}
	return l
}

// A Blank is what a layout skips: a parser, as often as it matches.
type Blank struct {
	Plan  *Plan
	First Set

	// A Plain byte is a blank by itself, as a space is. At one that NeedsPlan, such
	// as the first of a comment, the Plan is run. At any other, the blanks end.
	Plain, NeedsPlan [256]bool
	PlainSet         Set
}

func newBlank(p *Plan) *Blank {
	one := p.Root.Kids[0].Kids[0] // see lower
	b := &Blank{Plan: p, First: one.First.Raw()}
	plain := one.Stride(true, true, Set{})
	b.PlainSet = plain
	for i := range 256 {
		b.Plain[i], b.NeedsPlan[i] = plain.Has(i), b.First.Has(i) && !plain.Has(i)
	}
	return b
}

func blankOf(source *graph.Node) (*Blank, error) {
	p, err := Of(source, Variant{Mode: Mode{Quiet: true, InBlank: true}, blank: true})
	if err != nil {
		return nil, err
	}
	return p.blank, nil
}
