package graph

import "github.com/ambi/ambi/internal/engine/value"

// A cost is an Act with a Detail. It does nothing to the stacks, so all but a plan that
// weighs can take it for its kid. That has Weighted in its place.

// WithCost returns kid, with a cost added to each of its parses.
func WithCost(kid *Node, cost float64) *Node {
	adding := Detailed(Act, Detail{Cost: cost}, kid)
	adding.Action = func(b *value.Builder) { b.Cost += cost }
	return Detailed(Act, Detail{Weighted: adding}, kid)
}

// WithCostBy is WithCost for a cost that depends on kid's value, which is on top of a stack.
func WithCostBy(kid *Node, stack int, cost func(*value.Builder) float64) *Node {
	add := func(b *value.Builder) error {
		b.Cost += cost(b)
		return nil
	}
	return Detailed(Act, Detail{Weighted: Detailed(Check, Detail{Test: add, Stack: stack}, kid)}, kid)
}

// IsCost reports whether n comes from WithCost or WithCostBy.
func (n *Node) IsCost() bool { return n.Kind == Act && n.Detail != nil }

// MayCost reports whether a parse of n may have a cost. It errs towards true.
func (n *Node) MayCost() bool {
	switch {
	case n == nil, n.Kind == Not, n.Kind == Peek, n.Kind == Merge, n.Kind == Fail:
		return false
	case n.IsCost(), n.Kind == Rule, n.Kind == Bind, n.size == 255:
		return true
	}
	for _, kid := range n.Kids {
		if kid.MayCost() {
			return true
		}
	}
	return false
}
