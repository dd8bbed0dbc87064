package plan

import (
	"sync"

	"github.com/ambi/ambi/internal/graph"
)

// A Blank is what a layout skips: a parser, as often as it matches.
type Blank struct {
	Plan   *Plan
	Source *graph.Node // of one blank
	First  Set

	// A Plain byte is a blank by itself, as a space is. At one that NeedsPlan, such
	// as the first of a comment, the Plan is run. At any other, the blanks end.
	Plain, NeedsPlan [256]bool
	PlainSet         Set

	// A blank that has Across, in place of a Plan, skips as that does, but stops
	// at the end of a line that holds something else.
	Across *Blank

	cut struct { // for inLine
		sync.Once
		blank *Blank
		err   error
	}
}

var noBlanks Blank

// inLine returns what skips white space and the blanks of b, which may be nil, within a line.
func (b *Blank) inLine() (*Blank, error) {
	if b == nil {
		b = &noBlanks
	}
	if b.Across != nil {
		return b, nil
	}
	b.cut.Do(func() {
		var across *Blank
		across, b.cut.err = blankOf(graph.OrWhiteSpace(b.Source))
		if b.cut.err == nil {
			b.cut.blank = &Blank{Across: across, Source: across.Source, First: across.First}
			b.cut.blank.setPlain(across.PlainSet.Minus(Only('\n').Or(Only('\r'))))
		}
	})
	return b.cut.blank, b.cut.err
}

func newBlank(p *Plan, source *graph.Node) *Blank {
	one := p.Root.Kids[0].Kids[0] // see lower
	b := &Blank{Plan: p, Source: source, First: one.First.Raw()}
	b.setPlain(one.Stride(true, true, Set{}))
	return b
}

func (b *Blank) setPlain(plain Set) {
	b.PlainSet = plain
	for i := range 256 {
		b.Plain[i], b.NeedsPlan[i] = plain.Has(i), b.First.Has(i) && !plain.Has(i)
	}
}

func blankOf(source *graph.Node) (*Blank, error) {
	p, err := Of(source, Variant{Mode: Mode{Quiet: true, InBlank: true}, blank: true})
	if err != nil {
		return nil, err
	}
	return p.blank, nil
}
