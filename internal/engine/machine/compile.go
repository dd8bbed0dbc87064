package machine

import (
	"cmp"
	"fmt"

	"github.com/ambi/ambi/internal/engine/plan"
)

// maxInline is the Size up to which a shared node is compiled at each use,
// where it is known more exactly what follows it.
const maxInline = 200

// An arm of more than smallArm nodes becomes a procedure if its copies, at all the
// uses of its choice, would have maxCopied nodes together.
const smallArm, maxCopied = 6, 1000

type compiler struct {
	assembler
	plan        *plan.Plan
	style       Style
	procedures  map[procedure]label
	pending     []procedure
	layout      []section
	loopable    map[*plan.Group]bool
	aboveLoop   map[*plan.Node]bool // see leadsToLoop
	prefixes    plan.PrefixCache
	holding     map[procedure]bool // see mayHold
	copies      int                // about how often the node at hand is compiled
	openChoices int                // instructions so far that may leave a choice point behind
}

type procedure struct {
	node *plan.Node
	demand
}

func compile(p *plan.Plan, style Style, how demand) *Program {
	c := &compiler{assembler: newAssembler(len(p.Nodes)), plan: p, style: style, copies: 1,
		procedures: map[procedure]label{}, loopable: map[*plan.Group]bool{}, aboveLoop: map[*plan.Node]bool{},
		prefixes: plan.PrefixCache{},
		holding:  map[procedure]bool{}}
	root := c.entry(p.Root, how)
	entries := map[*plan.Node]label{}
	if c.remembers() && !how.first {
		for _, n := range p.Nodes {
			if n.Opaque() || n.Kind == plan.Check || n.Kind == plan.Spaced {
				entries[n] = c.entry(n, how)
			}
		}
	}
	rightRecursive := p.RightRecursive()
	for i := 0; i < len(c.pending); i++ { // a procedure may add more
		next := c.pending[i]
		c.define(next, rightRecursive[next.node.ID])
	}
	c.link(c.explaining())
	for n, l := range entries {
		entries[n] = c.resolve(l)
	}
	return &Program{plan: p, style: style, code: c.code, root: c.resolve(root), entries: entries, layout: c.layout}
}

// define compiles the code of a procedure.
func (c *compiler) define(p procedure, rightRecursive bool) {
	n := p.node
	c.place(c.procedures[p])
	c.layout = append(c.layout, section{int32(len(c.code)), n})
	c.body(n, n.Follow, p.demand)
	if rightRecursive && !p.first && n.Follow != plan.Anything {
		// A wrong guess in a right-recursive list must fail here, and
		// not after returning through the whole list.
		done := c.label()
		c.choose([]arm{pass(n.Follow, done)}, false, n.Mode)
		c.place(done)
	}
	c.emit(instruction{op: opReturn, arg: c.procedures[p], quiet: true})
}

// remembers reports whether the program keeps results and uses the chart. A
// template's does not, since each instance has other functions in its slots.
func (c *compiler) remembers() bool { return c.style == Memoizing && !c.plan.Template }

// entry compiles a procedure for n that a run, or another program, can start at.
func (c *compiler) entry(n *plan.Node, how demand) label {
	l := c.here()
	c.layout = append(c.layout, section{int32(len(c.code)), n})
	// The lattice asks for every token, silently and once, so it would be a
	// waste to remember those.
	if c.remembers() && (!how.silent || n.Size > maxInline) {
		c.call(n, n.Follow, how)
	} else {
		c.node(n, n.Follow, how)
	}
	c.emit(instruction{op: opReturn, arg: l, quiet: true})
	return l
}

// node compiles a use of n, after which only the symbols of follow can succeed.
func (c *compiler) node(n *plan.Node, follow plan.Look, how demand) {
	if n.Kind == plan.Rule || n.Loop != nil || n.Uses > 1 && n.Size > maxInline {
		c.call(n, follow, how)
		return
	}
	copies := c.copies
	c.copies = min(copies*max(int(n.Uses), 1), maxCopied)
	c.body(n, follow, how)
	c.copies = copies
}

