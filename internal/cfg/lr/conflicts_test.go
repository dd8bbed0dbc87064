package lr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
	"github.com/ambi/ambi/internal/cfg/lr"
)

func tableOf(g *cfg.Grammar) *lr.Table {
	reduced, _ := g.Reduced()
	return lr.NewTable(cfg.Measure(reduced), 1_000_000)
}

func TestConflictsOfTextbookGrammars(t *testing.T) {
	for text, want := range map[string]string{
		"S=LeR|R L=sR|i R=L":                  "",
		"S=iS|iSeS|x":                         "iix.e true", // ix reaches the state, but only to shift
		"S=aAd|bBd|aBe|bAe A=c B=c":           "ac.d false",
		"S=aAd|bBd|aBe|bAe|ffAe|ffBe A=c B=c": "ffc.e true",
		"S=Abc|Bbd A=a B=a":                   "a.b true",
		"E=EpE|n":                             "npn.p true",
	} {
		conflicts := tableOf(cfgtest.Parse(text)).Conflicts()
		var got []string
		for _, c := range conflicts.All {
			w := conflicts.Reach(c, 100, new(10_000))
			got = append(got, fmt.Sprintf("%s.%s %t", cfgtest.Spell(w.Letters...), cfgtest.Spell(w.Next), w.Canonical))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

func TestReachKeepsToItsLimits(t *testing.T) {
	conflicts := tableOf(cfgtest.Parse("S=iS|iSeS|x")).Conflicts()
	if w := conflicts.Reach(conflicts.All[0], 2, new(10_000)); !w.TooLong || !w.Canonical {
		t.Errorf("with little room: %+v", w)
	}
	if w := conflicts.Reach(conflicts.All[0], 100, new(0)); !w.Undecided || w.Canonical {
		t.Errorf("with no steps: %+v", w)
	}
}

// actionsBorneOut runs the LR(0) automaton on a witness in every way. It returns the most
// actions of a conflict that, on one stack, lead to reading the next letter.
func actionsBorneOut(t *lr.Table, c lr.Conflict, w lr.Witness) (most int) {
	reduce := func(stack []int, it lr.Item) []int {
		stack = slices.Clip(stack[:len(stack)-int(it.Dot)])
		return append(stack, t.Goto(stack[len(stack)-1], it.Symbol).To)
	}
	closure := func(stacks ...[]int) [][]int {
		seen := map[string]bool{}
		for i := 0; i < len(stacks); i++ {
			for _, r := range t.Actions[stacks[i][len(stacks[i])-1]].Reductions {
				if r.Symbol == t.Start.Symbol {
					continue
				}
				if next := reduce(stacks[i], r.Item); len(next) < len(w.Letters)+7 && !seen[fmt.Sprint(next)] {
					seen[fmt.Sprint(next)], stacks = true, append(stacks, next)
				}
			}
		}
		return stacks
	}
	reads := func(stack []int) bool {
		top := stack[len(stack)-1]
		accepts := slices.ContainsFunc(t.Actions[top].Reductions, func(r lr.Reduction) bool { return r.Symbol == t.Start.Symbol })
		return w.Next == t.End() && accepts || t.Shift(top, w.Next) != nil
	}
	stacks := closure([]int{0})
	for _, letter := range w.Letters {
		var moved [][]int
		for _, stack := range stacks {
			if move := t.Shift(stack[len(stack)-1], letter); move != nil {
				moved = append(moved, append(slices.Clip(stack), move.To))
			}
		}
		stacks = closure(moved...)
	}
	for _, stack := range stacks {
		if stack[len(stack)-1] != c.State {
			continue
		}
		n := 0
		if c.Shift {
			n++
		}
		for _, it := range c.Reductions {
			if it.Symbol == t.Start.Symbol || slices.ContainsFunc(closure(reduce(stack, it)), reads) {
				n++
			}
		}
		most = max(most, n)
		if most >= 2 {
			break
		}
	}
	return most
}

func TestWitnessesAgreeWithTheCanonicalAutomatonAndWithARun(t *testing.T) {
	witnesses := 0
	for text, g := range cfgtest.Random {
		table := tableOf(g)
		conflicts, isLR := table.Conflicts(), true
		for _, c := range conflicts.All {
			w := conflicts.Reach(c, 100, new(100_000))
			isLR = isLR && !w.Canonical
			if len(w.Letters) > 3 {
				continue
			}
			witnesses++
			if n := actionsBorneOut(table, c, w); n >= 2 != w.Canonical {
				t.Errorf("%s: %+v bears out %d actions of %+v", text, w, n, c)
			}
		}
		if reduced, _ := g.Reduced(); isLR != deterministic(reduced) || table.Deterministic() != (conflicts.All == nil) {
			t.Errorf("%s: %d conflicts, and LR(1) is %t", text, len(conflicts.All), isLR)
		}
	}
	if witnesses < 300 {
		t.Errorf("only %d witnesses", witnesses)
	}
}
