package machine

import "github.com/ambi/ambi/internal/engine/trace"

// link replaces labels by addresses and pointers. Each instruction that is run
// costs a load that the next must wait for, so link leads past all it can.
func (a *assembler) link(explaining bool) {
	for i := range a.code {
		if in := &a.code[i]; in.op == opJump {
			in.arg = a.addresses[in.arg]
		}
	}
	var switches []*instruction
	for i := range a.code {
		in := &a.code[i]
		a.resolveLabels(in, int32(i))
		if in.op == opSwitch || in.op == opSwitchPast {
			switches = append(switches, in)
		}
	}
	for i := range a.code {
		in := &a.code[i]
		in.fuse()
		if in.op == opTry && !explaining {
			a.attachLiteral(in)
		}
		if in.op == opSwitchPrefix {
			a.skipTries(in)
		}
	}
	a.addShortcuts(switches)
}

// resolveLabels tells in its address, and where it leads.
func (a *assembler) resolveLabels(in *instruction, address int32) {
	following := a.pastJumps(min(address+1, int32(len(a.code)-1)))
	in.address, in.next = address, &a.code[following]
	switch in.op {
	case opCall:
		a.callers[in.arg] = append(a.callers[in.arg], in)
		fallthrough
	case opTry: // these go to their label now, and to what follows them later
		in.next, in.arg = &a.code[a.resolve(in.arg)], following
	case opRecall, opKeyword, opCheckpoint:
		in.arg = a.resolve(in.arg)
	}
	if b := in.branch; b != nil {
		b.targets = make([]*instruction, len(b.labels))
		for k, l := range b.labels {
			b.targets[k] = &a.code[a.resolve(l)]
		}
		b.labels, in.shortcuts = nil, b.targets
	}
}

// fuse lets in also do the work of the instructions after it: write the actions
// that follow, if it writes to the trace anyway, and then run over a stride or
// over plain blanks. It sets acts, stride and after.
func (in *instruction) fuse() {
	if in.op == opStride {
		in.after = in.next
		return
	}
	next := in.next
	in.acts = 0
	if in.op == opAct {
		next = in
	}
	writes := in.op == opAct || in.op == opSpan || in.op == opGuard || in.op == opAdvanceActs
	for writes && next.op == opAct {
		acts, fit := in.acts.Then(next.act())
		if !fit {
			break
		}
		in.acts, next = acts, next.next
	}
	switch {
	case next.op == opStride:
		in.stride, in.after = next.stride, next.next
	case next.op == opSkip && next.blank.NeedsPlan == [256]bool{}:
		in.stride, in.after = &next.blank.Plain, next.next
	default:
		in.stride, in.after = nil, next
	}
}

func (in *instruction) act() trace.Acts {
	if in.arg == sameSpan {
		return trace.SameSpan
	}
	return trace.ActOf(in.arg)
}

func (a *assembler) resolve(l label) int32 { return a.pastJumps(a.addresses[l]) }

func (a *assembler) pastJumps(address int32) int32 {
	for a.code[address].op == opJump {
		address = a.code[address].arg
	}
	return address
}
