package chart

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ambi/ambi/internal/meter"
	"github.com/ambi/ambi/internal/natural"
	"github.com/ambi/ambi/internal/plan"
	"github.com/ambi/ambi/internal/run"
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
}

// whole returns the item for all parses of the root up to end, if there is one.
func (c *Chart) whole(end int) ref {
	if end-c.site.Pos+1 >= len(c.endsAt) {
		return none
	}
	return c.find(c.root, int32(c.site.Pos), int32(end))
}

// mark returns the items below root, smaller spans first and kids before
// parents. It goes only through the parts that follow accepts.
func (c *Chart) mark(s *run.State, root ref, follow func(parent, first, second ref) bool) []ref {
	s.Meter.Afford(5 * len(c.items))
	marked := make([]bool, len(c.items))
	marked[root] = true
	todo := []ref{root}
	var parent ref
	visit := func(first, second ref) {
		if (first == none || marked[first]) && (second == none || marked[second]) || !follow(parent, first, second) {
			return
		}
		for _, part := range [2]ref{first, second} {
			if part != none && !marked[part] {
				marked[part] = true
				todo = append(todo, part)
			}
		}
	}
	for i := 0; i < len(todo); i++ {
		parent = todo[i]
		c.parts(&s.Meter, parent, visit)
	}
	order := todo[:0]
	for i := 1; i < len(c.endsAt); i++ {
		from := len(order)
		for r := c.endsAt[i-1]; r < c.endsAt[i]; r++ {
			if marked[r] {
				order = append(order, r)
			}
		}
		slices.SortFunc(order[from:], c.smallerFirst)
	}
	return order
}

// smallerFirst puts an item after all that it may be made of, cycles aside.
func (c *Chart) smallerFirst(a, b ref) int {
	x, y := c.items[a], c.items[b]
	if d := compare(x.end, y.start, y.end, x.start); d != 0 {
		return d
	}
	return cmp.Compare(c.nodeOf(a).Rank, c.nodeOf(b).Rank)
}

// Count counts the parses of the root up to the end of the input, which the
// chart must reach.
func (c *Chart) Count(s *run.State) *Counts {
	s.Meter.Hold(8 * len(c.items))
	counts := &Counts{make([]place, len(c.items)), []big.Word{0, 1}}
	k := c.counter(s, counts)
	outsideChecks := func(parent, _, _ ref) bool { return c.nodeOf(parent).Kind != plan.Check }
	for _, r := range c.mark(s, c.whole(len(s.Input.Text)), outsideChecks) {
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
	k.state.Working(n, int(c.items[r].end))
	switch {
	case b.has(r):
		return nil
	case isOpenCheck(n):
		return new(big.Int).SetUint64(c.tryOut(k.state, r, b, 1<<63)).Bits()
	case mayCycle(n):
		b = c.banning(r, b)
	}
	total, work := k.spare, 0
	total.Reset()
	k.spare = natural.Sum{} // in case this is called again before it returns
	c.parts(m, r, func(first, second ref) {
		if b == nil && second != none && k.of[first].to != 0 && k.of[second].to != 0 {
			work += total.AddProduct(k.at(k.of[first]), k.at(k.of[second]))
		} else {
			work += total.AddProduct(k.ways(first, b), k.ways(second, b))
		}
	})
	m.Step(work / 4)
	k.spare = total
	return total.Total()
}

// tryOut counts the parses of an item by listing them, up to a limit.
func (c *Chart) tryOut(s *run.State, r ref, b *ban, limit uint64) (count uint64) {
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
	return new(big.Int).Set(counts.at(counts.of[c.whole(len(s.Input.Text))]).Big())
}

// Seek writes the parse with index k to the trace. It must be below Total.
func (c *Chart) Seek(s *run.State, counts *Counts, k *big.Int) {
	g := goal{node: c.root}
	g.ends.add(int32(len(s.Input.Text)), big.NewInt(1))
	w := c.walk(s, g, int32(c.site.Pos))
	w.counter, w.skip = c.counter(s, counts), new(big.Int).Set(k)
	w.Next()
}
