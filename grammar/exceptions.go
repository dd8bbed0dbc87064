package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

// findOneOrMore turns A* - "", which is ISO's {A}-, into A+, so that it needs
// no filter. The two differ if A can be empty.
func (g *Grammar) findOneOrMore() {
	var (
		plain    *plainGrammar // as the rules are before any is changed
		nullable cfg.Counts
	)
	for _, r := range g.rules {
		for e := range r.expressions {
			if e.Kind != syntax.Except || !e.Kids[1].IsEmpty() || r.params != nil {
				continue
			}
			if plain == nil {
				plain = g.lower()
				nullable = plain.Nullable()
			}
			if many := e.Kids[0]; many.Kind == syntax.Repeat && many.Min == 0 && many.Max < 0 && !nullable.Has(plain.repeated[many.Kids[0]]) {
				e.Kind, e.Kids, e.Min, e.Max, e.Greedy = syntax.Repeat, many.Kids, 1, many.Max, many.Greedy
			}
		}
	}
}

// checkExceptions refuses A - B where B leads back to it: that has no meaning.
func (g *Grammar) checkExceptions() error {
	var groups []cfg.Symbol
	for _, r := range g.rules {
		for e := range r.expressions {
			if e.Kind != syntax.Except || r.params != nil {
				continue
			}
			if groups == nil {
				groups = g.plain().Groups(cfg.AllParts)
			}
			if g.namesRule(e.Kids[1], func(used *rule) bool { return groups[used.index] == groups[r.index] }) {
				return errorAt(r.file, r.at, "%s depends on itself through what it has after a minus", r.name)
			}
		}
	}
	return nil
}

// namesRule reports whether e names such a rule. What is repeated no times does not count.
func (g *Grammar) namesRule(e *syntax.Expr, such func(*rule) bool) bool {
	if target := g.targets[e]; target != nil {
		return such(target)
	}
	return (e.Kind != syntax.Repeat || e.Max != 0) && slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool { return g.namesRule(kid, such) })
}

// except keeps the results of A - B whose text B does not match. Between single
// characters that is a lookahead. Otherwise each text has to be tested: by an
// automaton if B is regular, and else by a run of its own.
func (c *compiler[I]) except(f *syntax.File, e *syntax.Expr) fragment {
	a, b := c.expr(f, e.Kids[0]), c.lookedAt(f, e.Kids[1])
	if c.isOneChar(e.Kids[0], 20) && c.isOneChar(e.Kids[1], 20) {
		not := graph.New(graph.Not, b)
		return a.within(func(node *graph.Node) *graph.Node { return graph.New(graph.Seq, not, node) })
	}
	excluded, alphabet := graph.New(graph.Drop, b), c.alphabet
	detail := graph.Detail{Meaning: excluded, Permits: func(m *meter.Meter, in *graph.Input, start, end int) bool {
		return !engine.Matches(m, excluded, new(alphabet.part(in, start, end)), end-start)
	}}
	if d, follows := c.difference(f, e); d != nil {
		detail.Permits = func(m *meter.Meter, in *graph.Input, start, end int) bool {
			m.Step(end - start)
			return !d.Excludes(in.Text[start:end])
		}
		if follows && d.RulesOutPrefixes() {
			detail.Allowed = d
		}
	}
	return a.within(func(node *graph.Node) *graph.Node { return graph.Detailed(graph.Check, detail, node) })
}

// isOneChar reports whether all that e matches is one character long. It looks
// through rules down to a depth.
func (c *compiler[I]) isOneChar(e *syntax.Expr, depth int) bool {
	arms := e.Kids
	switch target := c.targets[e]; {
	case target != nil:
		arms = target.alternatives
	case e.Kind == syntax.Literal:
		return len([]rune(e.Text)) == 1
	case e.Kind == syntax.Except:
		arms = e.Kids[:1]
	case e.Kind != syntax.Alt:
		return e.Kind == syntax.Class
	}
	if known, ok := c.oneChar[e]; ok || depth == 0 {
		return known
	}
	c.oneChar[e] = false
	c.oneChar[e] = len(arms) > 0 && !slices.ContainsFunc(arms, func(arm *syntax.Expr) bool { return !c.isOneChar(arm, depth-1) })
	return c.oneChar[e]
}
