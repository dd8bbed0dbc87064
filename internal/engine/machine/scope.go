package machine

import (
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/graph"
)

// A scope says which program the machine is in. It changes when a Bind goes on
// with the parser that its function returned, and when that calls an Extern.
type scope struct {
	program  *Program
	instance *plan.Instance
	follow   *plan.Look // what may come after the program, or nil for anything
	watch    *run.Scope
	own      run.Scope // what watch points to, unless that is inherited
}

// scopeSize estimates a scope with the instance that it may keep alive.
const scopeSize = 192

// source returns the node whose functions n calls.
func (m *Machine) source(n *plan.Node) *graph.Node {
	if n.Source == nil || n.Kind == plan.Char {
		return n.Source
	}
	return m.scope.instance.Sources[n.Slot]
}

// guard carries out an opGuard whose text is not sure to be accepted.
func (m *Machine) guard(in *instruction, start, end int) bool {
	s := m.state
	if err := m.source(in.node).Guard(s.Input.Text[start:end]); err != nil {
		s.Refuse(in.node, start, end, err)
		return false
	}
	if !in.silent {
		s.Trace.Span(start, end)
	}
	return true
}

// enter carries out opBind or opExtern, and returns the new top frame.
func (m *Machine) enter(in *instruction, pos int, top int32) int32 {
	n, t := in.node, m.state.Trace
	source, start := m.source(n), pos
	if m.scope.program.plan == m.base.program.plan {
		m.state.NotePlace(n, pos)
	}
	var follow *plan.Look
	if !in.first {
		follow = n.Exit.Follow(m.scope.follow)
	}
	var next *plan.Instance
	if in.op == opBind {
		header, mark := m.frames[top], m.frames[m.frames[top].parent]
		top, start = mark.parent, int(mark.value)
		next = t.CloseBind(header.value, n, m.scope.instance, !in.silent)
	} else {
		unit, err := plan.Unit(n, source)
		if err != nil {
			meter.Stop(err)
		}
		next = unit.Own
		if !in.silent {
			t.Enter(n.Slot)
		}
	}
	if next.Plan.HasState && !m.state.Stateful {
		meter.Stop(run.ErrUnforeseenState)
	}
	style := m.scope.program.style
	if style == Looping {
		style = Ordered
	}
	top = m.push(top, in.next.address)
	if in.op == opBind {
		m.frames[top].depth++
		m.state.Meter.Nest(int(m.frames[top].depth))
	}
	m.open(top, programFor(next.Plan, style, in.demand), next, n, source, start)
	m.scope.follow = follow
	if start == pos {
		m.scope.own.Check()
	}
	return top
}

// watch carries out opWatch, and returns the new top frame.
func (m *Machine) watch(n *plan.Node, pos int, top int32) int32 {
	top = m.push(top, 0)
	m.open(top, m.scope.program, m.scope.instance, n, nil, pos)
	m.scope.own.Check()
	return top
}

// open begins the scope of the frame top and of those above it. Like the frame,
// it takes the place of one that can no longer be reached.
func (m *Machine) open(top int32, p *Program, in *plan.Instance, n *plan.Node, source *graph.Node, pos int) {
	if more := int(top) + 1 - len(m.scopes); more > 0 {
		m.scopes = append(meter.Grow(&m.state.Meter, m.scopes, more), make([]*scope, more)...)
		m.scopes[0] = &m.base
	}
	if m.scopes[top] == nil {
		m.state.Meter.Hold(scopeSize)
		m.scopes[top] = new(scope)
	}
	s := m.scopes[top]
	s.program, s.instance, s.follow, s.watch = p, in, m.scope.follow, &s.own
	s.own = run.Scope{Parent: m.scope.watch, Node: n, Source: source, Root: in.Plan.Root, Pos: pos}
	m.frames[top].scope, m.scope, m.code = top, s, p.code
}

// restoreScope goes to the scope of the frame top.
func (m *Machine) restoreScope(top int32) {
	if m.scopes != nil {
		m.scope = m.scopes[m.frames[top].scope]
		m.code = m.scope.program.code
	}
}
