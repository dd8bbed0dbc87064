package chart

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/natural"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
)

// Counts says in how many ways each item of a complete parse can be matched,
// leaving out those in which a rule derives itself. It does not change.
type Counts struct {
	of    []place // by item
	words []big.Word
}

// A place says which words are a number. The zero place is for one not yet known.
type place struct{ from, to uint32 }

func (c *Counts) at(p place) natural.Number { return c.words[p.from:p.to:p.to] }

// A counter works with Counts within one run.
type counter struct {
	*Counts
	chart *Chart
	state *run.State
	spare natural.Sum

	// forward has the places of the counts in the order of Chart.forward, as far as
	// they have been needed. In that order they are read one after another.
	forward []place
}

// rootItem returns the item for all parses of the root up to end, if there is one.
func (c *Chart) rootItem(end int) ref {
	if end-c.site.Pos+1 >= len(c.endsAt) {
		return none
	}
	return c.find(c.root, int32(c.site.Pos), int32(end))
}

// reachable returns the items below root, smaller spans first and kids before
// parents. It goes only through the parts that follow accepts.
func (c *Chart) reachable(s *run.State, root ref, follow func(parent, first, second ref) bool) []ref {
	s.Meter.Afford(5 * len(c.items))
	marked := make([]bool, len(c.items))
	marked[root] = true
	var unmarked []int32 // items, by node, if there are far more items than nodes
	if len(c.items) > 16*len(c.site.Plan.Nodes) {
		unmarked = make([]int32, len(c.site.Plan.Nodes))
		for _, it := range c.items {
			unmarked[it.node]++
		}
	}
	todo := []ref{root}
	var parent ref
	visit := func(first, second ref) {
		if (first == none || marked[first]) && (second == none || marked[second]) || !follow(parent, first, second) {
			return
		}
		for _, part := range [2]ref{first, second} {
			if part != none && !marked[part] {
				marked[part] = true
				if unmarked != nil {
					unmarked[c.items[part].node]--
				}
				todo = append(todo, part)
			}
		}
	}
	for i := 0; i < len(todo); i++ {
		parent = todo[i]
		// Where all is ambiguous, all is marked long before every split is seen.
		if n := c.nodeOf(parent); unmarked == nil || n.Kind != plan.Seq || unmarked[n.Kids[0].Core.ID]+unmarked[n.Kids[1].Core.ID] > 0 {
			c.parts(&s.Meter, parent, visit)
		}
	}
	return c.bottomUp(todo[:0], marked)
}

