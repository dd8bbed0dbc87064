// Package descent finds the first parse of all of some tokens, for a grammar
// without left recursion. It is recursive descent that backtracks, and that
// remembers where each rule has ended.
//
// A call is a rule at a position. It is a coroutine: it gives its first end and
// waits, with its choice points, until some caller wants another. All callers share
// it, and it gives each end once, since what comes next depends only on where it
// ends. So by
//
//	s : e ';' | e '=' e ';' ;
//
// the input "a.b = c ;" has e read "a.b" once. The second alternative finds that end
// stored. Within a call, a thread stops where an earlier one has been. That takes cubic
// time at worst, and linear time where each choice is settled within a bounded distance,
// or by a rule that its arms share.
//
// A choice looks at the next token first. Only where that leaves several arms is there
// a choice point, and only there is the arm written down. Those arms are the path,
// from which a second pass runs the actions.
//
// The machine could do none of this at the speed that a grammar of a real language needs:
// it tells only 255 tokens apart, and remembers no rule that has several results.
package descent

import (
	"slices"
	"sync/atomic"

	"github.com/ambi/ambi/internal/digraph"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

type opcode uint8

const (
	opReturn opcode = iota
	opToken         // of the type arg
	opTokens        // of its first set
	opEnd
	opChoice // by the table arg
	opCall   // of the rule arg
	opJump   // to the rule arg, which is to return in place of this one
	opAct    // the action arg
)

type instruction struct {
	op   opcode
	join bool // two threads of one call may come here at one position
	arg  int32
	next int32
	skip int32 // the first from next on that is no action
}

// A Program is safe to use from many goroutines.
type Program struct {
	lexer   *tokenizer.Lexer
	code    []instruction
	owners  []int32 // by instruction, its rule
	rules   []rule
	choices []choice
	actions []func(*value.Builder)
	classes map[int32]*graph.Node // of each opTokens
	sets
}

type rule struct {
	name        string
	entry, skip int32
}

type choice struct {
	arms  []int32
	rule  int32
	table atomic.Pointer[table] // made when first needed
}

// Compile returns a program for root, or nil if that has left recursion, repeats what can
// be empty, or is too large. Root has only the kinds Empty, Fail, Scan with Types, End,
// Seq, Alt, Repeat from 0 or 1 times without a bound, Rule and Act.
func Compile(root *graph.Node, lexer *tokenizer.Lexer) *Program {
	c := compiler{Program: &Program{lexer: lexer, classes: map[int32]*graph.Node{}}, numbers: map[*graph.Node]int32{}}
	c.number(graph.New(graph.Rule, graph.New(graph.Seq, root, graph.New(graph.End))))
	for ; int(c.current) < len(c.bodies); c.current++ {
		entry := c.node(c.bodies[c.current], c.add(opReturn, 0, 0))
		c.rules[c.current].entry, c.rules[c.current].skip = entry, c.pastActions(entry)
	}
	if !c.analyse() {
		return nil
	}
	c.findJumps()
	c.findJoins()
	return c.Program
}

type compiler struct {
	*Program
	numbers map[*graph.Node]int32
	bodies  []*graph.Node
	current int32
}

func (c *compiler) number(n *graph.Node) int32 {
	number, ok := c.numbers[n]
	if !ok {
		number = int32(len(c.rules))
		c.numbers[n], c.rules, c.bodies = number, append(c.rules, rule{name: n.Text}), append(c.bodies, n.Kids[0])
	}
	return number
}

func (c *compiler) add(op opcode, arg, next int32) int32 {
	i := instruction{op: op, arg: arg, next: next}
	if op != opReturn && op != opChoice {
		i.skip = c.pastActions(next)
	}
	c.code, c.owners = append(c.code, i), append(c.owners, c.current)
	return int32(len(c.code) - 1)
}

func (p *Program) pastActions(pc int32) int32 {
	if p.code[pc].op == opAct {
		return p.code[pc].skip
	}
	return pc
}

// node returns the place of code that matches n, and then goes to next.
func (c *compiler) node(n *graph.Node, next int32) int32 {
	switch n.Kind {
	case graph.Scan:
		if n.Key != nil {
			return c.add(opToken, int32(n.Key.(tokenizer.Type)), next)
		}
		c.classes[int32(len(c.code))] = n
		return c.add(opTokens, 0, next)
	case graph.End:
		return c.add(opEnd, 0, next)
	case graph.Rule:
		return c.add(opCall, c.number(n), next)
	case graph.Act:
		c.actions = append(c.actions, n.Action)
		return c.node(n.Kids[0], c.add(opAct, int32(len(c.actions)-1), next))
	case graph.Empty, graph.Seq:
		for _, kid := range slices.Backward(n.Kids) {
			next = c.node(kid, next)
		}
		return next
	}
	number := int32(len(c.choices))
	c.choices = append(c.choices, choice{rule: c.current})
	pc := c.add(opChoice, number, 0)
	var arms []int32
	if n.Kind != graph.Repeat {
		for _, kid := range n.Kids {
			arms = append(arms, c.node(kid, next))
		}
		c.choices[number].arms = arms
		return pc
	}
	round := c.node(n.Kids[0], pc)
	c.choices[number].arms = []int32{round, next}
	if n.Lazy {
		slices.Reverse(c.choices[number].arms)
	}
	if n.Min > 0 {
		return round
	}
	return pc
}

// components is digraph.Components for the numbers below n.
func components(n int, edges func(int32) []int32, found func(members []int32, cyclic bool)) {
	nodes := make([]int32, n)
	for i := range nodes {
		nodes[i] = int32(i)
	}
	digraph.Components(nodes, func(i int32) int32 { return i }, edges, found)
}

// findJumps makes loops of right recursion, whose every end would otherwise be
// handed up through all the calls before it.
func (p *Program) findJumps() {
	isTail := func(i instruction) bool { return i.op == opCall && p.code[i.skip].op == opReturn }
	callees, groups := make([][]int32, len(p.rules)), make([]int32, len(p.rules))
	for pc, i := range p.code {
		if isTail(i) {
			callees[p.owners[pc]] = append(callees[p.owners[pc]], i.arg)
		}
	}
	components(len(p.rules), func(rule int32) []int32 { return callees[rule] }, func(members []int32, _ bool) {
		for _, rule := range members {
			groups[rule] = members[0]
		}
	})
	for pc, i := range p.code {
		if isTail(i) && groups[i.arg] == groups[p.owners[pc]] {
			p.code[pc].op = opJump
		}
	}
}

func (p *Program) findJoins() {
	reached := make([]bool, len(p.code))
	reach := func(pc int32, often bool) {
		p.code[pc].join = p.code[pc].join || often || reached[pc]
		reached[pc] = true
	}
	for _, r := range p.rules {
		reach(r.skip, false)
	}
	for _, i := range p.code {
		switch i.op {
		case opToken, opTokens, opEnd, opCall:
			reach(i.skip, i.op == opCall)
		case opJump:
			reach(p.rules[i.arg].skip, true)
		case opChoice:
			for _, arm := range p.choices[i.arg].arms {
				reach(p.pastActions(arm), false)
			}
		}
	}
	for pc, i := range p.code {
		if i.op == opReturn { // which has to see first whether the end is of any use
			p.code[pc].join = false
		}
	}
}
