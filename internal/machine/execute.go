package machine

import (
	"strings"
	"unicode/utf8"
)

// Next runs until the next result, and returns where it ends.
//
// This is the loop in which nearly all parsing time is spent. It is one long
// function so that the position and the program counter stay in registers.
// Instructions that are rare, or slow anyway, call out to methods.
func (m *Machine) Next() (end int, status Status) {
	var (
		s    = m.state
		t    = s.Trace
		text = s.Input.Text
		seen = text[:s.Horizon]
		code = m.scope.program.code

		pc, pos = int(m.entry), m.start
		top     int32
		in      *instruction
	)
	if m.entry = -1; pc < 0 {
		pc = failAddress
	}
	for {
		in = &code[pc]
		pc++
		// An instruction that succeeds continues the loop.
		switch in.op {
		case opByte:
			if uint(pos) < uint(len(text)) && text[pos] == byte(in.arg) {
				pos++
				continue
			}
		case opLiteral:
			if strings.HasPrefix(text[pos:], in.node.Text) {
				pos += len(in.node.Text)
				continue
			}
		case opChar:
			if uint(pos) < uint(len(text)) && in.bytes[text[pos]] {
				if text[pos] < utf8.RuneSelf {
					pos++
					continue
				}
				if end := in.node.Source.Match(&s.Input, pos); end >= 0 {
					pos = end
					continue
				}
			}
		case opMatch:
			if end := s.Match(in.node, m.source(in.node), pos); end >= 0 {
				pos = end
				continue
			}
		case opStride:
			for bytes := in.bytes; uint(pos) < uint(len(text)) && bytes[text[pos]]; {
				pos++
			}
			continue

		case opSwitch:
			if uint(pos) < uint(len(seen)) {
				pc = int(in.targets[in.table[seen[pos]]])
			} else {
				pc = int(in.targets[in.table[s.Beyond]])
			}
			if m.fuel--; m.fuel < 0 {
				m.refuel(pos)
			}
			continue
		case opJump:
			pc = int(in.arg)
			continue
		case opTry:
			m.try(pc, pos, top, t.Here())
			pc = int(in.arg)
			continue
		case opCommit:
			m.cut(len(m.choices) - 1)
			continue
		case opRewind:
			back := int(m.cut(len(m.choices) - 1).pos)
			m.fuel -= pos - back
			pos = back
			continue
		case opCall:
			top = m.push(top, int32(pc))
			pc = int(in.arg)
			f := &m.frames[top]
			f.depth += int32(in.depth)
			s.Meter.Nest(int(f.depth))
			if m.fuel--; m.fuel < 0 {
				m.refuel(pos)
			}
			continue
		case opReturn:
			f := &m.frames[top]
			pc, top = int(f.value), f.parent
			m.fuel--
			if f.scope != m.frames[top].scope {
				code = m.restoreScope(top)
			}
			continue

		case opBarrier:
			top = m.push(top, int32(len(m.choices)))
			continue
		case opCut:
			f := &m.frames[top]
			if top = f.parent; int(f.value) < len(m.choices) {
				m.cut(int(f.value))
				m.closeCursors(len(m.choices))
			}
			continue

		case opAct:
			t.Act(in.arg)
			continue
		case opMark:
			top = m.push(top, int32(pos))
			continue
		case opCopy:
			top = m.push(top, m.frames[top].value)
			continue
		case opPop:
			top = m.frames[top].parent
			m.restoreScope(top)
			continue
		case opMoved:
			f := &m.frames[top]
			if top = f.parent; int(f.value) < pos {
				continue
			}
		case opSpan:
			f := &m.frames[top]
			top = f.parent
			t.Span(int(f.value), pos)
			continue
		case opGuard:
			f := &m.frames[top]
			if top = f.parent; m.guard(in, int(f.value), pos) {
				continue
			}
		case opOpen:
			top = m.push(top, t.Open())
			continue
		case opCheck:
			header, start := m.frames[top], m.frames[m.frames[top].parent]
			top = start.parent
			err := t.CloseCheck(header.value, in.node, m.scope.instance, !in.silent)
			if err == nil {
				continue
			}
			s.Failure.Refuse(in.node, int(start.value), pos, err)

		case opBind, opExtern:
			top = m.enter(in, pc, pos, top)
			code, pc = m.scope.program.code, int(m.scope.program.root)
			continue
		case opWatch:
			top = m.watch(in.node, pos, top)
			continue
		case opLeave:
			t.Leave()
			continue

		case opDerive, opResume:
			if in.op == opDerive {
				pc++
			}
			if end, ok := m.derive(&code[pc-2], in.op == opDerive, pc-1, pos, top); ok {
				pos = end
				continue
			}

		case opRecall:
			if end, known := m.recall(pc, pos, top); !known {
				continue
			} else if end >= 0 {
				pc, pos = int(in.arg), end
				continue
			}
		case opStore:
			m.store(pc-2, pos)
			pc++
			continue
		case opForget:
			m.storeFailure(pc-3, pos)

		case opYield:
			m.refuel(pos)
			return pos, Found
		}

		if pos > s.Failure.Furthest && !in.quiet {
			s.Failure.Furthest = pos
		}
		if len(m.choices) == 0 {
			m.refuel(pos)
			return 0, Done
		}
		if m.late {
			m.late = false
			return 0, Overrun
		}
		c := m.cut(len(m.choices) - 1)
		if m.fuel -= 1 + max(pos-int(c.pos), 0); m.fuel < 0 {
			m.refuel(pos)
		}
		pc, pos, top = int(c.pc), int(c.pos), c.top
		t.Rewind(c.trace)
		if m.scopes != nil {
			code = m.restoreScope(top)
		}
	}
}
