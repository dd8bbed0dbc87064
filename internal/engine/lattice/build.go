package lattice

import (
	"cmp"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/value"
)

// A builder works out one layer. As it goes, it notes what the layer depends
// on, which says where else it may be used. It also depends on the answers to
// all queries at its position.
type builder struct {
	*Recogniser
	pos        int
	symbol     int  // the byte at pos, or plan.EndSymbol
	explaining bool // a failure is being explained here, so nothing is pruned

	sameBytes   plan.Set // the symbols that would have given the same so far
	uncacheable bool     // it makes a shared call, which belongs to this position

	stamp     int64
	layer     *layer
	vertices  []*stack
	survivors []*stack
	edges     []edge
	entries   map[entryKey]*entry
	inlined   map[recursion]int // how many stacks have asked for each
	sorter    sorter
	tokens    []token // for an Incremental
}

// build returns the layer at pos for a set of threads, and its survivors.
func (b *builder) build(from *set, pos int) (*layer, *set) {
	s := b.state
	b.pos, b.symbol, b.explaining = pos, plan.EndSymbol, s.Symbol(pos) == plan.Wild
	if pos < len(s.Input.Text) {
		b.symbol = int(s.Input.Text[pos])
	}
	b.sameBytes, b.uncacheable = plan.Anything.Set, false
	b.stamp++
	b.layer = &layer{threads: int32(len(from.threads)), accept: none}
	b.vertices, b.survivors, b.edges = b.vertices[:0], b.survivors[:0], b.edges[:0]
	b.tokens = b.tokens[:0]
	clear(b.entries)
	clear(b.inlined)
	for _, thread := range from.threads {
		b.vertexOf(thread)
	}
	for v := int32(0); int(v) < len(b.vertices); v++ {
		b.charge(stepsPerVertex)
		b.visit(v, b.vertices[v])
	}
	if len(b.tokens) > 0 {
		b.addChosenTokens()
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
	l.vertices, l.survivors = slices.Clone(b.layerVertices), int32(len(found))
	b.layerVertices = b.layerVertices[:0]
	b.sorter.sort(l, b.edges, b.origin+b.pos)
	return l, next
}

// Until the vertices are all known, survivor i is written as survivorMark - i.
const survivorMark = -2

func (b *builder) vertexOf(s *stack) int32 {
	if s.vertexStamp != b.stamp {
		s.vertexStamp, s.vertex = b.stamp, int32(len(b.vertices))
		v := vertex{op: s.op, store: s.store}
		if s.node != nil {
			v.ref = s.node.ID
		}
		b.vertices, b.layerVertices = append(b.vertices, s), append(b.layerVertices, v)
	}
	return s.vertex
}

// addEmptyEdge adds an edge that reads nothing, to a resolved stack.
func (b *builder) addEmptyEdge(from int32, option int, to *stack) {
	if to != failed {
		b.edges = append(b.edges, edge{from, b.vertexOf(to), none, int32(option)})
	}
}

// addReadingEdge adds an edge that reads the next byte, to a resolved stack.
func (b *builder) addReadingEdge(from int32, option int, to *stack) {
	if to == failed {
		return
	}
	if to.survivorStamp != b.stamp {
		to.survivorStamp, to.survivor = b.stamp, int32(len(b.survivors))
		b.survivors = append(b.survivors, to)
	}
	b.edges = append(b.edges, edge{from, survivorMark - to.survivor, none, int32(option)})
}

func (b *builder) addStub(from int32) { b.edges = append(b.edges, edge{from, none, none, 0}) }

// nextIn reports whether the next symbol is in set.
func (b *builder) nextIn(set plan.Set) bool {
	if set.Has(b.symbol) {
		b.sameBytes = b.sameBytes.And(set)
		return true
	}
	b.sameBytes = b.sameBytes.Minus(set)
	return false
}

func (b *builder) mayBegin(n *plan.Node) bool {
	return n.Passable || b.explaining || b.nextIn(n.First.Raw())
}

func (b *builder) mayEnd(n *plan.Node) bool { return b.explaining || b.nextIn(n.Follow.Raw()) }

// visit adds the edges from the vertex v, which is s.
func (b *builder) visit(v int32, s *stack) {
	b.layer.reached = b.layer.reached || !s.op.inTerminal() && (s.node == nil || !s.node.Mode.Quiet)
	switch s.op {
	case match:
		b.state.NotePlace(s.node, b.pos)
		b.match(v, s)
	case matchLiteral:
		b.matchLiteral(v, s.node, int(s.arg), s.next)
	case wait:
		b.addReadingEdge(v, 0, b.waiting(int(s.arg)-1, s.next))
	case waitUntil:
		if int(s.arg) == b.pos+1 {
			s = s.next
		}
		b.addReadingEdge(v, 0, b.resolve(s))
	case leave:
		if b.mayEnd(s.node) {
			b.addEmptyEdge(v, 0, b.resolve(s.next))
		}
	case done:
		b.complete(v, s)
	case accept:
		b.layer.accept = v
		b.addStub(v)
	}
}

func (b *builder) match(v int32, s *stack) {
	n := s.node
	switch {
	case !b.mayBegin(n) && n.Kind != plan.Fork:
	case b.oracle != nil && b.matchIncrementally(v, s):
	case n.Kind == plan.Not && !b.mayBegin(n.Kids[0]):
		b.addEmptyEdge(v, 0, b.resolve(s.next))
	case b.roleOf(n) == isOpaque:
		b.addQueriedEdges(v, s)
	case n.Kind == plan.Alt:
		b.choose(v, s)
	case n.Kind == plan.Many:
		if b.mayBegin(n.Kids[0]) {
			b.addEmptyEdge(v, 0, b.expand(n.Kids[0], s))
		}
		b.addEmptyEdge(v, 1, b.resolve(s.next))
	case n.Kind == plan.Spaced:
		b.spaced(v, s)
	case n.Kind == plan.Rule:
		b.enter(v, s)
	case n.Kind == plan.Literal:
		if b.nextIn(plan.Only(int(n.Text[0]))) {
			b.matchLiteral(v, n, 0, b.after(s.next, reading{literal: n.Text}))
		}
	case n.Kind == plan.Char && b.nextIn(ascii):
		if b.nextIn(n.First.Set) {
			b.addReadingEdge(v, 0, b.resolve(b.after(s.next, reading{length: 1})))
		}
	case n.Kind == plan.Skip && !b.nextIn(n.Mode.Blank.First):
		b.addEmptyEdge(v, blanksEnd, b.resolve(s.next))
	case n.Kind == plan.Skip && b.nextIn(n.Mode.Blank.PlainSet):
		b.addReadingEdge(v, blanksGoOn, b.resolve(b.after(s, reading{length: 1})))
	case n.Kind == plan.Fork:
		arm := 1
		if !b.beforeHorizon(n) && len(b.answer(query{node: n}, b.pos)) > 0 {
			arm = 0
		}
		b.addEmptyEdge(v, arm, b.expand(n.Kids[arm], s.next))
	case (n.Kind == plan.Expect || n.Kind == plan.Tight) && b.beforeHorizon(n):
		b.addEmptyEdge(v, 0, b.resolve(s.next))
	default:
		b.addQueriedEdges(v, s)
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
	return b.pos < b.state.Horizon && (n.Mode.Blank == nil || !b.nextIn(n.Mode.Blank.First))
}

func (b *builder) choose(v int32, s *stack) {
	n := s.node
	if n.Index != nil {
		if arms := b.answer(query{node: n}, b.pos); len(arms) == 0 || arms[0] != everyArm {
			for _, arm := range arms {
				b.addEmptyEdge(v, int(arm), b.expand(n.Kids[arm], s.next))
			}
			return
		}
	}
	b.charge(len(n.Kids))
	for arm, kid := range n.Kids {
		if b.mayBegin(kid) {
			b.addEmptyEdge(v, arm, b.expand(kid, s.next))
		}
	}
}

// matchLiteral reads byte i of a literal.
func (b *builder) matchLiteral(v int32, literal *plan.Node, i int, next *stack) {
	switch {
	case b.pos == len(b.state.Input.Text):
		b.state.RunOut(literal)
	case next == failed || !b.nextIn(plan.Only(int(literal.Text[i]))):
	case i+1 == len(literal.Text):
		b.addReadingEdge(v, 0, b.resolve(next))
	default:
		b.addReadingEdge(v, 0, b.push(matchLiteral, literal, int32(i+1), next))
	}
}

// addQueriedEdges adds an edge for each result of a node that has to be asked for them.
// Its option says which it is of those with the same end.
func (b *builder) addQueriedEdges(v int32, s *stack) {
	q, width := query{node: s.node}, 1
	if b.stateful(s.node) {
		q.state, width = int32(s.store), 2
	}
	results := b.answer(q, b.pos)
	var earlier map[int32]int
	if len(results) > width {
		earlier = map[int32]int{}
	}
	for ; len(results) > 0; results = results[width:] {
		b.charge(stepsPerVertex)
		end, next := results[0], s.next
		if width == 2 {
			next = b.withStore(next, value.Store(results[1]))
		}
		option := earlier[end]
		if earlier != nil {
			earlier[end]++
		}
		if end == 0 {
			b.addEmptyEdge(v, option, b.resolve(next))
			continue
		}
		switch next := b.after(next, reading{length: end}); {
		case next == failed:
		case end > 0:
			b.addReadingEdge(v, option, b.waiting(int(end)-1, next))
		default:
			b.addReadingEdge(v, option, b.push(waitUntil, nil, -end, next))
		}
	}
}

// waiting returns the thread that goes on with next after n more bytes.
func (r *Recogniser) waiting(n int, next *stack) *stack {
	if n == 0 {
		return r.resolve(next)
	}
	return r.push(wait, nil, int32(n), next)
}
