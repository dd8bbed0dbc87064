package cfg_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
)

func Example() {
	g := cfgtest.Parse("S=ASa|b A=c||B B=A L=aL") // symbols 0 to 3
	nullable, lengths := g.Nullable(), cfg.Measure(g)
	fmt.Println("nullable:", nullable[:4])
	fmt.Println("productive:", g.Productive()[:4])
	fmt.Println("reachable:", g.Reachable(0)[:4])
	fmt.Println("left recursion:", g.LeftRecursion(nullable))
	fmt.Println("cycles:", g.Cycles(nullable))
	fmt.Println("S begins with:", spell(lengths.Firsts()[0]))
	fmt.Println("S ends with:", spell(lengths.Lasts()[0]))
	// Output:
	// nullable: [0 2 2 0]
	// productive: [2 2 2 0]
	// reachable: [true true true false]
	// left recursion: [[1 2] [0]]
	// cycles: [[1 2]]
	// S begins with: bc
	// S ends with: ab
}

func spell(letters *cfg.Set) string { return cfgtest.Spell(slices.Collect(letters.All)...) }

func TestNullableHeedsTheKindsOfSymbol(t *testing.T) {
	g := cfgtest.Parse("S=AB A=| B=|")
	g.Symbols[1].OneMatch, g.Symbols[2].NonEmpty = true, true
	if got := g.Nullable()[:3]; !slices.Equal(got, cfg.Counts{0, 1, 0}) {
		t.Errorf("got %v", got)
	}
	g.Symbols[0].Rules[0].Parts[1].Optional = true
	if got := g.Nullable()[0]; got != 1 {
		t.Errorf("with an optional B, got %d", got)
	}
}

func TestCountsAndLengthsAgreeWithTheMatches(t *testing.T) {
	const maxLength = 5
	for text, g := range cfgtest.Random {
		nullable, productive, l := g.Nullable(), g.Productive(), cfg.Measure(g)
		for s, matches := range cfgtest.AllMatches(g, maxLength) {
			shortest, longest := int32(maxLength+1), int32(0)
			for match := range matches {
				shortest, longest = min(shortest, int32(len(match))), max(longest, int32(len(match)))
			}
			if int(nullable[s]) != matches[""] {
				t.Errorf("%s: symbol %d is empty in %d ways, want %d", text, s, nullable[s], matches[""])
			}
			if min(l.Min[s], maxLength+1) != shortest || l.Max[s] < longest {
				t.Errorf("%s: symbol %d has lengths %d to %d, and matches %v", text, s, l.Min[s], l.Max[s], matches)
			}
			if (productive[s] == 0) != (l.Min[s] == cfg.Infinite) {
				t.Errorf("%s: symbol %d has %d derivations, and the length %d", text, s, productive[s], l.Min[s])
			}
		}
	}
}

// leftmostForms returns the short sentential forms that s derives in one leftmost
// step or more, each only as far as its first terminal.
func leftmostForms(g *cfg.Grammar, s cfg.Symbol) (forms [][]cfg.Part) {
	const maxLength = 7
	seen := map[string]bool{}
	expand := func(form []cfg.Part) {
		for _, r := range g.Symbols[form[0].Symbol].Rules {
			next := slices.Concat(r.Parts, form[1:])
			if i := slices.IndexFunc(next, func(p cfg.Part) bool { return g.Terminal(p.Symbol) }); i >= 0 {
				next = next[:i+1]
			}
			if key := fmt.Sprint(next); len(next) > 0 && len(next) <= maxLength && !seen[key] {
				seen[key] = true
				forms = append(forms, next)
			}
		}
	}
	expand([]cfg.Part{{Symbol: s}})
	for i := 0; i < len(forms); i++ {
		expand(forms[i])
	}
	return forms
}

func TestRecursionAndFirstSetsAgreeWithTheSententialForms(t *testing.T) {
	for text, g := range cfgtest.Random {
		nullable, firsts := g.Nullable(), cfg.Measure(g).Firsts()
		recursive, cyclic := slices.Concat(g.LeftRecursion(nullable)...), slices.Concat(g.Cycles(nullable)...)
		for s := range cfg.Symbol(3) {
			first, beginsWithItself, isItself := new(cfg.Set), false, false
			for _, form := range leftmostForms(g, s) {
				first.Include(g.Symbols[form[0].Symbol].Letters)
				if form[0].Symbol == s {
					beginsWithItself = true
					isItself = isItself || !slices.ContainsFunc(form[1:], func(p cfg.Part) bool { return !nullable.Has(p) })
				}
			}
			got := fmt.Sprint(spell(firsts[s]), slices.Contains(recursive, s), slices.Contains(cyclic, s))
			if want := fmt.Sprint(spell(first), beginsWithItself, isItself); got != want {
				t.Errorf("%s: first set, left recursion and cycle of symbol %d are %s, want %s", text, s, got, want)
			}
		}
	}
}
