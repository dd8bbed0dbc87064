package lattice

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A call is a rule that is run once from some position for all who ask for it
// there, as in Earley's algorithm and in GLL.
type call struct {
	rule    *plan.Node
	start   int
	store   value.Store // in which it begins
	entry   int32       // the vertex at which it begins,
	waiters []int32     // and those that ask for it, all in the layer at start
	weights []number    // of the waiters, for whoever is counting
}

// callers are the threads that go on when a call ends.
type callers struct {
	*call
	returns []*stack // by waiter
	dones   []*stack // one for each state in which it may end
}

// An entry is the shared call of a rule in this layer.
type entry struct {
	*callers
	index int32 // in layer.calls
}

type entryKey struct {
	rule  *plan.Node
	store value.Store
}

// A recursion is a recursive rule, above the base of some stacks.
type recursion struct {
	rule *plan.Node
	base *stack
}

// A recursive rule is run separately for each stack that asks for it, since
// threads can then merge whatever position they began at. But stacks can
// multiply at every level of nesting, as for E ::= T "+" E | T. So when more
// than this many with one base ask at one position, they share a call, now and
// from then on. Those with other bases are only as many as the grammar makes.
const maxInlined = 8

// enter runs a rule, in line or as a shared call.
func (b *builder) enter(v int32, s *stack) {
	rule := s.node
	if !b.mustShare(s) {
		next := s.next
		if b.marksRules && rule.Named() {
			next = b.push(leave, rule, 0, next)
		}
		b.addEmptyEdge(v, 0, b.expand(rule.Kids[0], next))
		return
	}
	key := entryKey{rule, s.store}
	e := b.entries[key]
	if e == nil {
		e = &entry{&callers{call: &call{rule: rule, start: b.origin + b.pos, store: s.store, entry: none}}, int32(len(b.layer.calls))}
		b.uncacheable, b.entries[key] = true, e
		b.layer.calls = append(b.layer.calls, e.call)
		if first := b.expand(rule.Kids[0], b.addDone(e.callers, s.store)); first != failed {
			e.call.entry = b.vertexOf(first)
		}
	}
	for t := s.next; t != nil && t.guarded; t = t.next {
		if t.op == exclude { // which cannot follow the text through a shared call
			b.giveUp()
		}
	}
	c := e.callers
	c.waiters, c.returns = append(c.waiters, v), append(c.returns, s.next)
	b.layerVertices[v] = vertex{enter, e.index, s.store}
	b.addStub(v)
	for _, done := range c.dones {
		if done.vertexStamp == b.stamp && done.vertex < v && b.mayEnd(rule) { // it has ended already
			b.resume(done, len(c.waiters)-1)
		}
	}
}

// mustShare reports whether the rule on top of s is to be a shared call. A tail
// call is not, since a chain of those would all have to end at every place
// where the last one can (Leo, 1991).
func (b *builder) mustShare(s *stack) bool {
	rule := s.node
	switch {
	case rule.Loop != nil:
		return true
	case !b.recursive[rule.ID], s.next.op == done:
		return false
	case b.SharesAll:
		return true
	}
	key := recursion{rule, s.next.base}
	stacks := b.inlined[key] + 1
	b.inlined[key] = stacks
	b.multiplied[rule.ID] = b.multiplied[rule.ID] || stacks > maxInlined
	return b.multiplied[rule.ID] && stacks > 1
}

// complete has the waiters of a call go on.
func (b *builder) complete(v int32, done *stack) {
	c := done.callers
	b.state.NotePlace(c.rule, b.pos)
	b.layerVertices[v].ref = int32(len(b.layer.calls))
	b.layer.calls = append(b.layer.calls, c.call)
	b.addStub(v)
	if b.mayEnd(c.rule) {
		for i := range c.waiters {
			b.resume(done, i)
		}
	}
}

func (b *builder) resume(done *stack, waiter int) {
	b.charge(stepsPerVertex)
	c := done.callers
	next := b.withStore(c.returns[waiter], done.store)
	if c.start < b.origin+b.pos {
		next = b.after(next, reading{})
	}
	next = b.resolve(next)
	if next != failed {
		b.edges = append(b.edges, edge{c.waiters[waiter], b.vertexOf(next), done.vertex, int32(waiter)})
		b.layer.summaries++
	}
}
