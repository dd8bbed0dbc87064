package cfg

import (
	"maps"
	"slices"
)

const (
	// maxRewritten bounds the rules that take the place of left-recursive ones.
	maxRewritten = 1 << 20

	// MaxSentence bounds the length of any sentence that is written out.
	MaxSentence = 1 << 20
)

// WithoutLeftRecursion returns a normal grammar without left recursion, whose
// shortest ambiguous sentences are as long as those of the normal grammar l, and
// are ambiguous there. It returns nil if that would be too large, or if l has a
// cycle within a OneMatch symbol, where it need not be an ambiguity.
func WithoutLeftRecursion(l *Lengths) *Lengths {
	g := l.With(nil)
	if !g.cutCycles(l) {
		return nil
	}
	budget := maxRewritten
	for _, members := range g.LeftRecursion(noneNullable) {
		if !g.leftCornerTransform(members, &budget) {
			return nil
		}
	}
	return Normalize(g)
}

// noneNullable is what Nullable comes to for a normal grammar.
var noneNullable Counts

// Heights numbers the symbols of a normal grammar without left recursion, so that
// each is above those that its rules begin with. Terminals are lowest.
func (g *Grammar) Heights() []int32 {
	heights := make([]int32, len(g.Symbols))
	g.components(noneNullable.leftCorners, func(members []Symbol, _ bool) {
		s := members[0]
		for _, r := range g.Symbols[s].Rules {
			heights[s] = max(heights[s], heights[r.Parts[0].Symbol]+1)
		}
	})
	return heights
}

// cutCycles replaces each symbol that derives itself by its shortest match,
// twice over. Any sentence that uses it is ambiguous, so no other matters.
func (g *Grammar) cutCycles(l *Lengths) bool {
	var oneMatch []Symbol
	for s, d := range g.Symbols {
		if d.OneMatch {
			oneMatch = append(oneMatch, Symbol(s))
		}
	}
	withinOneMatch := g.Reachable(oneMatch...)
	for _, s := range slices.Concat(l.Cycles(noneNullable)...) {
		if withinOneMatch[s] || l.Min[s] > MaxSentence {
			return false
		}
		shortest := Sequence(l.AppendShortest(nil, Part{Symbol: s})...)
		g.Symbols[s].Rules = []Rule{shortest, shortest}
	}
	return true
}

// leftCornerTransform rewrites symbols that begin with one another by the left-corner
// transform (Rosenkrantz and Lewis), which maps parses one to one:
//
//	A          → base(B) rest(A, B)     base(B) has B's rules that begin otherwise
//	rest(A, B) → step(B, C) rest(A, C)  step(B, C) has γ for each rule C → B γ
//	rest(A, A) → ε
func (g *Grammar) leftCornerTransform(members []Symbol, budget *int) bool {
	index := map[Symbol]int{}
	for i, s := range members {
		index[s] = i
	}
	type step struct {
		from, to int
		symbol   Symbol
	}
	var steps []step
	bases := make([]Symbol, len(members))
	for to, s := range members {
		var base []Rule
		tails := map[int][]Rule{}
		for _, r := range g.Symbols[s].Rules {
			if from, ok := index[r.Parts[0].Symbol]; ok {
				tails[from] = append(tails[from], Rule{Parts: r.Parts[1:]})
			} else {
				base = append(base, r)
			}
		}
		bases[to] = g.Add(Definition{Rules: base})
		for _, from := range slices.Sorted(maps.Keys(tails)) {
			steps = append(steps, step{from, to, g.Add(Definition{Rules: tails[from]})})
		}
	}
	*budget -= len(members) * (len(members) + len(steps))
	if *budget < 0 {
		return false
	}
	for i, s := range members {
		rests := make([]Symbol, len(members))
		g.Symbols[s].Rules = nil
		for j := range members {
			rests[j] = g.Add(Definition{})
			g.Symbols[s].Rules = append(g.Symbols[s].Rules, Sequence(bases[j], rests[j]))
		}
		g.Symbols[rests[i]].Rules = []Rule{{}}
		for _, step := range steps {
			rest := &g.Symbols[rests[step.from]]
			rest.Rules = append(rest.Rules, Sequence(step.symbol, rests[step.to]))
		}
	}
	return true
}
