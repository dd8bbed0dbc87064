package cfg

import "slices"

// An LL is the LL(1) analysis of a grammar that is [Grammar.Reduced], and has no optional
// parts. Its start should end in a terminal that stands for the end of the input.
type LL struct {
	*Lengths
	First, Follow []*Set // by symbol
}

// LL returns the analysis.
func (l *Lengths) LL() *LL {
	firsts := l.Firsts()
	return &LL{l, firsts, l.Follows(l.Nullable(), firsts)}
}

// Conflicts returns the letters that predict several rules of s. The Sets are indices of rules.
func (t *LL) Conflicts(s Symbol) []Overlap {
	rules := t.Symbols[s].Rules
	predicting := make([]*Set, len(rules))
	for i, r := range rules {
		predicting[i] = new(Set)
		if t.AddFirsts(predicting[i], t.First, r.Parts) {
			predicting[i].Include(t.Follow[s])
		}
	}
	return Overlaps(predicting)
}

// Reach returns a shortest input after which s is to be expanded, and each rule of a
// conflict can lead on to its least letter. It reports false if that is over maxLength.
func (t *LL) Reach(s Symbol, conflict Overlap, maxLength int) (letters []int, ok bool) {
	letter, goal := conflict.Letters.Least(), inContext(s, false)
	for _, i := range conflict.Sets {
		first := new(Set)
		t.AddFirsts(first, t.First, t.Symbols[s].Rules[i].Parts)
		if !first.Has(letter) {
			goal = inContext(s, true)
		}
	}
	length, places := t.prefixes(letter)
	if int(length[goal]) > maxLength {
		return nil, false
	}
	var path []Place
	for at := goal; at != inContext(t.Start.Symbol, false); at = places[at].Parent {
		path = append(path, places[at])
	}
	for _, at := range slices.Backward(path) {
		letters = t.AppendShortestLetters(letters, t.Symbols[at.Parent/2].Rules[at.Rule].Parts[:at.Part]...)
	}
	return letters, true
}

// inContext numbers a symbol in any context, or in one where a certain letter can follow it.
func inContext(s Symbol, followed bool) Symbol {
	if followed {
		return 2*s + 1
	}
	return 2 * s
}

// prefixes finds how little can come before each symbol, by [inContext], and where it is then.
func (t *LL) prefixes(letter int) (length []int32, places []Place) {
	length, places = slices.Repeat([]int32{Infinite}, 2*len(t.Symbols)), make([]Place, 2*len(t.Symbols))
	var work worklist
	reach := func(s Symbol, by int32, at Place) {
		if by < length[s] {
			length[s], places[s] = by, at
			work.add(s)
		}
	}
	reach(inContext(t.Start.Symbol, false), 0, Place{})
	var before []int32
	for parent := range work.drain {
		for i, r := range t.Symbols[parent/2].Rules {
			before = append(before[:0], length[parent])
			for j, p := range r.Parts {
				before = append(before, Plus(before[j], t.MinOf(p)))
			}
			followed := parent%2 == 1
			for j, p := range slices.Backward(r.Parts) {
				at := Place{parent, int32(i), int32(j)}
				reach(inContext(p.Symbol, false), before[j], at)
				reach(inContext(p.Symbol, followed), before[j], at)
				followed = t.First[p.Symbol].Has(letter) || followed && t.MinOf(p) == 0
			}
		}
	}
	return length, places
}
