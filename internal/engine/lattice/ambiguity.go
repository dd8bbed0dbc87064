package lattice

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
)

// A rule can read a span in several ways if two live paths from one start of
// it meet before it ends. Threads do not know where their rules began, so a
// pass over the live edges works that out again for each vertex.

// An origin is a position at which the innermost rule of a vertex may have
// begun, and leads on to the earlier ones. Lists share their tails.
type origin struct {
	start int32
	store value.Store // there; of a fork, that in which there are several paths
	// Several vertices may begin the rule there, if their stacks differ only in
	// what reading takes away.
	openings []opening

	earlier *origin
	fork    *origin // the last in the list, if there are several paths from that
	outers  *origin // those of the rule around, for all from here on, once known
}

// An opening is a vertex that begins a rule, with the origins of the rule around.
type opening struct {
	vertex int32
	store  value.Store
	outer  *origin
}

// unnested stands for the beginning of the root, or of a shared call.
var unnested = []opening{{}}

// An ambiguityFinder finds the ambiguous items of a lattice whose rules are marked.
type ambiguityFinder struct {
	lattice  *Lattice
	threads  []*origin
	vertices []*origin
	waiters  map[*call][]*origin
	items    []outline.Item
}

// Ambiguities returns the first limit of the smallest ambiguous spans of the
// complete parses, in order. There must be such a parse.
func (r *Recogniser) Ambiguities(p *plan.Plan, limit int) []outline.Ambiguity {
	r.marksRules = true
	v := ambiguityFinder{lattice: r.Build(p.Root, run.Site{Plan: p}, plan.Anything), waiters: map[*call][]*origin{}}
	if r.trusting {
		r.giveUp()
	}
	v.find()
	items := outline.Smallest(v.items)
	r.Reset()
	r.marksRules, r.TrustsAll = false, true // so as to see inside the checks
	found := make([]outline.Ambiguity, min(len(items), limit))
	for i := range found {
		r.state.Meter.Restart()
		found[i].Readings = r.readings(p, items[i])
		r.state.Meter.Hold(outline.Bytes(found[i].Readings))
	}
	return found
}

func (r *Recogniser) readings(p *plan.Plan, it outline.Item) []outline.Part {
	if r.held > minCache {
		r.Reset()
	}
	defer r.state.Trace.Rewind(r.state.Trace.Here())
	r.state.Trace.Store = it.Store
	x := r.build(it.Node, run.Site{Plan: p, Pos: int(it.Start)}, int(it.End))
	defer x.Close()
	if x.cyclic {
		r.giveUp()
	}
	x.ends = x.ends[len(x.ends)-1:]
	w := x.Walk(true)
	w.outline = new(outline.Outline)
	return w.outline.Readings(&r.state.Meter, it, func() bool {
		_, ok := w.Next()
		return ok
	})
}

func (v *ambiguityFinder) find() {
	x := v.lattice
	whole := x.route(x.ends, true, bound{})
	v.threads = []*origin{{openings: unnested}}
	for pos := range whole.lives.length {
		v.pass(x.recogniser.lives[whole.lives.at(whole.lives.length-1-pos)], pos)
	}
}

// pass takes the origins through the live layer at pos.
func (v *ambiguityFinder) pass(live *live, pos int) {
	r, l := v.lattice.recogniser, live.layer
	r.state.Meter.Pos = pos
	r.state.Meter.Step(len(l.edges))
	r.alive, v.vertices = zeroed(r.alive, l.size()), zeroed(v.vertices, l.size())
	for _, e := range live.edges {
		r.alive[e.from] = 1
	}
	if live.after != nil {
		copy(r.alive[len(l.vertices):], live.after.has)
	}
	copy(v.vertices, v.threads)
	for _, c := range l.calls {
		if c.start == pos && c.entry != none {
			v.vertices[c.entry] = &origin{start: int32(pos), store: c.store, openings: unnested}
		}
	}
	for _, e := range l.edges {
		switch {
		case e.to == none && r.alive[e.from] == 1:
			v.passStub(l, e.from, pos)
		case e.to == none || r.alive[e.to] == 0:
		case e.via != none:
			v.vertices[e.to] = v.union(v.vertices[e.to], v.waiters[l.callAt(e.via)][e.option])
		default:
			v.vertices[e.to] = v.union(v.vertices[e.to], v.along(l, e.from, pos))
		}
	}
	v.threads = append(v.threads[:0], v.vertices[len(l.vertices):]...)
}

