package plan

import (
	"slices"

	"github.com/ambi/ambi/internal/digraph"
)

// A Group is a set of nodes that all lead to one another.
type Group struct{ Nodes []*Node }

// Rules returns the names of the group's rules.
func (g *Group) Rules() []string {
	var names []string
	for _, n := range g.Nodes {
		if n.Named() {
			names = append(names, n.Text)
		}
	}
	return sortedSet(names)
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}

// LoopError is the error for left recursion among rules that passes through n.
func LoopError(n *Node, rules []string) *Error {
	reason := "left recursion through Determ (which Greedy and every det choice use) has no first result; " +
		"write it with ChainL or Fold, or in nd with the Determ outside the rule"
	switch n.Kind {
	case Not, Peek:
		reason = "left recursion through Not or Peek depends on its own outcome; consume something before the lookahead"
	case Check:
		reason = "left recursion through Update depends on its own value; put the Update around a later part"
	case Merge:
		reason = "left recursion through Merge cannot also pass through Determ, a lookahead, Bind or a Layout that may match nothing"
	case Bind:
		reason = "left recursion through Bind depends on its own value; write it with ChainL, Fold or Map2"
	}
	return &Error{Rules: sortedSet(rules), Reason: reason}
}

// findLoops finds left recursion, and refuses it where it has no meaning: through
// a node that barsLeftRecursion.
//
// Whether there is a loop may depend on the user's code, as when a rule calls
// itself after a Check that may or may not accept the empty string. Such a loop
// may never be entered, so it is not refused in advance, but watched by the run.
func (p *Plan) findLoops() error {
	loops := p.groups(possibleLeftKids, nil)
	if markWatched(loops) {
		if err := p.refuseCertainLoops(); err != nil {
			return err
		}
		loops = p.groups(unbarredLeftKids, nil)
	}
	p.HasLoops = len(loops) > 0
	for _, g := range loops {
		for _, n := range g.Nodes {
			n.Loop = g
		}
	}
	return nil
}

// markWatched sets WatchedLoop on the nodes of loops that bar left recursion, and
// reports whether there are any.
func markWatched(loops []*Group) (found bool) {
	for _, g := range loops {
		for _, n := range g.Nodes {
			if n.barsLeftRecursion() {
				n.WatchedLoop, found = g, true
			}
		}
	}
	return found
}

// refuseCertainLoops returns the error for a barred loop that is there whatever
// the user's code does.
func (p *Plan) refuseCertainLoops() error {
	for _, g := range p.groups(certainLeftKids, nil) {
		if i := slices.IndexFunc(g.Nodes, (*Node).barsLeftRecursion); i >= 0 {
			return LoopError(g.Nodes[i], g.Rules())
		}
	}
	return nil
}

func possibleLeftKids(n *Node) []*Node { return n.leftKids(n.Kids[0].Nullable) }

func certainLeftKids(n *Node) []*Node { return n.leftKids(n.Kids[0].surelyNullable) }

func unbarredLeftKids(n *Node) []*Node {
	if n.barsLeftRecursion() {
		return nil
	}
	return possibleLeftKids(n)
}

// leftKids returns the kids that may begin where n does.
func (n *Node) leftKids(firstMayBeEmpty bool) []*Node {
	if n.Kind == Seq && !firstMayBeEmpty || n.Kind == Spaced {
		return n.Kids[:1]
	}
	if n.Kind == Stay && !firstMayBeEmpty {
		return nil
	}
	return n.Kids
}

// sameSpanKids returns the kids that may, in a chart, cover all of n's span.
func (n *Node) sameSpanKids() []*Node {
	switch {
	case n.Opaque():
		return nil
	case n.Kind == Spaced:
		return n.Kids[:1]
	case n.Kind != Seq:
		return n.Kids
	}
	from, to := 1, 1
	if n.Kids[1].Nullable {
		from = 0
	}
	if n.Kids[0].Nullable {
		to = 2
	}
	return n.Kids[from:to]
}

// findCycles sets Cycle, Rank and Core.
func (p *Plan) findCycles() {
	ranked := make([]*Node, 0, len(p.Nodes))
	for _, g := range p.groups((*Node).sameSpanKids, &ranked) {
		p.HasCycles = true
		for _, n := range g.Nodes {
			n.Cycle = g
		}
	}
	for rank, n := range ranked {
		n.Rank = int32(rank)
		for n.Core = n; n.Core.transparent(); {
			n.Core = n.Core.Kids[0]
		}
	}
}

// transparent reports whether n matches just what its one kid does.
func (n *Node) transparent() bool {
	return n.Kind == Act || n.Kind == Drop || n.Kind == Span && !n.Guarded() ||
		n.Kind == Consume && !n.Kids[0].Nullable
}

// groups returns the strongly connected components that have a cycle. If order
// is not nil, it receives every node, after those that it leads to. Only nodes
// with kids are asked for their edges.
func (p *Plan) groups(edges func(*Node) []*Node, order *[]*Node) (groups []*Group) {
	digraph.Components(p.Nodes, func(n *Node) int32 { return n.ID }, func(n *Node) []*Node {
		if len(n.Kids) == 0 {
			return nil
		}
		return edges(n)
	}, func(members []*Node, cyclic bool) {
		if cyclic {
			groups = append(groups, &Group{slices.Clone(members)})
		}
		if order != nil {
			*order = append(*order, members...)
		}
	})
	return groups
}

// RightRecursive returns, by ID, which nodes may end where a call of
// themselves does, as a list that recurses on the right ends with its rest.
func (p *Plan) RightRecursive() []bool {
	return p.onCycles(func(n *Node) []*Node {
		switch {
		case n.barsLeftRecursion():
			return nil
		case n.Kind == Seq && !n.Kids[1].Passable:
			return n.Kids[1:]
		}
		return n.Kids
	})
}

// Recursive returns, by ID, which nodes may call themselves, other than through
// an opaque node.
func (p *Plan) Recursive() []bool {
	p.findRecursive.Do(func() {
		p.recursive = p.onCycles(func(n *Node) []*Node {
			if n.Opaque() {
				return nil
			}
			return n.Kids
		})
	})
	return p.recursive
}

func (p *Plan) onCycles(edges func(*Node) []*Node) []bool {
	recursive := make([]bool, len(p.Nodes))
	for _, g := range p.groups(edges, nil) {
		for _, n := range g.Nodes {
			recursive[n.ID] = true
		}
	}
	return recursive
}
