package descent

import (
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
)

// Replay runs the actions of the parse that has a path.
func (p *Program) Replay(b *value.Builder, types []tokenizer.Type, path Path) {
	var returns []int32
	for pc, pos := p.rules[0].entry, 0; ; {
		i := &p.code[pc]
		pc = i.next
		switch i.op {
		case opAct:
			p.actions[i.arg](b)
		case opToken, opTokens:
			pos++
		case opCall, opJump:
			b.Meter.Step(1)
			returns, pc = append(returns, pc), p.rules[i.arg].entry
		case opReturn:
			if len(returns) == 0 {
				return
			}
			returns, pc = returns[:len(returns)-1], returns[len(returns)-1]
		case opChoice:
			next, t := tokenizer.EOF, p.tableOf(i.arg)
			if pos < len(types) {
				next = types[pos]
			}
			o := &t.options[t.byType[next]]
			pc = o.arm
			if o.others != 0 {
				path, pc = path[:len(path)-1], path[len(path)-1]
			}
		}
	}
}