// arm is node for an arm of a choice. In what is compiled at very many uses, such
// as the blanks after each token, only the choice and its small arms stay in line.
func (c *compiler) arm(n *plan.Node, follow plan.Look, how demand) {
	if n.Size > smallArm && c.copies*int(n.Size) >= maxCopied {
		c.call(n, follow, how)
	} else {
		c.node(n, follow, how)
	}
}

// call compiles a call of n's procedure, or hands n to another engine if it is
// left-recursive and cannot be run as a loop.
func (c *compiler) call(n *plan.Node, follow plan.Look, how demand) {
	if n.Single {
		how.first = true
	}
	if how.first {
		how.ordered = true
	}
	if n.Loop != nil && !how.first && !c.canLoop(n.Loop, how) {
		c.derive(n, follow, how)
		return
	}
	if c.style != Looping {
		how.ordered = true // or there would be two of each procedure
	}
	key := procedure{n, how}
	if _, ok := c.procedures[key]; !ok {
		c.procedures[key] = c.label()
		c.pending = append(c.pending, key)
	}
	call := instruction{op: opCall, arg: c.procedures[key]}
	if n.Named() {
		call.depth = 1
	}
	c.openChoices += bit(!how.first)
	if !c.remembers() || !how.first {
		c.emit(call)
		return
	}
	// The procedure's address is what the outcome is filed under, so these
	// four stay in this order.
	done := c.label()
	c.emit(instruction{op: opRecall, arg: done, quiet: true})
	c.emit(call)
	c.op(opStore)
	c.op(opForget)
	c.place(done)
}

// derive compiles a request for n's results to the lattice or the chart.
func (c *compiler) derive(n *plan.Node, follow plan.Look, how demand) {
	if how.first {
		follow = plan.Anything
	}
	c.openChoices += bit(!how.first)
	c.emit(instruction{op: opDerive, node: n, follow: &follow, demand: how, quiet: n.Mode.Quiet})
	c.op(opResume)
}

// body compiles n itself, in line.
func (c *compiler) body(n *plan.Node, follow plan.Look, how demand) {
	if how.first {
		follow = plan.Anything
	}
	var wide []*plan.Node
	if n.Kind == plan.Rule || n.Loop != nil {
		wide = c.wideSpine(n, how)
	}
	switch {
	case n.Loop != nil && how.first:
		c.derive(n, follow, how)
	case wide != nil:
		c.loop(n, wide, how)
	case n.Loop != nil:
		c.loop(n, n.Loop.Nodes, how)
	case n.WatchedLoop != nil:
		c.emit(instruction{op: opWatch, node: n})
		c.byKind(n, follow, how)
		c.op(opPop)
	default:
		c.byKind(n, follow, how)
	}
}

// byKind compiles n as its kind requires, with no regard to left recursion.
func (c *compiler) byKind(n *plan.Node, follow plan.Look, how demand) {
	if how.first && needsSearch(n) {
		c.search(n, how)
		return
	}
	switch n.Kind {
	case plan.Empty:
	case plan.Fail, plan.Literal, plan.Char, plan.Skip, plan.Scan, plan.End,
		plan.Expect, plan.Mark, plan.Tight, plan.Log, plan.GateIn, plan.GateOut:
		c.leaf(n, how)
	case plan.Seq:
		c.sequence(n, follow, how)
	case plan.Alt:
		c.alternatives(n, follow, how)
	case plan.Fork:
		c.fork(n, follow, how)
	case plan.Many:
		if c.remembers() && how.first {
			c.rememberedMany(n, how)
		} else {
			c.many(n, follow, how)
		}
	case plan.Consume, plan.Stay:
		c.consumeOrStay(n, follow, how)
	case plan.Spaced:
		c.spaced(n, follow, how)
	case plan.Rule:
		c.node(n.Kids[0], follow, how)
	case plan.Drop:
		how.silent = true
		c.node(n.Kids[0], follow, how)
	case plan.Determ:
		c.node(n.Kids[0], plan.Anything, demand{silent: how.silent, first: true, ordered: true})
	case plan.Not, plan.Peek:
		c.lookahead(n, how)
	case plan.Act:
		c.node(n.Kids[0], follow, how)
		c.act(n, how)
	case plan.Span:
		c.span(n, follow, how)
	case plan.Check:
		c.check(n, follow, how)
	case plan.Get:
		if !how.silent {
			c.op(opGet)
		}
	case plan.Scope:
		c.scope(n, follow, how)
	case plan.Bind:
		c.openSection(n, follow, how)
		c.callProgram(opBind, n, how)
	case plan.Merge:
		c.derive(n, follow, how)
	case plan.Extern:
		c.callProgram(opExtern, n, how)
	default:
		panic(fmt.Sprint("machine: unknown kind ", n.Kind))
	}
}

