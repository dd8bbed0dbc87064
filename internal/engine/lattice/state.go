package lattice

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A user's state is a part of a thread's future, so threads merge only if theirs
// is the same. It belongs to the bottom of a stack, and all that is pushed on that
// inherits it. To change it is to move the stack onto another bottom.

// stateful reports whether what n matches may depend on the state, or change it.
func (r *Recogniser) stateful(n *plan.Node) bool { return r.state.Stateful && n.Stateful }

// withStore returns the stack that is like s, but in another state.
func (r *Recogniser) withStore(s *stack, store value.Store) *stack {
	if s.store == store {
		return s
	}
	above := r.above[:0]
	for ; s.next != nil; s = s.next {
		above = append(above, s)
	}
	r.charge(len(above))
	s = r.bottomIn(s, store)
	for _, old := range slices.Backward(above) {
		s = r.push(old.op, old.node, old.arg, s)
		if old.base != old {
			s.base = s.next.base
		}
	}
	r.above = above
	return s
}

// bottomIn is withStore for an accept or a done.
func (r *Recogniser) bottomIn(s *stack, store value.Store) *stack {
	if s.op == accept {
		return r.acceptIn(store)
	}
	c := s.callers
	r.charge(len(c.dones))
	if i := slices.IndexFunc(c.dones, func(d *stack) bool { return d.store == store }); i >= 0 {
		return c.dones[i]
	}
	return r.addDone(c, store)
}

// acceptIn returns the stack with which the root ends, in some state.
func (r *Recogniser) acceptIn(store value.Store) *stack {
	if r.accepts[store] == nil {
		s := r.bottom(accept, nil)
		s.store, s.base, r.accepts[store] = store, s, s
	}
	return r.accepts[store]
}

// addDone returns a new stack with which a shared call ends, in some state.
func (r *Recogniser) addDone(c *callers, store value.Store) *stack {
	s := r.bottom(done, c.rule)
	s.callers, s.store = c, store
	c.dones = append(c.dones, s)
	return s
}
