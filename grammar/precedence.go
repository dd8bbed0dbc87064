package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// Precedence declarations mean what they do in yacc: where an alternative could
// end, or else go on with an operator, the two are compared. Here that is
// compiled into the rules (after Aasa, "Precedences in specifications and
// implementations of programming languages"), so the grammar stays context-free
// and counting stays cheap. A rule is made once for each bound that it is used with.

// A level is the precedence of an operator. Ranks count from 1, loosest first.
type level struct {
	rank          int
	associativity string
}

func levelsOf(f *syntax.File) map[string]level {
	levels := map[string]level{}
	for i, l := range f.Levels {
		for _, operator := range l.Operators {
			levels[operator.Text] = level{i + 1, l.Associativity}
		}
	}
	return levels
}

// least returns the loosest rank that an operand may have, on the side where
// the given associativity lets the operator repeat.
func (l level) least(side string) int {
	if l.rank == 0 || l.associativity == side || l.associativity == "precedence" {
		return l.rank
	}
	return l.rank + 1
}

// A bound has the loosest operators allowed down the left edge of a tree, and
// the loosest alternatives down its right edge.
type bound struct{ left, right int }

// edges groups the rules that can be found down one another's left edge, and
// down the right. Only among those can operators be in conflict.
type edges struct{ left, right []int32 }

func (g *Grammar) findEdges() *edges {
	along := func(edge func(symbols []*syntax.Expr) *syntax.Expr) []int32 {
		return g.groups(func(alternative *syntax.Expr, found []*rule) []*rule {
			if symbols := alternative.Parts(syntax.Seq); len(symbols) > 0 && g.targets[edge(symbols)] != nil {
				return append(found, g.targets[edge(symbols)])
			}
			return found
		})
	}
	return &edges{
		left:  along(func(symbols []*syntax.Expr) *syntax.Expr { return symbols[0] }),
		right: along(func(symbols []*syntax.Expr) *syntax.Expr { return symbols[len(withoutOption(symbols))-1] }),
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
func (g *Grammar) onEdge(group []int32, r *rule, e *syntax.Expr) bool {
	return g.targets[e] != nil && group[g.targets[e].index] == group[r.index]
}

func (g *Grammar) levelOf(e *syntax.Expr) level {
	if e.Kind != syntax.Literal {
		return level{}
	}
	return g.levels[e.Text]
}

// A variant is a way to match an alternative, with a bound for each symbol.
type variant struct {
	symbols []*syntax.Expr
	bounds  []bound
}

// variants returns what is left of an alternative of r under b. There are
// several if it has a choice of operators, which may differ in precedence.
func (g *Grammar) variants(r *rule, alternative *syntax.Expr, b bound) (variants []variant) {
	symbols := alternative.Parts(syntax.Seq)
	if len(g.levels) == 0 || len(symbols) == 0 {
		return []variant{{symbols, nil}}
	}
	choices := [][]*syntax.Expr{symbols}
	if i := slices.IndexFunc(symbols[:min(len(symbols), 2)], g.isChoiceOfOperators); i >= 0 && len(symbols) > 1 {
		choices = nil
		for _, operator := range symbols[i].Kids {
			choices = append(choices, slices.Concat(symbols[:i], []*syntax.Expr{operator}, symbols[i+1:]))
		}
	}
	for _, symbols := range choices {
		if bounds, ok := g.boundSymbols(r, symbols, alternative.Prec, b); ok {
			variants = append(variants, variant{symbols, bounds})
		}
	}
	return variants
}

func (g *Grammar) isChoiceOfOperators(e *syntax.Expr) bool {
	return e.Kind == syntax.Alt && !e.Greedy && slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool { return g.levelOf(kid).rank > 0 })
}

func (g *Grammar) boundSymbols(r *rule, symbols []*syntax.Expr, prec *syntax.Expr, b bound) (bounds []bound, allowed bool) {
	bounds, last := make([]bound, len(symbols)), len(symbols)-1
	if g.onEdge(g.edges().left, r, symbols[0]) {
		bounds[0].left = b.left
		if last > 0 {
			operator := g.levelOf(symbols[1])
			bounds[0].right = operator.least("left")
			if operator.rank > 0 && operator.rank < b.left {
				return nil, false
			}
		}
	}
	if g.onEdge(g.edges().right, r, symbols[last]) {
		own := g.levelOfAlternative(symbols, prec)
		bounds[last].right = b.right
		if last > 0 {
			bounds[last].left = own.least("right")
			if own.rank > 0 && own.rank < b.right {
				return nil, false
			}
		}
	}
	// Where another alternative could end, as the one without an else could.
	for i := 1; i < last; i++ {
		operator := g.levelOf(symbols[i+1])
		if operator.rank > 0 && g.onEdge(g.edges().right, r, symbols[i]) && r.hasAlternative(symbols[:i+1]) {
			bounds[i].right = operator.least("left")
		}
	}
	return bounds, true
}

// levelOfAlternative is that of its %prec, or else of its last terminal.
func (g *Grammar) levelOfAlternative(symbols []*syntax.Expr, prec *syntax.Expr) level {
	if prec != nil {
		return g.levels[prec.Text]
	}
	for _, e := range slices.Backward(symbols) {
		if e.Kind == syntax.Literal {
			return g.levelOf(e)
		}
	}
	return level{}
}

func (r *rule) hasAlternative(symbols []*syntax.Expr) bool {
	return slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool { return alike(e.Parts(syntax.Seq), symbols) })
}

func alike(a, b []*syntax.Expr) bool {
	return slices.EqualFunc(a, b, func(x, y *syntax.Expr) bool { return x.String() == y.String() })
}
