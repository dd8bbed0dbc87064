package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/text/automaton"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A compiler makes the same nodes as the combinators of nd do. It does without
// them so that the nodes of a tree can go straight into one buffer.
type compiler[I any] struct {
	*Grammar
	alphabet[I]
	labels  labels
	heads   map[alternative]head
	rules   map[cfg.Symbol]*graph.Node // for a rule, or for a copy that precedence has made of one
	pending []cfg.Symbol
	arms    map[restrictedArm]*graph.Node
	leaves  map[terminal]fragment
	oneChar map[*syntax.Expr]bool
	aside   *compiler[I] // for what is only looked at, if that has another alphabet
}

// An alphabet is what differs between parsing text and parsing words.
type alphabet[I any] interface {
	terminal(f *syntax.File, e *syntax.Expr) *graph.Node // leaves nothing
	token(r *rule, body *graph.Node) *graph.Node         // a rule with no blanks inside
	whole(r *rule) *graph.Node                           // the terminal that r is, or nil if its alternatives are to be matched
	plug(name string, p nd.Text[any]) nd.Parser[I, any]
	attach(s *store, b *value.Builder) // gives s the input that its tree is of

	// difference returns an automaton for an exception, or nil. It also reports
	// whether the automaton can follow the text as the first kid reads it.
	difference(f *syntax.File, e *syntax.Expr) (d *automaton.Difference, follows bool)
	part(in *graph.Input, start, end int) graph.Input
}

// An alternative is one of a rule, by its index.
type alternative struct {
	rule  *rule
	index int
}

type terminal struct {
	text string
	fold bool
}

// A fragment is a part of an alternative. It appends its trees to the buffer.
type fragment struct {
	node  *graph.Node
	trees int // how many, or varying

	// marked returns a node that also marks where they begin. It does so only
	// after the first has ended, since an action before left recursion would
	// keep the machine from running that as a loop.
	marked func() *graph.Node

	terminal *graph.Node // if it is just one: that, leaving nothing
	isRule   bool        // it is just a rule, and not a token
}

const varying = -1

// counted returns the fragment for a node that always makes so many trees.
func counted(node *graph.Node, trees int) fragment {
	return fragment{node: node, trees: trees, marked: func() *graph.Node {
		return graph.Then(node, func(b *value.Builder) { bufferOf(b).mark(trees) })
	}}
}

func newCompiler[I any](g *Grammar, a alphabet[I]) *compiler[I] {
	return &compiler[I]{
		Grammar: g, alphabet: a, labels: labels{nil},
		heads: map[alternative]head{}, rules: map[cfg.Symbol]*graph.Node{}, arms: map[restrictedArm]*graph.Node{},
		leaves: map[terminal]fragment{}, oneChar: map[*syntax.Expr]bool{},
	}
}

// parser returns the parser of r, and of every rule that has been asked for.
func (c *compiler[I]) parser(r *rule) nd.Parser[I, Tree] { return c.treeOf(c.compile(r)) }

func (c *compiler[I]) compile(r *rule) *graph.Node {
	if c.precedence().tooLarge {
		return graph.Named(graph.Invalid, "the grammar is too large for its precedence declarations to be applied")
	}
	node := c.rule(c.precedence().symbolOf(r))
	c.finish()
	return node
}

// finish gives a body to each rule that has been asked for.
func (c *compiler[I]) finish() {
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		s := c.pending[0]
		r, body := c.ruleOf(s), c.body(s)
		if r.token {
			body = c.token(r, body)
		}
		c.rules[s].Kids = []*graph.Node{body}
	}
}

// treeOf returns the parser that takes the tree which node has put in the buffer.
func (c *compiler[I]) treeOf(node *graph.Node) nd.Parser[I, Tree] {
	if len(c.labels) > maxLabels {
		node = graph.Named(graph.Invalid, "the rules have too many alternatives")
	}
	a, labels := c.alphabet, c.labels
	return nd.Parser[I, Tree](typed.New[I](node, func(b *value.Builder) Tree {
		s := bufferOf(b).cut(b)
		s.labels = labels
		a.attach(s, b)
		return s.root()
	}))
}

func (c *compiler[I]) rule(s cfg.Symbol) *graph.Node {
	if c.rules[s] == nil {
		c.rules[s] = graph.Named(graph.Rule, c.ruleOf(s).name)
		c.pending = append(c.pending, s)
	}
	return c.rules[s]
}

