package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// Left recursion is compiled bottom-up, as in left-corner parsing (Rosenkrantz
// and Lewis). The nodes of a Loop form a spine, along which each calls the
// next before consuming anything. The machine first matches a seed, an arm
// that is off the spine. Then it climbs: having matched one node of the spine,
// it chooses a parent and matches the rest of that, until it chooses to stop at
// the node that was called. A trace has children before parents, so it comes
// out just as a top-down parse would write it.

// maxLoop bounds the size of a spine, which is compiled once for each node at
// which it is entered.
const maxLoop = 2000

func (c *compiler) canLoop(g *plan.Group, how demand) bool {
	if c.style != Looping || how.ordered {
		return false
	}
	ok, known := c.loopable[g]
	if !known {
		ok = len(g.Nodes) <= maxLoop
		for _, n := range g.Nodes {
			ok = ok && climbable(n)
		}
		c.loopable[g] = ok
	}
	return ok
}

// climbable reports whether n does nothing before it calls down the spine.
func climbable(n *plan.Node) bool {
	switch {
	case n.Cycle != nil:
		return false
	case n.Kind == plan.Seq && n.Kids[1].Kind == plan.Skip:
		return false
	case n.Kind == plan.Seq:
		return !n.Kids[0].Nullable || n.Kids[1].Loop != n.Loop
	case n.Kind == plan.Consume:
		return !n.Kids[0].Nullable
	}
	return n.Kind == plan.Alt || n.Kind == plan.Rule || n.Kind == plan.Act || n.Kind == plan.Span
}

type spine struct {
	entry   *plan.Node
	parents map[*plan.Node][]*plan.Node
	matched map[*plan.Node]label     // where the code goes once a node has matched
	after   map[*plan.Node]plan.Look // see follow
}

func (c *compiler) newSpine(entry *plan.Node) spine {
	s := spine{entry, map[*plan.Node][]*plan.Node{}, map[*plan.Node]label{}, map[*plan.Node]plan.Look{}}
	for _, n := range entry.Loop.Nodes {
		s.matched[n] = c.label()
		for i, kid := range n.Kids {
			if kid.Loop == entry.Loop && (i == 0 || n.Kind == plan.Alt) {
				s.parents[kid] = append(s.parents[kid], n)
			}
		}
	}
	return s
}

// loop compiles a call of entry, which is left-recursive, as a seed and a climb.
func (c *compiler) loop(entry *plan.Node, how demand) {
	s, done := c.newSpine(entry), c.label()
	spans := !how.silent && slices.ContainsFunc(entry.Loop.Nodes, func(n *plan.Node) bool { return n.Kind == plan.Span })
	if spans {
		c.mark(entry) // every node of the spine starts here
	}
	c.seeds(s, how)
	for _, n := range entry.Loop.Nodes {
		c.afterMatch(s, n, done, how)
	}
	c.place(done)
	if spans {
		c.op(opPop)
	}
}

// seeds compiles the choice among the arms that are off the spine.
func (c *compiler) seeds(s spine, how demand) {
	g := s.entry.Loop
	var seeds []arm
	for _, n := range g.Nodes {
		for _, kid := range n.Kids {
			if n.Kind == plan.Alt && kid.Loop != g {
				follow := s.follow(n)
				seeds = append(seeds, arm{kid.Ahead(follow), func() { c.node(kid, follow, how) }, s.matched[n], kid})
			}
		}
	}
	c.choose(seeds, false, s.entry.Mode)
}

// afterMatch compiles the choice, once n has matched, of a parent to climb to. At
// the entry, the last arm is to stop, and go to done.
func (c *compiler) afterMatch(s spine, n *plan.Node, done label, how demand) {
	var arms []arm
	for _, parent := range s.parents[n] {
		arms = append(arms, arm{s.ahead(parent), func() { c.climb(parent, s.follow(parent), how) }, s.matched[parent], nil})
	}
	if n == s.entry {
		arms = append(arms, pass(n.Outside, done))
	}
	c.place(s.matched[n])
	if len(arms) > 1 {
		c.choose(arms, false, n.Mode)
	} else {
		arms[0].emit()
		c.goTo(opJump, arms[0].then)
	}
}

// climb compiles what is left of n once its first kid has matched.
func (c *compiler) climb(n *plan.Node, follow plan.Look, how demand) {
	switch {
	case n.Kind == plan.Seq:
		c.node(n.Kids[1], follow, how)
	case n.Kind == plan.Act:
		c.act(n, how)
	case n.Kind == plan.Span && !how.silent:
		c.emit(instruction{op: opSpan, node: n, start: kept})
	}
}

// ahead returns the symbols on which climbing to n may succeed.
func (s spine) ahead(n *plan.Node) plan.Look {
	switch {
	case n.Kind != plan.Seq:
		return s.follow(n)
	case n.Kids[1].Passable:
		return n.Kids[1].Ahead(s.follow(n))
	}
	return n.Kids[1].First
}

// follow returns the symbols that may come once n has matched. The recursion
// ends because a spine has no Cycle.
func (s spine) follow(n *plan.Node) plan.Look {
	set, known := s.after[n]
	if !known {
		for _, parent := range s.parents[n] {
			set = set.Or(s.ahead(parent))
		}
		if n == s.entry {
			set = set.Or(n.Outside)
		}
		s.after[n] = set
	}
	return set
}
