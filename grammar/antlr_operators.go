package grammar

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// This file compiles a rule that begins with itself, as ANTLR means it.
//
// ANTLR gives each alternative a precedence, the first the highest, and parses by
// precedence climbing. That takes any operator after any operand, so its sentences are those of
//
//	operand (infix operand | suffix)*       where operand = primary | prefix operand
//
// and precedence only says which tree is built. So the rule is compiled to just that, and the
// writer builds the tree as a shunting yard would. What is still ambiguous is so in earnest.

// An operator is an alternative of such a rule.
type operator struct {
	head        head
	precedence  int
	left, right *syntax.Expr   // the operands, where it has them
	middle      []*syntax.Expr // what is between those
	takes       int            // the least precedence of an operator within the right operand
}

// operatorsOf returns the alternatives of r, or nil unless it climbs.
func (c *tokenCompiler) operatorsOf(r *rule) (all []*operator) {
	if !c.climbs(r) {
		return nil
	}
	for i, e := range r.alternatives {
		o := &operator{head: c.headOf(r, i), precedence: len(r.alternatives) - i, middle: e.Kids}
		if c.beginsWith(r, e) {
			o.left, o.middle = o.middle[0], o.middle[1:]
		}
		if last := len(o.middle) - 1; last >= 0 && c.targets[o.middle[last]] == r {
			o.right, o.middle, o.takes = o.middle[last], o.middle[:last], o.precedence
		}
		if o.left != nil && !e.Right {
			o.takes++
		}
		all = append(all, o)
	}
	return all
}

func (g *Grammar) beginsWith(r *rule, alternative *syntax.Expr) bool {
	return len(alternative.Kids) > 0 && g.targets[alternative.Kids[0]] == r
}

// climbs reports whether the order of r's alternatives gives precedence.
func (g *Grammar) climbs(r *rule) bool {
	return g.antlr != nil && !g.ignoresPrecedence &&
		slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool { return g.beginsWith(r, e) }) &&
		!slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool { return g.beginsWith(r, e) && len(e.Kids) == 1 })
}

// piece returns the node for an alternative without its operands.
func (c *tokenCompiler) piece(o *operator) *graph.Node {
	start, middle := opening, c.sequence(o.middle)
	if o.left != nil {
		precedence, field := o.precedence, c.fieldOf(o.left)
		start = act(func(b *value.Builder) { writerOf(b).openAround(b, precedence, field) })
	}
	if o.right == nil {
		return c.closed(o.head, start, middle)
	}
	h, takes, field := o.head, o.takes, c.fieldOf(o.right)
	return graph.Then(graph.New(graph.Seq, start, middle), func(b *value.Builder) { writerOf(b).await(h, takes, field) })
}

func (c *tokenCompiler) chain(r *rule, all []*operator) *graph.Node {
	ch := &chain{rule: r, pieces: map[*operator]*graph.Node{}, made: map[chainPart]*graph.Node{}}
	for _, o := range all {
		ch.pieces[o] = c.piece(o)
		switch {
		case o.left == nil:
			ch.operands = append(ch.operands, o)
		case o.right != nil:
			ch.infixes = append(ch.infixes, o)
		default:
			ch.suffixes = append(ch.suffixes, o)
		}
	}
	c.findRivals(ch)
	var body *graph.Node
	if ch.rivals == nil {
		body = ch.loop()
	} else {
		body = ch.part(chainPart{operand: true})
	}
	if len(ch.made) > maxChainParts {
		c.tooLarge = r
	}
	return graph.Then(graph.New(graph.Seq, opening, body), func(b *value.Builder) { writerOf(b).closeChain(b) })
}

// A chain is a rule with operators, on its way to being compiled.
type chain struct {
	rule                        *rule
	pieces                      map[*operator]*graph.Node
	operands, infixes, suffixes []*operator // primaries and prefixes are among the first

	rivals [][2]*operator // an infix, and a suffix of higher precedence that may begin like it
	made   map[chainPart]*graph.Node
}

func (ch *chain) newPart() *graph.Node {
	n := graph.Named(graph.Rule, ch.rule.name)
	n.Part = true
	return n
}

// loop returns the chain, if its operators can always be tried in one order: as in ANTLR, the infixes first.
func (ch *chain) loop() *graph.Node {
	operand := ch.newPart()
	arms := func(operators []*operator) (nodes []*graph.Node) {
		for _, o := range operators {
			if o.right == nil {
				nodes = append(nodes, ch.pieces[o])
			} else {
				nodes = append(nodes, graph.New(graph.Seq, ch.pieces[o], operand))
			}
		}
		return nodes
	}
	operand.Kids = []*graph.Node{anyArm(arms(ch.operands))}
	return graph.New(graph.Seq, operand, graph.Detailed(graph.Repeat, graph.Detail{Max: graph.Unbounded}, anyArm(arms(slices.Concat(ch.infixes, ch.suffixes)))))
}

