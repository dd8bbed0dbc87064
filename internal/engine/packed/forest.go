package packed

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// A Forest holds the items found from one node at one position. It is safe to use from many goroutines.
type Forest struct {
	*grammar
	node *plan.Node
	site run.Site

	items    []item
	spans    []span  // by end, and then from the shortest
	columns  []int32 // by position past the site, the first of the spans that end there
	outcomes map[leafCall][]outcome
	held     int // bytes, besides those of the slices

	// These are made when first needed.
	index  atomic.Pointer[index]
	inside atomic.Pointer[inside]
	whole  atomic.Pointer[Forest] // the same with nothing spliced, so that every rule has items
}

// An item is a symbol over a span, with the least rounded cost of that.
type item struct {
	symbol, start, end int32
	split              int32 // no right part of it begins later
	cost               float64
}

// A span has the items from one start to one end.
type span struct{ start, from, to int32 }

type leafCall struct{ symbol, start int32 }

type outcome struct {
	run.Outcome
	weight
}

// An edge is a way to match an item, from up to two others.
type edge struct {
	parts  [2]int32
	option int32 // the arm, or the outcome
	weight
}

func (f *Forest) hold(m *meter.Meter, bytes int) {
	m.Hold(bytes)
	f.held += bytes
}

// close gives the forest's memory back to the meter that it was built under.
func (f *Forest) close(m *meter.Meter) {
	m.Hold(-f.held - meter.Bytes(f.items) - meter.Bytes(f.spans) - meter.Bytes(f.columns))
}

func (f *Forest) last() int32 { return int32(f.site.Pos + len(f.columns) - 2) }

// endingAt returns the spans that end at a position, from the one that begins at start or before.
func (f *Forest) endingAt(end, start int32) []span {
	i := int(end) - f.site.Pos
	spans := f.spans[f.columns[i]:f.columns[i+1]]
	return spans[sort.Search(len(spans), func(i int) bool { return spans[i].start <= start }):]
}

// over returns the range of the items over a span.
func (f *Forest) over(start, end int32) span {
	if spans := f.endingAt(end, start); len(spans) > 0 && spans[0].start == start {
		return spans[0]
	}
	return span{}
}

// A Query is one use of a forest, within one run.
type Query struct {
	*Forest
	state   *run.State
	scanned int // items, for want of an index
	edges   []edge
	options []int32
	todo    []task
	rests   []ranked // of the chains that are being written
	ranking
	merged map[int32]int // see merge.go
}

// Query begins a use of f.
func (f *Forest) Query(s *run.State) *Query { return &Query{Forest: f, state: s} }

// An index is a hash table of the items. The best few parses need too little to pay for one.
type index struct {
	slots []int32 // 1 + an item, or 0
	shift int
}

func (x *index) slot(symbol, start, end int32) int {
	const golden = 0x9e3779b97f4a7c15
	return int(((uint64(start)<<32|uint64(end))*golden + uint64(symbol)) * golden >> x.shift)
}

func (q *Query) makeIndex() {
	if q.index.Load() != nil {
		return
	}
	size := bits.Len(uint(2 * len(q.items)))
	q.state.Meter.Hold(4 << size)
	q.state.Meter.Step(2 * len(q.items))
	x := &index{make([]int32, 1<<size), 64 - size}
	for r, it := range q.items {
		i := x.slot(it.symbol, it.start, it.end)
		for x.slots[i] != 0 {
			i = (i + 1) & (len(x.slots) - 1)
		}
		x.slots[i] = int32(r + 1)
	}
	q.index.Store(x)
}

// find returns the item of a symbol over a span, or none.
func (q *Query) find(symbol, start, end int32) int32 {
	if x := q.index.Load(); x != nil {
		for i := x.slot(symbol, start, end); x.slots[i] != 0; i = (i + 1) & (len(x.slots) - 1) {
			if it := &q.items[x.slots[i]-1]; it.symbol == symbol && it.start == start && it.end == end {
				return x.slots[i] - 1
			}
		}
		return none
	}
	const scansPerIndex = 16
	span := q.over(start, end)
	q.scanned += int(span.to - span.from)
	if q.scanned > scansPerIndex*len(q.items) {
		q.makeIndex()
	}
	for r := span.from; r < span.to; r++ {
		if q.items[r].symbol == symbol {
			return r
		}
	}
	return none
}

// top returns the item for the parses of all the input, or none.
func (q *Query) top() int32 {
	if end := int32(len(q.state.Input.Text)); end == q.last() && !q.root.impossible() {
		return q.find(q.root.symbol, int32(q.site.Pos), end)
	}
	return none
}

// Accepts reports whether all the input has a parse of finite cost. It stops the run if none is the cheapest.
func (q *Query) Accepts() bool {
	top := q.top()
	if top != none && math.IsInf(q.items[top].cost+q.root.rounded, 0) {
		culprit := slices.IndexFunc(q.items, func(it item) bool { return math.IsInf(it.cost, -1) && q.symbols[it.symbol].cyclic })
		if culprit < 0 {
			meter.Stop(&plan.Error{Reason: "the costs are too large to add up"})
		}
		meter.Stop(q.cycleError(int32(culprit), "a cycle has a negative cost, so no parse is the cheapest"))
	}
	return top != none
}

// cycleError returns an error about the rules in the cycle of an item.
func (f *Forest) cycleError(r int32, reason string) error {
	err := &plan.Error{Reason: reason}
	for i := range f.symbols {
		if s := &f.symbols[i]; s.rank == f.symbols[f.items[r].symbol].rank && s.isRule() {
			err.Rules = append(err.Rules, s.node.Text)
		}
	}
	slices.Sort(err.Rules)
	err.Rules = slices.Compact(err.Rules)
	return err
}

