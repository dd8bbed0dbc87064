// Package packed is the chart for questions about costs, and for merged values.
//
// Its grammar is a plan without the nodes that only build values. What is left are
// leaves, pairs and choices, and pairs with the same parts are one. Since sequences nest
// to the left, alternatives that begin alike then share that work, as in a trie:
//
//	NP ::= det noun [1] | det noun PP [2]      NP = (det noun) [1] | ((det noun) PP) [2]
//
// Earley's algorithm finds the items, each a symbol over a span, with the least cost of
// each, as Viterbi's does. The ways to match an item, its edges, are found again when they
// are needed. Items and edges are a hypergraph, on which the rest works:
//
//	chain.go                 repetitions, and what is around them
//	recognise.go, predict.go the items and their least costs
//	forest.go                looking up items and edges
//	cheapest.go              the parses by cost (Jiménez and Marzal; Huang and Chiang)
//	total.go, equations.go   inside weights, shares and samples
//	merge.go                 values that are folded together
//	write.go                 from a derivation to a trace
package packed

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ambi/ambi/internal/digraph"
	"github.com/ambi/ambi/internal/engine/plan"
)

type kind uint8

const (
	terminal kind = iota
	solved        // its results come from the machine, one by one
	pair
	choice
)

const none = -1

// A symbol is what an item matches.
type symbol struct {
	kind               kind
	passable, nullable bool // as in plan.Node
	beforeNullable     bool // it is the left part of a pair whose right part may be empty
	filters            bool // its node may refuse a span
	cyclic             bool // it may derive itself over one span
	lexical            bool // it is a long choice of terminals, which get no items of their own
	costly             bool // it is solved, and there may be costs within it

	rank        int32 // after all that it may derive over one span, and alike within a cycle
	left, right int32 // of a pair
	weight            // of a pair
	node        *plan.Node
	alt         *plan.Node // that has the arms, if any does
	arms        []arm
	uses        []use

	first, follow plan.Look
}

type arm struct {
	symbol int32
	weight
	literal string // if it is one; among many thousands, to look at its node takes longer than to match it
}

// A use is an arm of a choice.
type use struct{ choice, option int32 }

// A weight is a cost, and that rounded for comparing. Sums of rounded costs do not
// depend on their order, so parses that ought to tie do.
type weight struct{ exact, rounded float64 }

const (
	resolution = 0x1p-32
	exactBelow = 0x1p21 // where a float64 has that resolution
)

func weigh(cost float64) weight {
	if math.Abs(cost) >= exactBelow {
		return weight{cost, cost}
	}
	return weight{cost, math.Round(cost/resolution) * resolution}
}

func (a arm) plus(w weight) arm {
	a.exact, a.rounded = a.exact+w.exact, a.rounded+w.rounded
	return a
}

func (w weight) impossible() bool { return math.IsInf(w.exact, 1) }

// A grammar has the symbols below one node of a plan. It is immutable.
type grammar struct {
	symbols []symbol
	root    arm
	idle    sync.Pool // recognisers

	splicings    []splicing // by ID; nil if nothing is spliced
	splicedRules map[string]bool
	hiddenRules  func() map[string]bool

	outlooks [plan.Symbols]atomic.Pointer[[]outlook] // by the next symbol of the input; see outlooksOn
}

// An outlook says what a symbol of the grammar can do before one of the input.
type outlook uint8

const (
	mayBegin outlook = 1 << iota
	mayEnd
	mustAsk        // more than that symbol decides
	beforeNullable // as in the symbol, whatever comes next
)

