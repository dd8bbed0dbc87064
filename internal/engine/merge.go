package engine

import (
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/packed"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
)

// maxNestedMerges is maxNested for Merges that have a Determ, a lookahead or a Bind between them.
const maxNestedMerges = 20_000

// deriveMerged is Derive for a Merge. Its results at each place are kept.
func (r *Run) deriveMerged(q request) run.Cursor {
	h := r.derivationOf(q.node)
	results, known := h.merged[q.at.Pos]
	if !known {
		if r.merges == maxNestedMerges {
			r.state.Meter.Exceed(meter.Depth, maxNestedMerges)
		}
		r.merges++
		defer func() { r.merges-- }()
		results = packed.Merge(&r.state, q.node.Kids[0], q.at)
		if h.merged == nil {
			h.merged = map[int][]packed.Merged{}
		}
		r.state.Meter.Hold(48 + meter.Bytes(results))
		h.merged[q.at.Pos] = results
	}
	return &mergedCursor{q, &r.state, r.trace.Here(), results}
}

type mergedCursor struct {
	request
	state  *run.State
	before trace.Point
	left   []packed.Merged
}

// Next implements run.Cursor.
func (c *mergedCursor) Next() (end int, ok bool) {
	c.state.Trace.Rewind(c.before)
	for c.More() {
		next := c.left[0]
		c.left = c.left[1:]
		if !c.state.Allows(&c.follow, c.node, next.End) {
			continue
		}
		if !c.silent {
			packed.WriteMerged(c.state.Trace, c.node, next.Index)
		}
		return next.End, true
	}
	return 0, false
}

// More implements run.Cursor.
func (c *mergedCursor) More() bool { return len(c.left) > 0 }

// Close implements run.Cursor.
func (*mergedCursor) Close() {}
