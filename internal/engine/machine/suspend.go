package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Thread is what a paused machine has left to do, without its choice points
// and its trace. It is immutable, and can be resumed any number of times.
type Thread struct {
	Pos int

	pc, held int32
	calls    []frame // outermost first, but for frame 0
	dropped  int32
}

// Depth returns the number of frames that t keeps.
func (t *Thread) Depth() int { return len(t.calls) }

// PauseFrom has Next return Paused at the first closed gate from pos on. Gates
// says, by ID, which GateIns count: none may be within a section of the trace.
func (m *Machine) PauseFrom(pos int, gates []bool) { m.pauseFrom, m.pausing = pos, gates }

// pauses reports whether in, which has just failed, is a gate to pause at. C is the
// choice point that the machine goes back to, which has to be at the gate too.
func (m *Machine) pauses(in *instruction, pos int, top int32, c *choicePoint) bool {
	return in.op == opMatch && in.node.Kind == plan.GateIn && int(c.pos) == pos && c.top == top &&
		m.scope == &m.base && len(m.cursors) == 0 && m.pausing[in.node.ID]
}

// Suspend takes the thread of a paused machine. Next then goes on as if that had failed.
func (m *Machine) Suspend() *Thread {
	t := &Thread{Pos: m.next.pos, pc: m.next.pc, held: m.held, dropped: m.dropped + int32(len(m.choices))}
	for at := m.next.top; at != 0; at = m.frames[at].parent {
		t.calls = append(t.calls, m.frames[at])
	}
	slices.Reverse(t.calls)
	m.next.pc = -1
	return t
}

// Resume is Start for a thread of program.
func (m *Machine) Resume(state *run.State, memo *Memo, program *Program, t *Thread) {
	m.Start(state, memo, program, nil, run.Site{Pos: t.Pos})
	for i, f := range t.calls {
		m.makeRoom(int32(i))
		f.parent = int32(i)
		m.frames[i+1] = f
	}
	m.next, m.held, m.dropped = registers{t.pc, int32(len(t.calls)), t.Pos}, t.held, t.dropped
}
