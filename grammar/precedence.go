package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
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

// isLooserThan is false for what has no precedence.
func (l level) isLooserThan(rank int) bool { return 0 < l.rank && l.rank < rank }

// A bound has the loosest operators allowed down the left edge of a tree, and
// the loosest alternatives down its right edge.
type bound struct{ left, right int }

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
		if bounds, ok := g.operandBounds(r, symbols, alternative.Prec, b); ok {
			variants = append(variants, variant{symbols, bounds})
		}
	}
	return variants
}

func (g *Grammar) isChoiceOfOperators(e *syntax.Expr) bool {
	return e.Kind == syntax.Alt && !e.Greedy && slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool { return g.levelOf(kid).rank > 0 })
}

// operandBounds returns the bound on each of symbols, which are an alternative of
// r, or false if b rules that alternative out. With + looser than *, and both
// %left, the first e of e "*" e may not end in a sum, and the last may begin with
// neither a sum nor a product.
func (g *Grammar) operandBounds(r *rule, symbols []*syntax.Expr, prec *syntax.Expr, b bound) (bounds []bound, allowed bool) {
	bounds, last := make([]bound, len(symbols)), len(symbols)-1
	var operator, own level // of the symbol after the first, and of the whole
	if last > 0 {
		operator, own = g.levelOf(symbols[1]), g.levelOfAlternative(symbols, prec)
	}
	// An operand at an edge inherits the bound on that edge, and gets a new one on
	// the side that faces the operator.
	if g.onEdge(g.edges().left, r, symbols[0]) {
		if operator.isLooserThan(b.left) {
			return nil, false
		}
		bounds[0] = bound{left: b.left, right: operator.least("left")}
	}
	if g.onEdge(g.edges().right, r, symbols[last]) {
		if own.isLooserThan(b.right) {
			return nil, false
		}
		bounds[last].right = b.right
		if last > 0 {
			bounds[last].left = own.least("right")
		}
	}
	// An operand in the middle faces an operator too, if another alternative ends
	// with it, as the one without an else does.
	for i := 1; i < last; i++ {
		next := g.levelOf(symbols[i+1])
		if next.rank > 0 && g.onEdge(g.edges().right, r, symbols[i]) && r.hasAlternative(symbols[:i+1]) {
			bounds[i].right = next.least("left")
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
