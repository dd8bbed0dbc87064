package lattice

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/automaton"
	"github.com/ambi/ambi/internal/plan"
)

// A builder works out one layer. As it goes, it notes what the layer depends
// on, which says where else it may be used. It also depends on the answers to
// all queries at its position.
type builder struct {
	*Recogniser
	pos    int
	symbol int  // the byte at pos, or plan.EndSymbol
	wild   bool // a failure is being explained here, so nothing is pruned

	alike  plan.Set // the symbols that would have given the same so far
	unique bool     // it makes a shared call, which belongs to this position

	stamp     int64
	layer     *layer
	vertices  []*stack
	survivors []*stack
	edges     []edge
	entries   map[*plan.Node]*entry
	sorter    sorter
}

// An entry is what has become of a recursive rule in this layer.
type entry struct {
	inlined int
	done    *stack // of its shared call, if there is one
	index   int32  // of that in layer.calls
}

// A recursive rule is run separately for each stack that asks for it, since
// threads can then merge whatever position they began at. But stacks can
// multiply at every level of nesting, as for E ::= T "+" E | T. So when more
// than this many ask at one position, they share a call, now and from then on.
const maxInlined = 8

// build returns the layer at pos for a set of threads, and its survivors.
func (b *builder) build(from *set, pos int) (*layer, *set) {
	s := b.state
	b.pos, b.symbol, b.wild = pos, plan.EndSymbol, s.Symbol(pos) == plan.Wild
	if pos < len(s.Input.Text) {
		b.symbol = int(s.Input.Text[pos])
	}
	b.alike, b.unique = plan.Anything.Set, false
	b.stamp++
	b.layer = &layer{threads: int32(len(from.threads)), accept: none}
	b.vertices, b.survivors, b.edges = b.vertices[:0], b.survivors[:0], b.edges[:0]
	clear(b.entries)
	for _, thread := range from.threads {
		b.vertexOf(thread)
	}
	for v := int32(0); int(v) < len(b.vertices); v++ {
		b.spend(stepsPerVertex)
		b.visit(v, b.vertices[v])
	}
	return b.finish()
}

// stepsPerVertex is about the time that a vertex takes, in steps of the machine.
const stepsPerVertex = 8

func (b *builder) finish() (*layer, *set) {
	l, found := b.layer, b.survivors
	next := b.setOf(slices.SortedFunc(slices.Values(found), func(x, y *stack) int { return cmp.Compare(x.id, y.id) }))
	for i, thread := range next.threads {
		thread.survivor = int32(len(b.vertices) + i)
	}
	for i, e := range b.edges {
		if e.to < none {
			b.edges[i].to = found[survivorMark-e.to].survivor
		}
	}
	l.vertices, l.survivors = slices.Clone(b.described), int32(len(found))
	b.described = b.described[:0]
	b.sorter.sort(l, b.edges, b.pos)
	return l, next
}

// Until the vertices are all known, survivor i is written as survivorMark - i.
const survivorMark = -2

func (b *builder) vertexOf(s *stack) int32 {
	if s.vertexStamp != b.stamp {
		s.vertexStamp, s.vertex = b.stamp, int32(len(b.vertices))
		v := vertex{op: s.op}
		if s.node != nil {
			v.ref = s.node.ID
		}
		b.vertices, b.described = append(b.vertices, s), append(b.described, v)
	}
	return s.vertex
}

// stay adds an edge that reads nothing, to a resolved stack.
func (b *builder) stay(from int32, option int, to *stack) {
	if to != nowhere {
		b.edges = append(b.edges, edge{from, b.vertexOf(to), none, int32(option)})
	}
}

// survive adds an edge that reads the next byte, to a resolved stack.
func (b *builder) survive(from int32, option int, to *stack) {
	if to == nowhere {
		return
	}
	if to.survivorStamp != b.stamp {
		to.survivorStamp, to.survivor = b.stamp, int32(len(b.survivors))
		b.survivors = append(b.survivors, to)
	}
	b.edges = append(b.edges, edge{from, survivorMark - to.survivor, none, int32(option)})
}

func (b *builder) stub(from int32) { b.edges = append(b.edges, edge{from, none, none, 0}) }

// sees reports whether the next symbol is in set.
func (b *builder) sees(set plan.Set) bool {
	if set.Has(b.symbol) {
		b.alike = b.alike.And(set)
		return true
	}
	b.alike = b.alike.Minus(set)
	return false
}

func (b *builder) mayBegin(n *plan.Node) bool { return n.Passable || b.wild || b.sees(n.First.Raw()) }

func (b *builder) mayEnd(n *plan.Node) bool { return b.wild || b.sees(n.Follow.Raw()) }

