package machine

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/value"
)

// Next runs until the next result, and returns where it ends.
func (m *Machine) Next() (end int, status Status) {
	s := m.state
	in, pos, top := &m.code[failAddress], m.start, int32(0)
	if m.next.pc >= 0 {
		in, pos, top = &m.code[m.next.pc], m.next.pos, m.next.top
		m.next.pc = -1
	}
	for {
		in, pos, top = m.runFast(in, pos, top)
		// A conversion is as common as a number in the input, and comes here only
		// because it makes a call. If it is refused, runSlow does it again and says why.
		if in.op == opConvert && in.start == held && m.convert(in, int(m.held), pos) == nil {
			in = in.next
			continue
		}
		if in.op == opYield {
			m.reportSteps(pos)
			return pos, Found
		}
		if m.stepsLeft < 0 {
			m.notePlace(in, pos)
			m.reportSteps(pos)
			if status, pause := m.interruption(len(m.choices), s.Trace.Len()); pause {
				m.next = registers{in.address, top, pos}
				return 0, status
			}
		}
		if m.framesFull(top) || len(m.choices) == cap(m.choices) {
			m.notePlace(in, pos)
			m.makeRoom(top)
		}
		next, end, newTop := m.runSlow(in, pos, top)
		if next != nil {
			in, pos, top = next, end, newTop
			continue
		}

		if pos > s.Failure.Furthest && !in.quiet {
			s.Failure.Furthest = pos
		}
		if s.Meter.Steps > m.nextUpdate { // which the steps of a Check may bring about
			m.reportSteps(pos)
		}
		if len(m.choices) == 0 {
			m.reportSteps(pos)
			return 0, Done
		}
		if m.overBudget {
			m.overBudget = false
			return 0, OverBudget
		}
		c := m.cut(len(m.choices) - 1)
		m.stepsLeft -= 1 + max(pos-int(c.pos), 0)
		s.Trace.Rewind(c.trace)
		m.restoreScope(c.top)
		if pos >= m.pauseFrom && m.pauses(in, pos, top, c) {
			m.next, m.held = registers{c.pc, top, pos}, c.held
			m.reportSteps(pos)
			return 0, Paused
		}
		in, pos, top, m.held = &m.code[c.pc], int(c.pos), c.top, c.held
	}
}

// spanStart takes the position at which the span of in began, and returns the new top frame.
func (m *Machine) spanStart(in *instruction, top int32) (start int, below int32) {
	if in.start == held {
		return int(m.held), top
	}
	return int(m.frames[top].value), m.frames[top].parent
}

// runSlow carries out an instruction that runFast has left, or clears the way for
// runFast to. It returns the instruction to go on with, or nil if this one fails.
func (m *Machine) runSlow(in *instruction, pos int, top int32) (*instruction, int, int32) {
	s, t, f := m.state, m.state.Trace, m.frames[top]
	in, ok := &m.code[in.address], true // not a copy in a shortcut
	switch in.op {
	case opByte, opFail, opMoved:
		s.Input.SawEnd = s.Input.SawEnd || pos == len(s.Input.Text) && in.op == opByte
		ok = false
	case opLiteral, opChar, opMatch, opExpect, opDelimiter:
		pos = s.Match(in.node, m.source(in.node), pos, int(f.depth))
		ok = pos >= 0
	case opWideStride:
		for end := pos; end >= 0; {
			pos, end = skipWhile(in.bytes, s.Input.Text, end), -1
			if pos < len(s.Input.Text) && s.Input.Text[pos] >= utf8.RuneSelf {
				end = in.node.Source.Match(&s.Input, pos)
			}
		}
	case opSkip:
		pos = s.Skip(in.blank, pos)
	case opSwitch, opSwitchPast:
		return in.branch.targets[in.branch.table[s.Symbol(s.Skip(in.blank, pos))]], pos, top
	case opSwitchPrefix:
		return in.branch.fallback(), pos, top
	case opMarkPast:
		top = m.push(top, int32(s.Skip(in.blank, pos)))
	case opLookUp:
		return m.lookUp(in, pos, top), pos, top
	case opCall:
		m.notePlace(in, pos)
		s.Meter.Nest(int(f.depth) + int(in.depth))
		return in, pos, top
	case opTry, opAct, opMark, opSpan, opOpen, opBarrier:
		t.Grow()
		return in, pos, top
	case opReturn: // from a scope
		// As in a right-recursive rule, a wrong guess must fail here.
		if follow := m.scope.follow; follow != nil && !s.Allows(follow, m.scope.own.Node, pos) {
			return nil, 0, 0
		}
		m.restoreScope(f.parent)
		return &m.code[f.value], pos, f.parent

	case opRewind:
		back := m.cut(len(m.choices) - 1)
		m.stepsLeft -= pos - int(back.pos)
		pos, t.Store = int(back.pos), back.trace.Store()
	case opCut:
		top = f.parent
		if kept := int(max(f.value-m.dropped, 0)); kept < len(m.choices) {
			m.cut(kept)
			m.closeCursors(len(m.choices))
		}
	case opPop:
		top = f.parent
		m.restoreScope(top)
	case opUnskip:
		before := m.frames[f.parent]
		top = before.parent
		if int(f.value) == pos {
			pos = int(before.value)
		}
	case opGuard:
		var start int
		start, top = m.spanStart(in, top)
		ok = m.guard(in, min(start, pos), pos)
	case opConvert:
		var start int
		start, top = m.spanStart(in, top)
		if err := m.convert(in, start, pos); err != nil {
			s.Refuse(in.node, start, pos, err)
			ok = false
		}
	case opCheck:
		s.NotePlace(in.node, pos)
		start := m.frames[f.parent]
		err := t.CloseCheck(f.value, in.node, m.scope.instance, !in.silent)
		top, ok = start.parent, err == nil
		if !ok {
			s.Refuse(in.node, int(start.value), pos, err)
		}
	case opPermit:
		err := s.Permit(in.node, int(f.value), pos)
		top, ok = f.parent, err == nil
		if !ok {
			s.Refuse(in.node, int(f.value), pos, err)
		}

	case opGet:
		t.Get()
	case opSave:
		top = m.push(top, int32(t.Store))
	case opRestore:
		top, t.Store = f.parent, t.Restored(t.Store, value.Store(f.value), m.source(in.node).Variable)

	case opBind, opExtern:
		top = m.enter(in, pos, top)
		return &m.code[m.scope.program.root], pos, top
	case opWatch:
		top = m.watch(in.node, pos, top)
	case opLeave:
		t.Leave()

	case opDerive:
		pos, ok = m.derive(in, true, pos, top)
		in = &m.code[in.address+1]
	case opResume:
		pos, ok = m.derive(&m.code[in.address-1], false, pos, top)

	case opRecall:
		if end, known := m.recall(in.address+1, pos, top); known && end >= 0 {
			return &m.code[in.arg], end, top
		} else if known {
			ok = false
		}
	case opStore:
		m.store(in.address-1, pos)
		in = &m.code[in.address+1]
	case opForget:
		m.storeFailure(in.address-2, pos)
		ok = false
	}
	if !ok {
		return nil, 0, 0
	}
	return in.next, pos, top
}
