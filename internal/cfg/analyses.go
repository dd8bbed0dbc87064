package cfg

import (
	"iter"
	"slices"

	"github.com/ambi/ambi/internal/digraph"
)

// Counts has a number of derivations for each symbol: 0, 1, or [Several].
type Counts []uint8

// Several stands for any count above 1.
const Several = 2

// Has reports whether p is optional, or its symbol has a derivation. In the nil
// Counts no symbol has one.
func (c Counts) Has(p Part) bool { return p.Optional || c != nil && c[p.Symbol] > 0 }

// prefix returns how many of parts, from the first, c has.
func (c Counts) prefix(parts []Part) (n int) {
	for n < len(parts) && c.Has(parts[n]) {
		n++
	}
	return n
}

// Nullable counts the ways in which each symbol derives the empty string.
func (g *Grammar) Nullable() Counts { return g.countDerivations(true) }

// Productive counts the ways in which each symbol derives any string. It errs
// upwards, since it takes no notice of NonEmpty.
func (g *Grammar) Productive() Counts { return g.countDerivations(false) }

// countDerivations takes linear time. Each rule waits for its required parts,
// and is told when the count of one reaches 1, and again when it reaches Several.
func (g *Grammar) countDerivations(ofEmpty bool) Counts {
	type increase struct {
		symbol Symbol
		to     uint8
	}
	counts, queue := make(Counts, len(g.Symbols)), make([]increase, 0, len(g.Symbols))
	add := func(s Symbol, n uint8) {
		limit := uint8(Several)
		if d := &g.Symbols[s]; d.NonEmpty && ofEmpty {
			limit = 0
		} else if d.OneMatch {
			limit = 1
		}
		for ; n > 0 && counts[s] < limit; n-- {
			counts[s]++
			queue = append(queue, increase{s, counts[s]})
		}
	}

	type waitingRule struct {
		symbol  Symbol
		missing int32 // required parts that have no derivation yet
		count   uint8 // its derivations, once none is missing
	}
	// The uses of a symbol are a linked list, which ends at 0.
	type use struct{ rule, next int32 }
	ruleCount, partCount := g.size()
	rules, uses := make([]waitingRule, 0, ruleCount), make([]use, 1, 1+partCount)
	firstUse := make([]int32, len(g.Symbols))
	for s, d := range g.Symbols {
		if !ofEmpty && d.Letters.Size() > 0 {
			add(Symbol(s), 1)
		}
		for _, r := range d.Rules {
			waiting := waitingRule{symbol: Symbol(s), count: 1}
			for _, p := range r.Parts {
				if !p.Optional {
					waiting.missing++
					uses = append(uses, use{int32(len(rules)), firstUse[p.Symbol]})
					firstUse[p.Symbol] = int32(len(uses) - 1)
				}
			}
			rules = append(rules, waiting)
			if waiting.missing == 0 {
				add(Symbol(s), 1)
			}
		}
	}

	for i := 0; i < len(queue); i++ {
		for u := firstUse[queue[i].symbol]; u != 0; u = uses[u].next {
			r := &rules[uses[u].rule]
			if queue[i].to == 1 {
				r.missing--
			} else {
				r.count = Several
			}
			if r.missing == 0 {
				add(r.symbol, r.count)
			}
		}
	}
	return counts
}

// Reachable reports, by symbol, whether it is one of from, or is in a rule of a
// symbol that is reachable.
func (g *Grammar) Reachable(from ...Symbol) []bool {
	reached := make([]bool, len(g.Symbols))
	var todo []Symbol
	reach := func(s Symbol) {
		if !reached[s] {
			reached[s] = true
			todo = append(todo, s)
		}
	}
	for _, s := range from {
		reach(s)
	}
	for i := 0; i < len(todo); i++ {
		for _, r := range g.Symbols[todo[i]].Rules {
			for _, p := range r.Parts {
				reach(p.Symbol)
			}
		}
	}
	return reached
}

// Firsts returns the letters that each symbol's matches may begin with. It errs
// upwards, since it also looks at rules that have no match.
func (l *Lengths) Firsts() []*Set { return l.outerLetters(slices.All) }

// Lasts is Firsts for the letters that matches may end with.
func (l *Lengths) Lasts() []*Set { return l.outerLetters(slices.Backward) }