// use returns the fragment for a name that means s.
func (c *compiler[I]) use(s cfg.Symbol) fragment {
	if r := c.ruleOf(s); r.partOf != nil && c.whole(r) != nil {
		return leafOf(c.whole(r))
	}
	p := counted(c.rule(s), 1)
	p.isRule = !c.ruleOf(s).token
	return p
}

func (c *compiler[I]) headOf(a alternative) head {
	if _, ok := c.heads[a]; !ok {
		c.heads[a] = c.labels.add(c.Grammar, a.rule.name, a.index)
		c.labels[len(c.labels)-1].cost = a.cost()
	}
	return c.heads[a]
}

func missing(what string) *graph.Node { return graph.Named(graph.Label, what, graph.New(graph.Fail)) }

func (c *compiler[I]) body(s cfg.Symbol) *graph.Node {
	r := c.ruleOf(s)
	switch whole := c.whole(r); {
	case r.undefined:
		return missing(r.name + " (not defined)")
	case r.inProse() && c.targets[r.alternatives[0]] == nil:
		return missing(r.name + " (given only in prose)")
	case whole != nil:
		return withLabel(leafOf(whole), c.headOf(alternative{r, 0}))
	case r.plugged != nil:
		p, h := typed.Parser[I, any](c.plug(r.name, *r.plugged)), c.labels.add(c.Grammar, r.name, 0)
		return graph.Then(graph.New(graph.Span, p.Node()), func(b *value.Builder) {
			span := b.PopSpan()
			v, u := p.Take()(b), bufferOf(b) // which may take a tree of its own out of the buffer
			b.PushSpan(span.Start, span.End)
			u.add(b, h|leaf, 0)
			u.values = append(u.values, plugged{len(u.cells) - 1, v})
		})
	}
	arms := make([]*graph.Node, len(r.alternatives))
	if s != r.symbol() {
		arms = c.restrictedArms(s)
	} else {
		for i, e := range r.alternatives {
			a := alternative{r, i}
			arms[i] = a.costed(withLabel(c.sequence(r.file, e.Parts(syntax.Seq)), c.headOf(a)))
		}
	}
	if len(arms) == 1 {
		return arms[0]
	}
	return graph.New(graph.Alt, arms...)
}

// withLabel returns a node that makes p's trees the children of one with a label.
func withLabel(p fragment, h head) *graph.Node {
	switch trees := p.trees; {
	case p.terminal != nil:
		return graph.Then(graph.New(graph.Span, p.terminal), func(b *value.Builder) { bufferOf(b).add(b, h|terminalOnly, 0) })
	case p.isRule:
		return graph.Then(p.node, func(b *value.Builder) { bufferOf(b).addAlias(b, h|alias) })
	case trees == varying:
		return graph.Then(graph.New(graph.Span, p.marked()), func(b *value.Builder) {
			u := bufferOf(b)
			u.addParent(b, h, u.popMark())
		})
	default:
		return graph.Then(graph.New(graph.Span, p.node), func(b *value.Builder) {
			u := bufferOf(b)
			u.addParent(b, h, u.back(trees))
		})
	}
}

func (c *compiler[I]) sequence(f *syntax.File, symbols []*syntax.Expr) fragment {
	parts := make([]fragment, len(symbols))
	for i, e := range symbols {
		parts[i] = c.expr(f, e)
	}
	return concatenate(parts...)
}

func concatenate(parts ...fragment) fragment {
	if len(parts) == 1 {
		return parts[0]
	}
	nodes, trees := make([]*graph.Node, len(parts)), 0
	for i, p := range parts {
		nodes[i], trees = p.node, trees+p.trees
	}
	node := graph.New(graph.Seq, nodes...)
	if !slices.ContainsFunc(parts, func(p fragment) bool { return p.trees == varying }) {
		return counted(node, trees)
	}
	// What makes no tree, such as a lookahead, need not be marked.
	first := slices.IndexFunc(parts, func(p fragment) bool { return p.trees != 0 })
	return fragment{node: node, trees: varying, marked: func() *graph.Node {
		marked := slices.Clone(nodes)
		marked[first] = parts[first].marked()
		return graph.New(graph.Seq, marked...)
	}}
}

