package machine

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
)

// runFast runs instructions for as long as each is common and simply succeeds,
// and returns the first that does not, for step to deal with.
//
// Nearly all parsing time is spent here. The function is long, and leaves even
// growing a stack to its caller, because it must call nothing: a single call
// would have the compiler save every register on every round.
func (m *Machine) runFast(in *instruction, pos int, top int32) (*instruction, int, int32) {
	text, t := m.state.Input.Text, m.state.Trace
	seen := 0 // where the latest switch has looked
	for {
		switch in.op {
		case opByte:
			if uint(pos) >= uint(len(text)) || text[pos] != byte(in.arg) {
				return in, pos, top
			}
			pos++
		case opLiteral:
			if commonPrefix(text, pos, in.node.Text) < len(in.node.Text) {
				return in, pos, top
			}
			pos += len(in.node.Text)
		case opChar:
			if uint(pos) >= uint(len(text)) || text[pos] >= utf8.RuneSelf || !in.bytes[text[pos]] {
				return in, pos, top
			}
			pos++
		case opStride:
		case opWideStride:
			if uint(pos) < uint(len(text)) && text[pos] >= utf8.RuneSelf {
				return in, pos, top
			}
		case opSkip:
			pos = skipWhile(&in.blank.Plain, text, pos)
			if pos == len(text) || in.blank.NeedsPlan[text[pos]] {
				return in, pos, top
			}

		case opSwitch:
			m.stepsLeft--
			if pos >= m.state.Horizon || m.stepsLeft < 0 {
				return in, pos, top
			}
			in, seen = in.on(text[pos]), pos
			continue
		case opSwitchPast:
			seen = skipWhile(&in.blank.Plain, text, pos)
			m.stepsLeft--
			if seen >= m.state.Horizon || in.blank.NeedsPlan[text[seen]] || m.stepsLeft < 0 {
				return in, pos, top
			}
			in = in.on(text[seen])
			continue
		case opKeyword:
			end := pos + len(in.node.Text)
			if end >= len(text) || !in.bytes[text[end]] || commonPrefix(text, pos, in.node.Text) < len(in.node.Text) {
				in = &m.code[in.arg]
				continue
			}
			pos = end
		case opSwitchPrefix:
			seen = pos
			if in.blank != nil {
				seen = skipWhile(&in.blank.Plain, text, pos)
			}
			if seen+int(in.arg) > len(text) || in.blank != nil && in.blank.NeedsPlan[text[seen]] {
				return in, pos, top
			}
			ahead, words, k := load(text, seen), in.branch.words, 0
			for k < len(words) && ahead&words[k].mask != words[k].bytes {
				k++
			}
			in = in.shortcuts[k]
			continue
		case opAdvanceHold:
			m.held = int32(seen)
			fallthrough
		case opAdvance:
			pos = seen + int(in.arg)
		case opAdvanceActs:
			pos = seen + int(in.arg)
			if t.Full() {
				return in.next, pos, top
			}
			t.PutActs(in.acts)
		case opSecondByte:
			if seen+1 >= m.state.Horizon || text[seen+1] >= utf8.RuneSelf {
				return in, pos, top
			}
			if !in.bytes[text[seen+1]] {
				if !in.quiet { // the arm has failed there, as if it had been tried
					m.state.Failure.Furthest = max(m.state.Failure.Furthest, seen+1)
				}
				in = &m.code[in.arg]
				continue
			}
		case opTry:
			if in.node != nil {
				next, want := skipWhile(in.bytes, text, pos), in.node.Text
				n := commonPrefix(text, next, want)
				if n > 0 && n < len(want) && next+n < len(text) {
					in = &m.code[in.arg]
					continue
				}
				if n == len(want) && in.decisive {
					break
				}
			}
			if len(m.choices) == cap(m.choices) {
				return in, pos, top
			}
			m.try(in.arg, pos, top, t.Here())
		case opCommit:
			if len(m.choices) > 0 { // or it has been dropped
				m.cut(len(m.choices) - 1)
			}

		case opCall:
			if m.framesFull(top) { // which counts as no step, since it depends on earlier runs
				return in, pos, top
			}
			caller, at := &m.frames[top], max(top, m.pinned)+1
			depth := caller.depth + int32(in.depth)
			m.stepsLeft--
			if int(depth) > m.state.Meter.MaxDepth || m.stepsLeft < 0 {
				return in, pos, top
			}
			m.frames[at], top = frame{top, in.arg, depth, caller.scope}, at
			in = in.next
			continue
		case opReturn:
			f := &m.frames[top]
			if f.scope == top && top != 0 {
				return in, pos, top
			}
			m.stepsLeft--
			in, top = &m.code[f.value], f.parent
			continue

		case opAct:
			if t.Full() {
				return in, pos, top
			}
			t.PutActs(in.acts)
		case opHold:
			m.held = int32(pos)
		case opMark:
			if m.framesFull(top) {
				return in, pos, top
			}
			top = m.push(top, int32(pos))
		case opMarkPast:
			next := skipWhile(&in.blank.Plain, text, pos)
			if m.framesFull(top) || next == len(text) || in.blank.NeedsPlan[text[next]] {
				return in, pos, top
			}
			top = m.push(top, int32(next))
		case opGuard, opSpan:
			start, below := int(m.held), top
			if in.start != held {
				f := &m.frames[top]
				start = min(int(f.value), pos)
				if in.start == popped {
					below = f.parent
				}
			}
			if t.Full() || in.op == opGuard && (pos-start >= int(in.arg) || skipWhile(in.bytes, text[:pos], start) < pos) {
				return in, pos, top
			}
			top = below
			switch {
			case in.silent:
			case t.Near(start, pos):
				t.PutNearSpan(start, pos)
			default:
				t.PutSpan(start, pos)
			}
			t.PutActs(in.acts)
		case opOpen:
			if m.framesFull(top) || t.Full() {
				return in, pos, top
			}
			top = m.push(m.push(top, int32(pos)), t.PutOpen())
		case opMoved:
			f := &m.frames[top]
			if (int(f.value) < pos) != (in.node.Kind == plan.Consume) {
				return in, pos, top
			}
			top = f.parent
		case opBarrier:
			if m.framesFull(top) {
				return in, pos, top
			}
			top = m.push(top, m.dropped+int32(len(m.choices)))
		case opCut:
			f := &m.frames[top]
			if len(m.cursors) > 0 {
				return in, pos, top
			}
			top = f.parent
			if kept := int(max(f.value-m.dropped, 0)); kept < len(m.choices) {
				m.cut(kept)
			}
		case opCheckpoint:
			next := int(m.frames[top].value)&^(checkpoint-1) + checkpoint
			pos = skipWhile(in.bytes, text[:min(next, len(text))], pos)
			if pos >= next {
				in = &m.code[in.arg]
				continue
			}
		case opStrideBefore:
			pos = skipWhile(in.bytes, text[:min(m.state.Horizon, len(text))], pos)
		case opExpect:
			next := skipWhile(&in.blank.Plain, text, pos)
			if next >= m.state.Horizon || in.blank.NeedsPlan[text[next]] {
				return in, pos, top
			}
		case opDelimiter:
			if !m.state.Failure.Delimiters.NoteByte(byte(in.arg), pos) {
				return in, pos, top
			}
		default:
			return in, pos, top
		}
		if in.stride != nil {
			pos = skipWhile(in.stride, text, pos)
			if pos == len(text) {
				m.state.Input.SawEnd = true
			}
		}
		in = in.after
	}
}

// on returns where a switch goes on seeing b.
func (in *instruction) on(b byte) *instruction {
	if in.direct != nil {
		return in.direct[b]
	}
	return in.shortcuts[in.routes[b]]
}

// skipWhile returns the position of the first byte from pos on that is not in set.
func skipWhile(set *[256]bool, text string, pos int) int {
	for uint(pos) < uint(len(text)) && set[text[pos]] {
		pos++
	}
	return pos
}

// commonPrefix returns how many bytes of want the text has at pos.
func commonPrefix(text string, pos int, want string) (n int) {
	for n < len(want) && uint(pos+n) < uint(len(text)) && text[pos+n] == want[n] {
		n++
	}
	return n
}
