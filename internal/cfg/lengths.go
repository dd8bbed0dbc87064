package cfg

import "slices"

// Lengths bounds what each symbol of a grammar matches.
type Lengths struct {
	*Grammar
	Min []int32 // exact, unless the grammar has NonEmpty symbols; Infinite if there is no match
	Max []int32 // errs upwards: Infinite for whatever is recursive

	shortest []int32 // the rule that gives Min
}

// Measure returns the lengths of g's symbols.
func Measure(g *Grammar) *Lengths {
	n := len(g.Symbols)
	l := &Lengths{g, slices.Repeat([]int32{Infinite}, n), make([]int32, n), make([]int32, n)}
	g.fixedPoint(func(s Symbol, d *Definition) bool {
		before := l.Min[s]
		if d.Letters.Least() >= 0 {
			l.Min[s], l.Max[s] = 1, 1
		}
		for i, r := range d.Rules {
			if length := l.MinOf(r.Parts...); length < l.Min[s] {
				l.Min[s], l.shortest[s] = length, int32(i)
			}
		}
		return l.Min[s] < before
	})
	g.components(AllParts, func(members []Symbol, cyclic bool) {
		for _, s := range members {
			if cyclic {
				l.Max[s] = Infinite
			}
			for _, r := range g.Symbols[s].Rules {
				l.Max[s] = max(l.Max[s], l.MaxOf(r.Parts...))
			}
		}
	})
	return l
}

// MinOf returns the length of the shortest match of parts in turn.
func (l *Lengths) MinOf(parts ...Part) (length int32) {
	for _, p := range parts {
		if !p.Optional {
			length = Plus(length, l.Min[p.Symbol])
		}
	}
	return length
}

// MaxOf returns a length that no match of parts in turn exceeds.
func (l *Lengths) MaxOf(parts ...Part) (length int32) {
	for _, p := range parts {
		length = min(length+l.Max[p.Symbol], Infinite)
	}
	return length
}

// AppendShortest appends the terminals of a shortest match of parts.
func (l *Lengths) AppendShortest(terminals []Symbol, parts ...Part) []Symbol {
	for _, p := range parts {
		switch s := p.Symbol; {
		case p.Optional || l.Min[s] == 0:
		case l.Terminal(s):
			terminals = append(terminals, s)
		default:
			terminals = l.AppendShortest(terminals, l.Symbols[s].Rules[l.shortest[s]].Parts...)
		}
	}
	return terminals
}

// Shortest returns the rule that gives the shortest match of s.
func (l *Lengths) Shortest(s Symbol) int { return int(l.shortest[s]) }

// AppendShortestLetters is AppendShortest, with the least letter of each terminal.
func (l *Lengths) AppendShortestLetters(letters []int, parts ...Part) []int {
	for _, t := range l.AppendShortest(nil, parts...) {
		letters = append(letters, l.Symbols[t].Letters.Least())
	}
	return letters
}

// Contexts has, for each symbol, the shortest way to make a sentence around it.
type Contexts struct {
	Length []int32 // Infinite if there is none

	lengths *Lengths
	places  []Place
}

// A Place is a part of a rule of a symbol.
type Place struct {
	Parent     Symbol
	Rule, Part int32
}

// Place returns where s, which is not the start, is in its context.
func (c *Contexts) Place(s Symbol) Place { return c.places[s] }

// Contexts finds those that do not lie within a symbol for which closed is true.
func (l *Lengths) Contexts(closed func(*Definition) bool) *Contexts {
	c := &Contexts{slices.Repeat([]int32{Infinite}, len(l.Symbols)), l, make([]Place, len(l.Symbols))}
	var work worklist
	var before, after []int32 // the lengths around each part of a rule
	c.Length[l.Start.Symbol] = 0
	work.add(l.Start.Symbol)
	for s := range work.drain {
		if closed != nil && closed(&l.Symbols[s]) {
			continue
		}
		for i, r := range l.Symbols[s].Rules {
			before = append(before[:0], c.Length[s])
			for j, p := range r.Parts {
				before = append(before, Plus(before[j], l.MinOf(p)))
			}
			after = append(after[:0], 0) // from the last part back
			for j, p := range slices.Backward(r.Parts) {
				after = append(after, Plus(after[len(r.Parts)-1-j], l.MinOf(p)))
			}
			for j, p := range r.Parts {
				length := Plus(before[j], after[len(r.Parts)-1-j])
				if length < c.Length[p.Symbol] {
					c.Length[p.Symbol], c.places[p.Symbol] = length, Place{s, int32(i), int32(j)}
					work.add(p.Symbol)
				}
			}
		}
	}
	return c
}

// Around returns the terminals before and after s in its context.
func (c *Contexts) Around(s Symbol) (before, after []Symbol) {
	l := c.lengths
	for ; s != l.Start.Symbol; s = c.places[s].Parent {
		at := c.places[s]
		parts := l.Symbols[at.Parent].Rules[at.Rule].Parts
		left := l.AppendShortest(nil, parts[:at.Part]...)
		slices.Reverse(left)
		before, after = append(before, left...), l.AppendShortest(after, parts[at.Part+1:]...)
	}
	slices.Reverse(before)
	return before, after
}

// ShortestWith returns, by symbol and letter, the length of the shortest match that has the letter
// in it, or Infinite. Letters are taken modulo buckets.
func (l *Lengths) ShortestWith(buckets int) [][]int32 {
	with := make([][]int32, len(l.Symbols))
	for s, d := range l.Symbols {
		with[s] = slices.Repeat([]int32{Infinite}, buckets)
		for letter := range d.Letters.All {
			with[s][letter%buckets] = 1
		}
	}
	l.fixedPoint(func(s Symbol, d *Definition) (changed bool) {
		for _, r := range d.Rules {
			least := l.MinOf(r.Parts...)
			for _, p := range r.Parts {
				for letter, length := range with[p.Symbol] {
					length = Plus(length, least-l.MinOf(p))
					if least < Infinite && length < with[s][letter] {
						with[s][letter], changed = length, true
					}
				}
			}
		}
		return changed
	})
	return with
}
