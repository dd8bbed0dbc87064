package cfg

import "slices"

// Empties returns in how many ways each symbol matches nothing: 0, 1, or 2 for more.
func (g *Grammar) Empties() []int {
	ways := make([]int, len(g.Symbols))
	g.settle(func(s Symbol, d *Definition) bool {
		sum := 0
		for _, r := range d.Rules {
			product := 1
			for _, p := range r.Parts {
				if !p.Optional {
					product = min(product*ways[p.Symbol], 2)
				}
			}
			sum = min(sum+product, 2)
		}
		if d.Single {
			sum = min(sum, 1)
		}
		if d.Solid || sum == ways[s] {
			return false
		}
		ways[s] = sum
		return true
	})
	return ways
}

// Normalize returns a grammar with the same symbols, in which none matches
// nothing, no rule begins with an optional part, and every rule has a match.
// It has the same sentences, and but for the empty one the same are ambiguous.
//
// What could be empty becomes an optional part, and is not multiplied out:
// that keeps a tower of operator levels one rule, and not one for each subset.
func Normalize(g *Grammar) *Lengths {
	empties := g.Empties()
	normal := g.With(nil)
	normal.Start.Optional = g.Start.Optional || empties[g.Start.Symbol] > 0
	for s := range normal.Symbols {
		d := &normal.Symbols[s]
		rules := d.Rules
		d.Rules, d.Solid = nil, false
		for i, r := range rules {
			parts := slices.Clone(r.Parts)
			for j, p := range parts {
				parts[j].Optional = p.Optional || empties[p.Symbol] > 0
			}
			if len(parts) > 0 && !parts[0].Optional {
				d.Rules = append(d.Rules, Rule{parts, r.Family, r.Exclusive})
			} else {
				d.Rules = g.appendOpenings(d.Rules, parts, int32(i+1))
			}
			for j, p := range parts {
				if empties[p.Symbol] > 1 { // a second rule stands for the second way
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
		rules = append(rules, Rule{opening, family, family != 0 && g.Symbols[p.Symbol].Single})
		if !p.Optional {
			break
		}
	}
	return rules
}

// trim removes the rules and the optional parts that have no match.
func (g *Grammar) trim() {
	l := Measure(g)
	for s := range g.Symbols {
		d := &g.Symbols[s]
		d.Rules = slices.DeleteFunc(d.Rules, func(r Rule) bool { return l.MinOf(r.Parts...) == Endless })
		for i, r := range d.Rules {
			d.Rules[i].Parts = slices.DeleteFunc(r.Parts, func(p Part) bool { return l.Min[p.Symbol] == Endless })
		}
	}
}