// outlooksOn returns them by symbol. They are asked for so often that it pays to have them close together.
func (g *grammar) outlooksOn(next int) []outlook {
	if known := g.outlooks[next].Load(); known != nil {
		return *known
	}
	outlooks := make([]outlook, len(g.symbols))
	for i := range g.symbols {
		s := &g.symbols[i]
		allows := func(look *plan.Look) bool { return look.Blank != nil || next == plan.Wild || look.Has(next) }
		if allows(&s.follow) {
			outlooks[i] |= mayEnd
		}
		if !s.impossible() && (s.passable || allows(&s.first)) && (i != empty || allows(&s.follow)) {
			outlooks[i] |= mayBegin
		}
		if s.beforeNullable {
			outlooks[i] |= beforeNullable
		}
		if s.filters || s.first.Blank != nil || s.follow.Blank != nil {
			outlooks[i] |= mustAsk
		}
	}
	g.outlooks[next].Store(&outlooks)
	return outlooks
}

type grammarKey struct {
	root    *plan.Node
	splices bool
}

// grammarOf returns that of a root, which it keeps on the plan.
func grammarOf(p *plan.Plan, key grammarKey) *grammar {
	g, ok := p.Packed.Load(key)
	if !ok {
		g, _ = p.Packed.LoadOrStore(key, compile(p, key))
	}
	return g.(*grammar)
}

type compiler struct {
	*grammar
	byNode map[*plan.Node]arm
	pairs  map[pairKey]int32
	skips  map[*plan.Blank]int32
	costly []bool // by ID
}

type pairKey struct {
	left, right int32
	cost        float64
}

const empty = 0 // the symbol of the empty string

// Of a choice with few arms, each is looked for in turn.
const fewArms = 4

func compile(p *plan.Plan, key grammarKey) *grammar {
	c := compiler{&grammar{splicedRules: map[string]bool{}}, map[*plan.Node]arm{}, map[pairKey]int32{}, map[*plan.Blank]int32{}, p.Costly()}
	if key.splices {
		c.splicings = findSplicings(p)
	}
	c.symbols = []symbol{{passable: true, nullable: true, node: key.root}}
	c.root = c.armOf(key.root, 0)
	for s := int32(0); int(s) < len(c.symbols); s++ { // which may add more
		if c.symbols[s].kind == choice && c.symbols[s].arms == nil {
			arms := c.armsOf(s)
			c.symbols[s].arms, c.symbols[s].lexical = arms, len(arms) > fewArms && !slices.ContainsFunc(arms, c.isMoreThanAWord)
		}
	}
	c.findCycles()
	c.hiddenRules = sync.OnceValue(c.grammar.findHiddenRules)
	for s := range c.symbols {
		for option, a := range c.symbols[s].arms {
			if !a.impossible() {
				c.symbols[a.symbol].uses = append(c.symbols[a.symbol].uses, use{int32(s), int32(option)})
			}
		}
	}
	return c.grammar
}

func (c *compiler) isMoreThanAWord(a arm) bool {
	return c.symbols[a.symbol].kind != terminal || c.symbols[a.symbol].nullable
}

// isTransparent reports whether n has just the parses of its first kid.
func isTransparent(n *plan.Node) bool {
	switch n.Kind {
	case plan.Act:
		return !n.Merges()
	case plan.Drop, plan.Span:
		return !n.Guarded()
	case plan.Consume:
		return !n.Kids[0].Nullable
	}
	return n.Kind == plan.Spaced && !n.Nullable
}

// core returns what is under the transparent nodes from n down, with the costs on the
// way. It also reports whether nothing else leads there.
func core(n *plan.Node) (_ *plan.Node, cost float64, private bool) {
	for private = n.Uses == 1; isTransparent(n); private = private && n.Uses == 1 {
		cost, n = cost+n.Cost(), n.Kids[0]
	}
	return n, cost, private
}

func (c *compiler) armOf(n *plan.Node, more float64) arm {
	n, cost, _ := core(n)
	a, known := c.byNode[n]
	switch {
	case known:
	case c.isChain(n):
		a = c.chain(n)
	default:
		a.symbol = c.symbolOf(n)
		c.symbols[a.symbol].follow = c.symbols[a.symbol].follow.Or(n.Follow)
	}
	c.byNode[n] = a
	a = a.plus(weigh(cost + more))
	if n.Kind == plan.Literal {
		a.literal = n.Text
	}
	return a
}

