package machine

import (
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
)

// indexed compiles a choice that has an Index. It begins with a row of
// opLookUps, one for each arm and one more, so that a choice point can say by
// its address from which arm to go on.
func (c *compiler) indexed(n *plan.Node, follow plan.Look, how demand) {
	starts, done := make([]label, len(n.Kids)), c.label()
	c.emit(instruction{op: opLookUp, node: n, demand: how, quiet: true, branch: &branch{labels: starts}})
	for i := range n.Kids {
		c.emit(instruction{op: opLookUp, node: n, demand: how, quiet: true, arg: int32(i + 1)})
	}
	c.openChoices += bit(!how.first)
	for i, kid := range n.Kids {
		starts[i] = c.here()
		c.arm(kid, follow, how)
		if how.first {
			c.op(opCommit)
		}
		c.goTo(opJump, done)
	}
	c.place(done)
}

// lookUp carries out an opLookUp. It returns the start of an arm, or nil.
func (m *Machine) lookUp(in *instruction, pos int, top int32) *instruction {
	row, arm, more := in.address-in.arg, in.arg, true
	if arms, ok := m.state.Arms(m.arms[:0], in.node, pos); ok {
		i, _ := slices.BinarySearch(arms, arm)
		m.arms, arm, more = arms, int32(len(in.node.Kids)), i+1 < len(arms)
		if i < len(arms) {
			arm = arms[i]
		}
	}
	if int(arm) == len(in.node.Kids) {
		return nil
	}
	if in.first || more {
		m.try(row+arm+1, pos, top, m.state.Trace.Here())
	}
	return m.code[row].branch.targets[arm]
}
