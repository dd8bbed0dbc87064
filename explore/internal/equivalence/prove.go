// Package equivalence proves that two context-free grammars have the same sentences. The
// question is undecidable, so it often cannot.
//
// It guesses which rules of the one mean the same as which of the other, and gives each such
// class a letter. A rule is then a regular language over terminals and those letters: the rules
// that are in no class are inlined, and recursion on the left or the right is solved. Take
//
//	E → E + E | E * E | ( E ) | a          S → T R      R → + T R | ε
//	                                       T → T * F | F      F → ( S ) | a
//
// E and S are put in a class X, and both come to ((X)|a) ([+*] ((X)|a))*. If all the rules of each class have
// the same automaton, and so do the starts, then both grammars are the least solution of the same
// equations. That holds whatever was guessed. A class that fails is split or given up, and all is tried again.
package equivalence

import (
	"context"
	"math"
	"slices"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/digraph"
	"github.com/ambi/ambi/internal/engine/meter"
)

// A Pair is two grammars in one, which share only terminals. No symbol is NonEmpty or OneMatch, and no part optional.
type Pair struct {
	*cfg.Grammar
	Starts [2]cfg.Symbol // which no rule uses, and are not Named
	Named  []cfg.Symbol  // all recursion goes through these, but that of a symbol with itself on one side
}

// A Result has a Proof, or a Word, or neither.
type Result struct {
	Proof string

	// If both languages are Regular and differ, Word is a shortest that only one has.
	Regular bool
	Word    []int
}

type prover struct {
	Pair
	meter   *meter.Meter
	lengths *cfg.Lengths
	second  []bool // by symbol: it is of the second grammar

	classes [][]cfg.Symbol
	letters map[cfg.Symbol]int32 // of the members of those
	forms   map[cfg.Symbol]dfa
}

// Prove gives up after so many steps, and returns how many it has taken. If the grammars are known to differ, it only looks for a Word.
func Prove(ctx context.Context, pair Pair, maxSteps int, differ bool) (result Result, steps int) {
	p := &prover{Pair: pair, meter: &meter.Meter{Context: ctx, MaxSteps: maxSteps, MaxMemory: math.MaxInt},
		lengths: cfg.Measure(pair.Grammar), second: pair.Reachable(pair.Starts[1])}
	meter.Catch(func() { result = p.prove(differ) }) // the result stays empty
	return result, p.meter.Steps
}

func (p *prover) prove(differ bool) Result {
	if a, b := p.asRegular(); a != nil && a.equal(b) {
		return Result{Proof: "both are regular, and come to the same automaton"}
	} else if a != nil {
		var word []int
		for _, letter := range distinguish(p.meter, a, b, false) {
			word = append(word, int(letter))
		}
		return Result{Regular: true, Word: word}
	}
	if differ {
		return Result{}
	}
	p.classes = p.guess()
	for p.findForms(); p.refine(); {
		p.findForms()
	}
	if p.agree(p.Starts[0], p.Starts[1]) {
		return Result{Proof: "their rules are the same, up to names, inlining, and how repetition and operators are written"}
	}
	return Result{}
}

// asRegular returns the automata of the two languages, if all their recursion is solved in half the steps.
func (p *prover) asRegular() (a, b dfa) {
	groups := p.Groups(cfg.AllParts)
	for s, d := range p.Symbols {
		for _, r := range d.Rules {
			last := len(r.Parts) - 1
			if last >= 2 && p.Terminal(r.Parts[0].Symbol) && p.Terminal(r.Parts[last].Symbol) && p.lengths.MinOf(r.Parts...) < cfg.Infinite &&
				slices.ContainsFunc(r.Parts, func(part cfg.Part) bool { return groups[part.Symbol] == groups[s] }) {
				return nil, nil // as most grammars show at once, by some brackets
			}
		}
	}
	trial := *p
	trial.meter = &meter.Meter{Context: p.meter.Context, MaxSteps: p.meter.MaxSteps / 2}
	meter.Catch(func() {
		trial.findForms()
		if x, y := trial.forms[p.Starts[0]], trial.forms[p.Starts[1]]; p.lettersIn(x) == nil && p.lettersIn(y) == nil {
			a, b = x, y
		}
	})
	p.meter.Step(trial.meter.Steps)
	return a, b
}

// guess puts together the rules whose shortest matches are alike, with each letter and without.
func (p *prover) guess() (classes [][]cfg.Symbol) {
	const buckets = 512 // letters that share one are not told apart
	with, firsts, lasts := p.lengths.ShortestWith(min(p.Letters, buckets)), p.lengths.Firsts(), p.lengths.Lasts()
	traits := func(s cfg.Symbol) string {
		return keyOf(append([]int32{p.lengths.Min[s]}, with[s]...)) + string(lasts[s].AppendKey(firsts[s].AppendKey(nil)))
	}
	numbers := map[string]int{}
	for _, s := range p.Named {
		key, rules := traits(s), p.Symbols[s].Rules
		if p.lengths.Min[s] == cfg.Infinite || len(rules) == 1 && len(rules[0].Parts) == 1 && slices.Contains(p.Named, rules[0].Parts[0].Symbol) {
			continue
		}
		if _, ok := numbers[key]; !ok {
			numbers[key], classes = len(classes), append(classes, nil)
		}
		classes[numbers[key]] = append(classes[numbers[key]], s)
	}
	return slices.DeleteFunc(classes, p.isOneSided)
}

