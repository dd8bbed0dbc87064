package grammar

import (
	"slices"
	"sync"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// findOneOrMore turns A* - "", which is ISO's {A}-, into A+, so that it needs
// no filter. The two differ if A can be empty.
func (g *Grammar) findOneOrMore() {
	nullable := sync.OnceValue(func() []bool { return g.solve(false) })
	for _, r := range g.rules {
		for _, alternative := range r.alternatives {
			for e := range alternative.All() {
				if e.Kind != syntax.Except || !e.Kids[1].IsEmpty() || r.params != nil {
					continue
				}
				if many := e.Kids[0]; many.Kind == syntax.Repeat && many.Min == 0 && many.Max < 0 && !g.holds(many.Kids[0], nullable(), false) {
					e.Kind, e.Kids, e.Min, e.Max, e.Greedy = syntax.Repeat, many.Kids, 1, many.Max, many.Greedy
				}
			}
		}
	}
}

// checkExceptions refuses A - B where B leads back to it: that has no meaning.
func (g *Grammar) checkExceptions() error {
	var group []int32
	for _, r := range g.rules {
		for _, alternative := range r.alternatives {
			for e := range alternative.All() {
				if e.Kind != syntax.Except || r.params != nil {
					continue
				}
				if group == nil {
					group = g.groups(g.uses)
				}
				if slices.ContainsFunc(g.uses(e.Kids[1], nil), func(used *rule) bool { return group[used.index] == group[r.index] }) {
					return errorAt(r.file, r.at, "%s depends on itself through what it has after a minus", r.name)
				}
			}
		}
	}
	return nil
}
