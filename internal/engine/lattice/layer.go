package lattice

import (
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/value"
)

// A layer is the part of the lattice at one position: all the ways in which the
// threads that arrive there can go on to the next. It does not say which
// position that is, so one layer serves wherever the same happens.
type layer struct {
	// The first vertices are the threads that arrive. The numbers after the last
	// vertex are the survivors, which are the threads of the next layer.
	vertices           []vertex
	threads, survivors int32

	// An edge comes after all edges into the vertices that it depends on. Those
	// from one vertex are together, in the order of the list of results.
	edges []edge

	calls     []*call
	summaries int32 // how many of the edges are
	accept    int32 // the vertex at which the root ends, or none
	cyclic    bool  // a rule derives itself, so the edges have no order and are left out
	reached   bool  // some thread is not in the middle of a terminal, or of a word that is read as one

	pending []*Pending // for an Incremental

	id     int32 // in Recogniser.layers, once a Lattice has it
	lives  []*live
	passes int // by a tally, until it has a matrix
	matrix *matrix
}

type vertex struct {
	op    op
	ref   int32 // an index in calls for a done or an enter, or else the ID of a node
	store value.Store
}

// An edge is one of three kinds.
//
// An ordinary one takes an option of the vertex that it is from.
//
// A summary stands for all parses of a shared call up to here. It is from the
// waiter number option, in the layer at which the call starts, via a done.
//
// A stub leads to none. An accept, a done and an enter have just that edge.
type edge struct{ from, to, via, option int32 }

const none = -1

func (l *layer) size() int { return len(l.vertices) + int(l.survivors) }

func (l *layer) bytes() int {
	return 160 + meter.Bytes(l.vertices) + meter.Bytes(l.edges) + 100*len(l.calls)
}

// callAt returns the call of a done or an enter.
func (l *layer) callAt(vertex int32) *call { return l.calls[l.vertices[vertex].ref] }

// A sorter puts edges in order, by Kahn's algorithm. It keeps its memory.
type sorter struct {
	missing []int32 // by vertex, the edges into it that are yet to be placed
	first   []int32 // by vertex, the start of a list of links
	links   []link
	needs   []uint8 // by edge, the vertices that it is yet to hear from
	ready   []int32
}

// A link says that an edge depends on a vertex.
type link struct{ edge, next int32 }

// sort sets l.edges, or l.cyclic. The layer is at pos.
func (s *sorter) sort(l *layer, edges []edge, pos int) {
	n := int32(len(l.vertices))
	s.missing, s.first, s.needs = zeroed(s.missing, int(n)), zeroed(s.first, int(n)), zeroed(s.needs, len(edges))
	s.links, s.ready = append(s.links[:0], link{}), s.ready[:0]
	depend := func(e int, vertex int32) {
		s.links = append(s.links, link{int32(e), s.first[vertex]})
		s.first[vertex] = int32(len(s.links) - 1)
		s.needs[e]++
	}
	// Summaries are linked first, so that they come last in each list.
	for i, e := range edges {
		if e.to != none && e.to < n {
			s.missing[e.to]++
		}
		if e.via != none {
			depend(i, e.via)
			if l.callAt(e.via).start == pos {
				depend(i, e.from)
			}
		}
	}
	for i := len(edges) - 1; i >= 0; i-- {
		if edges[i].via == none {
			depend(i, edges[i].from)
		}
	}
	for vertex := range n {
		if s.missing[vertex] == 0 {
			s.ready = append(s.ready, vertex)
		}
	}
	l.edges = make([]edge, 0, len(edges))
	for i := 0; i < len(s.ready); i++ {
		for at := s.first[s.ready[i]]; at != 0; at = s.links[at].next {
			s.place(l, edges, s.links[at].edge)
		}
	}
	if len(l.edges) < len(edges) {
		l.edges, l.cyclic = nil, true
	}
}

func (s *sorter) place(l *layer, edges []edge, i int32) {
	s.needs[i]--
	if s.needs[i] > 0 {
		return
	}
	e := edges[i]
	l.edges = append(l.edges, e)
	if e.to == none || int(e.to) >= len(l.vertices) {
		return
	}
	s.missing[e.to]--
	if s.missing[e.to] == 0 {
		s.ready = append(s.ready, e.to)
	}
}

// zeroed returns n zeros, in the memory of s if they fit.
func zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, 2*n)
	}
	s = s[:n]
	clear(s)
	return s
}
