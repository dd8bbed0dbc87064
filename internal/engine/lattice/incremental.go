package lattice

import (
	"cmp"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/prefix"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// An Incremental reads an input that may go on, by a plan from package prefix. It
// is shown only a window of that input at a time, in which positions begin at 0,
// and whose Beyond is plan.Wild.
type Incremental struct{ r *Recogniser }

// An Oracle answers for the nodes that a byte cannot decide.
type Oracle interface {
	PartOf(n *plan.Node) *prefix.Part

	// Answer appends a Verdict on n at pos, and then the length and the Store of each result.
	Answer(list []int32, n *plan.Node, pos int, store value.Store) []int32
}

// A Verdict says what is to be done with a node, besides going on after its results.
type Verdict = int32

const (
	Unfinished Verdict = 1 << iota // it is Pending
	Enter                          // it is a rule, whose body is to be tried
	Longer                         // it is a lexer's token, and matches beyond the window
)

// A Pending is a thread that waits for more input.
type Pending struct {
	Node  *plan.Node
	Store value.Store
	Read  int // bytes of a literal, before the position of the layer

	thread *stack
	rules  []string
}

// A Point is all that an Incremental knows of the input up to Pos. It never changes.
type Point struct {
	threads *set
	Pos     int // in the whole input
}

// Dead reports whether no input can lead on from p to a parse.
func (p Point) Dead() bool { return len(p.threads.threads) == 0 }

// NewIncremental returns a reader of p, and its point at pos, where it begins in some state.
func NewIncremental(s *run.State, p *plan.Plan, o Oracle, pos int, store value.Store) (Incremental, Point) {
	r := New(s, p, Options{Steps: math.MaxInt / 4})
	r.oracle, r.marksRules = o, true
	s.Trace.Store = store
	return Incremental{r}, Point{r.begin(p.Root, run.Site{Plan: p}).threads, pos}
}

// Bytes returns what its tables hold on the meter.
func (x Incremental) Bytes() int { return x.r.cached }

// Read goes on from p, in a window that begins at origin. It shows visit each
// position in the window before stop, which may be one past its end, and returns the
// point at which it has stopped or visit has refused to go on.
func (x Incremental) Read(p Point, origin, stop int, visit func(pos int, accepts bool, pending []*Pending) bool) Point {
	r := x.r
	r.origin, r.answers.pos, r.layerVertices = origin, none, r.layerVertices[:0]
	r.allow(0)
	for pos := p.Pos - origin; pos < stop && !p.Dead(); pos = p.Pos - origin {
		if r.cached > r.cacheLimit {
			p.threads = r.compact(p.threads)
		}
		r.state.Meter.Pos = pos
		r.state.Meter.Step(1)
		if pos == len(r.state.Input.Text) {
			l := r.last(p.threads, pos)
			visit(pos, l.accept != none, l.pending)
			break
		}
		l, next := r.move(p.threads, pos)
		if !visit(pos, l.accept != none, l.pending) {
			break
		}
		p = r.pastWaits(Point{next, p.Pos + 1})
	}
	return p
}

// pastWaits goes at one stroke to the last byte of a long token that all threads are in.
func (r *Recogniser) pastWaits(p Point) Point {
	skipped := int32(math.MaxInt32)
	for _, thread := range p.threads.threads {
		if thread.op != wait || thread.arg <= maxWait {
			return p
		}
		skipped = min(skipped, thread.arg-1)
	}
	if p.Dead() {
		return p
	}
	threads := make([]*stack, len(p.threads.threads))
	for i, thread := range p.threads.threads {
		threads[i] = r.waiting(int(thread.arg-skipped), thread.next)
	}
	return Point{r.setOf(threads), p.Pos + int(skipped)}
}

// last returns the layer of a set at the end of the window. Nothing goes on from
// there, so it can be used again even if it makes a shared call.
func (r *Recogniser) last(from *set, pos int) *layer {
	if m := r.follow(from.atEnd, pos); m != nil {
		return m.layer
	}
	b := &r.builder
	l, _ := b.build(from, pos)
	for _, s := range b.vertices {
		switch {
		case s.op == matchLiteral:
			b.addPending(s, int(s.arg))
		case s.op != match:
		case s.node.Kind == plan.Char, s.node.Kind == plan.Skip:
			b.addPending(s, 0)
		case s.node.Kind == plan.Literal && b.after(s.next, reading{literal: s.node.Text}) != failed:
			b.addPending(s, 0)
		}
	}
	l = &layer{accept: l.accept, pending: l.pending}
	if from.atEnd == nil {
		from.atEnd = new(move)
	}
	r.file(from.atEnd, pos, l, nil)
	return l
}

// pendingSize estimates a Pending with its rules.
const pendingSize = 256

func (b *builder) addPending(s *stack, read int) {
	b.cache(pendingSize)
	b.layer.pending = append(b.layer.pending, &Pending{Node: s.node, Store: s.store, Read: read, thread: s})
}

// matchIncrementally is match for the nodes that an Incremental treats in its own
// way. It reports whether s has one on top.
func (b *builder) matchIncrementally(v int32, s *stack) bool {
	n, atEnd := s.node, b.symbol == plan.EndSymbol
	terminal := n.Kind == plan.Scan
	switch n.Kind {
	case plan.Fail:
		return true
	case plan.Scan, plan.End, plan.Tight:
	case plan.Char:
		if atEnd {
			return true
		}
		if b.nextIn(ascii) {
			return false
		}
	case plan.Skip:
		if !b.nextIn(n.Mode.Blank.First) || b.nextIn(n.Mode.Blank.PlainSet) {
			return false
		}
	case plan.Rule:
		part := b.oracle.PartOf(n)
		if part == nil {
			return b.repeatTailCall(v, s)
		}
		terminal = part.Role == prefix.Token
	default:
		return false
	}
	if terminal && atEnd && !n.Nullable {
		b.addPending(s, 0)
	} else {
		b.addAnsweredEdges(v, s)
	}
	return true
}

// repeatTailCall has a rule that ends with itself go back to its own mark, so that
// right recursion is still a loop. It reports whether the rule on top of s does.
func (b *builder) repeatTailCall(v int32, s *stack) bool {
	rule := s.node
	for t := s.next; rule.Loop == nil && t != nil && (t.op == leave || t.op == done); t = t.next {
		if t.node == rule {
			b.addEmptyEdge(v, 0, b.expand(rule.Kids[0], t))
			return true
		}
	}
	return false
}

func (b *builder) addAnsweredEdges(v int32, s *stack) {
	answer := b.answer(query{node: s.node, state: int32(s.store)}, b.pos)
	verdict, rank := answer[0], b.oracle.PartOf(s.node).Rank
	if verdict&Longer != 0 {
		b.tokens = append(b.tokens, token{length: math.MaxInt32, rank: rank, to: failed})
	}
	for results := answer[1:]; len(results) > 0; results = results[2:] {
		b.charge(stepsPerVertex)
		length, next := results[0], b.withStore(s.next, value.Store(results[1]))
		if length == 0 {
			b.addEmptyEdge(v, 0, b.resolve(next))
			continue
		}
		switch next := b.after(next, reading{length: length}); {
		case next == failed:
		case rank != 0:
			b.tokens = append(b.tokens, token{v, length, rank, b.waiting(int(length)-1, next)})
		default:
			b.addReadingEdge(v, 0, b.waiting(int(length)-1, next))
		}
	}
	if verdict&Unfinished != 0 {
		b.addPending(s, 0)
	}
	if verdict&Enter != 0 {
		b.enter(v, s)
	}
}

// A token is an edge that a lexer may choose.
type token struct {
	from, length int32
	rank         graph.Rank
	to           *stack
}

// addChosenTokens does what the lexer of a grammar file would. The threads are all
// between the same two tokens, and so have tried just those that can come next.
func (b *builder) addChosenTokens() {
	compare := func(x, y token) int { return cmp.Or(cmp.Compare(x.length, y.length), cmp.Compare(x.rank, y.rank)) }
	best := slices.MaxFunc(b.tokens, compare)
	for _, t := range b.tokens {
		if compare(t, best) == 0 {
			b.addReadingEdge(t.from, 0, t.to)
		}
	}
}

// ask is find for an Incremental.
func (r *Recogniser) ask(list []int32, q query, pos int) []int32 {
	s := r.state
	if q.node.Kind != plan.Alt {
		return r.oracle.Answer(list, q.node, pos, value.Store(q.state))
	}
	s.Reset()
	s.Input.SawEnd = false
	if arms, ok := s.Arms(nil, q.node, pos); ok && !s.Input.SawEnd {
		return append(list, arms...)
	}
	return append(list, everyArm)
}

// Rules returns the names of the rules that p is in, outermost first. Of those who
// wait for a shared call, it takes the first. The list must not be changed.
func (p *Pending) Rules() []string {
	if p.rules != nil {
		return p.rules
	}
	p.rules = []string{}
	for s := p.thread; s != nil; {
		if (s.op == leave || s.op == done) && s.node.Text != "" {
			p.rules = append(p.rules, s.node.Text)
		}
		if s.op == done {
			s = s.callers.returns[0]
		} else {
			s = s.next
		}
	}
	slices.Reverse(p.rules)
	return p.rules
}
