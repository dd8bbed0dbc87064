package explore

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ambi/ambi/explore/internal/equivalence"
	"github.com/ambi/ambi/internal/cfg"
)

// This file makes the sentences that a comparison tries.

// An aim makes sentences of one side that go through a given rule.
type aim[I any] struct {
	*comparer[I]
	side    int
	novel   []target
	all     []target
	uses    map[cfg.Symbol][]use
	spacing []spacing
}

// A target is a rule, perhaps with a narrower terminal in it.
type target struct {
	symbol cfg.Symbol
	parts  []cfg.Part
}

// A use is a place in a rule.
type use struct {
	target
	part int
}

// A spacing is the grammar with no blanks, with one wherever one may come, or with any.
type spacing struct {
	*cfg.Lengths
	contexts *cfg.Contexts
}

func (c *comparer[I]) newAim(side int) *aim[I] {
	s := c.sides[side]
	a, g := &aim[I]{comparer: c, side: side, uses: map[cfg.Symbol][]use{}}, s.grammar.With(nil)
	for _, n := range s.novel {
		a.novel = append(a.novel, target{n.Symbol, n.Parts(g)})
	}
	grammars := []*cfg.Grammar{g}
	if len(s.view.Blanks) > 0 {
		none, one, withOne := map[cfg.Symbol]cfg.Rule{}, map[cfg.Symbol]cfg.Rule{}, s.view.WithOneBlank()
		for skip := range s.view.Blanks {
			none[skip], one[skip] = cfg.Rule{}, withOne.Symbols[skip].Rules[0]
		}
		grammars = []*cfg.Grammar{g.With(none), g.With(one), g}
	}
	for _, g := range grammars {
		lengths := cfg.Measure(g)
		a.spacing = append(a.spacing, spacing{lengths, lengths.Contexts(nil)})
	}
	full := a.spacing[len(a.spacing)-1]
	for symbol, d := range g.Symbols {
		for _, r := range d.Rules {
			if t := (target{cfg.Symbol(symbol), r.Parts}); full.shortest(t) < cfg.MaxSentence {
				a.all = append(a.all, t)
				for i, p := range r.Parts {
					a.uses[p.Symbol] = append(a.uses[p.Symbol], use{t, i})
				}
			}
		}
	}
	return a
}

// shortest returns the length of the shortest sentence through t.
func (s spacing) shortest(t target) int32 {
	return cfg.Plus(s.contexts.Length[t.symbol], s.MinOf(t.parts...))
}

// tryShortest tries a shortest sentence through each rule that the other side lacks, the shortest first.
func (c *comparer[I]) tryShortest(aims [2]*aim[I]) {
	type shot struct {
		*aim[I]
		spacing
		target
	}
	var shots []shot
	for _, a := range aims {
		for _, s := range a.spacing[:min(len(a.spacing), 2)] {
			for _, t := range a.novel {
				shots = append(shots, shot{a, s, t})
			}
		}
	}
	slices.SortStableFunc(shots, func(x, y shot) int { return cmp.Compare(x.shortest(x.target), y.shortest(y.target)) })
	for _, s := range shots {
		if int(s.shortest(s.target)) >= c.lengthBound() || c.limit() != "" || c.steps > min(stepsForShorter, c.MaxSteps/4) {
			return
		}
		s.finish(s.spacing, s.symbol, s.AppendShortest(nil, s.parts...), false)
	}
}

// tryAtRandom tries a sentence through some rule, mostly a new one. Most of it is as short as can be, but here
// and there a part is grown, and on the way up to the start it takes some random turns.
func (a *aim[I]) tryAtRandom() {
	a.steps += 20
	targets, s := a.novel, a.spacing[a.r.IntN(len(a.spacing))]
	if len(targets) == 0 || a.r.IntN(4) == 0 && !a.onlyNoveltiesDiffer(a.side) {
		targets = a.all
	}
	if len(targets) == 0 {
		return
	}
	t := targets[a.r.IntN(len(targets))]
	if int(s.shortest(t)) >= a.lengthBound() {
		return
	}
	boldness := 1 + a.r.IntN(6)
	symbol, terminals := t.symbol, a.grow(s, t.parts, boldness)
	for turns := a.r.IntN(2 * boldness); turns > 0 && a.uses[symbol] != nil; turns-- {
		u := a.uses[symbol][a.r.IntN(len(a.uses[symbol]))]
		if s.shortest(u.target) < cfg.MaxSentence {
			symbol, terminals = u.symbol, slices.Concat(a.grow(s, u.parts[:u.part], boldness/2), terminals, a.grow(s, u.parts[u.part+1:], boldness/2))
		}
	}
	a.finish(s, symbol, terminals, true)
}

