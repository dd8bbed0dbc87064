package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/run"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/internal/value"
	"github.com/ambi/ambi/nd"
)

// A compiler makes the same nodes as the combinators of nd do. It does without
// them so that the children of a rule can wait on one stack, where a slice for
// each group would be copied at every level.
type compiler[I any] struct {
	*Grammar
	alphabet[I]
	rules   map[boundRule]*graph.Node
	pending []boundRule
	bounded int // alternatives that were made again for a bound
	leaves  map[terminal]*graph.Node
	oneChar map[*syntax.Expr]bool
}

// An alphabet is what differs between parsing text and parsing words.
type alphabet[I any] interface {
	terminal(f *syntax.File, e *syntax.Expr) *graph.Node // leaves nothing
	plug(name string, p nd.Text[any]) nd.Parser[I, any]
	leaf(b *value.Builder) Tree // for the span that it pops
}

type boundRule struct {
	*rule
	bound
}

// maxBounded is the limit of compiler.bounded.
const maxBounded = 100_000

type terminal struct {
	text string
	fold bool
}

// A piece leaves trees on their stack: fixed many, and as many more as the
// tallies that it leaves on theirs add up to.
type piece struct {
	node           *graph.Node
	fixed, tallies int
}

type tally int

var (
	trees   = value.StackOf[Tree]()
	tallies = value.StackOf[tally]()
)

func (p piece) count(b *value.Builder) int {
	n := p.fixed
	for range p.tallies {
		n += int(tallies.Pop(b))
	}
	return n
}

// tallied returns a node that leaves p's trees and one tally.
func (p piece) tallied() *graph.Node {
	if p.fixed == 0 && p.tallies == 1 {
		return p.node
	}
	return graph.Then(p.node, func(b *value.Builder) { tallies.Push(b, tally(p.count(b))) })
}

func newCompiler[I any](g *Grammar, a alphabet[I]) *compiler[I] {
	return &compiler[I]{
		Grammar: g, alphabet: a,
		rules: map[boundRule]*graph.Node{}, leaves: map[terminal]*graph.Node{}, oneChar: map[*syntax.Expr]bool{},
	}
}

// parser returns the parser of r, and of every rule that has been asked for.
func (c *compiler[I]) parser(r *rule) nd.Parser[I, Tree] {
	node := c.rule(r, bound{})
	for len(c.pending) > 0 {
		next := c.pending[0]
		c.pending = c.pending[1:]
		if c.bounded += len(next.alternatives) * min(next.left+next.right, 1); c.bounded > maxBounded {
			c.rules[next].Kids = []*graph.Node{graph.Named(graph.Invalid, "there are too many levels of precedence for so many alternatives")}
			continue
		}
		body := c.body(next)
		if next.token {
			body = graph.New(graph.Layout, body)
		}
		c.rules[next].Kids = []*graph.Node{body}
	}
	return nd.Parser[I, Tree](typed.Stacked[I, Tree](node))
}

func (c *compiler[I]) rule(r *rule, b bound) *graph.Node {
	key := boundRule{r, b}
	if c.rules[key] == nil {
		c.rules[key] = graph.Named(graph.Rule, r.name)
		c.pending = append(c.pending, key)
	}
	return c.rules[key]
}

func missing(what string) *graph.Node { return graph.Named(graph.Label, what, graph.New(graph.Fail)) }

func (c *compiler[I]) body(r boundRule) *graph.Node {
	switch {
	case r.undefined:
		return missing(r.name + " (not defined)")
	case r.inProse() && c.targets[r.alternatives[0]] == nil:
		return missing(r.name + " (given only in prose)")
	case r.plugged != nil:
		p := typed.Parser[I, any](c.plug(r.name, *r.plugged))
		return graph.Then(graph.New(graph.Span, p.Node()), func(b *value.Builder) {
			t := c.leaf(b)
			t.label = &label{c.Grammar, r.name, 0, p.Take()(b)}
			trees.Push(b, t)
		})
	}
	arms := make([]*graph.Node, len(r.alternatives))
	for i, alternative := range r.alternatives {
		var variants []piece
		for _, v := range c.variants(r.rule, alternative, r.bound) {
			variants = append(variants, c.sequence(r.file, v.symbols, v.bounds))
		}
		p, label := choice(variants), &label{c.Grammar, r.name, i, nil}
		arms[i] = graph.Then(graph.New(graph.Span, p.node), func(b *value.Builder) {
			t := c.leaf(b)
			t.label, t.children = label, trees.PopSlice(b, p.count(b))
			trees.Push(b, t)
		})
	}
	if len(arms) == 1 {
		return arms[0]
	}
	return graph.New(graph.Alt, arms...)
}

func (c *compiler[I]) sequence(f *syntax.File, symbols []*syntax.Expr, bounds []bound) (whole piece) {
	nodes := make([]*graph.Node, len(symbols))
	for i, e := range symbols {
		var b bound
		if bounds != nil {
			b = bounds[i]
		}
		p := c.expr(f, e, b)
		nodes[i], whole.fixed, whole.tallies = p.node, whole.fixed+p.fixed, whole.tallies+p.tallies
	}
	if whole.node = graph.New(graph.Seq, nodes...); len(nodes) == 1 {
		whole.node = nodes[0]
	}
	return whole
}

