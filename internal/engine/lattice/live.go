package lattice

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
)

// A live layer is the part of a layer that leads to some ends. Like layers,
// these are made once and used wherever the same happens.
type live struct {
	layer  *layer
	after  *mask   // the survivors that lead there,
	seeds  []int32 // and the vertices that do so otherwise
	before *mask   // the threads that do

	edges     []liveEdge // but for the summaries, which are next
	summaries []edge
	entries   []int32 // by thread, its first edge
	id        int32
	rounds    []round
}

// A liveEdge is an ordinary edge or a stub.
type liveEdge struct {
	from, option int32
	next         int32 // the first edge of the vertex that it leads to, or ^survivor; unused for a stub
	op           op    // of its vertex
	more         bool  // the next edge is from the same vertex
}

// firstEdge returns that of a live vertex.
func (v *live) firstEdge(vertex int32) int32 {
	return int32(slices.IndexFunc(v.edges, func(e liveEdge) bool { return e.from == vertex }))
}

// A mask is a set of threads. Masks are interned, and nil is the empty one.
type mask struct {
	has   string // by thread, 0 or 1
	count int
}

// liveness is what a recogniser knows about live layers.
type liveness struct {
	lives []*live
	masks map[string]*mask
	alive []byte
	first []int32
}

// maxLives bounds those that one layer keeps at hand.
const maxLives = 16

// liveOf returns the live part of the layer at pos. If deep is set, it includes
// the insides of the calls that are live.
func (r *Recogniser) liveOf(l *layer, pos int, after *mask, seeds []int32, deep bool) *live {
	for _, v := range l.lives {
		if v.after == after && slices.Equal(v.seeds, seeds) {
			return v
		}
	}
	r.charge(stepsPerVertex + len(l.edges))
	v := &live{layer: l, after: after, seeds: slices.Clone(seeds), id: int32(len(r.lives))}
	r.alive = zeroed(r.alive, l.size())
	alive := r.alive
	if after != nil {
		copy(alive[len(l.vertices):], after.has)
	}
	for _, vertex := range seeds {
		alive[vertex] = 1
	}
	count := 0
	for _, e := range slices.Backward(l.edges) {
		switch {
		case e.to == none:
			count += int(alive[e.from])
		case alive[e.to] == 0:
		case e.via == none:
			alive[e.from] = 1
			count++
		default:
			v.summaries = append(v.summaries, e)
			if l.callAt(e.via).start == pos {
				alive[e.from] = 1
			}
			if deep {
				alive[e.via] = 1
			}
		}
	}
	r.link(v, count)
	v.before = r.maskOf(alive[:l.threads])
	r.hold(160 + meter.Bytes(v.edges) + meter.Bytes(v.summaries) + meter.Bytes(v.entries))
	r.lives, l.lives = append(r.lives, v), append(l.lives[:min(len(l.lives), maxLives-1)], v)
	return v
}

// link gives v the count edges between the vertices that are alive.
func (r *Recogniser) link(v *live, count int) {
	l := v.layer
	r.first = zeroed(r.first, l.size())
	for survivor := range l.survivors {
		r.first[len(l.vertices)+int(survivor)] = ^survivor
	}
	v.edges = make([]liveEdge, count)
	for _, e := range slices.Backward(l.edges) {
		if e.via != none || r.alive[e.from] == 0 || e.to != none && r.alive[e.to] == 0 {
			continue
		}
		more := count < len(v.edges) && v.edges[count].from == e.from
		count--
		v.edges[count] = liveEdge{from: e.from, option: e.option, op: l.vertices[e.from].op, more: more}
		if e.to != none {
			v.edges[count].next = r.first[e.to]
		}
		r.first[e.from] = int32(count)
	}
	v.entries = slices.Clone(r.first[:l.threads])
}

func (r *Recogniser) maskOf(alive []byte) *mask {
	if !slices.Contains(alive, 1) {
		return nil
	}
	m := r.masks[string(alive)]
	if m == nil {
		m = &mask{has: string(alive)}
		for _, is := range alive {
			m.count += int(is)
		}
		if r.masks == nil {
			r.masks = map[string]*mask{}
		}
		r.hold(64 + len(alive))
		r.masks[m.has] = m
	}
	return m
}
