package cfg

import "slices"

// Normalize returns a grammar with the same symbols, in which none is
// nullable, no rule begins with an optional part, and every rule has a match.
// It has the same sentences, and but for the empty one the same are ambiguous.
//
// What could be empty becomes an optional part, and is not multiplied out:
// that keeps a tower of operator levels one rule, and not one for each subset.
func Normalize(g *Grammar) *Lengths {
	nullable := g.Nullable()
	normal := g.With(nil)
	normal.Start.Optional = nullable.Has(g.Start)
	for s := range normal.Symbols {
		d := &normal.Symbols[s]
		rules := d.Rules
		d.Rules, d.NonEmpty = nil, false
		for i, r := range rules {
			parts := slices.Clone(r.Parts)
			for j, p := range parts {
				parts[j].Optional = nullable.Has(p)
			}
			if len(parts) > 0 && !parts[0].Optional {
				d.Rules = append(d.Rules, Rule{parts, r.Family, r.Exclusive})
			} else {
				d.Rules = g.appendOpenings(d.Rules, parts, int32(i+1))
			}
			for j, p := range parts {
				if nullable[p.Symbol] == Several { // a second rule stands for the second way
					d.Rules = g.appendOpenings(d.Rules, slices.Concat(parts[:j], parts[j+1:]), 0)
				}
			}
		}
	}
	normal.trim()
	return Measure(normal)
}

// appendOpenings appends a rule for each of parts that may be the first to match something.
func (g *Grammar) appendOpenings(rules []Rule, parts []Part, family int32) []Rule {
	for i, p := range parts {
		opening := slices.Clone(parts[i:])
		opening[0].Optional = false
		rules = append(rules, Rule{opening, family, family != 0 && g.Symbols[p.Symbol].OneMatch})
		if !p.Optional {
			break
		}
	}
	return rules
}

// Reduced returns a copy of g without the rules that no sentence uses, and for each
// symbol the indices in g of those that are left.
func (g *Grammar) Reduced() (reduced *Grammar, kept [][]int) {
	reduced, kept = g.With(nil), make([][]int, len(g.Symbols))
	productive := g.Productive()
	for s, d := range g.Symbols {
		reduced.Symbols[s].Rules = nil
		for i, r := range d.Rules {
			if productive.prefix(r.Parts) == len(r.Parts) {
				reduced.Symbols[s].Rules, kept[s] = append(reduced.Symbols[s].Rules, r), append(kept[s], i)
			}
		}
	}
	for s, reached := range reduced.Reachable(g.Start.Symbol) {
		if !reached {
			reduced.Symbols[s].Rules, kept[s] = nil, nil
		}
	}
	return reduced, kept
}

// trim removes the rules and the optional parts that have no match.
func (g *Grammar) trim() {
	productive := g.Productive()
	for s := range g.Symbols {
		d := &g.Symbols[s]
		d.Rules = slices.DeleteFunc(d.Rules, func(r Rule) bool { return productive.prefix(r.Parts) < len(r.Parts) })
		for i, r := range d.Rules {
			d.Rules[i].Parts = slices.DeleteFunc(r.Parts, func(p Part) bool { return productive[p.Symbol] == 0 })
		}
	}
}
