package chart

import (
	"slices"

	"github.com/ambi/ambi/internal/plan"
)

// A Part is a piece of a parse: a rule, a choice, an iteration or a terminal.
type Part struct {
	Rule       string // "" unless it is a rule
	Choice     int    // 1 + the index of the alternative taken, or 0
	Start, End int
	Parts      []Part
}

// An outline is the shape of the parse that a walker is in the middle of, as
// opening and closing brackets. The nil outline notes nothing.
type outline struct{ marks []mark }

type mark struct {
	node   *plan.Node // nil closes the latest part
	option int
	pos    int32
}

// note opens a part for n, which begins at the walker's position or its blanks.
func (w *Walker) note(n *plan.Node, option int) {
	if w.outline != nil {
		w.outline.open(n, option, int32(w.state.Skip(n.Mode.Blank, int(w.pos))))
	}
}

func (o *outline) open(n *plan.Node, option int, pos int32) {
	if o != nil {
		o.marks = append(o.marks, mark{n, option, pos})
	}
}

func (o *outline) close(pos int32) { o.open(nil, 0, pos) }

func (o *outline) leaf(n *plan.Node, option int, start, end int32) {
	if start < end || n.Kind == plan.Bind {
		o.open(n, option, start)
		o.close(end)
	}
}

func (o *outline) length() int {
	if o == nil {
		return 0
	}
	return len(o.marks)
}

func (o *outline) rewind(length int) {
	if o != nil {
		o.marks = o.marks[:length]
	}
}

// maxOutline is the depth below which parts are left out.
const maxOutline = 64

// tree returns the outline of a parse of it, which may be the item of a rule.
func (o *outline) tree(it item, isRule bool) Part {
	path := []Part{{Start: int(it.start), End: int(it.end)}}
	hidden := 0
	for _, m := range o.marks {
		switch last := len(path) - 1; {
		case m.node != nil && last == maxOutline:
			hidden++
		case m.node != nil:
			path = append(path, m.part())
		case hidden > 0:
			hidden--
		default:
			done := path[last]
			done.Start, done.End, path = min(done.Start, int(m.pos)), int(m.pos), path[:last]
			path[last-1].Parts = append(path[last-1].Parts, done)
		}
	}
	if isRule {
		return path[0].Parts[0]
	}
	return path[0]
}

func (m mark) part() Part {
	p := Part{Start: int(m.pos)}
	switch m.node.Kind {
	case plan.Rule:
		p.Rule = m.node.Text
	case plan.Alt, plan.Bind:
		p.Choice = m.option + 1
	}
	return p
}

// simplified merges each part with its only part, where that keeps the names
// and choices of both.
func (p Part) simplified() Part {
	parts := p.Parts
	p.Parts = nil
	for _, part := range parts {
		p.Parts = append(p.Parts, part.simplified())
	}
	if len(parts) != 1 {
		return p
	}
	switch only := p.Parts[0]; {
	case p.Rule == "" && p.Choice == 0:
		return only
	case only.Rule == "" && (p.Choice == 0 || only.Choice == 0):
		p.Choice, p.Parts = p.Choice+only.Choice, only.Parts
	}
	return p
}

// trim cuts the readings down to the fewest levels of rules that tell two of
// them apart, and drops those that look the same at that depth.
func trim(readings []Part) []Part {
	for levels := 1; ; levels++ {
		var distinct, simple []Part
		for _, reading := range readings {
			if cut := reading.downTo(levels); !slices.ContainsFunc(distinct, cut.equal) {
				distinct = append(distinct, cut)
			}
		}
		if len(distinct) < min(len(readings), 2) && levels < maxOutline {
			continue
		}
		for _, reading := range distinct {
			if reading = reading.simplified(); slices.ContainsFunc(simple, reading.equal) {
				return distinct // as when one iteration and the next can swap a part
			}
			simple = append(simple, reading)
		}
		return simple
	}
}

// downTo returns p with the insides of the rules that many levels down left out.
func (p Part) downTo(levels int) Part {
	parts := p.Parts
	p.Parts = nil
	for _, part := range parts {
		switch {
		case part.Rule == "":
			part = part.downTo(levels)
		case levels > 1:
			part = part.downTo(levels - 1)
		default:
			part.Choice, part.Parts = 0, nil
		}
		p.Parts = append(p.Parts, part)
	}
	return p
}

func (p Part) equal(q Part) bool {
	return p.Rule == q.Rule && p.Choice == q.Choice && p.Start == q.Start && p.End == q.End &&
		slices.EqualFunc(p.Parts, q.Parts, Part.equal)
}
