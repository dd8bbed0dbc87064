package lattice

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// A set is all the threads at some position. Like a state of a lazy DFA, it
// remembers where each byte has taken it.
type set struct {
	threads []*stack // by ID
	wake    int      // the first position at which a waitUntil ends

	// The moves are in a list at first, since many sets are never seen again.
	moves  []*move
	table  *[256]*move
	visits int
	atEnd  *move // for an Incremental
}

// A move is what becomes of a set on some bytes: a layer and its survivors, or
// else a query on which that depends.
type move struct {
	layer *layer
	to    *set

	bytes    plan.Set
	query    query
	branches []branch
}

type branch struct {
	answer []int32
	move   *move
}

const (
	tableAfter  = 8  // visits
	maxBranches = 64 // of one query

	setSize, moveSize, tableSize = 128, 112, 2048
)

// setOf returns the set of some threads, which it keeps.
func (r *Recogniser) setOf(threads []*stack) *set {
	r.key = r.key[:0]
	for _, thread := range threads {
		r.key = binary.AppendUvarint(r.key, uint64(thread.id))
	}
	if known := r.sets[string(r.key)]; known != nil {
		return known
	}
	s := &set{threads: threads, wake: math.MaxInt}
	for _, thread := range threads {
		if thread.op == waitUntil {
			s.wake = min(s.wake, int(thread.arg)-1)
		}
	}
	r.cache(setSize + 12*len(threads))
	r.sets[string(r.key)] = s
	return s
}

// on returns the move for a byte, or nil.
func (r *Recogniser) on(s *set, b byte) *move {
	if s.table != nil && s.table[b] != nil {
		return s.table[b]
	}
	s.visits++
	if s.visits == tableAfter {
		r.cache(tableSize)
		s.table = new([256]*move)
	}
	for _, m := range s.moves {
		if m.bytes.Has(int(b)) {
			if s.table != nil {
				s.table[b] = m
			}
			return m
		}
	}
	return nil
}

func (m *move) branch(answer []int32) *move {
	for _, b := range m.branches {
		if slices.Equal(b.answer, answer) {
			return b.move
		}
	}
	return nil
}

// move returns the layer of a set at pos, and its survivors.
func (r *Recogniser) move(from *set, pos int) (*layer, *set) {
	cacheable := pos < min(r.state.Horizon, from.wake)
	if cacheable {
		m := r.on(from, r.state.Input.Text[pos])
		if m != nil && m.layer == nil {
			m = r.follow(m, pos)
		}
		if m != nil {
			return m.layer, m.to
		}
	}
	l, to := r.builder.build(from, pos)
	if cacheable && !r.builder.uncacheable {
		r.remember(from, pos, l, to)
	}
	return l, to
}

// follow returns the move with a layer that the answers at pos lead to from m, or nil.
func (r *Recogniser) follow(m *move, pos int) *move {
	for m != nil && m.layer == nil {
		m = m.branch(r.answer(m.query, pos))
	}
	return m
}

// queriesAt returns those that have been answered at pos.
func (r *Recogniser) queriesAt(pos int) []query {
	if r.answers.pos != pos {
		return nil
	}
	return r.answers.queries
}

// remember files the layer that has just been built.
func (r *Recogniser) remember(from *set, pos int, l *layer, to *set) {
	b := &r.builder
	m := r.on(from, byte(b.symbol))
	if m == nil {
		m = &move{bytes: b.sameBytes}
		if len(r.queriesAt(pos)) > 0 { // other answers may lead to other tests of the byte
			m.bytes = plan.Only(b.symbol)
		}
		from.moves = append(from.moves, m)
	}
	r.file(m, pos, l, to)
}

// file puts a layer under m, by the answers at pos.
func (r *Recogniser) file(m *move, pos int, l *layer, to *set) {
	for _, q := range r.queriesAt(pos) {
		answer := r.answer(q, pos)
		next := m.branch(answer)
		if next == nil {
			next = new(move)
			r.cache(moveSize + 4*len(answer))
			m.query, m.branches = q, append(m.branches[:min(len(m.branches), maxBranches-1)], branch{slices.Clone(answer), next})
		}
		m = next
	}
	r.cache(moveSize + l.bytes())
	m.layer, m.to = l, to
}

// minCache is how large the tables may grow before they are first cleared. It
// holds all that a grammar such as XML's needs.
const minCache = 4 << 20

// cache counts bytes that the tables have taken.
func (r *Recogniser) cache(bytes int) {
	r.state.Meter.Hold(bytes)
	r.cached += bytes
}

// forget empties the tables.
func (r *Recogniser) forget() {
	r.cache(-r.cached)
	r.stacks, r.sets, r.sinceAccept = map[stackKey]*stack{}, map[string]*set{}, nil
	clear(r.deadEnds)
}

// compact clears the tables of all but the stacks that the threads of a set
// need, and returns that set anew.
func (r *Recogniser) compact(current *set) *set {
	r.forget()
	r.builder.stamp++
	todo := slices.Clone(current.threads)
	for len(todo) > 0 {
		s := todo[len(todo)-1]
		for todo = todo[:len(todo)-1]; s != nil && s.vertexStamp != r.builder.stamp; s = s.next {
			s.vertexStamp, s.resolved, s.moved = r.builder.stamp, nil, nil
			r.cache(stackSize)
			if s.next != nil {
				r.stacks[s.key()] = s
			} else if s.callers != nil {
				todo = append(todo, s.callers.returns...)
			}
		}
	}
	r.cacheLimit = minCache + 3*r.cached
	return r.setOf(current.threads)
}