func (s *symbol) isRule() bool { return s.kind == choice && s.node.Named() }

func errorIn(n *plan.Node, reason string) error {
	if name := n.RuleName(); name != "" {
		return &plan.Error{Rules: []string{name}, Reason: reason}
	}
	return &plan.Error{Reason: reason}
}

func forkOption(s *run.State, fork *plan.Node, pos int32) int32 {
	if s.Symbol(s.Skip(fork.Mode.Blank, int(pos))) == plan.Wild {
		return 0
	}
	return 1
}

// edgesOf returns the edges of an item, in memory that the next call reuses.
func (q *Query) edgesOf(r int32) []edge {
	q.edges = q.appendEdges(q.edges[:0], r)
	return q.edges
}

func (q *Query) appendEdges(edges []edge, r int32) []edge {
	it, before := q.items[r], len(edges)
	s := &q.symbols[it.symbol]
	switch s.kind {
	case terminal:
		edges = append(edges, edge{parts: [2]int32{none, none}})
	case solved:
		outcomes := q.outcomes[leafCall{it.symbol, it.start}]
		q.state.Meter.Step(len(outcomes))
		for i, o := range outcomes {
			if o.End == it.end {
				edges = append(edges, edge{[2]int32{none, none}, int32(i), o.weight})
			}
		}
	case pair:
		edges = q.appendSplits(edges, s, it)
	case choice:
		if s.lexical {
			edges = q.appendWords(edges, s, it)
		} else {
			edges = q.appendArms(edges, s, it)
		}
	}
	q.state.Meter.Step(stepsPerItem * (1 + len(edges) - before))
	return edges
}

func (q *Query) appendSplits(edges []edge, s *symbol, it item) []edge {
	for _, last := range q.endingAt(it.end, it.split) {
		if last.start < it.start || s.right == empty && last.start < it.end {
			break
		}
		q.state.Meter.Step(2)
		if right := q.find(s.right, last.start, it.end); right != none {
			if left := q.find(s.left, it.start, last.start); left != none {
				edges = append(edges, edge{[2]int32{left, right}, 0, s.weight})
			}
		}
	}
	return edges
}

func (q *Query) appendWords(edges []edge, s *symbol, it item) []edge {
	q.options = q.optionsOf(q.options, q.state, s, it.start)
	for _, option := range q.options {
		if a := s.arms[option]; q.endOfWord(q.state, a, it.start) == it.end {
			edges = append(edges, edge{[2]int32{none, none}, option, a.weight})
		}
	}
	return edges
}

// appendArms looks up each arm of a choice or, if that has many, goes through the items over its span.
func (q *Query) appendArms(edges []edge, s *symbol, it item) []edge {
	if len(s.arms) <= fewArms {
		for option, a := range s.arms {
			if a.impossible() || s.node.Kind == plan.Fork && int32(option) != forkOption(q.state, s.node, it.start) {
				continue
			}
			if part := q.find(a.symbol, it.start, it.end); part != none {
				edges = append(edges, edge{[2]int32{part, none}, int32(option), a.weight})
			}
		}
		return edges
	}
	span, before := q.over(it.start, it.end), len(edges)
	q.state.Meter.Step(int(span.to - span.from))
	for part := span.from; part < span.to; part++ {
		for _, u := range q.symbols[q.items[part].symbol].uses {
			if u.choice == it.symbol {
				edges = append(edges, edge{[2]int32{part, none}, u.option, s.arms[u.option].weight})
			}
		}
	}
	slices.SortFunc(edges[before:], func(a, b edge) int { return cmp.Compare(a.option, b.option) })
	return edges
}

// bottomUp returns the items that some are made of, each after its parts, cycles aside.
func (q *Query) bottomUp(tops ...int32) []int32 {
	q.makeIndex()
	q.state.Meter.Afford(5 * len(q.items))
	reached, todo := make([]bool, len(q.items)), slices.Clone(tops)
	for _, r := range tops {
		reached[r] = true
	}
	for i := 0; i < len(todo); i++ {
		for _, e := range q.edgesOf(todo[i]) {
			for _, part := range e.parts {
				if part != none && !reached[part] {
					reached[part], todo = true, append(todo, part)
				}
			}
		}
	}
	order := todo[:0]
	for _, span := range q.spans {
		before := len(order)
		for r := span.from; r < span.to; r++ {
			if reached[r] {
				order = append(order, r)
			}
		}
		slices.SortFunc(order[before:], func(a, b int32) int { return cmp.Or(cmp.Compare(q.rankOf(a), q.rankOf(b)), cmp.Compare(a, b)) })
	}
	return order
}

func (f *Forest) rankOf(r int32) int32 { return f.symbols[f.items[r].symbol].rank }

// groups cuts the order of bottomUp into the items that may be made of one another, and
// says whether they may. Each group is sorted.
func (f *Forest) groups(order []int32) iter.Seq2[[]int32, bool] {
	return func(yield func([]int32, bool) bool) {
		for len(order) > 0 {
			first, n := &f.items[order[0]], 1
			cyclic := f.symbols[first.symbol].cyclic
			for cyclic && n < len(order) && f.rankOf(order[n]) == f.rankOf(order[0]) &&
				f.items[order[n]].start == first.start && f.items[order[n]].end == first.end {
				n++
			}
			if !yield(order[:n], cyclic) {
				return
			}
			order = order[n:]
		}
	}
}