// visit adds the edges from the vertex v, which is s.
func (b *builder) visit(v int32, s *stack) {
	b.layer.reached = b.layer.reached || !s.op.passing()
	switch s.op {
	case match:
		b.state.Working(s.node, b.pos)
		b.match(v, s)
	case spell:
		b.spell(v, s.node, int(s.arg), s.next)
	case wait:
		b.survive(v, 0, b.waiting(int(s.arg)-1, s.next))
	case waitUntil:
		if int(s.arg) == b.pos+1 {
			s = s.next
		}
		b.survive(v, 0, b.resolve(s))
	case leave:
		if b.mayEnd(s.node) {
			b.stay(v, 0, b.resolve(s.next))
		}
	case done:
		b.complete(v, s.callers)
	case accept:
		b.layer.accept = v
		b.stub(v)
	}
}

func (b *builder) match(v int32, s *stack) {
	n := s.node
	switch {
	case !b.mayBegin(n) && n.Kind != plan.Fork:
	case n.Kind == plan.Not && !b.mayBegin(n.Kids[0]):
		b.stay(v, 0, b.resolve(s.next))
	case b.roleOf(n) == isOpaque:
		b.jump(v, s)
	case n.Kind == plan.Alt:
		b.choose(v, s)
	case n.Kind == plan.Many:
		if b.mayBegin(n.Kids[0]) {
			b.stay(v, 0, b.expand(n.Kids[0], s))
		}
		b.stay(v, 1, b.resolve(s.next))
	case n.Kind == plan.Rule:
		b.enter(v, s)
	case n.Kind == plan.Literal:
		if b.sees(plan.Only(int(n.Text[0]))) {
			b.spell(v, n, 0, b.after(s.next, reading{literal: n.Text}))
		}
	case n.Kind == plan.Char && b.sees(ascii):
		if b.sees(n.First.Set) {
			b.survive(v, 0, b.resolve(b.after(s.next, reading{length: 1})))
		}
	case n.Kind == plan.Skip && !b.sees(n.Mode.Blank.First):
		b.stay(v, blanksEnd, b.resolve(s.next))
	case n.Kind == plan.Skip && b.sees(n.Mode.Blank.PlainSet):
		b.survive(v, blanksGoOn, b.resolve(b.after(s, reading{length: 1})))
	case n.Kind == plan.Fork:
		arm := 1
		if !b.beforeHorizon(n) && len(b.answer(query{node: n}, b.pos)) > 0 {
			arm = 0
		}
		b.stay(v, arm, b.expand(n.Kids[arm], s.next))
	case (n.Kind == plan.Expect || n.Kind == plan.Tight) && b.beforeHorizon(n):
		b.stay(v, 0, b.resolve(s.next))
	default:
		b.jump(v, s)
	}
}

// The options of a Skip.
const (
	blanksEnd = iota
	blanksGoOn
)

var ascii = plan.Set{^uint64(0), ^uint64(0)}

// beforeHorizon reports whether n has no blanks to skip here, and no failure to explain.
func (b *builder) beforeHorizon(n *plan.Node) bool {
	return b.pos < b.state.Horizon && (n.Mode.Blank == nil || !b.sees(n.Mode.Blank.First))
}

func (b *builder) choose(v int32, s *stack) {
	n := s.node
	if n.Index != nil {
		if arms := b.answer(query{node: n}, b.pos); len(arms) == 0 || arms[0] != everyArm {
			for _, arm := range arms {
				b.stay(v, int(arm), b.expand(n.Kids[arm], s.next))
			}
			return
		}
	}
	b.spend(len(n.Kids))
	for arm, kid := range n.Kids {
		if b.mayBegin(kid) {
			b.stay(v, arm, b.expand(kid, s.next))
		}
	}
}

// spell reads byte i of a literal.
func (b *builder) spell(v int32, literal *plan.Node, i int, next *stack) {
	switch {
	case next == nowhere || !b.sees(plan.Only(int(literal.Text[i]))):
	case i+1 == len(literal.Text):
		b.survive(v, 0, b.resolve(next))
	default:
		b.survive(v, 0, b.push(spell, literal, int32(i+1), next))
	}
}

// jump adds an edge for each result of a node that has to be asked for them.
// Its option says which it is of those with the same end.
func (b *builder) jump(v int32, s *stack) {
	ends := b.answer(query{node: s.node}, b.pos)
	var earlier map[int32]int
	if len(ends) > 1 {
		earlier = map[int32]int{}
	}
	for _, end := range ends {
		b.spend(stepsPerVertex)
		option := earlier[end]
		if earlier != nil {
			earlier[end]++
		}
		if end == 0 {
			b.stay(v, option, b.resolve(s.next))
			continue
		}
		switch next := b.after(s.next, reading{length: end}); {
		case next == nowhere:
		case end > 0:
			b.survive(v, option, b.waiting(int(end)-1, next))
		default:
			b.survive(v, option, b.push(waitUntil, nil, -end, next))
		}
	}
}

