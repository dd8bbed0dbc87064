package lattice

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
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
	inlined   map[recursion]int // how many stacks have asked for each
	sorter    sorter
}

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
	clear(b.inlined)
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
	case n.Kind == plan.Spaced:
		b.spaced(v, s)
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
