package engine

import (
	"github.com/ambi/ambi/internal/engine/chart"
	"github.com/ambi/ambi/internal/engine/lattice"
	"github.com/ambi/ambi/internal/engine/packed"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

const (
	// Most parts that the machine hands over are small, and done within so many
	// steps of the chart.
	smallDerivation = 200_000

	// Each level of nesting would try the chart again for all those within it.
	maxLatticeNesting = 2
)

// A derivation has what a run has learnt from deriving one node so far.
type derivation struct {
	read     int                 // symbols, by all its charts
	unsuited bool                // to the lattice
	idle     *lattice.Recogniser // which is warm

	merged map[int][]packed.Merged // of a Merge, by position
}

// Derive implements run.Engines. The chart goes first, unless it has been reading
// the same stretches again and again, as for a lookahead that is tried everywhere.
func (r *Run) Derive(n *plan.Node, at run.Site, follow plan.Look, silent bool) run.Cursor {
	q, force, length := request{n, at, follow, silent}, r.Options.Force, len(r.state.Input.Text)
	if n.Kind == plan.Merge {
		return r.deriveMerged(q)
	}
	if r.state.Stateful && n.Stateful {
		return r.deriveWithState(q)
	}
	short := force < UseLattice && (force != Auto || length-at.Pos < minLatticeInput)
	if short || r.nested+r.lattices >= maxLatticeNesting || r.variant.Log {
		return r.onChart(r.chart(n, at), q)
	}
	h := r.derivationOf(n)
	if force == Auto && !h.unsuited && h.read <= 4*length {
		var c *chart.Chart
		if r.attempt(smallDerivation, func() { c = r.chart(n, at) }) == nil {
			h.read += c.Length()
			return r.onChart(c, q)
		}
		h.read += length
	}
	if !h.unsuited {
		if c := r.onLattice(q, r.recogniserFor(h, at, r.whileLinear())); c != nil {
			c.derivation = h
			return c
		}
		h.unsuited = true
	}
	return r.onChart(r.chart(n, at), q)
}

// recogniserFor takes that of h, or else makes one.
func (r *Run) recogniserFor(h *derivation, at run.Site, o lattice.Options) *lattice.Recogniser {
	recogniser := h.idle
	h.idle = nil
	if recogniser == nil {
		recogniser = lattice.New(&r.state, at.Plan, o)
	}
	recogniser.Reuse()
	return recogniser
}

func (r *Run) derivationOf(n *plan.Node) *derivation {
	if r.derivations[n] == nil {
		if r.derivations == nil {
			r.derivations = map[*plan.Node]*derivation{}
		}
		r.derivations[n] = new(derivation)
	}
	return r.derivations[n]
}
