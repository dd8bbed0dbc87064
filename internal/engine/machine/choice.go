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
func (c *compiler) choose(arms []arm, first bool, mode plan.Mode) {
	blank := commonBlank(arms)
	d := c.candidates(arms, blank, first)
	starts := make([]label, len(arms))
	contested := make([]bool, len(arms)) // on some symbol, a later arm is left too
	for i := range arms {
		starts[i] = c.label()
	}
	for _, list := range d.lists {
		for _, i := range list[:max(len(list)-1, 0)] {
			contested[i] = true
		}
	}
	// An arm that drops its choice point on success needs one on every path.
	commits := func(i int) bool { return first && contested[i] }

	targets := c.dispatch(d, 2)
	for k, list := range d.lists {
		c.place(targets[k])
		fails := true
		for j, i := range list {
			fails = j < len(list)-1 || commits(i)
			if fails {
				c.emit(instruction{op: opTry, arg: starts[i], demand: demand{first: first}})
				c.openChoices += bit(!first)
			} else {
				c.goTo(opJump, starts[i])
			}
		}
		if fails {
			c.fail(blank, mode.Quiet)
		}
	}
	for i, a := range arms {
		c.place(starts[i])
		a.emit()
		if commits(i) {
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
	// The lists form a tree: each is an earlier list and one more arm.
	type list struct{ parent, arm, lastArm, lastChild int }
	tree := []list{{lastArm: -1}}
	var listOf [plan.Symbols]int
	var settled plan.Set // an earlier arm cannot fail on these
	for i, a := range arms {
		extend := func(symbol int) bool {
			old := listOf[symbol]
			if tree[old].lastArm != i {
				tree[old].lastArm, tree[old].lastChild = i, len(tree)
				tree = append(tree, list{parent: old, arm: i, lastArm: -1})
			}
			listOf[symbol] = tree[old].lastChild
			return true
		}
		a.ahead.Minus(settled).All()(extend)
		extend(plan.Wild)
		d.heads[i] = a.node
		if first && a.node != nil {
			settled = settled.Or(a.node.SucceedsOn(blank))
		}
	}
	if !c.explaining() {
		listOf[plan.Wild] = listOf[plan.EndSymbol]
	}
	index := map[int]int{}
	for symbol, at := range listOf {
		k, ok := index[at]
		if !ok {
			k, index[at] = len(d.lists), len(d.lists)
			var arms []int
			for ; at != 0; at = tree[at].parent {
				arms = append(arms, tree[at].arm)
			}
			slices.Reverse(arms)
			d.lists = append(d.lists, arms)
		}
		d.table[symbol] = uint16(k)
	}
	return d
}

// explaining reports whether the program may meet plan.Wild.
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

func (c *compiler) fork(n *plan.Node, follow plan.Look, how demand) {
	targets, done := c.branch([plan.Symbols]uint16{plan.Wild: 1}, 2, n.Mode.Blank), c.label()
	for i := range targets {
		targets[i] = c.here()
		c.node(n.Kids[1-i], follow, how)
		c.goTo(opJump, done)
	}
	c.place(done)
}

func (c *compiler) many(n *plan.Node, follow plan.Look, how demand) {
	kid, top, done := n.Kids[0], c.here(), c.label()
	stops := follow.Raw() // the bytes on which leaving the loop is worth a choice point
	if how.first {
		stops = plan.Set{}
	}
	ahead := kid.First
	if stride := kid.Stride(how.silent, how.first, stops); stride != (plan.Set{}) && !c.explaining() {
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
