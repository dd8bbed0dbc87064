package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A tokenCompiler makes the nodes for the parser rules of a grammar for ANTLR. Its
// actions take no spans, unlike those of a compiler: a writer counts the tokens itself.
type tokenCompiler struct {
	*Grammar
	labels    labels
	fields    []string
	rules     map[*rule]*graph.Node
	pending   []*rule
	terminals map[tokenizer.Type]*graph.Node
	tooLarge  *rule
}

func (g *Grammar) compileANTLR(start *rule) nd.Text[Tree] {
	c := &tokenCompiler{Grammar: g, labels: labels{nil}, fields: []string{""}, rules: map[*rule]*graph.Node{}, terminals: map[tokenizer.Type]*graph.Node{}}
	root := c.rule(start)
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		r := c.pending[0]
		c.rules[r].Kids = []*graph.Node{c.body(r)}
	}
	goesOn := func(e *syntax.Expr) bool { return len(e.Kids) == 0 || e.Kids[len(e.Kids)-1].Kind != syntax.Not }
	node := engine.Lexed(g.antlr.Lexer, root, beginWriting, !slices.ContainsFunc(start.alternatives, goesOn))
	if c.tooLarge != nil {
		node = graph.Named(graph.Invalid, "rule "+c.tooLarge.name+" has too many operators that begin alike")
	}
	labels, fields := c.labels, c.fields
	return nd.Text[Tree](typed.New[string](node, func(b *value.Builder) Tree {
		w := writerOf(b)
		s := w.cut(b)
		s.labels, s.text, s.lexed = labels, b.Text, &lexedTree{w.tokens, w.takeFields(), fields}
		return s.root()
	}))
}

func (c *tokenCompiler) rule(r *rule) *graph.Node {
	if c.rules[r] == nil {
		c.rules[r], c.pending = graph.Named(graph.Rule, r.name), append(c.pending, r)
	}
	return c.rules[r]
}

var nothing = graph.New(graph.Empty)

func act(action func(*value.Builder)) *graph.Node { return graph.Then(nothing, action) }

var opening = act(func(b *value.Builder) { writerOf(b).open() })

func (c *tokenCompiler) headOf(r *rule, i int) head {
	h := c.labels.add(c.Grammar, r.name, i)
	c.labels[len(c.labels)-1].title = r.alternatives[i].Label
	return h
}

func (c *tokenCompiler) body(r *rule) *graph.Node {
	if operators := c.operatorsOf(r); operators != nil {
		return c.chain(r, operators)
	}
	arms := make([]*graph.Node, len(r.alternatives))
	for i, e := range r.alternatives {
		arms[i] = c.closed(c.headOf(r, i), opening, c.sequence(e.Kids))
	}
	return anyArm(arms)
}

// closed matches some parts, and then ends the node that the first has opened.
func (c *tokenCompiler) closed(h head, parts ...*graph.Node) *graph.Node {
	return graph.Then(graph.New(graph.Seq, parts...), func(b *value.Builder) { writerOf(b).close(b, h) })
}

func anyArm(arms []*graph.Node) *graph.Node {
	switch len(arms) {
	case 0:
		return graph.New(graph.Fail)
	case 1:
		return arms[0]
	}
	return graph.New(graph.Alt, arms...)
}

func (c *tokenCompiler) each(exprs []*syntax.Expr) []*graph.Node {
	nodes := make([]*graph.Node, len(exprs))
	for i, e := range exprs {
		nodes[i] = c.expr(e)
	}
	return nodes
}

func (c *tokenCompiler) sequence(exprs []*syntax.Expr) *graph.Node {
	if len(exprs) == 1 {
		return c.expr(exprs[0])
	}
	return graph.New(graph.Seq, c.each(exprs)...)
}

func (c *tokenCompiler) expr(e *syntax.Expr) *graph.Node {
	switch e.Kind {
	case syntax.Seq:
		return c.sequence(e.Kids)
	case syntax.Alt:
		return anyArm(c.each(e.Kids))
	case syntax.Repeat:
		return c.repeat(e)
	}
	node := c.symbol(e)
	if field := c.fieldOf(e); field != 0 {
		return graph.Then(node, func(b *value.Builder) { writerOf(b).name(b, field) })
	}
	return node
}

func (c *tokenCompiler) fieldOf(e *syntax.Expr) int32 {
	if !slices.Contains(c.fields, e.Label) {
		c.fields = append(c.fields, e.Label)
	}
	return int32(slices.Index(c.fields, e.Label))
}

func (c *tokenCompiler) repeat(e *syntax.Expr) *graph.Node {
	kid := c.expr(e.Kids[0])
	switch {
	case e.Max == 1 && e.Lazy:
		return graph.New(graph.Alt, nothing, kid)
	case e.Max == 1:
		return graph.New(graph.Alt, kid, nothing)
	}
	return graph.Detailed(graph.Repeat, graph.Detail{Min: e.Min, Max: graph.Unbounded, Lazy: e.Lazy}, kid)
}

func addToken(b *value.Builder) { writerOf(b).leaf(b, 1) }

var endOfTokens = graph.Then(graph.New(graph.End), func(b *value.Builder) { writerOf(b).leaf(b, 0) })

func (c *tokenCompiler) symbol(e *syntax.Expr) *graph.Node {
	lexer := c.antlr.Lexer
	switch t, isToken := c.antlr.TypeOf(e); {
	case isToken:
		if c.terminals[t] == nil {
			c.terminals[t] = graph.Then(lexer.Terminal(t), addToken)
		}
		return c.terminals[t]
	case e.Kind == syntax.Not:
		return endOfTokens
	case e.Kind == syntax.Other:
		without := []graph.Range{{Hi: rune(tokenizer.FirstType) - 1}, {Lo: rune(len(lexer.Types)), Hi: 1 << 30}}
		for _, kid := range e.Kids {
			t, _ := c.antlr.TypeOf(kid)
			without = append(without, graph.Range{Lo: rune(t), Hi: rune(t)})
		}
		name := "any token"
		if len(e.Kids) > 0 {
			name = e.String()
		}
		return graph.Then(lexer.AnyOf(name, graph.Union(without...).Complement()), addToken)
	case c.targets[e] == nil || c.targets[e].token:
		return graph.New(graph.Fail)
	}
	return c.rule(c.targets[e])
}