func (a *aim[I]) grow(s spacing, parts []cfg.Part, boldness int) (terminals []cfg.Symbol) {
	for _, p := range parts {
		if a.r.IntN(6) >= boldness {
			terminals = s.AppendShortest(terminals, p)
			continue
		}
		tree := s.Grow(a.r, p.Symbol, int(s.Min[p.Symbol])+a.r.IntN(1+boldness*boldness))
		for leaf := range tree.Leaves {
			a.steps += 4
			if leaf.Length > 0 {
				terminals = append(terminals, leaf.Symbol)
			}
		}
	}
	return terminals
}

// finish tries a match of a symbol in its shortest context.
func (a *aim[I]) finish(s spacing, symbol cfg.Symbol, terminals []cfg.Symbol, varied bool) {
	before, after := s.contexts.Around(symbol)
	var codes []rune
	for _, t := range slices.Concat(before, terminals, after) {
		letters := s.Symbols[t].Letters
		letter := letters.Least()
		if varied && a.r.IntN(2) == 0 {
			all := slices.Collect(letters.All)
			letter = all[a.r.IntN(len(all))]
		}
		code := a.letters[letter].Codes[a.side]
		if varied && !a.treatsAlike(len(terminals)) {
			code = a.sides[a.side].view.Vary(code, a.r.Uint64())
		}
		codes = append(codes, code)
	}
	if differs, _ := a.try(a.side, codes); differs {
		a.shrink()
	}
}

// onlyNoveltiesDiffer reports whether a sentence of one side that has no new rule is sure to be no difference.
func (c *comparer[I]) onlyNoveltiesDiffer(side int) bool {
	return c.sameInput && c.sameValues == nil && c.sides[1-side].view.Exact
}

// treatsAlike reports whether, in inputs of some length, both parsers treat the members of a letter alike.
func (c *comparer[I]) treatsAlike(length int) bool {
	return c.sameInput && c.sameValues == nil && !slices.ContainsFunc(c.sides[:], func(s *side[I]) bool { return length >= s.view.Uniform || s.view.Sampled })
}

// newWalk returns a function that takes a step through the sentences of both sides, shortest
// first, and reports whether there are more. Only that raises the length checked.
func (c *comparer[I]) newWalk() (step func() bool, stop func()) {
	var walks [2]func() (cfg.Visit, bool)
	var stops [2]func()
	for i, s := range c.sides {
		g := s.grammar.Grammar
		if c.onlyNoveltiesDiffer(i) {
			g = equivalence.Through(g, s.novel)
		}
		walks[i], stops[i] = iter.Pull(cfg.Normalize(g).Walk(1))
	}
	reached := [2]int{1, 1} // all shorter sentences have been tried
	reliable := c.Checked >= 0 && c.sameInput && !c.sides[0].view.Partial && !c.sides[1].view.Partial
	return func() bool {
		side := 0
		if reached[1] < reached[0] {
			side = 1
		}
		if reached[side] >= c.lengthBound() || c.Shortest {
			return false
		}
		visit, ok := walks[side]()
		c.steps += 1 + visit.Steps/2
		reached[side] = visit.Length
		if !ok {
			reached[side] = cfg.Infinite
		}
		if length := min(reached[0], reached[1]); reliable && length == cfg.Infinite && !c.found() && c.sameValues == nil {
			c.Verdict, c.Proof = Same, cmp.Or(c.Proof, "each rule of either is one of the other's, but for those of finitely many sentences, which have been tried")
		} else if reliable {
			c.markChecked(length - 1)
		}
		if visit.Complete {
			reliable = c.tryLetters(side, visit.Letters) && reliable
		}
		return true
	}, func() { stops[0](); stops[1]() }
}

// tryLetters tries a sentence, and reports whether that has settled all that it stands for.
func (c *comparer[I]) tryLetters(side int, letters []int) (settled bool) {
	codes, alone := make([]rune, len(letters)), true
	for i, letter := range letters {
		codes[i], alone = c.letters[letter].Codes[side], alone && c.sides[side].view.IsAlone(c.letters[letter].In[side])
	}
	_, known := c.try(side, codes)
	return known && (alone || c.treatsAlike(len(codes)) || c.sameValues != nil && !c.sides[0].view.Filters && !c.sides[1].view.Filters)
}
