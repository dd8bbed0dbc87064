// Package outline is the shape of a parse, as far as it takes to tell the
// readings of an ambiguous span apart.
package outline

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// An Ambiguity is a span over which a rule's own body can be read in several ways.
type Ambiguity struct {
	Cyclic   bool // the rule derives itself there
	Readings []Part
}

// A Part is a piece of a parse: a rule, a choice, an iteration or a terminal.
type Part struct {
	Rule       string // "" unless it is a rule
	Choice     int    // 1 + the index of the alternative taken, or 0
	Start, End int
	Parts      []Part
}

// Bytes estimates the memory of some parts, with the copy that a user is given.
func Bytes(parts []Part) int {
	bytes := 2 * meter.Bytes(parts)
	for _, p := range parts {
		bytes += Bytes(p.Parts)
	}
	return bytes
}

// An Item is a node that matches a span.
type Item struct {
	Node       *plan.Node
	Start, End int32
	Store      value.Store // the user's state at the start
}

// Smallest returns the items that contain no other, each once, in the order of
// the input, and the inner first among those of one span. It reorders items.
func Smallest(items []Item) (smallest []Item) {
	slices.SortFunc(items, func(a, b Item) int {
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(b.Start, a.Start), cmp.Compare(a.Node.Rank, b.Node.Rank))
	})
	for _, it := range slices.CompactFunc(items, sameButForState) {
		// Ends rise, so an item contains an earlier one if it starts no later.
		if n := len(smallest); n == 0 || it.Start > smallest[n-1].Start || it.Start == smallest[n-1].Start && it.End == smallest[n-1].End {
			smallest = append(smallest, it)
		}
	}
	return smallest
}

func sameButForState(a, b Item) bool { return a.Node == b.Node && a.Start == b.Start && a.End == b.End }

// An Outline is the shape of the parse that a walker is in the middle of, as
// opening and closing brackets. The nil Outline notes nothing.
type Outline struct{ marks []mark }

type mark struct {
	node        *plan.Node // nil closes the latest part
	option, pos int32
}

// Open begins a part for n.
func (o *Outline) Open(n *plan.Node, option int, pos int32) {
	if o != nil {
		o.marks = append(o.marks, mark{n, int32(option), pos})
	}
}

// Close ends the latest part.
func (o *Outline) Close(pos int32) { o.Open(nil, 0, pos) }

// Leaf notes a part that has no others in it, unless there is nothing to show.
func (o *Outline) Leaf(n *plan.Node, option int, start, end int32) {
	if start < end || numbersResults(n) {
		o.Open(n, option, start)
		o.Close(end)
	}
}

// numbersResults reports whether the results of n, which shows none of its choices,
// can be told apart only by their places in its list.
func numbersResults(n *plan.Node) bool {
	return n.Kind == plan.Bind || n.Kind == plan.Merge || n.HidesState() || n.Updates() && !n.Single
}

// Len returns a length to Rewind to.
func (o *Outline) Len() int {
	if o == nil {
		return 0
	}
	return len(o.marks)
}

// Rewind forgets all that was noted since Len returned length.
func (o *Outline) Rewind(length int) {
	if o != nil {
		o.marks = o.marks[:length]
	}
}

const (
	// MaxReadings is the number of readings given for one ambiguity.
	MaxReadings = 10

	// maxDepth is the depth below which parts are left out.
	maxDepth = 64

	// marksCopies is about how much larger a reading is than its marks, at most.
	marksCopies = 2
)

// Readings returns the first parses of an item. Each call of next is to leave
// another in o. They are cut down to the fewest levels of rules that tell two
// of them apart, and those that look the same at that depth are dropped.
func (o *Outline) Readings(m *meter.Meter, it Item, next func() bool) []Part {
	var parses [][]mark
	for len(parses) < MaxReadings && next() {
		m.Step(len(o.marks))
		m.Afford(marksCopies * (len(parses) + 1) * meter.Bytes(o.marks))
		parses = append(parses, slices.Clone(o.marks))
	}
	for levels := 1; ; levels++ {
		var distinct []Part
		for _, marks := range parses {
			if reading := tree(marks, it, levels); !slices.ContainsFunc(distinct, reading.equal) {
				distinct = append(distinct, reading)
			}
		}
		if len(distinct) >= min(len(parses), 2) || levels == maxDepth {
			return simplify(distinct)
		}
	}
}

// tree returns a parse of it, without the insides of the rules so many levels down.
func tree(marks []mark, it Item, levels int) Part {
	if it.Node.Named() && it.Node.Text != "" {
		levels++
	}
	path := []Part{{Start: int(it.Start), End: int(it.End)}}
	hidden := 0
	for _, m := range marks {
		switch last := len(path) - 1; {
		case m.node != nil && (last == maxDepth || levels == 0):
			hidden++
		case m.node != nil:
			path = append(path, m.part())
			if path[last+1].Rule != "" {
				levels--
			}
		case hidden > 0:
			hidden--
		default:
			done := path[last]
			if done.Rule != "" {
				levels++
			}
			done.Start, done.End, path = min(done.Start, int(m.pos)), int(m.pos), path[:last]
			path[last-1].Parts = append(path[last-1].Parts, done)
		}
	}
	if it.Node.Named() {
		return path[0].Parts[0]
	}
	return path[0]
}

func (m mark) part() Part {
	p := Part{Start: int(m.pos)}
	switch {
	case m.node.Kind == plan.Rule:
		p.Rule = m.node.Text
	case m.node.Kind == plan.Alt || numbersResults(m.node):
		p.Choice = int(m.option) + 1
	}
	return p
}

// simplify returns the readings simplified, unless that makes two look the
// same, as when one iteration and the next can swap a part.
func simplify(readings []Part) (simple []Part) {
	for _, reading := range readings {
		reading = reading.simplified()
		if slices.ContainsFunc(simple, reading.equal) {
			return readings
		}
		simple = append(simple, reading)
	}
	return simple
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

func (p Part) equal(q Part) bool {
	return p.Rule == q.Rule && p.Choice == q.Choice && p.Start == q.Start && p.End == q.End &&
		slices.EqualFunc(p.Parts, q.Parts, Part.equal)
}
