package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// An arm is one way to go on from a choice.
type arm struct {
	ahead plan.Look // the next symbols on which it may succeed
	emit  func()
	then  label      // where to go afterwards
	node  *plan.Node // if it is all of the arm
}

// pass returns the arm that does nothing.
func pass(ahead plan.Look, then label) arm { return arm{ahead: ahead, emit: func() {}, then: then} }

// choose compiles a choice among arms, in order. If first is set, the first
// arm to succeed is the only one.
//
// The code is a switch on the next symbol, then a row of tries for each list of
// arms that a symbol leaves, and then the arms themselves.
func (c *compiler) choose(arms []arm, first bool, mode plan.Mode) {
	blank := commonBlank(arms)
	d := c.candidates(arms, blank, first)
	starts := make([]label, len(arms))
	for i := range arms {
		starts[i] = c.label()
	}
	// An arm that drops its choice point on success needs one on every path.
	commits := make([]bool, len(arms))
	for _, list := range d.lists {
		for _, i := range list[:max(len(list)-1, 0)] {
			commits[i] = first
		}
	}

	targets := c.dispatch(d, 2)
	for k, list := range d.lists {
		c.place(targets[k])
		tried, last := list, len(list)-1
		jumps := last >= 0 && !commits[list[last]] // to the last arm, with no choice point
		if jumps {
			tried = list[:last]
		}
		for _, i := range tried {
			c.emit(instruction{op: opTry, arg: starts[i], demand: demand{first: first}})
			c.openChoices += bit(!first)
		}
		if jumps {
			c.goTo(opJump, starts[list[last]])
		} else {
			c.fail(blank, mode.Quiet)
		}
	}
	for i, a := range arms {
		c.place(starts[i])
		a.emit()
		if commits[i] {
			c.op(opCommit)
		}
		c.goTo(opJump, a.then)
	}
}

// branch compiles a switch, and returns the labels of its n targets, to be set.
func (c *compiler) branch(table [plan.Symbols]uint16, n int, blank *plan.Blank) []label {
	in := instruction{op: opSwitch, blank: blank, branch: &branch{table: c.table(table), labels: make([]label, n)}}
	if blank != nil {
		in.op = opSwitchPast
	}
	c.emit(in)
	return in.branch.labels
}

// commonBlank returns the blank that all arms look past. If there is none, it
// has them look at the very next symbol.
func commonBlank(arms []arm) *plan.Blank {
	var blanks []*plan.Blank
	for _, a := range arms {
		if a.ahead != plan.Anything && a.ahead != (plan.Look{}) {
			blanks = append(blanks, a.ahead.Blank)
		}
	}
	blanks = slices.Compact(blanks)
	if len(blanks) == 1 {
		return blanks[0]
	}
	for i := range arms {
		arms[i].ahead = plan.Look{Set: arms[i].ahead.Raw()}
	}
	return nil
}

// candidates returns the distinct lists of arms that survive some symbol, and
// for each symbol the index of its list.
func (c *compiler) candidates(arms []arm, blank *plan.Blank, first bool) *dispatch {
	d := &dispatch{blank: blank, heads: make([]*plan.Node, len(arms))}
	lists := armLists{cells: []armCell{{}}}
	var taken plan.Set // an earlier arm cannot fail on these, and only the first is wanted
	for i, a := range arms {
		d.heads[i] = a.node
		for symbol := range a.ahead.Minus(taken).All() {
			lists.add(symbol, i)
		}
		lists.add(plan.Wild, i)
		if first && a.node != nil {
			taken = taken.Or(a.node.SucceedsOn(blank))
		}
	}
	if !c.explaining() { // then Wild never comes, and needs no code of its own
		lists.last[plan.Wild] = lists.last[plan.EndSymbol]
	}
	d.table, d.lists = lists.distinct()
	return d
}

// armLists has a list of arms for each symbol. Lists are linked from their ends,
// and share their cells, so that equal ones end in the same cell.
type armLists struct {
	cells []armCell         // the first is the empty list
	last  [plan.Symbols]int // by symbol, the cell in which its list ends
}

type armCell struct {
	arm, previous int
	extended      int // the latest cell to be put after this one, or 0
}

// add appends arm to the list of symbol. Arms must come in order.
func (l *armLists) add(symbol, arm int) {
	end := l.last[symbol]
	next := l.cells[end].extended
	if next == 0 || l.cells[next].arm != arm {
		next = len(l.cells)
		l.cells = append(l.cells, armCell{arm: arm, previous: end})
		l.cells[end].extended = next
	}
	l.last[symbol] = next
}