// ANTLR tries what the innermost right operand can take before what only an outer one can. So a
// suffix comes before its rival wherever an operand is open that takes the one and not the other.

func (c *tokenCompiler) findRivals(ch *chain) {
	for _, infix := range ch.infixes {
		for _, suffix := range ch.suffixes {
			if suffix.precedence > infix.precedence && c.mayBeginAlike(slices.Concat(infix.middle, []*syntax.Expr{infix.right}), suffix.middle) {
				ch.rivals = append(ch.rivals, [2]*operator{infix, suffix})
			}
		}
	}
}

// A chainPart is the rest of a chain with rivals, from before an operand or after one.
type chainPart struct {
	operand bool
	open    string // a rune for the least precedence that each open operand takes, rising, as far as that parts some rivals
}

const maxChainParts = 2000

func (ch *chain) part(p chainPart) *graph.Node {
	if n := ch.made[p]; n != nil || len(ch.made) > maxChainParts {
		return cmp.Or(n, nothing)
	}
	n := ch.newPart()
	ch.made[p] = n
	open, operators := []rune(p.open), ch.operands
	if !p.operand {
		operators = slices.Concat(ch.infixes, ch.suffixes)
		slices.SortStableFunc(operators, func(a, b *operator) int { return len(upTo(open, b.precedence)) - len(upTo(open, a.precedence)) })
	}
	var arms []*graph.Node
	for _, o := range operators {
		arms = append(arms, graph.New(graph.Seq, ch.pieces[o], ch.part(chainPart{o.right != nil, string(ch.after(open, o))})))
	}
	if !p.operand {
		arms = append(arms, nothing)
	}
	n.Kids = []*graph.Node{anyArm(arms)}
	return n
}

// upTo returns the operands that take an operator of some precedence.
func upTo(open []rune, precedence int) []rune {
	n, _ := slices.BinarySearch(open, rune(precedence+1))
	return open[:n:n]
}

// after returns the operands that are open after o. All that counts is the innermost that
// takes each suffix, and that only if it parts some rivals.
func (ch *chain) after(open []rune, o *operator) []rune {
	if o.left != nil {
		open = upTo(open, o.precedence)
	}
	if o.right == nil {
		return open
	}
	open = upTo(open, o.takes-1)
	if !slices.ContainsFunc(ch.rivals, func(r [2]*operator) bool { return r[0].precedence < o.takes && o.takes <= r[1].precedence }) {
		return open
	}
	onlyOuterTakes := func(suffix *operator) bool {
		return int(open[len(open)-1]) <= suffix.precedence && suffix.precedence < o.takes
	}
	if len(open) > 0 && !slices.ContainsFunc(ch.suffixes, onlyOuterTakes) {
		open = slices.Clip(open[:len(open)-1])
	}
	return append(open, rune(o.takes))
}

// mayBeginAlike reports whether two sequences may begin with the same token, or one be empty.
func (c *tokenCompiler) mayBeginAlike(a, b []*syntax.Expr) bool {
	first := func(parts []*syntax.Expr) map[tokenizer.Type]bool {
		f := firstTokens{c.Grammar, map[tokenizer.Type]bool{}, map[*rule]bool{}}
		f.types[tokenizer.Invalid] = f.add(syntax.New(syntax.Seq, parts...)) || f.types[tokenizer.Invalid]
		return f.types
	}
	ofA, ofB := first(a), first(b)
	for t := range ofA {
		if ofA[t] && ofB[t] {
			return true
		}
	}
	return ofA[tokenizer.Invalid] || ofB[tokenizer.Invalid]
}

// firstTokens gathers those that expressions may begin with. Invalid stands for any.
type firstTokens struct {
	*Grammar
	types map[tokenizer.Type]bool
	empty map[*rule]bool // for the rules that have been entered
}

// add reports whether e may be empty.
func (f firstTokens) add(e *syntax.Expr) (empty bool) {
	switch t, isToken := f.antlr.TypeOf(e); {
	case isToken, e.Kind == syntax.Other, e.Kind == syntax.Not:
		f.types[t] = true
	case e.Kind == syntax.Seq:
		return !slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool { return !f.add(kid) })
	case e.Kind == syntax.Repeat:
		return f.add(e.Kids[0]) || e.Min == 0
	case e.Kind == syntax.Alt:
		for _, kid := range e.Kids {
			empty = f.add(kid) || empty
		}
	case f.targets[e] != nil:
		r := f.targets[e]
		if _, entered := f.empty[r]; !entered {
			f.empty[r] = false
			f.empty[r] = f.add(syntax.New(syntax.Alt, r.alternatives...))
		}
		return f.empty[r]
	}
	return empty
}