func (l *Lengths) outerLetters(inwards func([]Part) iter.Seq2[int, Part]) []*Set {
	sets := make([]*Set, len(l.Symbols))
	for s := range sets {
		sets[s] = new(Set)
	}
	l.fixedPoint(func(s Symbol, d *Definition) bool {
		grew := sets[s].Include(d.Letters)
		for _, r := range d.Rules {
			for _, p := range inwards(r.Parts) {
				grew = sets[s].Include(sets[p.Symbol]) || grew
				if l.MinOf(p) > 0 {
					break
				}
			}
		}
		return grew
	})
	return sets
}

// Follows returns the letters that can come after each symbol. It errs upwards,
// since it also looks at rules that have no match, or that the start never uses.
func (g *Grammar) Follows(nullable Counts, firsts []*Set) []*Set {
	follow, endings := make([]*Set, len(g.Symbols)), make([][]Symbol, len(g.Symbols))
	todo := make([]Symbol, len(g.Symbols))
	for s := range follow {
		follow[s], todo[s] = new(Set), Symbol(s)
	}
	for s, d := range g.Symbols {
		for _, r := range d.Rules {
			after, atEnd := new(Set), true
			for _, p := range slices.Backward(r.Parts) {
				follow[p.Symbol].Include(after)
				if atEnd {
					endings[s] = append(endings[s], p.Symbol)
				}
				if !nullable.Has(p) {
					after, atEnd = new(Set), false
				}
				after.Include(firsts[p.Symbol])
			}
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, last := range endings[todo[0]] {
			if follow[last].Include(follow[todo[0]]) {
				todo = append(todo, last)
			}
		}
	}
	return follow
}

// AddFirsts adds the letters that parts may begin with, and reports whether they may be empty.
func (l *Lengths) AddFirsts(to *Set, firsts []*Set, parts []Part) bool {
	for _, p := range parts {
		to.Include(firsts[p.Symbol])
		if l.MinOf(p) > 0 {
			return false
		}
	}
	return true
}

// LeftRecursion returns each set of symbols that can begin with one another, as
// A does in A → B A x if B is nullable.
func (g *Grammar) LeftRecursion(nullable Counts) [][]Symbol {
	return g.recursion(nullable.leftCorners)
}

// Cycles returns each set of symbols that can derive one another and nothing
// else, as A does in A → B A B if B is nullable.
func (g *Grammar) Cycles(nullable Counts) [][]Symbol { return g.recursion(nullable.wholeMatches) }

// leftCorners returns the parts that a match of r may begin with.
func (nullable Counts) leftCorners(r Rule) []Part {
	return r.Parts[:min(nullable.prefix(r.Parts)+1, len(r.Parts))]
}

// wholeMatches returns the parts that may be all of a match of r.
func (nullable Counts) wholeMatches(r Rule) []Part {
	required := r.Parts[nullable.prefix(r.Parts):]
	switch {
	case len(required) == 0:
		return r.Parts
	case nullable.prefix(required[1:]) == len(required[1:]):
		return required[:1]
	}
	return nil
}

// AllParts returns the parts of r. It is for [Grammar.Groups].
func AllParts(r Rule) []Part { return r.Parts }

// Groups returns, by symbol, a number that two share if they lead to one
// another. A symbol leads to the parts that pick returns for each of its rules.
func (g *Grammar) Groups(pick func(Rule) []Part) []Symbol {
	groups := make([]Symbol, len(g.Symbols))
	g.components(pick, func(members []Symbol, _ bool) {
		for _, s := range members {
			groups[s] = members[0]
		}
	})
	return groups
}

func (g *Grammar) recursion(pick func(Rule) []Part) (sets [][]Symbol) {
	g.components(pick, func(members []Symbol, cyclic bool) {
		if cyclic {
			sets = append(sets, slices.Clone(members))
		}
	})
	return sets
}

// components is [digraph.Components] on the graph that [Grammar.Groups] describes.
func (g *Grammar) components(pick func(Rule) []Part, found func(members []Symbol, cyclic bool)) {
	symbols := make([]Symbol, len(g.Symbols))
	for s := range symbols {
		symbols[s] = Symbol(s)
	}
	var edges []Symbol // of all symbols so far, to spare a slice for each
	leadsTo := func(s Symbol) []Symbol {
		start := len(edges)
		for _, r := range g.Symbols[s].Rules {
			for _, p := range pick(r) {
				edges = append(edges, p.Symbol)
			}
		}
		return edges[start:]
	}
	digraph.Components(symbols, func(s Symbol) int32 { return int32(s) }, leadsTo, found)
}