// instructionFor returns an instruction that works on n.
func instructionFor(op opcode, n *plan.Node, how demand) instruction {
	return instruction{op: op, node: n, quiet: n.Mode.Quiet, demand: how}
}

var noBlank plan.Blank

func (c *compiler) leaf(n *plan.Node, how demand) {
	in := instructionFor(opMatch, n, how)
	code, isToken := c.plan.CodeOf(n)
	switch {
	case n.Kind == plan.Fail:
		in.op = opFail
	case isToken:
		in.op, in.arg = opByte, int32(code)
	case n.Kind == plan.Literal && len(n.Text) == 1:
		in.op, in.arg = opByte, int32(n.Text[0])
	case n.Kind == plan.Literal:
		in.op = opLiteral
	case n.Kind == plan.Char:
		in.op, in.bytes = opChar, c.byteSet(n.First.Set)
	case n.Kind == plan.Skip:
		in.op, in.blank = opSkip, n.Mode.Blank
	case n.Kind == plan.Expect:
		in.op, in.blank = opExpect, cmp.Or(n.Mode.Blank, &noBlank)
	case n.Kind == plan.Mark && n.Role == plan.Delimiter && len(n.Text) == 1:
		in.op, in.arg = opDelimiter, int32(n.Text[0])
	}
	c.emit(in)
}

// sequence compiles a Seq. A keyword first gets one instruction that matches it
// in the usual case, and otherwise goes on to the general code.
func (c *compiler) sequence(n *plan.Node, follow plan.Look, how demand) {
	done := c.label()
	if literal, ends, ok := n.Keyword(); ok && !c.explaining() {
		general := c.label()
		c.emit(instruction{op: opKeyword, arg: general, node: literal, bytes: c.byteSet(ends)})
		c.goTo(opJump, done)
		c.place(general)
	}
	c.node(n.Kids[0], n.FollowOfKid(0, follow), how)
	c.node(n.Kids[1], follow, how)
	c.place(done)
}

// consumeOrStay compiles the kid, and a test of whether it has consumed anything.
func (c *compiler) consumeOrStay(n *plan.Node, follow plan.Look, how demand) {
	kid := n.Kids[0]
	if n.Kind == plan.Consume && !kid.Nullable {
		c.node(kid, follow, how)
		return
	}
	c.op(opMark)
	c.node(kid, follow, how)
	test := instructionFor(opMoved, n, how)
	test.quiet = test.quiet || n.Kind == plan.Consume // an empty round is no fault of the input
	c.emit(test)
}

// spaced compiles blanks and the last kid, and gives the blanks back if that is empty.
func (c *compiler) spaced(n *plan.Node, follow plan.Look, how demand) {
	c.op(opMark)
	c.emit(instruction{op: opSkip, blank: n.Mode.Blank})
	c.op(opMark)
	c.node(n.Kids[2], n.FollowOfKid(2, follow), how)
	c.op(opUnskip)
}

func (c *compiler) check(n *plan.Node, follow plan.Look, how demand) {
	if n.Textual() {
		c.op(opMark)
		c.node(n.Kids[0], follow, how)
		c.emit(instructionFor(opPermit, n, how))
		return
	}
	if span := c.convertedSpan(n); span != nil {
		c.conversion(n, span, follow, how)
		return
	}
	c.openSection(n, follow, how)
	c.emit(instructionFor(opCheck, n, how))
}

// scope compiles a Scope. Nothing comes after that at the root which could tell it from its kid.
func (c *compiler) scope(n *plan.Node, follow plan.Look, how demand) {
	if n.HidesState() {
		c.node(n.Kids[0], follow, how)
		return
	}
	c.op(opSave)
	c.node(n.Kids[0], follow, how)
	c.emit(instructionFor(opRestore, n, how))
}

