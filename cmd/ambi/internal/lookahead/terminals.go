package lookahead

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/ebnf"
	"github.com/ambi/ambi/internal/graph"
)

// terminals decides what is one, besides literals, classes and the like: a token, and a
// difference of sets of characters.
type terminals struct {
	written *ebnf.Grammar
	classes map[*ebnf.Expr]*graph.Class // nil for what is not just one character
	calls   map[*ebnf.Rule]string       // how each instance of a rule with parameters is written
}

func newTerminals(g *ebnf.Grammar) *terminals {
	t := &terminals{g, map[*ebnf.Expr]*graph.Class{}, map[*ebnf.Rule]string{}}
	for _, r := range g.Rules {
		for e := range r.Expressions {
			if e.Rule != nil && e.Rule.Origin == ebnf.Instance {
				t.calls[e.Rule] = e.String()
			}
		}
	}
	return t
}

func (t *terminals) nameOf(r *ebnf.Rule) string {
	if call, ok := t.calls[r]; ok {
		return call
	}
	return r.Name
}

// has takes no token for a terminal if the start is one: it is their spelling that is asked about then.
func (t *terminals) has(e *ebnf.Expr) bool {
	return e.Rule != nil && e.Rule.Token && !t.written.Start.Token || e.Kind == ebnf.Except && t.classOf(e) != nil
}

// markOptional makes an option of each terminal that can match nothing.
func (t *terminals) markOptional() {
	var optional []*ebnf.Expr
	for _, r := range t.written.Rules {
		for e := range r.Expressions {
			if (e.IsTerminal() || t.has(e)) && matchesEmpty(e) {
				optional = append(optional, e)
			}
		}
	}
	for _, e := range optional {
		*e = ebnf.Expr{Kind: ebnf.Repeat, Max: 1, Kids: []*ebnf.Expr{new(*e)}, Offset: e.Offset}
	}
}

// classOf returns the characters that e matches, or nil unless each of its matches is just one.
func (t *terminals) classOf(e *ebnf.Expr) *graph.Class {
	class, known := t.classes[e]
	if !known {
		t.classes[e] = nil // for recursion
		class = t.findClass(e)
		t.classes[e] = class
	}
	return class
}

func (t *terminals) findClass(e *ebnf.Expr) *graph.Class {
	switch {
	case e.Kind == ebnf.Class:
		return graph.Union(slices.Clone(e.Ranges)...)
	case e.Kind == ebnf.Literal && utf8.RuneCountInString(e.Text) == 1:
		c, _ := utf8.DecodeRuneInString(e.Text)
		cases := []graph.Range{{Lo: c, Hi: c}}
		for _, other := range []rune{unicode.ToLower(c), unicode.ToUpper(c)} {
			if e.Fold {
				cases = append(cases, graph.Range{Lo: other, Hi: other})
			}
		}
		return graph.Union(cases...)
	case e.Kind == ebnf.Alt:
		return t.union(e.Kids)
	case e.Rule != nil && e.Rule.Origin != ebnf.Undefined:
		return t.union(e.Rule.Alternatives)
	case e.Kind == ebnf.Except && t.classOf(e.Kids[0]) != nil && t.classOf(e.Kids[1]) != nil:
		return graph.Union(slices.Concat(t.classOf(e.Kids[0]).Complement().Ranges, t.classOf(e.Kids[1]).Ranges)...).Complement()
	}
	return nil
}

func (t *terminals) union(exprs []*ebnf.Expr) *graph.Class {
	var ranges []graph.Range
	for _, e := range exprs {
		class := t.classOf(e)
		if class == nil {
			return nil
		}
		ranges = append(ranges, class.Ranges...)
	}
	return graph.Union(ranges...)
}
