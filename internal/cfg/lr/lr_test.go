package lr_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
	"github.com/ambi/ambi/internal/cfg/lr"
)

func ExampleAutomaton() {
	a := lr.New(cfg.Measure(cfgtest.Parse("S=aSb|c")))
	for n := 0; n < a.Len(); n++ {
		fmt.Print(n, ":")
		for _, t := range a.State(n).Transitions {
			on := "S"
			if t.Letter >= 0 {
				on = cfgtest.Spell(t.Letter)
			}
			fmt.Printf(" %s→%d", on, t.To)
		}
		fmt.Println()
	}
	// Output:
	// 0: a→1 c→2 S→3
	// 1: a→1 c→2 S→4
	// 2:
	// 3:
	// 4: b→5
	// 5:
}

func deterministic(g *cfg.Grammar) bool {
	return lr.Deterministic(context.Background(), cfg.Measure(g), 1_000_000)
}

func TestTextbookGrammars(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"sums of products", "E=EpT|T T=TmF|F F=lEr|n", true},
		{"LALR(1), but not SLR(1)", "S=LeR|R L=sR|i R=L", true},
		{"LR(1), but not LALR(1)", "S=aAd|bBd|aBe|bAe A=c B=c", true},
		{"lookahead past an empty rule", "S=ANb|BNc A=a B=a N=", true},
		{"a conflict in rules that never end", "S=a|L L=LL|bL", true},
		{"LR(2)", "S=Abc|Bbd A=a B=a", false},
		{"even palindromes", "S=aSa|bSb|", false},
		{"a dangling else", "S=iS|iSeS|x", false},
	} {
		if got := deterministic(cfgtest.Parse(c.text)); got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}

func TestNoAmbiguousGrammarIsDeterministic(t *testing.T) {
	proofs := 0
	for text, g := range cfgtest.Random {
		if !deterministic(g) {
			continue
		}
		proofs++
		for sentence, n := range cfgtest.AllMatches(g, 6)[0] {
			if n > 1 {
				t.Errorf("%s: %q is ambiguous", text, sentence)
			}
		}
	}
	if proofs < 100 {
		t.Errorf("only %d are deterministic", proofs)
	}
}

func TestNoProofBeyondTheLimits(t *testing.T) {
	l := cfg.Measure(cfgtest.Parse("S=aSb|c"))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if lr.Deterministic(t.Context(), l, 10) || lr.Deterministic(ended, l, 1000) || !lr.Deterministic(t.Context(), l, 1000) {
		t.Error("want a proof only with enough steps and time")
	}
}
