// Package prefix rewrites a grammar for reading an input that is not yet all there.
//
// The lattice can stop anywhere and go on, but only within what is context-free:
// it leaves a Determ, a lookahead, a Check or a Bind to the machine, as a whole.
// So the new grammar has none of those. In their place are rules that stand for
// them, each with two meanings: the original, which the machine runs, and a
// context-free body that matches all that the original could, and perhaps more.
//
// Most Determs need no stand-in, since a first result can be told by lookahead:
//
//	Determ(Alt(p, q)) = Alt(Determ(p), Right(Not(p), Determ(q)))
//	Determ(Many(p))   = Left(Many(Determ(p)), Not(p))
//
// The new grammar also builds no values, has no part that can never be finished,
// and names its terminals as a list of suggestions should.
package prefix

import (
	"strconv"
	"sync"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
)

// A Grammar is immutable.
type Grammar struct {
	Plan     *plan.Plan
	HasState bool
	HasLines bool    // or may have, in what a Bind returns
	parts    []*Part // by ID
}

// A Role says what a Part is.
type Role uint8

const (
	Leaf       Role = iota // a node without kids, which stands for itself
	Token                  // several nodes that are suggested as one
	Condition              // a lookahead
	EmptyMatch             // the results of the original that consume nothing
	Checked                // some of the results of its body
	Bind                   // its body is the Bind's kid, and then an Unknown
	Unknown                // whatever a Bind's function returns
)

// A Part is a node that the lattice has to ask about, or that may be suggested.
type Part struct {
	Role     Role
	Original *graph.Node

	// A terminal has a Text or a Label, unless it is hidden.
	Text, Label string

	Rank graph.Rank // if a lexer chooses among it and others

	// Exact returns the plan of the original, for a part that is not a Leaf.
	Exact func() (*plan.Plan, error)
}

// Of returns the grammar for root in a mode, where a symbol of follow comes after it.
// It keeps that for next time.
func Of(root *graph.Node, mode plan.Mode, follow plan.Look) *Grammar {
	written := must(plan.Of(root, plan.Variant{Mode: mode, Follow: follow})) // which finds any fault in it
	if g, ok := written.Prefixes.Load().(*Grammar); ok {
		return g
	}
	w := newRewriter(root)
	mode.Linked = true // so that tokens need no codes, and state outlasts the root
	rewritten := w.rewrite(root, context{spaced: mode.Blank != nil})
	g := &Grammar{Plan: must(plan.Of(rewritten, plan.Variant{Mode: mode, Follow: follow})), HasState: written.HasState}
	g.HasLines = w.hasLines || written.HasBinds
	g.parts = make([]*Part, len(g.Plan.Nodes))
	for _, n := range g.Plan.Nodes {
		g.parts[n.ID] = w.partOf(n)
	}
	written.Prefixes.Store(g)
	return g
}

func must(p *plan.Plan, err error) *plan.Plan {
	if err != nil {
		meter.Stop(err)
	}
	return p
}

// PartOf returns nil for a node that is just what it seems.
func (g *Grammar) PartOf(n *plan.Node) *Part { return g.parts[n.ID] }

var hiddenLeaf = new(Part)

func (w *rewriter) partOf(n *plan.Node) *Part {
	if standIn, ok := w.standIns[n.Source]; ok {
		standIn.Exact = sync.OnceValues(func() (*plan.Plan, error) { return exactPlan(&standIn, n) })
		standIn.Rank = rankOf(standIn.Original)
		return &standIn
	}
	switch n.Kind {
	case plan.Literal:
		return &Part{Text: n.Text}
	case plan.Char, plan.Scan:
		part := named(Leaf, n.Source, n.Source.Text)
		part.Rank = n.Source.Rank
		return &part
	case plan.Skip, plan.End, plan.Tight:
		return hiddenLeaf
	}
	return nil
}

// exactPlan is told what follows n where that saves trying a value for every prefix
// of a list. With state it is not, since a result that ends at the cursor is needed
// for its state, whatever comes next.
func exactPlan(p *Part, n *plan.Node) (*plan.Plan, error) {
	exact, err := plan.Of(p.Original, plan.Variant{Mode: n.Mode})
	if err != nil || p.Role != Checked && p.Role != Bind || exact.Root.Single || exact.HasState {
		return exact, err
	}
	return plan.Of(p.Original, plan.Variant{Mode: n.Mode, Follow: n.Follow})
}

// named returns the part for a terminal. As in errors, a name in quotes is a literal's.
func named(role Role, original *graph.Node, name string) Part {
	if text, ok := unquote(name); ok {
		return Part{Role: role, Original: original, Text: text}
	}
	return Part{Role: role, Original: original, Label: name}
}

func unquote(name string) (text string, ok bool) {
	if len(name) < 3 || name[0] != '"' {
		return "", false
	}
	text, err := strconv.Unquote(name)
	return text, err == nil
}

func isQuoted(name string) bool {
	_, ok := unquote(name)
	return ok
}