// bottomUp appends the marked items to order, each after all that it may be made of, cycles aside.
func (c *Chart) bottomUp(order []ref, marked []bool) []ref {
	type ranked struct {
		key  int64
		item ref
	}
	var bucket []ranked
	for i := 1; i < len(c.endsAt); i++ {
		bucket = bucket[:0]
		for r := c.endsAt[i] - 1; r >= c.endsAt[i-1]; r-- {
			if marked[r] {
				bucket = append(bucket, ranked{key(c.items[r].end-c.items[r].start, c.nodeOf(r).Rank), r})
			}
		}
		slices.SortFunc(bucket, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
		for _, next := range bucket {
			order = append(order, next.item)
		}
	}
	return order
}

// Count counts the parses of the root up to the end of the input, which the
// chart must reach.
func (c *Chart) Count(s *run.State) *Counts {
	s.Meter.Hold(8 * len(c.items))
	counts := &Counts{make([]place, len(c.items)), []big.Word{0, 1}}
	k := c.counter(s, counts)
	s.Meter.Afford(8 * len(c.items))
	k.forward = make([]place, len(c.items))
	outsideChecks := func(parent, _, _ ref) bool { return c.nodeOf(parent).Kind != plan.Check }
	for _, r := range c.reachable(s, c.rootItem(len(s.Input.Text)), outsideChecks) {
		k.ways(r, nil)
	}
	return counts
}

func (c *Chart) counter(s *run.State, counts *Counts) *counter {
	return &counter{Counts: counts, chart: c, state: s}
}

// ways returns the number of parses of an item under a ban.
func (k *counter) ways(r ref, b *ban) natural.Number {
	switch {
	case r == none:
		return natural.One
	case k.chart.covers(b, r):
		return slices.Clone(k.add(r, b))
	case k.of[r] == place{}:
		k.of[r] = k.store(k.add(r, nil))
	}
	return k.at(k.of[r])
}

// store keeps n, unless it is 1 or what was kept last, as it is for most items.
func (k *counter) store(n natural.Number) place {
	end := uint32(len(k.words))
	switch {
	case slices.Equal(n, natural.One):
		return place{1, 2}
	case len(n) < len(k.words) && slices.Equal(n, k.words[len(k.words)-len(n):]):
		return place{end - uint32(len(n)), end}
	}
	k.words = append(meter.Grow(&k.state.Meter, k.words, len(n)), n...)
	return place{end, end + uint32(len(n))}
}

// add returns the number of parses of an item, in memory that the next call reuses.
func (k *counter) add(r ref, b *ban) natural.Number {
	c, m := k.chart, &k.state.Meter
	n := c.nodeOf(r)
	k.state.NotePlace(n, int(c.items[r].end))
	switch {
	case b.has(r):
		return nil
	case isOpenCheck(n):
		return new(big.Int).SetUint64(c.countByListing(k.state, r, b, 1<<63)).Bits()
	case mayCycle(n):
		b = c.banning(r, b)
	}
	total := k.spare
	k.spare = natural.Sum{} // in case this is called again before it returns
	total.Reset()
	if n.Kind == plan.Seq && b == nil && k.forward != nil {
		k.addSplits(&total, r)
	} else {
		c.parts(m, r, func(first, second ref) { k.addProduct(&total, k.ways(first, b), k.ways(second, b)) })
	}
	k.spare = total
	return total.Total()
}

// addSplits adds up the parses of the item of a Seq. It is Chart.splits with
// the arithmetic written in, since nearly all the time of a count is spent here.
func (k *counter) addSplits(total *natural.Sum, seq ref) {
	c, it, n := k.chart, k.chart.items[seq], k.chart.nodeOf(seq)
	left := c.from(n.Kids[0], it.start)
	lefts := k.forward[cap(c.forward)-cap(left):]
	r, stop := c.seek(n.Kids[1].Core.ID, it.start, it.end), c.seek(n.Kids[1].Core.ID+1, 0, it.end)
	work := 0
	for i := 0; i < len(left) && r < stop; work += 4 {
		switch mid, next := left[i].end, c.items[r].start; {
		case mid < next:
			i += gallop(len(left)-i, func(j int) bool { return left[i+j].end >= next })
		case mid > next:
			r += ref(gallop(int(stop-r), func(j int) bool { return c.items[int(r)+j].start >= mid }))
		default:
			if lefts[i].to == 0 || k.of[r].to == 0 {
				k.ways(left[i].item, nil)
				k.ways(r, nil)
				lefts[i] = k.of[left[i].item]
			}
			if x, y := k.at(lefts[i]), k.at(k.of[r]); len(x)+len(y) > largeProduct {
				k.addProduct(total, x, y)
			} else {
				total.AddProduct(x, y)
				work += len(x) * len(y)
			}
			i, r = i+1, r+1
		}
	}
	k.state.Meter.Step(work / 4)
}

// A product of more than so many words is paid for in advance, since it cannot
// be interrupted. It takes several times its size in memory.
const largeProduct, productCopies = 64, 6

func (k *counter) addProduct(total *natural.Sum, x, y natural.Number) {
	k.state.Meter.Afford(productCopies * 8 * (len(x) + len(y)))
	k.state.Meter.Step(natural.Work(x, y) / 4)
	total.AddProduct(x, y)
}

// countByListing counts the parses of an item by listing them, up to a limit.
func (c *Chart) countByListing(s *run.State, r ref, b *ban, limit uint64) (count uint64) {
	if b != nil && b.open == nil {
		c.prepare(&s.Meter, b)
	}
	if !c.allows(b, r) {
		return 0
	}
	before := s.Trace.Here()
	w := c.walkItem(s, r, b)
	for count < limit {
		if _, ok := w.Next(); !ok {
			break
		}
		count++
	}
	s.Trace.Rewind(before)
	return count
}

// walkItem returns a walker that builds no more than checks need.
func (c *Chart) walkItem(s *run.State, r ref, b *ban) *Walker {
	it := c.items[r]
	return c.walk(s, goal{node: c.nodeOf(r), ends: ends{at: []int32{it.end}}, ban: b, silent: true}, it.start)
}

// Total returns the number of parses that were counted.
func (c *Chart) Total(s *run.State, counts *Counts) *big.Int {
	return new(big.Int).Set(counts.at(counts.of[c.rootItem(len(s.Input.Text))]).Big())
}

// Seek writes the parse with index k to the trace. It must be below Total.
func (c *Chart) Seek(s *run.State, counts *Counts, k *big.Int) {
	g := goal{node: c.root}
	g.ends.add(int32(len(s.Input.Text)), big.NewInt(1))
	w := c.walk(s, g, int32(c.site.Pos))
	w.counter, w.skip = c.counter(s, counts), new(big.Int).Set(k)
	w.Next()
}
