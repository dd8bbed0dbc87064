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
	outside plan.Look // what may follow it
	nodes   []*plan.Node
	seeds   []*plan.Node // each once, however many choices it is an arm of
	parents map[*plan.Node][]*plan.Node
	matched map[*plan.Node]label     // where the code goes once a node has matched
	after   map[*plan.Node]plan.Look // see follow
}

func (c *compiler) newSpine(entry *plan.Node, nodes []*plan.Node) spine {
	s := spine{entry: entry, nodes: nodes, outside: entry.Outside, parents: map[*plan.Node][]*plan.Node{},
		matched: map[*plan.Node]label{}, after: map[*plan.Node]plan.Look{}}
	if entry.Loop == nil {
		s.outside = entry.Follow
	}
	for _, n := range s.nodes {
		s.matched[n] = c.label()
	}
	for _, n := range s.nodes {
		for _, kid := range leftKids(n) {
			if _, known := s.matched[kid]; !known {
				s.seeds, s.matched[kid] = append(s.seeds, kid), c.label()
			}
			s.parents[kid] = append(s.parents[kid], n)
		}
	}
	return s
}

// leftKids returns those that a climbable node begins with.
func leftKids(n *plan.Node) []*plan.Node {
	if n.Kind == plan.Alt {
		return n.Kids
	}
	return n.Kids[:1]
}

// wideSpine returns all that entry begins with on the way to a Loop, and those
// Loops, if it gets into one of them in several ways. The levels of a precedence
// table do that, and from the top down each would match the same operand again.
func (c *compiler) wideSpine(entry *plan.Node, how demand) []*plan.Node {
	if c.style != Looping || how.ordered || !c.leadsToLoop(entry, how, maxLoop) {
		return nil
	}
	nodes, seen := []*plan.Node{entry}, map[*plan.Node]bool{entry: true}
	entered, again := map[*plan.Group]bool{}, false
	for i := 0; i < len(nodes); i++ {
		for _, kid := range leftKids(nodes[i]) {
			if !c.leadsToLoop(kid, how, maxLoop) {
				continue
			}
			if kid.Mode != entry.Mode || len(nodes) == maxLoop { // a span would begin elsewhere
				return nil
			}
			if kid.Loop != nil && kid.Loop != nodes[i].Loop {
				again, entered[kid.Loop] = again || entered[kid.Loop], true
			}
			if !seen[kid] {
				seen[kid], nodes = true, append(nodes, kid)
			}
		}
	}
	if !again {
		return nil
	}
	return nodes
}

// leadsToLoop reports whether n can be climbed to from a Loop, within so many nodes.
func (c *compiler) leadsToLoop(n *plan.Node, how demand, depth int) bool {
	if n.Loop != nil {
		return c.canLoop(n.Loop, how)
	}
	if depth == 0 || !climbable(n) || n.Index != nil || n.WatchedLoop != nil || n.Guarded() {
		return false
	}
	leads, known := c.aboveLoop[n]
	if !known {
		leads = slices.ContainsFunc(leftKids(n), func(kid *plan.Node) bool { return c.leadsToLoop(kid, how, depth-1) })
		c.aboveLoop[n] = leads
	}
	return leads
}

// loop compiles a call of entry, which is one of the nodes of a spine, as a seed and a climb.
func (c *compiler) loop(entry *plan.Node, nodes []*plan.Node, how demand) {
	s, done := c.newSpine(entry, nodes), c.label()
	spans := !how.silent && slices.ContainsFunc(s.nodes, func(n *plan.Node) bool { return n.Kind == plan.Span })
	if spans {
		c.mark(entry) // every node of the spine starts here
	}
	c.seeds(s, how)
	for _, n := range slices.Concat(s.seeds, s.nodes) {
		c.afterMatch(s, n, done, how)
	}
	c.place(done)
	if spans {
		c.op(opPop)
	}
}

// seeds compiles the choice among the arms that are off the spine.
func (c *compiler) seeds(s spine, how demand) {
	var seeds []arm
	for _, seed := range s.seeds {
		follow := s.follow(seed)
		seeds = append(seeds, arm{seed.Ahead(follow), func() { c.node(seed, follow, how) }, s.matched[seed], seed})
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
		arms = append(arms, pass(s.outside, done))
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
			set = set.Or(s.outside)
		}
		s.after[n] = set
	}
	return set
}
