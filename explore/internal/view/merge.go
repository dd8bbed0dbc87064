package view

import (
	"maps"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

// mergeTerminals makes one terminal of the alternatives of a symbol that are
// terminals, if no two overlap. Then "0" | "1" is one letter, as [01] is. It
// reports whether it has moved a terminal past an alternative of another kind.
func mergeTerminals(g *cfg.Grammar, classes map[cfg.Symbol][]graph.Range) (reordered bool) {
	known := maps.Clone(classes) // with the symbols that come to no more than a terminal
	for s := cfg.Symbol(len(g.Symbols)) - 1; s >= 0; s-- {
		var others []cfg.Rule
		var ranges []graph.Range
		rules := g.Symbols[s].Rules
		before, scattered := -1, false // how many others come before the latest terminal
		for _, r := range rules {
			if len(r.Parts) == 1 && known[r.Parts[0].Symbol] != nil {
				before, scattered = len(others), scattered || 0 <= before && before < len(others)
				ranges = append(ranges, known[r.Parts[0].Symbol]...)
			} else {
				others = append(others, r)
			}
		}
		sum := size(ranges)
		ranges = graph.Union(ranges...).Ranges
		if sum == 0 || size(ranges) < sum {
			continue
		}
		if len(rules)-len(others) > 1 {
			reordered = reordered || scattered
			merged := g.Add(cfg.Definition{})
			classes[merged] = ranges
			g.Symbols[s].Rules = append(others, cfg.Sequence(merged))
		}
		if others == nil {
			known[s] = ranges
		}
	}
	return reordered
}

// size returns the number of codes in ranges, counting twice those in two.
func size(ranges []graph.Range) (n int) {
	for _, r := range ranges {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}
