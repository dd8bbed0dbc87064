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
	var (
		nodes []Shared
		items []ref
		index = map[ref]int{}
	)
	v := c.survey(s)
	ways := func(r ref) (all [][2]ref) {
		c.parts(&s.Meter, r, func(first, second ref) {
			if v.unrefused(first) && v.unrefused(second) {
				all = append(all, [2]ref{first, second})
			}
		})
		return all
	}
	node := func(r ref) int {
		if _, ok := index[r]; !ok {
			it, n := c.items[r], c.nodeOf(r)
			index[r], items = len(nodes), append(items, r)
			nodes = append(nodes, Shared{Start: s.Start(n, int(it.start), int(it.end)), End: int(it.end)})
			if n.Named() {
				nodes[index[r]].Rule = n.Text
			}
		}
		return index[r]
	}
	isGroup := func(r ref) bool { return r != none && !c.nodeOf(r).Named() && !isLeaf(c.nodeOf(r)) }
	// children looks through the items that have one way and no name.
	children := func(way [2]ref) (list []int) {
		for todo := []ref{way[1], way[0]}; len(todo) > 0 && limit > 0; {
			r := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; r == none {
				continue
			}
			n, inner := c.nodeOf(r), ways(r)
			switch leaf := isLeaf(n); {
			case leaf && (n.Kind == plan.Skip || c.items[r].start == c.items[r].end):
			case leaf || n.Named() || len(inner) != 1:
				list, limit = append(list, node(r)), limit-1
			default:
				todo = append(todo, inner[0][1], inner[0][0])
			}
		}
		return list
	}
	if top := children([2]ref{c.whole(len(s.Input.Text)), none}); len(top) == 0 {
		return nil, limit > 0
	}
	for i := 0; i < len(nodes) && limit > 0; i++ {
		if isLeaf(c.nodeOf(items[i])) {
			continue
		}
		all := ways(items[i])
		for len(all) == 1 && all[0][1] == none && isGroup(all[0][0]) {
			all = ways(all[0][0]) // a rule's own choice needs no node of its own
		}
		for _, way := range all {
			list := children(way)
			nodes[i].Ways, limit = append(nodes[i].Ways, list), limit-1
		}
	}
	return nodes, limit > 0
}

// isLeaf reports whether a chart has nothing below the items of n.
func isLeaf(n *plan.Node) bool { return n.Opaque() || len(n.Kids) == 0 }
