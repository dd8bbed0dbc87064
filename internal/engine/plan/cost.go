package plan

import (
	"fmt"
	"math"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Only a plan that is Weighted has costs. Package packed reads them off the nodes, as far as it can see.
// For what it leaves to the machine, a cost is an action that adds to the builder's Cost.
//
// Under a Drop no action is recorded. So where there may be a cost, a Weighted plan has no Drop,
// but a mode that is Muted, in which the other actions are left out.

// Cost returns what n, if it is an Act, adds to each of its parses.
func (n *Node) Cost() float64 {
	if n.Kind != Act || n.Source.Detail == nil {
		return 0
	}
	return n.Source.Cost
}

// BadCost is the reason for refusing a cost.
func BadCost(cost float64) string {
	return fmt.Sprintf("a cost is %v, but must be a number, or +Inf for what cannot happen", cost)
}

func (l *lowering) cost(source *graph.Node, mode Mode) *Node {
	switch {
	case !mode.Weighted:
		return l.node(source.Kids[0], mode)
	case source.Weighted != nil:
		return l.node(source.Weighted, mode)
	case math.IsNaN(source.Cost) || math.IsInf(source.Cost, -1):
		err := &Error{Reason: BadCost(source.Cost)}
		if l.within != nil {
			err.Rules = []string{l.within.Text}
		}
		return l.reject(err)
	}
	return l.slotted(Act, source, mode, l.kids(source, mode)...)
}

// drop returns a node that matches as kid does, and leaves nothing.
func (l *lowering) drop(kid *graph.Node, mode Mode) *Node {
	mode.Muted = mode.Weighted && kid.MayCost()
	if mode.Muted {
		return l.node(kid, mode)
	}
	return l.make(Drop, mode, l.node(kid, mode))
}

// muted returns the node for source in a mode that is Muted, or nil if that is lowered as in any other.
func (l *lowering) muted(source *graph.Node, mode Mode) *Node {
	heard := mode
	heard.Muted = false
	switch {
	case source.IsCost():
	case source.Kind == graph.Check && source.Permits == nil: // which needs the value all the same
		discard := graph.Then(nil, func(b *value.Builder) { b.Drop(source.Stack) })
		return l.slotted(Act, discard, heard, l.node(source, heard))
	case !source.MayCost():
		return l.drop(source, mode)
	case source.Kind == graph.Act, source.Kind == graph.Span:
		return l.node(source.Kids[0], mode)
	case source.Kind == graph.Bind:
		bind := graph.New(graph.Bind, source.Kids...)
		bind.Continue = func(b *value.Builder) (*graph.Node, value.Deferred) {
			next, _ := source.Continue(b)
			return graph.New(graph.Drop, next), value.Deferred{}
		}
		return l.node(bind, heard)
	}
	return nil
}

// Costly returns, by ID, which nodes may have an action that adds to the cost.
func (p *Plan) Costly() []bool {
	costly, parents := make([]bool, len(p.Nodes)), p.parents()
	var todo []*Node
	for _, n := range p.Slotted {
		if n.Mode.Weighted && (n.Cost() != 0 || n.Kind == Check || n.Kind == Bind) {
			costly[n.ID], todo = true, append(todo, n)
		}
	}
	for i := 0; i < len(todo); i++ {
		for _, parent := range parents.of(todo[i]) {
			if !costly[parent.ID] {
				costly[parent.ID], todo = true, append(todo, parent)
			}
		}
	}
	return costly
}
