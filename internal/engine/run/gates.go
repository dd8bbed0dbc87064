package run

import "github.com/ambi/ambi/internal/engine/value"

// Gates decide over which spans a fallback may stand in for what has failed.
type Gates struct {
	// Open has the end of each span that is let through, by its start.
	Open map[int][]int

	// While Probing, the other spans that reach over Mistake are noted in Offers.
	Probing bool
	Mistake int
	Offers  []value.Span

	start int // of the fallback that is being tried
}

// pass reports whether a fallback may begin or end at pos, where next is what
// comes after the blanks.
func (g *Gates) pass(in bool, pos, next int) bool {
	if in {
		g.start = pos
		return g.Open[pos] != nil || g.Probing && pos <= g.Mistake
	}
	for _, end := range g.Open[g.start] {
		if end == pos {
			return true
		}
	}
	if g.Probing && next >= g.Mistake {
		g.Offers = append(g.Offers, value.Span{Start: g.start, End: pos})
	}
	return false
}