func choice(arms []fragment) fragment {
	if len(arms) == 1 {
		return arms[0]
	}
	among := func(nodeOf func(fragment) *graph.Node) *graph.Node {
		nodes := make([]*graph.Node, len(arms))
		for i, p := range arms {
			nodes[i] = nodeOf(p)
		}
		return graph.New(graph.Alt, nodes...)
	}
	node := among(func(p fragment) *graph.Node { return p.node })
	switch {
	case len(arms) == 0:
		return counted(graph.New(graph.Fail), 0)
	case !slices.ContainsFunc(arms, func(p fragment) bool { return p.trees == varying || p.trees != arms[0].trees }):
		return counted(node, arms[0].trees)
	}
	return fragment{node: node, trees: varying, marked: func() *graph.Node {
		return among(func(p fragment) *graph.Node { return p.marked() })
	}}
}

// within returns p, with wrap around its node.
func (p fragment) within(wrap func(*graph.Node) *graph.Node) fragment {
	return fragment{node: wrap(p.node), trees: p.trees, marked: func() *graph.Node { return wrap(p.marked()) }}
}

func (c *compiler[I]) expr(f *syntax.File, e *syntax.Expr) fragment {
	if c.lexicon.isSpaced(e) {
		return concatenate(c.blanks(), c.unspaced(f, e))
	}
	return c.unspaced(f, e)
}

func (c *compiler[I]) unspaced(f *syntax.File, e *syntax.Expr) (p fragment) {
	if target := c.targets[e]; target != nil {
		return c.use(c.precedence().symbolOf(target))
	}
	kid := func(i int) fragment { return c.expr(f, e.Kids[i]) }
	switch e.Kind {
	case syntax.Literal, syntax.Class, syntax.Regexp:
		return c.terminals(f, e)
	case syntax.Prose:
		return counted(missing(e.String()+" (given only in prose)"), 0)
	case syntax.Seq:
		return c.sequence(f, e.Kids)
	case syntax.Alt:
		arms := make([]fragment, len(e.Kids))
		for i := range arms {
			arms[i] = kid(i)
		}
		p = choice(arms)
	case syntax.Repeat:
		p = repeat(kid(0), e.Min, e.Max)
	case syntax.Except:
		return c.except(f, e)
	case syntax.Peek:
		return counted(graph.New(graph.Peek, graph.New(graph.Drop, c.lookedAt(f, e.Kids[0]))), 0)
	case syntax.Not:
		return counted(graph.New(graph.Not, c.lookedAt(f, e.Kids[0])), 0)
	}
	if e.Greedy {
		return p.within(func(node *graph.Node) *graph.Node { return graph.New(graph.Determ, node) })
	}
	return p
}

// lookedAt returns the node for an expression that is tried, but is no part of a parse.
func (c *compiler[I]) lookedAt(f *syntax.File, e *syntax.Expr) *graph.Node {
	if c.aside == nil {
		return c.expr(f, e).node
	}
	defer c.aside.finish()
	return c.aside.expr(f, e).node
}

// terminals makes a leaf for e, or for each word of it.
func (c *compiler[I]) terminals(f *syntax.File, e *syntax.Expr) fragment {
	if e.Kind == syntax.Literal {
		if words := c.wordsOf(e); len(words) != 1 || words[0] != e {
			return c.sequence(f, words)
		}
		if known, ok := c.leaves[terminal{e.Text, e.Fold}]; ok {
			return known
		}
	}
	p := leafOf(c.terminal(f, e))
	if c.isEndToken(e) { // which the input may also spell out
		p = concatenate(repeat(p, 0, 1), counted(graph.New(graph.End), 0))
	}
	if e.Kind == syntax.Literal {
		c.leaves[terminal{e.Text, e.Fold}] = p
	}
	return p
}

func leafOf(terminal *graph.Node) fragment {
	p := counted(graph.Then(graph.New(graph.Span, terminal), addLeaf), 1)
	p.terminal = terminal
	return p
}

func addLeaf(b *value.Builder) { bufferOf(b).add(b, leaf, 0) }

func repeat(p fragment, least, most int) fragment {
	first := counted(graph.New(graph.Empty), 0)
	if least == 0 && most == 1 { // which, unlike a repetition, may be taken and match nothing
		return choice([]fragment{p, first})
	}
	if least > 0 { // so that left recursion in it has nothing before it
		first, least, most = p, least-1, max(most-1, graph.Unbounded)
	}
	rest := graph.Detailed(graph.Repeat, graph.Detail{Min: least, Max: most}, p.node)
	return fragment{node: graph.New(graph.Seq, first.node, rest), trees: varying, marked: func() *graph.Node {
		return graph.New(graph.Seq, first.marked(), rest)
	}}
}
