package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/plan"
)

// An arm is one way to go on from a choice.
type arm struct {
	ahead plan.Set // the next symbols on which it may succeed
	emit  func()
	then  label // where to go afterwards
}

// choose compiles a choice among arms, in order. If first is set, the first
// arm to succeed is the only one.
func (c *compiler) choose(arms []arm, first, quiet bool) {
	lists, table := c.candidates(arms)
	starts := make([]label, len(arms))
	contested := make([]bool, len(arms)) // on some symbol, a later arm is left too
	for i := range arms {
		starts[i] = c.label()
	}
	for _, list := range lists {
		for _, i := range list[:max(len(list)-1, 0)] {
			contested[i] = true
		}
	}
	// An arm that drops its choice point on success needs one on every path.
	commits := func(i int) bool { return first && contested[i] }

	targets := make([]label, len(lists))
	c.emit(instruction{op: opSwitch, table: c.table(table), targets: targets})
	for k, list := range lists {
		if len(list) == 1 && !commits(list[0]) {
			targets[k] = starts[list[0]]
			continue
		}
		targets[k] = c.here()
		fails := true
		for j, i := range list {
			if fails = j < len(list)-1 || commits(i); fails {
				c.goTo(opTry, starts[i])
			} else {
				c.goTo(opJump, starts[i])
			}
		}
		if fails {
			c.emit(instruction{op: opFail, quiet: quiet})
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

// candidates returns the distinct lists of arms that survive some symbol, and
// for each symbol the index of its list.
func (c *compiler) candidates(arms []arm) (lists [][]int, table [plan.Symbols]uint16) {
	// The lists form a tree: each is an earlier list and one more arm.
	type list struct{ parent, arm, lastArm, lastChild int }
	tree := []list{{lastArm: -1}}
	var listOf [plan.Symbols]int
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
		a.ahead.All()(extend)
		extend(plan.Wild)
	}
	if !c.sightless() {
		listOf[plan.Wild] = listOf[plan.EndSymbol]
	}
	index := map[int]int{}
	for symbol, at := range listOf {
		k, ok := index[at]
		if !ok {
			k, index[at] = len(lists), len(lists)
			var arms []int
			for ; at != 0; at = tree[at].parent {
				arms = append(arms, tree[at].arm)
			}
			slices.Reverse(arms)
			lists = append(lists, arms)
		}
		table[symbol] = uint16(k)
	}
	return lists, table
}

// sightless reports whether the program may meet plan.Wild.
func (c *compiler) sightless() bool { return c.plan.Root.Mode.Wild }

func (c *compiler) alternatives(n *plan.Node, follow plan.Set, how manner) {
	done := c.label()
	arms := make([]arm, len(n.Kids))
	for i, kid := range n.Kids {
		arms[i] = arm{kid.Ahead(follow), func() { c.node(kid, follow, how) }, done}
	}
	c.choose(arms, how.first, n.Mode.Quiet)
	c.place(done)
}

func (c *compiler) fork(n *plan.Node, follow plan.Set, how manner) {
	targets, done := []label{c.label(), c.label()}, c.label()
	c.emit(instruction{op: opSwitch, table: c.table([plan.Symbols]uint16{plan.Wild: 1}), targets: targets})
	for i, target := range targets {
		c.place(target)
		c.node(n.Kids[1-i], follow, how)
		c.goTo(opJump, done)
	}
	c.place(done)
}

func (c *compiler) many(n *plan.Node, follow plan.Set, how manner) {
	kid, top, done := n.Kids[0], c.here(), c.label()
	stops := follow // the bytes on which leaving the loop is worth a choice point
	if how.first {
		stops = plan.Set{}
	}
	ahead := kid.First
	if stride := kid.Stride(how.silent, how.first, stops); stride != (plan.Set{}) && !c.sightless() {
		c.emit(instruction{op: opStride, bytes: c.byteSet(stride)})
		if ahead = ahead.Minus(stride); ahead == (plan.Set{}) {
			return
		}
	}
	c.choose([]arm{
		{ahead, func() { c.node(kid, n.FollowOfKid(0, follow), how) }, top},
		{follow, func() {}, done},
	}, how.first, n.Mode.Quiet)
	c.place(done)
}