func (p *prover) isOneSided(class []cfg.Symbol) bool {
	return !slices.ContainsFunc(class, func(s cfg.Symbol) bool { return p.second[s] != p.second[class[0]] })
}

// own is the letter for a symbol itself, which is that of its class if it is the first of one.
func (p *prover) own(s cfg.Symbol) int32 { return int32(p.Letters) + int32(s) }

// lettersIn returns those of d that are no terminals.
func (p *prover) lettersIn(d dfa) (letters []int32) {
	for _, s := range d {
		for _, e := range s.edges {
			if int(e.letter) >= p.Letters && !slices.Contains(letters, e.letter) {
				letters = append(letters, e.letter)
			}
		}
	}
	return letters
}

// findForms makes an automaton of each symbol, those that it inlines first.
func (p *prover) findForms() {
	p.letters, p.forms = map[cfg.Symbol]int32{}, map[cfg.Symbol]dfa{}
	for _, class := range p.classes {
		for _, s := range class {
			p.letters[s] = p.own(class[0])
		}
	}
	symbols := make([]cfg.Symbol, len(p.Symbols))
	for s := range symbols {
		symbols[s] = cfg.Symbol(s)
	}
	inlined := func(s cfg.Symbol) (parts []cfg.Symbol) {
		for _, r := range p.Symbols[s].Rules {
			for _, part := range r.Parts {
				if _, hasLetter := p.letters[part.Symbol]; !hasLetter {
					parts = append(parts, part.Symbol)
				}
			}
		}
		return parts
	}
	digraph.Components(symbols, func(s cfg.Symbol) int32 { return int32(s) }, inlined, func(members []cfg.Symbol, _ bool) {
		s := members[0]
		if letter, ok := p.letters[s]; ok {
			p.forms[s] = solve(p.meter, p.body(s), letter)
		} else if !p.Terminal(s) {
			p.eliminate(members)
		}
	})
}

// body returns the rules of s, with a letter for each symbol that is in a class or has no form yet.
func (p *prover) body(s cfg.Symbol) dfa {
	n := newNFA(p.meter)
	for _, r := range p.Symbols[s].Rules {
		if p.lengths.MinOf(r.Parts...) == cfg.Infinite {
			continue
		}
		from := int32(start)
		for _, part := range r.Parts {
			to := n.add(1)
			switch letter, inClass := p.letters[part.Symbol]; {
			case inClass:
				n.read(from, letter, to)
			case p.Terminal(part.Symbol):
				for letter := range p.Symbols[part.Symbol].Letters.All {
					n.read(from, int32(letter), to)
				}
			case p.forms[part.Symbol] != nil:
				n.splice(from, p.forms[part.Symbol], to, nil)
			default:
				n.read(from, p.own(part.Symbol), to)
			}
			from = to
		}
		n.skip(from, finish)
	}
	return n.determinize()
}

// eliminate solves symbols that lead to one another, as Gauss would. One that is left
// within itself keeps its own letter, which nothing in the other grammar has.
func (p *prover) eliminate(members []cfg.Symbol) {
	members = slices.Sorted(slices.Values(members))
	slices.Reverse(members) // parts mostly come after their users
	forms := make([]dfa, len(members))
	for i, s := range members {
		forms[i] = p.body(s)
	}
	for i, s := range members {
		forms[i] = solve(p.meter, forms[i], p.own(s))
		if forms[i].has(p.own(s)) {
			continue
		}
		for k := range forms {
			p.meter.Step(len(forms[k]))
			if forms[k].has(p.own(s)) {
				forms[k] = substitute(p.meter, forms[k], map[int32]dfa{p.own(s): forms[i]})
			}
		}
	}
	for i, s := range members {
		p.forms[s] = forms[i]
	}
}

// refine splits each class by the forms of its members, and reports whether any has changed.
func (p *prover) refine() (changed bool) {
	var classes [][]cfg.Symbol
	for _, class := range p.classes {
		if first, second, ok := p.representatives(class); ok && p.agree(first, second) {
			classes = append(classes, class)
			continue
		}
		var parts [][]cfg.Symbol
		for _, s := range class {
			i := slices.IndexFunc(parts, func(part []cfg.Symbol) bool { return p.forms[part[0]].equal(p.forms[s]) })
			if i < 0 {
				i, parts = len(parts), append(parts, nil)
			}
			parts[i] = append(parts[i], s)
		}
		changed = changed || len(parts) > 1
		parts = slices.DeleteFunc(parts, p.isOneSided)
		if len(parts) == 0 && len(class) > 2 { // some may only wrap others, which come later
			parts = [][]cfg.Symbol{p.withoutOne(class)}
		}
		classes = append(classes, parts...)
	}
	p.classes = classes
	return changed
}

// withoutOne leaves out the first member that is not the only one of its grammar.
func (p *prover) withoutOne(class []cfg.Symbol) []cfg.Symbol {
	for i := range class {
		if rest := slices.Delete(slices.Clone(class), i, i+1); !p.isOneSided(rest) {
			return rest
		}
	}
	return class
}
