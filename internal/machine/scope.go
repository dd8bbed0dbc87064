package machine

import (
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/run"
)

// A scope says which program the machine is in. It changes when a Bind goes on
// with the parser that its function returned, and when that calls an Extern.
type scope struct {
	program  *Program
	instance plan.Instance
	watch    *run.Scope
	own      run.Scope // what watch points to, unless that is inherited
}

// scopeSize estimates a scope with the nodes and closures that it keeps alive.
const scopeSize = 256

// source returns the node whose functions n calls.
func (m *Machine) source(n *plan.Node) *graph.Node {
	if n.Source == nil {
		return nil
	}
	return m.scope.instance.Sources[n.Slot]
}

func (m *Machine) guard(in *instruction, start, end int) bool {
	s := m.state
	if err := m.source(in.node).Guard(s.Input.Text[start:end]); err != nil {
		s.Failure.Refuse(in.node, start, end, err)
		return false
	}
	if !in.silent {
		s.Trace.Span(start, end)
	}
	return true
}

// enter carries out opBind or opExtern, and returns the new top frame.
func (m *Machine) enter(in *instruction, returnAddress, pos int, top int32) int32 {
	n, t := in.node, m.state.Trace
	source, start := m.source(n), pos
	var next plan.Instance
	if in.op == opBind {
		header, mark := m.frames[top], m.frames[m.frames[top].parent]
		top, start = mark.parent, int(mark.value)
		next = t.CloseBind(header.value, n, m.scope.instance, !in.silent)
	} else {
		unit, err := plan.Unit(n, source)
		if err != nil {
			meter.Stop(err)
		}
		if next = unit.Own; !in.silent {
			t.Enter(n.Slot)
		}
	}
	style := m.scope.program.style
	if style == Looping {
		style = Ordered
	}
	top = m.push(top, int32(returnAddress))
	if in.op == opBind {
		m.frames[top].depth++
		m.state.Meter.Nest(int(m.frames[top].depth))
	}
	inner := &scope{program: programFor(next.Plan, style, in.manner), instance: next}
	inner.own = run.Scope{Node: n, Source: source, Pos: start}
	m.open(inner, top, start == pos)
	return top
}

// watch carries out opWatch, and returns the new top frame.
func (m *Machine) watch(n *plan.Node, pos int, top int32) int32 {
	top = m.push(top, 0)
	inner := &scope{program: m.scope.program, instance: m.scope.instance}
	inner.own = run.Scope{Node: n, Pos: pos}
	m.open(inner, top, true)
	return top
}

// open makes inner the scope of the frame top and of those above it.
func (m *Machine) open(inner *scope, top int32, stalled bool) {
	inner.own.Parent, inner.watch = m.scope.watch, &inner.own
	if stalled {
		inner.own.Check()
	}
	if more := int(top) + 1 - len(m.scopes); more > 0 {
		m.state.Meter.Hold(more * scopeSize / 2) // about every other frame has one
		m.scopes = append(m.scopes, make([]*scope, more)...)
		m.scopes[0] = &m.base
	}
	m.scopes[top], m.frames[top].scope, m.scope = inner, top, inner
}

// restoreScope goes back to the scope of the frame top, and returns its code.
func (m *Machine) restoreScope(top int32) []instruction {
	if m.scopes != nil {
		m.scope = m.scopes[m.frames[top].scope]
	}
	return m.scope.program.code
}
