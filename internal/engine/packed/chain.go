package packed

import (
	"github.com/ambi/ambi/internal/digraph"
	"github.com/ambi/ambi/internal/engine/plan"
)

// A repetition is loose if what follows it may begin as a round does. It can then end
// after any round, so n rounds would give it n² items, as the inner one has in
//
//	text = (word | char+)* end
//
// Such nodes are made a chain instead. Each symbol of that stands for all that is left
// of it, as a state of an automaton does, so its items end only where the whole can:
//
//	text = word text | char junk | end
//	junk = char junk | text
//
// The choices are the same and come in the same order, and so do the parses. The nodes
// that are spliced into a chain have no items of their own.

const (
	maxCopied = 256  // nodes, in a part that is spliced in at each of its uses
	maxHeight = 1000 // of a rule that is spliced, since that is done on Go's stack
)

// A splicing says what a chain makes of a node.
type splicing struct {
	size, height int  // of the node with all that is spliced into it; 0 if that has no loose repetition
	spliced      bool // into any chain that it is part of
}

// findSplicings returns them by ID. Only what leads to a loose repetition is spliced.
func findSplicings(p *plan.Plan) []splicing {
	all, recursive := make([]splicing, len(p.Nodes)), p.Recursive()
	below := func(n *plan.Node) []*plan.Node {
		if !isSpliceable(n) || n.Kind == plan.Rule && recursive[n.ID] {
			return nil
		}
		return n.Kids
	}
	digraph.Components(p.Nodes, func(n *plan.Node) int32 { return n.ID }, below, func(members []*plan.Node, _ bool) {
		n, s := members[0], splicing{size: 1} // with no recursive rule there is no cycle
		holdsLoose := false
		for _, kid := range below(n) {
			s.size++
			if part := all[kid.ID]; part.spliced {
				s.size, s.height, holdsLoose = s.size+part.size, max(s.height, part.height+1), true
			}
		}
		if holdsLoose || isSpliceable(n) && isLoose(n) {
			s.spliced = (n.Uses == 1 || s.size <= maxCopied) && (n.Kind != plan.Rule || s.height <= maxHeight)
			all[n.ID] = s
		}
	})
	return all
}

// isSpliceable reports whether n needs no items of its own. One in a cycle does, to be charged for its steps.
func isSpliceable(n *plan.Node) bool {
	combines := n.Kind == plan.Seq || n.Kind == plan.Alt || n.Kind == plan.Many || n.Kind == plan.Rule
	return (combines || isTransparent(n)) && n.Cycle == nil && !n.Mode.Merging
}

func isLoose(n *plan.Node) bool {
	if n.Kind != plan.Many {
		return false
	}
	first, follow := n.Kids[0].First, n.Follow
	if first.Blank == follow.Blank {
		return first.And(follow.Set) != plan.Set{}
	}
	return first.Raw().And(follow.Raw()) != plan.Set{}
}

// isChain reports whether the symbol of n is a chain. That of any repetition is one.
func (g *grammar) isChain(n *plan.Node) bool {
	return n.Kind == plan.Many || n.Kind == plan.Seq && g.splicings != nil && g.splicings[n.ID].size > 0
}

func (g *grammar) isSpliced(n *plan.Node) bool {
	return g.splicings != nil && g.splicings[n.ID].spliced
}

// chain returns the arm for a node that isChain.
func (c *compiler) chain(n *plan.Node) arm {
	c.symbols[empty].follow = c.symbols[empty].follow.Or(n.Follow)
	return c.splice(n, arm{symbol: empty}, n.Follow)
}

// before returns the arm for n and then rest, in a chain that follow comes after.
func (c *compiler) before(n *plan.Node, rest arm, follow plan.Look) arm {
	if c.isSpliced(n) {
		return c.splice(n, rest, follow)
	}
	return arm{symbol: c.pair(c.link(n, rest, follow), c.armOf(n, 0), rest)}
}

// splice is before, with no symbol for n alone.
func (c *compiler) splice(n *plan.Node, rest arm, follow plan.Look) arm {
	switch {
	case isTransparent(n):
		below, cost, _ := core(n)
		return c.splice(below, rest, follow).plus(weigh(cost))
	case n.Kind == plan.Seq:
		return c.before(n.Kids[0], c.before(n.Kids[1], rest, follow), follow)
	case n.Named():
		c.splicedRules[n.Text] = true
		fallthrough
	case n.Kind == plan.Rule:
		return c.before(n.Kids[0], rest, follow)
	}
	self := arm{symbol: int32(len(c.symbols))}
	c.symbols = append(c.symbols, c.link(n, rest, follow))
	var arms []arm
	if n.Kind == plan.Many {
		arms = []arm{c.before(n.Kids[0], self, follow), rest}
	} else {
		c.symbols[self.symbol].alt = n
		for _, kid := range n.Kids {
			arms = append(arms, c.before(kid, rest, follow))
		}
	}
	c.symbols[self.symbol].arms = arms
	return self
}

// link returns a choice that has what is known of n and then rest.
func (c *compiler) link(n *plan.Node, rest arm, follow plan.Look) symbol {
	next := &c.symbols[rest.symbol]
	s := symbol{kind: choice, node: n, first: n.Ahead(next.first), follow: follow,
		passable: n.Passable && next.passable, nullable: n.Nullable && next.nullable}
	if n.Kind == plan.Skip { // which leaves it to its parent to look past the blanks
		s.first = plan.Anything
	}
	return s
}

// writeSpliced goes on with a task within a chain. The last of q.rests is the derivation of all that is left of that.
func (q *Query) writeSpliced(k task, pick func(ranked) derivation) (cost float64) {
	n, rest := k.node, &q.rests[len(q.rests)-1]
	then := func(n *plan.Node) {
		q.todo = append(q.todo, task{node: n, step: inChain, silent: k.silent || k.node.Kind == plan.Drop})
	}
	switch n.Kind {
	case plan.Seq:
		then(n.Kids[1])
		then(n.Kids[0])
	case plan.Alt, plan.Many:
		d := pick(*rest)
		*rest = d.part(0)
		if n.Kind == plan.Alt {
			then(n.Kids[d.option])
		} else if d.option == 0 {
			q.todo = append(q.todo, task{node: n, step: splicingIn, silent: k.silent})
			then(n.Kids[0])
		}
	default:
		if !k.silent && (n.Kind == plan.Act || n.Kind == plan.Span) {
			q.todo = append(q.todo, task{node: n, ranked: *rest, step: endingInChain})
		}
		then(n.Kids[0])
	}
	return n.Cost()
}