// waiting returns the thread that goes on with next after n more bytes.
func (b *builder) waiting(n int, next *stack) *stack {
	if n == 0 {
		return b.resolve(next)
	}
	return b.push(wait, nil, int32(n), next)
}

// enter runs a rule, in line or as a shared call.
func (b *builder) enter(v int32, s *stack) {
	rule := s.node
	if !b.mustShare(s) {
		next := s.next
		if b.marksRules && rule.Named() {
			next = b.push(leave, rule, 0, next)
		}
		b.stay(v, 0, b.expand(rule.Kids[0], next))
		return
	}
	e := b.entryOf(rule)
	if e.done == nil {
		b.unique, e.index = true, int32(len(b.layer.calls))
		e.done = b.bottom(done, rule)
		e.done.callers = &callers{call: &call{rule: rule, start: b.pos, entry: none}}
		b.layer.calls = append(b.layer.calls, e.done.callers.call)
		if first := b.expand(rule.Kids[0], e.done); first != nowhere {
			e.done.callers.entry = b.vertexOf(first)
		}
	}
	for t := s.next; t != nil && t.guarded; t = t.next {
		if t.op == exclude { // which cannot follow the text through a shared call
			b.giveUp()
		}
	}
	c := e.done.callers
	c.waiters, c.returns = append(c.waiters, v), append(c.returns, s.next)
	b.described[v] = vertex{enter, e.index}
	b.stub(v)
	if e.done.vertexStamp == b.stamp && e.done.vertex < v && b.mayEnd(rule) { // it has ended already
		b.resume(e.done.vertex, c, len(c.waiters)-1)
	}
}

func (b *builder) entryOf(rule *plan.Node) *entry {
	if b.entries[rule] == nil {
		b.entries[rule] = new(entry)
	}
	return b.entries[rule]
}

// mustShare reports whether the rule on top of s is to be a shared call. A tail
// call is not, since a chain of those would all have to end at every place
// where the last one can (Leo, 1991).
func (b *builder) mustShare(s *stack) bool {
	rule := s.node
	switch {
	case rule.Loop != nil:
		return true
	case !b.recursive[rule.ID], s.next.op == done:
		return false
	case b.SharesAll:
		return true
	}
	e := b.entryOf(rule)
	e.inlined++
	b.crowded[rule.ID] = b.crowded[rule.ID] || e.inlined > maxInlined
	return b.crowded[rule.ID] && e.inlined > 1
}

// complete has the waiters of a call go on.
func (b *builder) complete(v int32, c *callers) {
	b.state.Working(c.rule, b.pos)
	b.described[v].ref = int32(len(b.layer.calls))
	b.layer.calls = append(b.layer.calls, c.call)
	b.stub(v)
	if b.mayEnd(c.rule) {
		for i := range c.waiters {
			b.resume(v, c, i)
		}
	}
}

func (b *builder) resume(done int32, c *callers, waiter int) {
	b.spend(stepsPerVertex)
	next := c.returns[waiter]
	if c.start < b.pos {
		next = b.after(next, reading{})
	}
	if next = b.resolve(next); next != nowhere {
		b.edges = append(b.edges, edge{c.waiters[waiter], b.vertexOf(next), done, int32(waiter)})
		b.layer.summaries++
	}
}

// A reading is a text that begins here: a literal, or else as much of the input
// as length says, which is written as the ends of a query are.
type reading struct {
	literal string
	length  int32
}

// after returns what becomes of a stack when a text is read.
func (b *builder) after(s *stack, text reading) *stack {
	switch {
	case !s.guarded:
		return s
	case s.moved != nil:
		return s.moved
	}
	b.spend(1)
	next, state := b.after(s.next, text), s.arg
	if s.op == exclude {
		state = b.stepException(s.node, state, text)
	}
	switch {
	case next == nowhere || s.op == exclude && state == automaton.Dead:
		return nowhere
	case s.op != mustMove:
		next = b.push(s.op, s.node, state, next)
	}
	if !next.guarded {
		s.moved = next
	}
	return next
}

// stepException returns the state of an exception after a text.
func (b *builder) stepException(n *plan.Node, state int32, text reading) int32 {
	allowed := n.Source.Allowed
	switch {
	case text.literal != "":
		return allowed.Step(state, text.literal)
	case text.length != 1 || !b.sees(ascii):
		return b.answer(query{n, state, text.length}, b.pos)[0]
	}
	next := allowed.Step(state, string(rune(b.symbol)))
	var others plan.Set
	for r := range rune(utf8.RuneSelf) {
		if allowed.Step(state, string(r)) != next {
			others = others.Or(plan.Only(int(r)))
		}
	}
	b.alike = b.alike.Minus(others)
	return next
}