// along returns what an edge from a vertex makes of its origins.
func (v *ambiguityFinder) along(l *layer, vertex int32, pos int) *origin {
	from, origins := l.vertices[vertex], v.vertices[vertex]
	if from.op != match && from.op != leave {
		return origins
	}
	switch n := v.lattice.site.Plan.Nodes[from.ref]; {
	case from.op == leave:
		v.report(n, origins, pos)
		return v.outers(origins)
	case n.Named():
		return &origin{start: int32(pos), store: from.store, openings: []opening{{vertex, from.store, origins}}}
	case n.Kind == plan.Spaced && !n.Single && v.lattice.recogniser.roleOf(n) == isOpaque: // it may have rules in it
		v.lattice.recogniser.giveUp()
	}
	return origins
}

func (v *ambiguityFinder) passStub(l *layer, vertex int32, pos int) {
	origins := v.vertices[vertex]
	if l.vertices[vertex].op == accept {
		v.report(v.lattice.root.Core, origins, pos)
		return
	}
	c := l.callAt(vertex)
	switch {
	case !c.rule.Named(): // then its forks would be those of its callers
		v.lattice.recogniser.giveUp()
	case l.vertices[vertex].op == done:
		v.report(c.rule, origins, pos)
	default:
		if v.waiters[c] == nil {
			v.lattice.hold(100 + 56*len(c.waiters))
			v.waiters[c] = make([]*origin, len(c.waiters))
		}
		i, _ := slices.BinarySearch(c.waiters, vertex)
		v.waiters[c][i] = origins
	}
}

// report notes the shortest ambiguous item of a rule that ends at pos, if any.
func (v *ambiguityFinder) report(rule *plan.Node, origins *origin, pos int) {
	if fork := origins.fork; fork != nil {
		v.lattice.hold(32)
		v.items = append(v.items, outline.Item{Node: rule, Start: fork.start, End: int32(pos), Store: fork.store})
	}
}

// union merges two lists. It leaves out all that is earlier than a fork, since
// an item from there would contain one that is ambiguous.
func (v *ambiguityFinder) union(a, b *origin) *origin {
	var later []origin
	for a != nil && b != nil {
		if a.start < b.start {
			a, b = b, a
		}
		next, forks := origin{start: a.start, store: a.store, openings: a.openings}, a.fork == a
		if a.start == b.start {
			if b.fork == b {
				forks, next.store = true, b.store
			}
			for _, o := range b.openings {
				if slices.Contains(a.openings, o) {
					forks = true
					if o.outer != nil { // or else it is unnested, and has but one state
						next.store = o.store
					}
				} else {
					next.openings = append(slices.Clip(next.openings), o)
				}
			}
			b = b.earlier
		}
		a = a.earlier
		if forks {
			a, b = new(next), nil
			a.fork = a
		} else {
			later = append(later, next)
		}
	}
	v.lattice.recogniser.charge(len(later))
	merged := cmp.Or(a, b)
	for _, o := range slices.Backward(later) {
		o.earlier = merged
		if merged != nil {
			o.fork = merged.fork
		}
		merged = &o
	}
	return merged
}

// outers returns the origins of the rule around, when the innermost one ends.
func (v *ambiguityFinder) outers(o *origin) *origin {
	var unknown []*origin
	for ; o != nil && o.outers == nil; o = o.earlier {
		unknown = append(unknown, o)
	}
	var known *origin
	if o != nil {
		known = o.outers
	}
	for _, o := range slices.Backward(unknown) {
		for _, opened := range o.openings {
			known = v.union(opened.outer, known)
		}
		o.outers = known
	}
	return known
}
