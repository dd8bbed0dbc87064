package engine

import (
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/prefix"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A reader runs the lattice on one grammar for a Completer: its own, or that of
// a parser which a Bind has returned.
type reader struct {
	asker
	lattice lattice.Incremental
}

// An asker puts the questions of a lattice to the oracle.
type asker struct {
	asked   *oracle
	grammar *prefix.Grammar
}

// A reading is what a reader has found, up to the end of the window.
type reading struct {
	accepts bool  // at that end
	ends    []int // at which it accepts
	offers  []*offer
}

// An offer is a suggestion whose Start is in the window, and whose Rules are shared.
type offer struct {
	Suggestion
	untyped string // of its Text
	node    *plan.Node
	linked  bool // it is in a parser that a Bind has returned
}

func (o *oracle) newReader(g *prefix.Grammar, pos int, store value.Store) (reader, lattice.Point) {
	a := asker{o, g}
	x, start := lattice.NewIncremental(&o.run.state, g.Plan, a, pos, store)
	return reader{a, x}, start
}

func (r reader) read(from lattice.Point, origin int) (found reading) {
	text := r.asked.text
	r.lattice.Read(from, origin, len(text)+1, func(pos int, accepts bool, pending []*lattice.Pending) bool {
		if accepts {
			found.accepts, found.ends = pos == len(text), append(found.ends, pos)
		}
		found.offers = slices.Grow(found.offers, len(pending))
		for _, p := range pending {
			found.offers = r.appendOffers(found.offers, p, pos)
		}
		return true
	})
	return found
}

func (r reader) appendOffers(offers []*offer, p *lattice.Pending, pos int) []*offer {
	part, rules := r.grammar.PartOf(p.Node), p.Rules()
	r.asked.run.state.Meter.Step(1 + len(rules))
	if part.Role == prefix.Bind {
		for _, inner := range r.asked.continued(question{part, p.Node, pos, p.Store}).offers {
			outer := *inner
			outer.Rules, outer.linked = slices.Concat(rules, inner.Rules), true
			offers = append(offers, &outer)
		}
		return offers
	}
	s := Suggestion{part.Text, part.Label, pos - p.Read, rules}
	if s.Label != "" && s.Label == innermost(rules) { // a lexical rule is the terminal itself
		s.Rules = rules[:len(rules)-1]
	}
	untyped := s.Text[p.Read:]
	for range r.asked.text[pos:] { // which may be in another case
		if untyped == "" {
			s.Text = "" // only its lookahead is undecided
			break
		}
		_, size := utf8.DecodeRuneInString(untyped)
		untyped = untyped[size:]
	}
	return append(offers, &offer{Suggestion: s, untyped: untyped, node: p.Node})
}

// PartOf implements lattice.Oracle.
func (a asker) PartOf(n *plan.Node) *prefix.Part { return a.grammar.PartOf(n) }

// Answer implements lattice.Oracle.
func (a asker) Answer(list []int32, n *plan.Node, pos int, store value.Store) []int32 {
	q, at := question{a.grammar.PartOf(n), n, pos, store}, len(list)
	list = a.asked.verdict(list, q)
	if q.part.Role == prefix.Bind && list[at]&lattice.Unfinished != 0 {
		for _, end := range a.asked.continued(q).ends {
			if a.asked.leadsOn(q, end) {
				list = append(list, int32(end-pos), int32(store))
			}
		}
	}
	return list
}

// maxOpenBinds bounds the undecided Binds within one another, which are read on Go's stack.
const maxOpenBinds = 20_000

// continued returns the reading of all the parsers that an undecided Bind goes on with.
func (o *oracle) continued(q question) reading {
	if r, ok := o.continuations[q]; ok {
		return r
	}
	m := &o.run.state.Meter
	o.openBinds++
	if limit := min(m.MaxDepth, maxOpenBinds); o.openBinds > limit {
		m.Exceed(meter.Depth, limit)
	}
	var all reading
	for _, next := range o.continuationsOf(q) {
		g := prefix.Of(next.root, q.node.Mode, q.node.Follow)
		m.Step(stepsPerPlanNode * len(g.Plan.Nodes))
		r, start := o.newReader(g, next.pos, next.store)
		found := r.read(start, 0)
		m.Hold(-r.lattice.Bytes())
		all.ends, all.offers = append(all.ends, found.ends...), append(all.offers, found.offers...)
	}
	o.openBinds--
	if o.continuations == nil {
		o.continuations = map[question]reading{}
	}
	o.continuations[q] = all
	return all
}

// stepsPerPlanNode is about the time that planning a node takes, in steps of the machine.
const stepsPerPlanNode = 500

// A continuation is a parser that a Bind has returned, and where it begins.
type continuation struct {
	root  *graph.Node
	pos   int
	store value.Store
}

// continuationsOf runs a copy of a Bind, in which each parser that the function
// returns is replaced by one that notes it and fails.
func (o *oracle) continuationsOf(q question) []continuation {
	bind := q.part.Original
	if bind.Kind == graph.Determ {
		bind = bind.Kids[0]
	}
	if o.probes[bind] == nil {
		probe := graph.New(graph.Bind, bind.Kids...)
		probe.Continue = func(b *value.Builder) (*graph.Node, value.Deferred) {
			root, last := bind.Continue(b)
			return graph.Detailed(graph.Scan, graph.Detail{Scan: func(_ *graph.Input, pos int) int {
				if pos <= len(o.text) {
					o.probed = append(o.probed, continuation{root, pos, o.run.trace.Store})
				}
				return -1
			}}), last
		}
		o.probes[bind] = probe
	}
	p, err := plan.Of(o.probes[bind], plan.Variant{Mode: q.node.Mode})
	if err != nil {
		meter.Stop(err)
	}
	o.probed = nil
	o.inFuture(func() { o.results(nil, p, q) })
	return o.probed
}
