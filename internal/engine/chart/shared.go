package chart

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Shared is a node of the forest, as it is drawn: a rule, a terminal, or a
// part of a rule that can be matched in several ways.
type Shared struct {
	Rule       string
	Start, End int
	Ways       [][]int // the indices of its children, for each way; none for a terminal
}

// Shared returns the nodes of the complete parses, the root first, or false if
// that takes more than limit nodes and edges. Within a check, it also shows
// the ways that are refused.
func (c *Chart) Shared(s *run.State, limit int) ([]Shared, bool) {
	b := &forestBuilder{usage: c.usage(s), index: map[ref]int{}, room: limit}
	b.children(way{c.rootItem(len(s.Input.Text)), none})
	for i := 0; i < len(b.nodes) && b.room > 0; i++ {
		for _, w := range b.ownWays(b.items[i]) {
			children := b.children(w)
			b.nodes[i].Ways = append(b.nodes[i].Ways, children)
			b.room--
		}
	}
	return b.nodes, b.room > 0
}

// A way is the items that another is made of. Either may be none.
type way [2]ref

// A forestBuilder gives nodes to the items that are worth drawing.
type forestBuilder struct {
	*usage
	nodes []Shared
	items []ref       // by index in nodes
	index map[ref]int // the reverse
	room  int         // for more nodes and edges
}

// node returns the index of an item's node, which it adds if need be.
func (b *forestBuilder) node(r ref) int {
	if i, ok := b.index[r]; ok {
		return i
	}
	it, n := b.chart.items[r], b.chart.nodeOf(r)
	node := Shared{Start: b.state.Start(n, int(it.start), int(it.end)), End: int(it.end)}
	if n.Named() {
		node.Rule = n.Text
	}
	b.index[r] = len(b.nodes)
	b.nodes, b.items = append(b.nodes, node), append(b.items, r)
	return b.index[r]
}

func (b *forestBuilder) ways(r ref) (all []way) {
	b.chart.parts(&b.state.Meter, r, func(first, second ref) {
		if b.mayPass(first, second) {
			all = append(all, way{first, second})
		}
	})
	return all
}

// ownWays returns the ways to draw for an item. A rule's own choice needs no
// node of its own, so those of a rule are the ways of that.
func (b *forestBuilder) ownWays(r ref) []way {
	if isLeaf(b.chart.nodeOf(r)) {
		return nil
	}
	all := b.ways(r)
	for len(all) == 1 && all[0][0] != none && all[0][1] == none {
		if n := b.chart.nodeOf(all[0][0]); n.Named() || isLeaf(n) {
			break
		}
		all = b.ways(all[0][0])
	}
	return all
}

// children returns the nodes of a way. It looks through the items that have one
// way and no name, and leaves out blanks and empty terminals.
func (b *forestBuilder) children(w way) (list []int) {
	todo := []ref{w[1], w[0]}
	for len(todo) > 0 && b.room > 0 {
		r := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if r == none {
			continue
		}
		it, n, inner := b.chart.items[r], b.chart.nodeOf(r), b.ways(r)
		switch {
		case isLeaf(n) && (n.Kind == plan.Skip || it.start == it.end):
		case isLeaf(n) || n.Named() || len(inner) != 1:
			list = append(list, b.node(r))
			b.room--
		default:
			todo = append(todo, inner[0][1], inner[0][0])
		}
	}
	return list
}

// isLeaf reports whether a chart has nothing below the items of n.
func isLeaf(n *plan.Node) bool { return n.Opaque() || len(n.Kids) == 0 }
