package lattice

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A query is something that one byte cannot tell. What it asks depends on the node:
//
//	an Alt        which arms its Index allows, or everyArm
//	a Fork        nothing, unless a failure is being explained
//	an exception  its state after a reading of length, from state
//	any other     where its results end; if it has a user's state, from that in state, and each with its Store
//
// An end is a length if that is up to maxWait, so that the layer can serve
// again for the next such token. Otherwise it is minus the position.
type query struct {
	node          *plan.Node
	state, length int32
}

const (
	maxWait  = 32
	everyArm = -1
)

// answers holds those to the queries at one position.
type answers struct {
	pos     int
	queries []query
	index   map[query]int // in queries, of all but the first few
	bounds  []int         // in values: the answer to queries[i] is from bounds[i] to bounds[i+1]
	values  []int32
}

const fewQueries = 16

// answer returns the answer to q at pos, valid until one is asked for elsewhere.
func (r *Recogniser) answer(q query, pos int) []int32 {
	i := r.answered(q, pos)
	return r.answers.values[r.answers.bounds[i]:r.answers.bounds[i+1]]
}

// answered returns the place of q among the queries at pos, and adds it if need be.
func (r *Recogniser) answered(q query, pos int) int {
	a := &r.answers
	if a.pos != pos {
		a.pos, a.index, a.queries, a.bounds, a.values = pos, nil, a.queries[:0], append(a.bounds[:0], 0), a.values[:0]
	}
	if i := slices.Index(a.queries[:min(len(a.queries), fewQueries)], q); i >= 0 {
		return i
	}
	if i, ok := a.index[q]; ok {
		return i
	}
	a.values = r.find(a.values, q, pos)
	i := len(a.queries)
	a.queries, a.bounds = append(a.queries, q), append(a.bounds, len(a.values))
	if i == fewQueries {
		a.index = map[query]int{}
	}
	if i >= fewQueries {
		a.index[q] = i
	}
	return i
}

// find appends the answer to q at pos.
func (r *Recogniser) find(list []int32, q query, pos int) []int32 {
	s, n := r.state, q.node
	s.Meter.Step(2)
	switch {
	case r.oracle != nil && q.length == 0:
		return r.ask(list, q, pos)
	case n.Kind == plan.Alt:
		arms, ok := s.Arms(nil, n, pos)
		if !ok {
			return append(list, everyArm)
		}
		return append(list, arms...)
	case n.Kind == plan.Fork && s.Symbol(s.Skip(n.Mode.Blank, pos)) == plan.Wild:
		return append(list, 0)
	case n.Kind == plan.Fork:
		return list
	case q.length != 0:
		return append(list, n.Source.Allowed.Step(q.state, s.Input.Text[pos:endOf(q.length, pos)]))
	}
	from, width := len(list), 1
	switch {
	case r.stateful(n):
		before := s.Trace.Store
		s.Trace.Store, width = value.Store(q.state), 2
		defer func() { s.Trace.Store = before }()
		list = r.ends(list, n, pos)
	case len(n.Kids) > 0:
		list = r.ends(list, n, pos)
	default:
		if end := s.Match(n, n.Source, pos, r.site.Depth); end >= 0 {
			list = append(list, int32(end))
		}
	}
	for i := from; i < len(list); i += width {
		list[i] = written(list[i], pos)
	}
	return list
}

// written returns an end as it is in an answer at pos, which endOf undoes.
func written(end int32, pos int) int32 {
	if end-int32(pos) > maxWait {
		return -end
	}
	return end - int32(pos)
}

func endOf(written int32, pos int) int {
	if written < 0 {
		return int(-written)
	}
	return pos + int(written)
}

// ends appends those of an opaque node. If it is a Check whose values take too
// long to try, the recogniser starts again and trusts it.
func (r *Recogniser) ends(list []int32, n *plan.Node, pos int) []int32 {
	if !n.Opaque() && (n.Loop != nil || r.site.Plan.HasCycles) { // a cycle would go unseen
		r.giveUp()
	}
	at := r.site
	at.Pos = pos
	list, ok := r.state.Engines.Ends(list, n, at)
	switch {
	case ok:
	case n.Kind == plan.Check:
		r.trusted[n.Source], r.Trusted[n.Source] = true, true
		meter.Stop(errRestart)
	default:
		r.giveUp()
	}
	return list
}

// trusts reports whether a Check is taken to pass until a walker comes to it.
// One that its own rule begins with cannot be tried any sooner.
func (r *Recogniser) trusts(check *plan.Node) bool {
	trusts := r.TrustsAll || check.Loop != nil || r.trusted[check.Source]
	r.trusting = r.trusting || trusts
	return trusts
}
