package machine

import (
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
)

// A Memo holds the outcomes of the calls that Memoizing programs have made in
// one run. The zero Memo is empty.
type Memo struct{ outcomes map[call]run.Outcome }

type call struct {
	program        *Program
	procedure, pos int32
	store          value.Store
}

const (
	failed        = -1 // as the End of an outcome
	memoEntrySize = 64 // in the map, with its slack
)

// checkpoint is the distance, in bytes, at which a repetition is remembered.
const checkpoint = 32

// rememberedMany compiles the first result of a Many. One that is tried from
// every place of a long stretch, as Until may be, would read that again each
// time. So at each checkpoint it calls itself, and the call is remembered.
func (c *compiler) rememberedMany(n *plan.Node, how demand) {
	kid, far, ended, done := n.Kids[0], c.label(), c.label(), c.label()
	c.op(opMark)
	top := c.here()
	var stride plan.Set
	if !c.explaining() {
		stride = kid.Stride(how.silent, true, plan.Set{})
	}
	c.emit(instruction{op: opCheckpoint, arg: far, bytes: c.byteSet(stride)})
	c.choose([]arm{
		{kid.First, func() { c.node(kid, plan.Anything, how) }, top, kid},
		pass(plan.Anything, ended),
	}, true, n.Mode)
	c.place(far)
	c.op(opPop)
	c.call(n, plan.Anything, how)
	c.goTo(opJump, done)
	c.place(ended)
	c.op(opPop)
	c.place(done)
}

// callAt identifies the opCall at pc, made at pos in the present state.
func (m *Machine) callAt(pc int32, pos int) call {
	p := m.scope.program
	return call{p, p.code[pc].next.address, int32(pos), m.state.Trace.Store}
}

// recall looks up the opCall at pc. If its outcome is not known, recall leaves
// a choice point that leads to opForget.
func (m *Machine) recall(pc int32, pos int, top int32) (end int, known bool) {
	t := m.state.Trace
	m.stepsLeft -= 10
	outcome, known := m.memo.outcomes[m.callAt(pc, pos)]
	if known {
		t.Include(outcome.Trace)
		m.stepsLeft += max(int(outcome.End)-pos, 0) // backtracking is charged by the byte, and these are not read again
	} else {
		m.try(pc+2, pos, top, t.Begin())
	}
	return int(outcome.End), known
}

// store remembers that the opCall at pc has succeeded, and ended at end.
func (m *Machine) store(pc int32, end int) {
	t, c := m.state.Trace, m.cut(len(m.choices)-1)
	fragment := t.Keep(c.trace)
	t.Rewind(c.trace)
	m.remember(m.callAt(pc, int(c.pos)), run.Outcome{End: int32(end), Trace: fragment})
	t.Include(fragment)
}

func (m *Machine) storeFailure(pc int32, pos int) {
	m.remember(m.callAt(pc, pos), run.Outcome{End: failed})
}

func (m *Machine) remember(c call, outcome run.Outcome) {
	if m.memo.outcomes == nil {
		m.memo.outcomes = map[call]run.Outcome{}
	}
	m.state.Meter.Hold(memoEntrySize)
	m.memo.outcomes[c] = outcome
}