func choice(arms []piece) piece {
	if len(arms) == 1 {
		return arms[0]
	}
	uniform := !slices.ContainsFunc(arms, func(p piece) bool { return p.tallies > 0 || p.fixed != arms[0].fixed })
	whole, nodes := piece{tallies: 1}, make([]*graph.Node, len(arms))
	for i, p := range arms {
		if uniform {
			whole, nodes[i] = p, p.node
		} else {
			nodes[i] = p.tallied()
		}
	}
	whole.node = graph.New(graph.Alt, nodes...)
	return whole
}

func (c *compiler[I]) expr(f *syntax.File, e *syntax.Expr, b bound) (p piece) {
	if target := c.targets[e]; target != nil {
		return piece{node: c.rule(target, b), fixed: 1}
	}
	kid := func(i int) piece { return c.expr(f, e.Kids[i], bound{}) }
	switch e.Kind {
	case syntax.Literal, syntax.Class, syntax.Regexp:
		return c.terminals(f, e)
	case syntax.Prose:
		return piece{node: missing(e.String() + " (given only in prose)")}
	case syntax.Seq:
		return c.sequence(f, e.Kids, nil)
	case syntax.Alt:
		arms := make([]piece, len(e.Kids))
		for i := range arms {
			arms[i] = kid(i)
		}
		p = choice(arms)
	case syntax.Repeat:
		p = repeat(kid(0), e.Min, e.Max)
	case syntax.Except:
		return c.except(kid(0), kid(1), c.isOneChar(e.Kids[0], 20) && c.isOneChar(e.Kids[1], 20))
	case syntax.Peek:
		return piece{node: graph.New(graph.Peek, graph.New(graph.Drop, kid(0).node))}
	case syntax.Not:
		return piece{node: graph.New(graph.Not, kid(0).node)}
	}
	if e.Greedy {
		p.node = graph.New(graph.Determ, p.node)
	}
	return p
}

// terminals makes a leaf for e, or for each word of it.
func (c *compiler[I]) terminals(f *syntax.File, e *syntax.Expr) piece {
	if e.Kind == syntax.Literal {
		if words := c.wordsOf(e); len(words) != 1 || words[0] != e {
			return c.sequence(f, words, nil)
		}
	}
	node := c.leaves[terminal{e.Text, e.Fold}]
	if node == nil || e.Kind != syntax.Literal {
		node = graph.Then(graph.New(graph.Span, c.terminal(f, e)), func(b *value.Builder) { trees.Push(b, c.leaf(b)) })
	}
	if e.Kind == syntax.Literal {
		c.leaves[terminal{e.Text, e.Fold}] = node
	}
	return piece{node: node, fixed: 1}
}

func repeat(p piece, least, most int) piece {
	none := piece{node: graph.New(graph.Empty)}
	if least == 0 && most == 1 { // which, unlike a repetition, may be taken and match nothing
		return choice([]piece{p, none})
	}
	first := none
	if least > 0 { // so that left recursion in it has nothing before it
		first, least, most = p, least-1, max(most-1, graph.Unbounded)
	}
	more := graph.Then(p.node, func(b *value.Builder) {
		n := p.count(b)
		*tallies.Top(b) += tally(n)
	})
	rest := graph.Detailed(graph.Repeat, graph.Detail{Min: least, Max: most}, more)
	return piece{node: graph.New(graph.Seq, first.tallied(), rest), tallies: 1}
}

// except keeps the results of a whose text b does not match. Between single
// characters that is a lookahead. Otherwise each result has to be tried.
func (c *compiler[I]) except(a, b piece, oneChar bool) piece {
	if oneChar {
		a.node = graph.New(graph.Seq, graph.New(graph.Not, b.node), a.node)
		return a
	}
	excluded := nd.Parser[I, bool](typed.New[I](graph.New(graph.Drop, b.node), func(*value.Builder) bool { return true }))
	allowed := nd.Maybe(nd.Just(excluded), true, func(bool) bool { return false })
	matched := typed.Parser[I, I](nd.Matched(nd.Parser[I, bool]{})).Take()
	lists := value.StackOf[[]Tree]()
	test := func(b *value.Builder) error {
		text := matched(b)
		lists.Push(b, trees.PopSlice(b, a.count(b)))
		for result, err := range allowed.Results(text) {
			if err != nil {
				meter.Stop(err)
			}
			if result.Value {
				break
			}
			return run.ErrFiltered
		}
		return nil
	}
	check := graph.Detailed(graph.Check, graph.Detail{Test: test, Stack: lists.Number}, graph.New(graph.Span, a.node))
	return piece{tallies: 1, node: graph.Then(check, func(b *value.Builder) {
		list := lists.Pop(b)
		for _, t := range list {
			trees.Push(b, t)
		}
		tallies.Push(b, tally(len(list)))
	})}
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