// distinct returns each list once, and for each symbol the index of its list.
func (l *armLists) distinct() (table [plan.Symbols]uint16, lists [][]int) {
	number := make([]uint16, len(l.cells)) // by last cell: 1 + the index of the list, or 0
	for symbol, end := range &l.last {
		if number[end] == 0 {
			lists = append(lists, l.endingIn(end))
			number[end] = uint16(len(lists))
		}
		table[symbol] = number[end] - 1
	}
	return table, lists
}

func (l *armLists) endingIn(cell int) (arms []int) {
	for ; cell != 0; cell = l.cells[cell].previous {
		arms = append(arms, l.cells[cell].arm)
	}
	slices.Reverse(arms)
	return arms
}

// explaining reports whether the program is for a run that explains a failure.
// That may meet plan.Wild, on which every arm must be tried.
func (c *compiler) explaining() bool { return c.plan.Root.Mode.Wild }

func (c *compiler) alternatives(n *plan.Node, follow plan.Look, how demand) {
	if n.Index != nil {
		c.indexed(n, follow, how)
		return
	}
	done := c.label()
	arms := make([]arm, len(n.Kids))
	for i, kid := range n.Kids {
		arms[i] = arm{kid.Ahead(follow), func() { c.arm(kid, follow, how) }, done, kid}
	}
	c.choose(arms, how.first, n.Mode)
	c.place(done)
}

// fork compiles a switch that takes the first kid on plan.Wild, and else the second.
func (c *compiler) fork(n *plan.Node, follow plan.Look, how demand) {
	targets, done := c.branch([plan.Symbols]uint16{plan.Wild: 1}, 2, n.Mode.Blank), c.label()
	for i := range targets {
		targets[i] = c.here()
		c.node(n.Kids[1-i], follow, how)
		c.goTo(opJump, done)
	}
	c.place(done)
}

// many compiles a loop: a stride over the bytes that allow one, and then a choice
// between another round and leaving.
func (c *compiler) many(n *plan.Node, follow plan.Look, how demand) {
	kid, top, done := n.Kids[0], c.here(), c.label()
	stops := follow.Raw() // the bytes on which leaving the loop is worth a choice point
	if how.first {
		stops = plan.Set{}
	}
	if run := kid.Run(how.first, stops); !how.silent && !c.explaining() && run.Bytes != (plan.Set{}) {
		c.manyInRuns(n, run, follow, how, top, done)
		return
	}
	ahead := kid.First
	switch stride := kid.Stride(how.silent, how.first, stops); {
	case stride == plan.Set{}:
	case c.explaining():
		c.emit(instruction{op: opStrideBefore, bytes: c.byteSet(stride)})
	default:
		c.emit(instruction{op: opStride, stride: c.byteSet(stride)})
		ahead = (plan.Look{Set: ahead.Raw().Minus(stride)})
		if ahead == (plan.Look{}) {
			return
		}
	}
	c.choose([]arm{
		{ahead, func() { c.node(kid, n.FollowOfKid(0, follow), how) }, top, kid},
		pass(follow, done),
	}, how.first, n.Mode)
	c.place(done)
}

// manyInRuns compiles a loop that makes a list of characters. Where one round would record
// the span of each and an action, it strides over them all, and records those once.
func (c *compiler) manyInRuns(n *plan.Node, run plan.Run, follow plan.Look, how demand, top, done label) {
	kid := n.Kids[0]
	stride := func() {
		c.op(opHold)
		c.emit(instruction{op: opStride, stride: c.byteSet(run.Bytes)})
		if run.Wide {
			c.emit(instruction{op: opWideStride, node: run.Char, bytes: c.byteSet(run.Bytes)})
		}
		c.emit(instruction{op: opSpan, start: held})
		c.act(run.Act, how)
	}
	round := func() {
		c.node(kid, n.FollowOfKid(0, follow), how)
		if run.Wide { // since no byte says that a run begins
			stride()
		}
	}
	c.choose([]arm{
		{plan.Look{Set: run.Bytes}, stride, top, nil},
		{plan.Look{Set: kid.First.Raw().Minus(run.Bytes)}, round, top, kid},
		pass(plan.Look{Set: follow.Raw().Minus(run.Bytes)}, done),
	}, how.first, n.Mode)
	c.place(done)
}