// openSection compiles the kid of a Check or a Bind, which needs the kid's value
// even if its own is not wanted.
func (c *compiler) openSection(n *plan.Node, follow plan.Look, how demand) {
	how.silent = false
	c.op(opOpen)
	c.node(n.Kids[0], n.FollowOfKid(0, follow), how)
}

// callProgram compiles an opBind or an opExtern, and what it returns to.
func (c *compiler) callProgram(op opcode, n *plan.Node, how demand) {
	c.emit(instructionFor(op, n, how))
	c.openChoices += bit(!how.first)
	if !how.silent {
		c.op(opLeave)
	}
}

// fail compiles a failure, which is reported after the blanks.
func (c *compiler) fail(blank *plan.Blank, quiet bool) {
	if blank != nil && !quiet {
		c.emit(instruction{op: opSkip, blank: blank})
	}
	c.emit(instruction{op: opFail, quiet: quiet})
}

func (c *compiler) act(n *plan.Node, how demand) {
	if !how.silent {
		c.emit(instruction{op: opAct, arg: n.Slot})
	}
}

// needsSearch reports whether n's first result may lie beyond its first kid's.
func needsSearch(n *plan.Node) bool {
	switch n.Kind {
	case plan.Seq: // if the second kid cannot fail, the first is never asked again
		return !n.Kids[0].Single && n.Kids[1].SucceedsOn(nil) != plan.Anything.Set
	case plan.Check, plan.Bind:
		return !n.Kids[0].Single
	case plan.Consume, plan.Stay:
		// The empty result of a Many is its last.
		return !n.Kids[0].Single && n.Kids[0].Nullable && (n.Kind == plan.Stay || n.Kids[0].Kind != plan.Many)
	}
	return false
}

// search compiles the first result of n by backtracking, and then a cut.
func (c *compiler) search(n *plan.Node, how demand) {
	if c.remembers() && n.Kind != plan.Bind && !(n.Kind == plan.Stay && n.Stateful) { // a lattice has no Stay
		c.derive(n, plan.Anything, how)
		return
	}
	all, openChoices := demand{silent: how.silent, ordered: true}, c.openChoices
	barrier := len(c.code)
	c.op(opBarrier)
	inside := c.here()
	if n.Kind == plan.Seq {
		c.node(n.Kids[0], n.FollowOfKid(0, plan.Anything), all)
		c.node(n.Kids[1], plan.Anything, how)
	} else {
		c.byKind(n, plan.Anything, all)
	}
	if c.openChoices == openChoices { // the next symbol settles every choice
		c.code[barrier] = instruction{op: opJump, arg: inside}
		return
	}
	c.openChoices = openChoices
	c.op(opCut)
}

// lookahead compiles a Not or a Peek: a choice point, the kid, and a rewind to that
// point. A Not first has a switch, which passes it if the kid cannot begin there.
func (c *compiler) lookahead(n *plan.Node, how demand) {
	kid, done := c.label(), c.label()
	if ahead := n.Kids[0].Ahead(plan.Anything); n.Kind == plan.Not && ahead != plan.Anything {
		d := &dispatch{table: [plan.Symbols]uint16{plan.Wild: 1}, lists: [][]int{{}, {0}}, heads: n.Kids, blank: ahead.Blank}
		for symbol := range ahead.All() {
			d.table[symbol] = 1
		}
		targets := c.dispatch(d, 1)
		done = targets[0]
		c.place(targets[1])
	}
	c.emit(instruction{op: opTry, arg: kid, demand: demand{first: true}})
	if n.Kind == plan.Not {
		c.goTo(opJump, done)
	} else {
		c.fail(n.Mode.Blank, n.Mode.Quiet)
	}
	c.place(kid)
	c.node(n.Kids[0], plan.Anything, demand{silent: how.silent || n.Kind == plan.Not, first: true, ordered: true})
	c.op(opRewind)
	if n.Kind == plan.Not {
		c.fail(n.Mode.Blank, n.Mode.Quiet)
	}
	c.place(done)
}
