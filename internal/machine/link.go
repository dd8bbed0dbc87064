package machine

import (
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/plan"
)

// link replaces labels by addresses and pointers. Each instruction that is run
// costs a load that the next must wait for, so link leads past all it can.
func (a *assembler) link(sightless bool) {
	for i := range a.code {
		if in := &a.code[i]; in.op == opJump {
			in.arg = a.addresses[in.arg]
		}
	}
	for i := range a.code {
		in, following := &a.code[i], a.pastJumps(int32(min(i+1, len(a.code)-1)))
		in.address, in.next = int32(i), &a.code[following]
		switch in.op {
		case opTry, opCall:
			if in.op == opCall {
				a.callers[in.arg] = append(a.callers[in.arg], in)
			}
			in.next, in.arg = &a.code[a.resolve(in.arg)], following
		case opRecall:
			in.arg = a.resolve(in.arg)
		}
		for k, l := range in.labels {
			in.targets[k] = &a.code[a.resolve(l)]
		}
	}
	shortcuts := map[*instruction]instruction{}
	for i := range a.code {
		if in := &a.code[i]; in.targets != nil {
			shortcuts[in] = a.shortcut(in, len(shortcuts) < maxDirect)
		} else if in.op == opTry && !sightless {
			a.foresee(in)
		}
	}
	for i := range a.code {
		in := &a.code[i]
		if in.targets != nil {
			*in = shortcuts[in]
		}
		in.absorbStride()
	}
}

// maxDirect bounds the switches that have a table of their own, at 2 KB each.
const maxDirect = 4096

func (in *instruction) absorbStride() {
	switch in.after = in.next; {
	case in.op == opStride:
	case in.next.op == opStride:
		in.stride, in.after = in.next.stride, in.next.next
	case in.next.op == opSkip && in.next.blank.Hard == [256]bool{}:
		in.stride, in.after = &in.next.blank.Plain, in.next.next
	}
}

func (a *assembler) resolve(l label) int32 { return a.pastJumps(a.addresses[l]) }

func (a *assembler) pastJumps(address int32) int32 {
	for a.code[address].op == opJump {
		address = a.code[address].arg
	}
	return address
}

// shortcut returns the switch in, with each symbol sent as far as is decided by it.
func (a *assembler) shortcut(in *instruction, direct bool) instruction {
	var (
		table   [plan.Symbols]uint16
		targets []target
		latest  = make([]int, len(in.targets)) // by old target, its last new one
	)
	for symbol, k := range in.table {
		to := decided(in, symbol)
		if len(targets) == 0 || targets[latest[k]] != to {
			if latest[k] = slices.Index(targets, to); latest[k] < 0 {
				latest[k], targets = len(targets), append(targets, to)
			}
		}
		table[symbol] = uint16(latest[k])
	}
	short := *in
	short.table, short.labels, short.targets = a.table(table), nil, nil
	for _, to := range targets {
		if to.consumes > 0 || to.consumes == 0 && in.blank != nil {
			to.next = &instruction{op: opTake, arg: to.consumes, next: to.next}
			to.next.absorbStride()
		}
		short.targets = append(short.targets, to.next)
	}
	if direct {
		short.direct = new([256]*instruction)
		for b := range short.direct {
			short.direct[b] = short.targets[table[b]]
		}
	}
	return short
}

// A target is where a switch goes for a symbol.
type target struct {
	next     *instruction
	consumes int32 // bytes after the blanks, or -1 to leave even those
}

// decided follows the instructions whose outcome is known once the switch in
// has seen symbol.
func decided(in *instruction, symbol int) target {
	to := target{next: in.targets[in.table[symbol]]}
	if in.blank != nil {
		to.consumes = -1
	}
	for range 32 { // more than is ever needed, and an end to a loop that never consumes
		skipped, next := to.consumes == 0, to.next
		switch {
		case next.op == opSkip && next.blank == in.blank:
			to = target{next: next.next}
		case next.op == opSwitch && skipped, next.op == opPeek && next.blank == in.blank:
			to.next = next.targets[next.table[symbol]]
		case !skipped || symbol >= utf8.RuneSelf:
			return to
		case next.op == opStride && !next.stride[symbol]:
			to.next = next.next
		case next.op == opByte && int(next.arg) == symbol, next.op == opChar && next.bytes[symbol]:
			return target{next.next, 1}
		default:
			return to
		}
	}
	return to
}
