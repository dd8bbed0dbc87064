package equivalence

import (
	"hash/maphash"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// A Side is one of two grammars that have the same letters, and no optional parts.
type Side struct {
	*cfg.Lengths
	Names map[cfg.Symbol]string
	End   cfg.Symbol // an empty symbol that has only its like as a counterpart
}

// A Novelty is a rule that the other grammar lacks. If Letters is set, that has it but for those letters in one part.
type Novelty struct {
	Symbol     cfg.Symbol
	Rule, Part int
	Letters    *cfg.Set
}

// Novelties gives each symbol of a a counterpart in b, and returns the rules that do not carry over.
// A derivation with none of those is one of b's too, however badly the counterparts were chosen.
func Novelties(a, b Side) (novel []Novelty) {
	al := aligner{a: a, b: b, shapes: [2][][depths]uint64{shapesOf(a), shapesOf(b)}, counterparts: map[cfg.Symbol]cfg.Symbol{a.End: b.End}}
	al.pair(a.Start.Symbol, b.Start.Symbol)
	others := uniqueNames(b)
	for name, s := range uniqueNames(a) {
		if other, ok := others[name]; ok && s != a.Start.Symbol {
			al.counterparts[s] = other
		}
	}
	al.visited = map[cfg.Symbol]bool{a.Start.Symbol: true, a.End: true}
	for todo := []cfg.Symbol{a.Start.Symbol}; len(todo) > 0; todo = todo[1:] {
		s := todo[0]
		for i, r := range a.Symbols[s].Rules {
			if a.MinOf(r.Parts...) == cfg.Infinite {
				continue
			}
			if n, ok := al.carry(s, i); !ok {
				novel = append(novel, n)
			}
			for _, p := range r.Parts {
				if !al.visited[p.Symbol] {
					al.visited[p.Symbol], todo = true, append(todo, p.Symbol)
				}
			}
		}
	}
	return novel
}

type aligner struct {
	a, b         Side
	shapes       [2][][depths]uint64
	counterparts map[cfg.Symbol]cfg.Symbol
	visited      map[cfg.Symbol]bool
}

func uniqueNames(g Side) map[string]cfg.Symbol {
	symbols, counts := map[string]cfg.Symbol{}, map[string]int{}
	for s, name := range g.Names {
		symbols[name] = s
		counts[name]++
	}
	for name, count := range counts {
		if count > 1 {
			delete(symbols, name)
		}
	}
	return symbols
}

const depths = 4

var seed = maphash.MakeSeed()

// shapesOf returns, by symbol, a hash of its rules down to each depth, in any order.
func shapesOf(g Side) [][depths]uint64 {
	shapes := make([][depths]uint64, len(g.Symbols))
	for depth := range depths {
		for s, d := range g.Symbols {
			shape := maphash.Bytes(seed, d.Letters.AppendKey(nil))
			for _, r := range d.Rules {
				hash := uint64(len(r.Parts))
				for _, p := range r.Parts {
					if depth > 0 {
						hash = maphash.Comparable(seed, [2]uint64{hash, shapes[p.Symbol][depth-1]})
					}
				}
				shape += maphash.Comparable(seed, hash)
			}
			shapes[s][depth] = shape
		}
	}
	return shapes
}

func (al *aligner) pair(s, other cfg.Symbol) {
	if _, ok := al.counterparts[s]; !ok && !al.a.Terminal(s) && !al.b.Terminal(other) {
		al.counterparts[s] = other
	}
}

// fit says how well two symbols go together: below 0 if they cannot.
func (al *aligner) fit(s, other cfg.Symbol) (score int) {
	const sure = 2 * depths
	switch known, ok := al.counterparts[s]; {
	case al.a.Terminal(s) && al.a.Symbols[s].Letters.Without(al.b.Symbols[other].Letters).Size() == 0, ok && known == other:
		return sure
	case ok || al.a.Terminal(s) || al.b.Terminal(other) || other == al.b.End:
		return -sure
	case al.a.Names[s] == al.b.Names[other]:
		score++
	}
	for depth, shape := range al.shapes[0][s] {
		if shape == al.shapes[1][other][depth] {
			score++
		}
	}
	return score
}

// carry pairs the parts of a rule with those of the likeliest one of its symbol's counterpart,
// and reports whether that has it.
func (al *aligner) carry(s cfg.Symbol, i int) (n Novelty, ok bool) {
	n, parts := Novelty{Symbol: s, Rule: i}, al.a.Symbols[s].Rules[i].Parts
	counterpart, has := al.counterparts[s]
	if !has {
		return n, false
	}
	rules := al.b.Symbols[counterpart].Rules
	if len(parts) == 1 && al.a.Terminal(parts[0].Symbol) { // whose letters may be spread over several rules
		n.Letters = al.a.Symbols[parts[0].Symbol].Letters
		for _, r := range rules {
			if len(r.Parts) == 1 {
				n.Letters = n.Letters.Without(al.b.Symbols[r.Parts[0].Symbol].Letters)
			}
		}
		return n, n.Letters.Size() == 0
	}
	if len(parts) == 0 {
		return n, slices.ContainsFunc(rules, func(r cfg.Rule) bool { return len(r.Parts) == 0 })
	}
	best := al.likeliest(parts, rules)
	if len(best) != len(parts) {
		al.pairEnds(parts, best)
		return n, false
	}
	misfits := 0
	for k, p := range parts {
		al.pair(p.Symbol, best[k].Symbol)
		if al.fit(p.Symbol, best[k].Symbol) < 0 {
			misfits, n.Part = misfits+1, k
		}
	}
	if misfit := parts[n.Part].Symbol; misfits == 1 && al.a.Terminal(misfit) {
		n.Letters = al.a.Symbols[misfit].Letters.Without(al.b.Symbols[best[n.Part].Symbol].Letters)
	}
	return n, misfits == 0
}

// likeliest returns the parts of the rule that is most like some, which is one that fits if there is one.
func (al *aligner) likeliest(parts []cfg.Part, rules []cfg.Rule) (best []cfg.Part) {
	const fitting = 1 << 40
	most := int64(-1)
	for _, r := range rules {
		score, fits := int64(0), len(r.Parts) == len(parts)
		for k := range min(len(parts), len(r.Parts)) {
			fromLeft, fromRight := al.fit(parts[k].Symbol, r.Parts[k].Symbol), al.fit(parts[len(parts)-1-k].Symbol, r.Parts[len(r.Parts)-1-k].Symbol)
			score, fits = score+int64(max(fromLeft, 0)+max(fromRight, 0)), fits && fromLeft >= 0
		}
		if fits {
			score += fitting
		}
		if score > most {
			best, most = r.Parts, score
		}
	}
	return best
}

// pairEnds pairs the parts that look alike at either end of two rules of unlike length.
func (al *aligner) pairEnds(parts, others []cfg.Part) {
	const alike = 3
	for k := range min(len(parts), len(others)) {
		for _, pair := range [][2]cfg.Part{{parts[k], others[k]}, {parts[len(parts)-1-k], others[len(others)-1-k]}} {
			if al.fit(pair[0].Symbol, pair[1].Symbol) >= alike {
				al.pair(pair[0].Symbol, pair[1].Symbol)
			}
		}
	}
}

// Parts returns those of the rule, with a new terminal of g in the place of one that is narrowed.
func (n Novelty) Parts(g *cfg.Grammar) []cfg.Part {
	parts := slices.Clone(g.Symbols[n.Symbol].Rules[n.Rule].Parts)
	if n.Letters != nil {
		parts[n.Part].Symbol = g.Add(cfg.Definition{Letters: n.Letters})
	}
	return parts
}

// Through returns the grammar of those sentences of g that have a derivation with one of some novelties.
func Through(g *cfg.Grammar, novel []Novelty) *cfg.Grammar {
	through, count := g.With(nil), cfg.Symbol(len(g.Symbols))
	for s, d := range g.Symbols { // the copy of each symbol that has one is so many further on
		marked := cfg.Definition{NonEmpty: g.Symbols[s].NonEmpty}
		for _, r := range d.Rules {
			for k := range r.Parts {
				if !g.Terminal(r.Parts[k].Symbol) {
					parts := slices.Clone(r.Parts)
					parts[k].Symbol += count
					marked.Rules = append(marked.Rules, cfg.Rule{Parts: parts})
				}
			}
		}
		through.Add(marked)
	}
	for _, n := range novel {
		rule := cfg.Rule{Parts: n.Parts(through)}
		through.Symbols[n.Symbol+count].Rules = append(through.Symbols[n.Symbol+count].Rules, rule)
	}
	through.Start.Symbol += count
	return through
}
