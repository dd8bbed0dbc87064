package equivalence

import (
	"slices"

	"github.com/ambi/ambi/internal/cfg"
)

// To put a rule's form in the place of its letter changes no language. That brings together two
// rules of which one names what the other spells out.

const (
	maxUnfoldings = 24   // in each of the two searches of agree
	maxUnfolded   = 2000 // states
)

// agree reports whether two symbols have the same form, if need be with some classes unfolded in it.
func (p *prover) agree(a, b cfg.Symbol) bool {
	// First what is in the way is unfolded on both sides, which takes apart layers of operators.
	x, y := p.forms[a], p.forms[b]
	for range maxUnfoldings {
		if x.equal(y) {
			return true
		}
		letters := slices.DeleteFunc(p.inTheWay(x, y), func(letter int32) bool { return letter == p.letters[a] })
		if len(letters) == 0 || len(x)+len(y) > maxUnfolded {
			break
		}
		x, y = p.unfold(a, x, letters), p.unfold(b, y, letters)
	}
	// A rule that is within itself may have to be unfolded on one side only.
	todo := [][2]dfa{{p.forms[a], p.forms[b]}}
	for i := 0; i < len(todo); i++ {
		x, y := todo[i][0], todo[i][1]
		if x.equal(y) {
			return true
		}
		for _, letter := range p.inTheWay(x, y) {
			if len(todo) < maxUnfoldings && len(x)+len(y) <= maxUnfolded {
				u, v := p.unfold(a, x, []int32{letter}), p.unfold(b, y, []int32{letter})
				todo = append(todo, [2]dfa{u, v}, [2]dfa{u, y}, [2]dfa{x, v})
			}
		}
	}
	return false
}

// inTheWay returns the classes that can be unfolded, of those in the shortest word that
// only one of two automata has, either way. Failing that, it has those that are in only one at all.
func (p *prover) inTheWay(x, y dfa) []int32 {
	unfoldable := func(letters []int32) []int32 {
		slices.Sort(letters)
		return slices.DeleteFunc(slices.Compact(letters), func(letter int32) bool { return p.unfolding(letter, false) == nil })
	}
	if letters := unfoldable(append(distinguish(p.meter, x, y, true), distinguish(p.meter, y, x, true)...)); len(letters) > 0 {
		return letters
	}
	return unfoldable(slices.DeleteFunc(append(p.lettersIn(x), p.lettersIn(y)...), func(letter int32) bool { return x.has(letter) == y.has(letter) }))
}

// representatives returns a member of a class from each grammar, if the others there have its form.
func (p *prover) representatives(class []cfg.Symbol) (first, second cfg.Symbol, ok bool) {
	first = class[slices.IndexFunc(class, func(s cfg.Symbol) bool { return !p.second[s] })]
	second = class[slices.IndexFunc(class, func(s cfg.Symbol) bool { return p.second[s] })]
	return first, second, !slices.ContainsFunc(class, func(s cfg.Symbol) bool {
		return p.second[s] && !p.forms[s].equal(p.forms[second]) || !p.second[s] && !p.forms[s].equal(p.forms[first])
	})
}

// unfolding returns the form of a class in one of the grammars, or nil if it has several in either.
func (p *prover) unfolding(letter int32, inSecond bool) dfa {
	i := slices.IndexFunc(p.classes, func(class []cfg.Symbol) bool { return p.own(class[0]) == letter })
	if i < 0 {
		return nil
	}
	switch first, second, ok := p.representatives(p.classes[i]); {
	case !ok:
		return nil
	case inSecond:
		return p.forms[second]
	default:
		return p.forms[first]
	}
}

func (p *prover) unfold(s cfg.Symbol, d dfa, letters []int32) dfa {
	instead := map[int32]dfa{}
	for _, letter := range letters {
		instead[letter] = p.unfolding(letter, p.second[s])
	}
	d = substitute(p.meter, d, instead)
	if letter, ok := p.letters[s]; ok {
		return solve(p.meter, d, letter)
	}
	return d
}
