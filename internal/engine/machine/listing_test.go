package machine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/plan"
)

// Listing disassembles the instructions of p that can be reached, without the
// jumps, which link has led past. Numbers after an arrow are addresses.
func (p *Program) Listing() string {
	lines := make([]string, len(p.code))
	var visit func(address int32)
	visit = func(address int32) {
		if lines[address] != "" {
			return
		}
		text, successors := p.code[address].disassemble()
		lines[address] = fmt.Sprintf("%2d  %s\n", address, text)
		for _, next := range successors {
			visit(next)
		}
	}
	visit(p.root)
	return strings.Join(lines, "")
}

// disassemble returns the text of in, and the addresses that it may lead to.
func (in *instruction) disassemble() (text string, successors []int32) {
	text, next := opNames[in.op], in.next.address
	switch in.op {
	case opFail, opReturn:
		return text, nil
	case opSwitch, opSwitchPast:
		return in.disassembleSwitch()
	case opTry:
		return fmt.Sprintf("try -> %d, else -> %d", next, in.arg), []int32{next, in.arg}
	case opCall:
		return fmt.Sprintf("call -> %d, then -> %d", next, in.arg), []int32{next, in.arg}
	case opByte, opLiteral:
		text += fmt.Sprintf(" %q", in.node.Text)
	case opChar:
		text += " " + in.node.Source.Text
	case opStride:
		text += " " + ranges(func(b int) bool { return in.stride[b] })
	case opAct:
		text += fmt.Sprint(" ", in.arg)
	case opMatch:
		if in.node.Kind == plan.End {
			text += " end"
		}
	}
	if next != in.address+1 {
		text += fmt.Sprint(" -> ", next)
	}
	return text, []int32{next}
}

// disassembleSwitch takes the target of the byte 0 for the default.
func (in *instruction) disassembleSwitch() (text string, successors []int32) {
	target := func(symbol int) int32 { return in.branch.targets[in.branch.table[symbol]].address }
	text, successors = opNames[in.op], []int32{target(0)}
	for b := range 256 {
		if to := target(b); !slices.Contains(successors, to) {
			successors = append(successors, to)
			text += fmt.Sprintf(" %s -> %d,", ranges(func(b int) bool { return target(b) == to }), to)
		}
	}
	return fmt.Sprint(text, " else -> ", target(0)), append(successors, target(plan.EndSymbol))
}

// ranges describes the bytes of a set, as in 0-9.
func ranges(has func(b int) bool) string {
	var parts []string
	for b := 0; b < 256; b++ {
		if !has(b) {
			continue
		}
		first := b
		for b < 255 && has(b+1) {
			b++
		}
		if b == first {
			parts = append(parts, fmt.Sprintf("%q", string(rune(b))))
		} else {
			parts = append(parts, fmt.Sprintf("[%c-%c]", first, b))
		}
	}
	return strings.Join(parts, " ")
}

// opNames has the instructions that the examples compile to.
var opNames = map[opcode]string{
	opByte: "byte", opLiteral: "literal", opChar: "char", opStride: "stride", opWideStride: "wide stride", opSkip: "skip", opMatch: "match",
	opSwitch: "switch", opSwitchPast: "switch past blanks", opCommit: "commit", opReturn: "return", opFail: "fail",
	opAct: "act", opHold: "hold", opMark: "mark", opSpan: "span",
}