func (c *compiler) symbolOf(n *plan.Node) int32 {
	s := symbol{kind: choice, node: n, first: n.First, passable: n.Passable, nullable: n.Nullable}
	switch {
	case n.Kind == plan.Empty:
		return empty
	case n.Kind == plan.Skip && c.skips[n.Mode.Blank] != empty:
		return c.skips[n.Mode.Blank]
	case n.Kind == plan.Skip:
		s.kind, c.skips[n.Mode.Blank] = terminal, int32(len(c.symbols))
	case len(n.Kids) == 0:
		s.kind = terminal
	case n.Opaque(), n.Kind == plan.Spaced, n.Kind == plan.Check && !n.Textual() && !n.Mode.Merging:
		s.kind, s.costly = solved, c.costly[n.ID]
	case n.Kind == plan.Seq:
		return c.pair(s, c.armOf(n.Kids[0], 0), c.armOf(n.Kids[1], 0))
	}
	s.filters = s.kind == choice && (n.Kind == plan.Consume || n.Textual())
	c.symbols = append(c.symbols, s)
	return int32(len(c.symbols) - 1)
}

func (c *compiler) pair(s symbol, left, right arm) int32 {
	key := pairKey{left.symbol, right.symbol, left.exact + right.exact}
	if _, known := c.pairs[key]; !known {
		s.kind, s.left, s.right = pair, left.symbol, right.symbol
		s.weight = weight{key.cost, left.rounded + right.rounded}
		c.symbols[s.left].beforeNullable = c.symbols[s.left].beforeNullable || c.symbols[s.right].nullable
		c.pairs[key], c.symbols = int32(len(c.symbols)), append(c.symbols, s)
	}
	known := &c.symbols[c.pairs[key]]
	known.first, known.follow = known.first.Or(s.first), known.follow.Or(s.follow)
	known.passable = known.passable || s.passable
	return c.pairs[key]
}

// armsOf returns the arms of a choice. A rule takes those of its body, if it can.
func (c *compiler) armsOf(s int32) (arms []arm) {
	n, cost := c.symbols[s].node, 0.0
	if body, above, private := core(n.Kids[0]); n.Kind == plan.Rule && body.Kind == plan.Alt && private {
		n, cost = body, above
	}
	if n.Kind == plan.Alt {
		c.symbols[s].alt = n
	}
	for _, kid := range n.Kids {
		arms = append(arms, c.armOf(kid, cost))
	}
	return arms
}

// findCycles sets rank and cyclic. It also makes each step of a cycle cost a little more,
// or among the parses that go round one for nothing, none would be the first.
func (c *compiler) findCycles() {
	all, rank := make([]int32, len(c.symbols)), int32(0)
	for s := range all {
		all[s] = int32(s)
	}
	digraph.Components(all, func(s int32) int32 { return s }, c.overOneSpan, func(members []int32, cyclic bool) {
		rank++
		for _, s := range members {
			c.symbols[s].rank, c.symbols[s].cyclic = rank, cyclic
		}
	})
	for s := range c.symbols {
		for i, a := range c.symbols[s].arms {
			if c.symbols[a.symbol].rank == c.symbols[s].rank {
				c.symbols[s].arms[i].rounded += resolution
			}
		}
	}
}

// overOneSpan returns the parts of a symbol that may cover all of it.
func (c *compiler) overOneSpan(index int32) (parts []int32) {
	s := &c.symbols[index]
	if s.kind == pair && c.symbols[s.right].nullable {
		parts = append(parts, s.left)
	}
	if s.kind == pair && c.symbols[s.left].nullable {
		parts = append(parts, s.right)
	}
	for _, a := range s.arms {
		parts = append(parts, a.symbol)
	}
	return parts
}
