package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/digraph"
)

// uses returns the rules that e names. What is repeated no times is not used.
func (g *Grammar) uses(e *syntax.Expr, found []*rule) []*rule {
	if target := g.targets[e]; target != nil {
		return append(found, target)
	}
	for _, kid := range e.Kids {
		if e.Kind != syntax.Repeat || e.Max != 0 {
			found = g.uses(kid, found)
		}
	}
	return found
}

// reach returns, by index, whether each rule is among from or used by those.
func (g *Grammar) reach(from ...*rule) []bool {
	reached := make([]bool, len(g.rules))
	for todo := slices.Clone(from); len(todo) > 0; {
		r := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if r == nil || reached[r.index] {
			continue
		}
		reached[r.index] = true
		if r.generic != nil {
			reached[r.generic.index] = true
		}
		for _, alternative := range r.alternatives {
			todo = g.uses(alternative, todo)
		}
	}
	return reached
}

// A ruleFinder appends to found some of the rules that e names, as uses does all.
type ruleFinder func(e *syntax.Expr, found []*rule) []*rule

// components visits each set of rules that lead to one another, where a rule
// leads to those that find finds in its alternatives.
func (g *Grammar) components(find ruleFinder, visit func(members []*rule, cyclic bool)) {
	digraph.Components(g.rules, func(r *rule) int32 { return r.index }, func(r *rule) (next []*rule) {
		for _, alternative := range r.alternatives {
			next = find(alternative, next)
		}
		return next
	}, visit)
}

// groups returns, by index, a number that two rules share if they are in one component.
func (g *Grammar) groups(find ruleFinder) []int32 {
	group := make([]int32, len(g.rules))
	g.components(find, func(members []*rule, _ bool) {
		for _, r := range members {
			group[r.index] = members[0].index
		}
	})
	return group
}
