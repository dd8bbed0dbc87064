package run

import "github.com/ambi/ambi/internal/engine/value"

// Gates decide over which spans a fallback may stand in for what has failed.
type Gates struct {
	ends   map[int][]int // of the spans that are let through, by their start
	starts [1 << 12]bool // whether a start may have each remainder, which saves most look-ups

	// While Probing, the other spans that reach over Mistake are noted in Offers,
	// if they begin at From or later, and before Before.
	Probing      bool
	From, Before int
	Mistake      int
	Offers       []value.Span

	// Reported is where the latest mistake, and what covers it, end. A comment that is open before that is not blamed.
	Reported int

	start int // of the fallback that is being tried
}

// Open lets a span through.
func (g *Gates) Open(span value.Span) {
	if g.ends == nil {
		g.ends = map[int][]int{}
	}
	g.ends[span.Start], g.starts[span.Start%len(g.starts)] = append(g.ends[span.Start], span.End), true
}

// Close takes back the latest Open, which was of span.
func (g *Gates) Close(span value.Span) {
	ends := g.ends[span.Start]
	g.ends[span.Start] = ends[:len(ends)-1]
}

// HasReported reports whether pos is before Reported. G may be nil.
func (g *Gates) HasReported(pos int) bool { return g != nil && pos < g.Reported }

func (g *Gates) probes(start int) bool { return g.Probing && g.From <= start && start < g.Before }

// pass reports whether a fallback may begin or end at pos, where next is what
// comes after the blanks.
func (g *Gates) pass(in bool, pos, next int) bool {
	if in {
		g.start = pos
		return g.starts[pos%len(g.starts)] && len(g.ends[pos]) > 0 || g.probes(pos)
	}
	for _, end := range g.ends[g.start] {
		if end == pos {
			return true
		}
	}
	if g.probes(g.start) && next >= g.Mistake {
		g.Offers = append(g.Offers, value.Span{Start: g.start, End: pos})
	}
	return false
}
