package tokenizer

import (
	"encoding/binary"

	"github.com/ambi/ambi/internal/graph"
)

type opcode uint8

const (
	opReturn opcode = iota // with an empty stack, the rule has matched
	opChar                 // of the class arg
	opEnd
	opSplit // to each of the arms
	opCall  // of the entry arg
)

type instruction struct {
	op        opcode
	lazy      bool // the split is that of a non-greedy loop or option
	next, arg int32
	arms      []int32
}

// finish is the place of the one opReturn.
const finish = 0

type program struct {
	code    []instruction
	classes []*graph.Class // no two alike
}

type compiler struct {
	*program
	entries map[*graph.Node]int32
	pending []*graph.Node
	known   map[string]int32 // classes
}

func newCompiler(p *program) *compiler {
	p.code = []instruction{finish: {op: opReturn}}
	return &compiler{program: p, entries: map[*graph.Node]int32{}, known: map[string]int32{}}
}

func (c *compiler) add(i instruction) int32 {
	c.code = append(c.code, i)
	return int32(len(c.code) - 1)
}

// node returns the place of code that matches n, and then goes to next.
func (c *compiler) node(n *graph.Node, next int32) int32 {
	switch n.Kind {
	case graph.Char:
		return c.add(instruction{op: opChar, arg: c.class(n.Class), next: next})
	case graph.End:
		return c.add(instruction{op: opEnd, next: next})
	case graph.Empty, graph.Seq:
		for i := range n.Kids {
			next = c.node(n.Kids[len(n.Kids)-1-i], next)
		}
		return next
	case graph.Repeat:
		return c.repeat(n, next)
	case graph.Rule:
		if next == finish {
			return c.entry(n)
		}
		return c.add(instruction{op: opCall, arg: c.entry(n), next: next})
	}
	var arms []int32
	for _, kid := range n.Kids {
		arms = append(arms, c.node(kid, next))
	}
	return c.add(instruction{op: opSplit, arms: arms, lazy: n.Detail != nil && n.Lazy})
}

func (c *compiler) repeat(n *graph.Node, next int32) int32 {
	loop := c.add(instruction{op: opSplit, lazy: n.Lazy})
	round := c.node(n.Kids[0], loop)
	c.code[loop].arms = []int32{round, next}
	if n.Lazy {
		c.code[loop].arms = []int32{next, round}
	}
	if n.Min > 0 {
		return round
	}
	return loop
}

func (c *compiler) entry(rule *graph.Node) int32 {
	if c.entries[rule] == 0 {
		c.entries[rule], c.pending = c.add(instruction{op: opSplit}), append(c.pending, rule)
	}
	return c.entries[rule]
}

func (c *compiler) drain() {
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		rule := c.pending[0]
		body := c.node(rule.Kids[0], finish)
		c.code[c.entries[rule]].arms = []int32{body}
	}
}

func (c *compiler) class(class *graph.Class) int32 {
	key := make([]byte, 0, 32)
	for _, r := range class.Ranges {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(r.Lo)), uint64(r.Hi))
	}
	number, ok := c.known[string(key)]
	if !ok {
		number = int32(len(c.classes))
		c.known[string(key)], c.classes = number, append(c.classes, class)
	}
	return number
}
