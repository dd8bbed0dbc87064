package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
)

// edges groups the rules that can be found down one another's left edge, and
// down the right. Only among those can operators be in conflict.
type edges struct{ left, right []cfg.Symbol }

func (g *Grammar) findEdges() *edges {
	// ruleAt returns the part at index i, if that is just the name of a rule.
	ruleAt := func(parts []cfg.Part, i int) []cfg.Part {
		if len(parts) == 0 || parts[i].Optional || int(parts[i].Symbol) >= len(g.rules) {
			return nil
		}
		return parts[i : i+1]
	}
	return &edges{
		left: g.plain().Groups(func(r cfg.Rule) []cfg.Part { return ruleAt(r.Parts, 0) }),
		right: g.plain().Groups(func(r cfg.Rule) []cfg.Part {
			last := len(r.Parts) - 1
			if last > 0 && r.Parts[last].Optional { // such as an else
				last--
			}
			return ruleAt(r.Parts, last)
		}),
	}
}

// withoutOption leaves out an optional part at the end, such as an else.
func withoutOption(symbols []*syntax.Expr) []*syntax.Expr {
	if last := symbols[len(symbols)-1]; len(symbols) > 1 && last.Kind == syntax.Repeat && last.Min == 0 && last.Max == 1 {
		return symbols[:len(symbols)-1]
	}
	return symbols
}

// onEdge reports whether e is a rule that can lead back to r along an edge.
func (g *Grammar) onEdge(group []cfg.Symbol, r *rule, e *syntax.Expr) bool {
	return g.targets[e] != nil && group[g.targets[e].index] == group[r.index]
}

func alike(a, b []*syntax.Expr) bool {
	return slices.EqualFunc(a, b, func(x, y *syntax.Expr) bool { return x.String() == y.String() })
}
