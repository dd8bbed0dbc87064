package lattice

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/text/automaton"
)

// A stack is a thread: all that a parse has left to do, the next thing on top.
// Stacks are interned, so two threads with the same future are one pointer.
//
// Nothing is pushed for what only builds values. So a call in tail position
// leaves the stack as it was, and right recursion is a loop.
type stack struct {
	op      op
	guarded bool // there is a mustMove or an exclude in it
	node    *plan.Node
	arg     int32
	store   value.Store // see withStore
	next    *stack
	callers *callers // of a done
	id      int64
	base    *stack // what is below all recursive rules; nil within a shared call

	resolved *stack // see resolve; nil until known
	moved    *stack // the same after any text has been read, if known

	// Its places in the layer that is being built, if the stamps are that layer's.
	vertexStamp, survivorStamp int64
	vertex, survivor           int32
}

// An op says what the top of a stack asks for.
type op uint8

const (
	match        op = iota // match node
	matchLiteral           // match the literal of node from byte arg on
	wait                   // pass over arg bytes, which something has matched already
	waitUntil              // likewise, up to the position arg
	mustMove               // fail; it is taken out of the stack once anything has been read
	consume                // match node, above a mustMove
	exclude                // fail unless node's Allowed accepts in the state arg, which reading changes
	restore                // the Scope node ends, which began in the Store arg
	leave                  // the named rule node ends; only if the recogniser marks rules
	done                   // a shared call ends
	accept                 // the root ends
	enter                  // of vertices only: a match of a rule that makes a shared call
)

// inTerminal reports whether a thread is in the middle of a terminal.
func (o op) inTerminal() bool { return matchLiteral <= o && o <= waitUntil }

type stackKey struct {
	next        int64
	nodeOp, arg int32
}

// stackSize estimates a stack and its entry in the table.
const stackSize = 144

// failed is what a stack resolves to if it can only fail.
var failed = func() *stack {
	s := new(stack)
	s.resolved = s
	return s
}()

func (s *stack) key() stackKey { return keyOf(s.op, s.node, s.arg, s.next) }

func keyOf(o op, n *plan.Node, arg int32, next *stack) stackKey {
	key := stackKey{next.id, int32(o), arg}
	if n != nil {
		key.nodeOp |= n.ID << 4
	}
	return key
}

func (r *Recogniser) push(o op, n *plan.Node, arg int32, next *stack) *stack {
	key := keyOf(o, n, arg, next)
	s := r.stacks[key]
	if s == nil {
		s = r.bottom(o, n)
		s.arg, s.next, s.guarded = arg, next, next.guarded || o == mustMove || o == exclude
		s.base, s.store = next.base, next.store
		if next.base == next && (n == nil || !r.recursive[n.ID]) {
			s.base = s
		}
		r.stacks[key] = s
	}
	return s
}

// bottom returns a stack that is like no other.
func (r *Recogniser) bottom(o op, n *plan.Node) *stack {
	r.cache(stackSize)
	r.lastID++
	return &stack{op: o, node: n, id: r.lastID}
}

// resolve does all that a thread can do without a choice and without looking at
// the input. What is then on top is a vertex.
func (r *Recogniser) resolve(s *stack) *stack {
	if s.resolved == nil {
		s.resolved = r.expand(nil, s)
	}
	return s.resolved
}

// expand is resolve for a thread that has to match n, if that is not nil, and then next.
func (r *Recogniser) expand(n *plan.Node, next *stack) *stack {
	for {
		r.charge(1)
		if n == nil {
			switch {
			case next.resolved != nil:
				return next.resolved
			case next.op == mustMove, next.op == exclude && !next.node.Source.Allowed.Accepts(next.arg):
				return failed
			case next.op == exclude:
				next = next.next
				continue
			case next.op == consume:
				n, next = next.node, r.push(mustMove, nil, 0, next.next)
				continue
			case next.op == restore:
				next = r.withStore(next.next, r.state.Trace.Restored(next.store, value.Store(next.arg), next.node.Variable()))
				continue
			case next.op == accept: // in whatever state
				return r.accepts[0]
			case next.op != match:
				return next
			}
			n, next = next.node, next.next
		}
		n = n.Core
		switch r.roleOf(n) {
		case isEmpty:
			n = nil
			continue
		case isSequence:
			next = r.push(match, n.Kids[1].Core, 0, next)
			if r.recursive[n.ID] {
				next.base = next.next.base
			}
		case isConsume:
			next = r.push(mustMove, nil, 0, next)
		case isException:
			next = r.push(exclude, n, automaton.Start, next)
		case isScope:
			next = r.push(restore, n, int32(next.store), next)
		case isTransparent:
		default:
			s := r.push(match, n, 0, next)
			s.resolved = s
			return s
		}
		n = n.Kids[0]
	}
}

// A role is how the recogniser and the walker, which must agree, treat a node.
type role uint8

const (
	isVertex      role = iota // a choice, a call or a terminal
	isOpaque                  // a vertex whose results the machine finds
	isEmpty                   // nothing
	isSequence                // its kids
	isTransparent             // its first kid
	isConsume                 // its kid, above a mustMove
	isException               // its kid, above an exclude
	isScope                   // its kid, above a restore
)

func (r *Recogniser) roleOf(n *plan.Node) role {
	switch n.Kind {
	case plan.Empty, plan.Get:
		return isEmpty
	case plan.Scope:
		return isScope
	case plan.Seq:
		return isSequence
	case plan.Consume:
		return isConsume
	case plan.Rule:
		if !r.recursive[n.ID] && !(r.marksRules && n.Named()) {
			return isTransparent
		}
	case plan.Spaced:
		return r.roleOfSpaced(n)
	case plan.Check:
		switch {
		case n.Opaque():
		case n.IsException() && !r.recursive[n.ID]:
			return isException
		case r.trusts(n):
			return isTransparent
		}
		return isOpaque
	}
	if n.Opaque() {
		return isOpaque
	}
	return isVertex
}
