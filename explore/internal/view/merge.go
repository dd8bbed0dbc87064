package view

import (
	"maps"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/graph"
)

// mergeTerminals returns g with one terminal for the alternatives of a symbol that
// are terminals, if no two overlap. Then "0" | "1" is one letter, as [01] is. It
// returns g as it is if that would reorder alternatives, and their order may matter.
func mergeTerminals(g *cfg.Grammar, classes classMap) (*cfg.Grammar, classMap) {
	orderMatters := slices.ContainsFunc(g.Symbols, func(d cfg.Definition) bool { return d.OneMatch })
	merged, mergedClasses := g.With(nil), maps.Clone(classes)
	known := maps.Clone(classes) // with the symbols that come to no more than a terminal
	for s := cfg.Symbol(len(g.Symbols)) - 1; s >= 0; s-- {
		rules := g.Symbols[s].Rules
		ranges, others, scattered := known.partition(rules)
		sum := size(ranges)
		ranges = graph.Union(ranges...).Ranges
		if overlap := size(ranges) < sum; sum == 0 || overlap {
			continue
		}
		if scattered && orderMatters {
			return g, classes
		}
		if len(rules)-len(others) > 1 {
			terminal := merged.Add(cfg.Definition{})
			mergedClasses[terminal] = ranges
			merged.Symbols[s].Rules = append(others, cfg.Sequence(terminal))
		}
		if others == nil {
			known[s] = ranges
		}
	}
	return merged, mergedClasses
}

// partition returns the codes of the rules that are just a terminal, and the other
// rules. It also reports whether one of the others comes between two terminals.
func (c classMap) partition(rules []cfg.Rule) (ranges []graph.Range, others []cfg.Rule, scattered bool) {
	othersBefore := 0 // the latest terminal
	for _, r := range rules {
		if len(r.Parts) != 1 || c[r.Parts[0].Symbol] == nil {
			others = append(others, r)
			continue
		}
		scattered = scattered || ranges != nil && othersBefore < len(others)
		othersBefore = len(others)
		ranges = append(ranges, c[r.Parts[0].Symbol]...)
	}
	return ranges, others, scattered
}

// size returns the number of codes in ranges, counting twice those in two.
func size(ranges []graph.Range) (n int) {
	for _, r := range ranges {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}
