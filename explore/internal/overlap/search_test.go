package overlap_test

import (
	"fmt"
	"testing"

	"github.com/ambi/ambi/explore/internal/overlap"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
)

// search returns the shortest witness in g, or "", and the length that it reached.
func search(g *cfg.Grammar, maxLength int) (witness string, reached int) {
	s := overlap.New(cfg.WithoutLeftRecursion(cfg.Normalize(g)), false, func(w overlap.Witness) {
		if witness == "" || w.Length < len(witness) {
			witness = ""
			for _, letters := range w.Letters() {
				witness += cfgtest.Spell(letters.Least())
			}
		}
	})
	s.Advance(1_000_000, maxLength+1)
	return witness, s.Reached()
}

func Example() {
	for _, text := range []string{"S=AB A=a|aa B=a|aa", "S=iS|iSeS|x", "E=EpE|n"} {
		witness, _ := search(cfgtest.Parse(text), 10)
		fmt.Println(witness)
	}
	// Output:
	// aaa
	// iixex
	// npnpn
}

func TestThePairsRunOutOnAGrammarThatNeedsEndlessLookahead(t *testing.T) {
	if witness, reached := search(cfgtest.Parse("S=Ab|Bc A=aA|a B=aB|a"), 100); witness != "" || reached != cfg.Infinite {
		t.Errorf("got %q, and reached %d", witness, reached)
	}
}

func TestParsesCannotPartWithinAOneMatchSymbol(t *testing.T) {
	g := cfgtest.Parse("S=AB A=a|aa B=a|aa")
	g.Symbols[1].OneMatch = true
	if witness, reached := search(g, 100); witness != "" || reached != cfg.Infinite {
		t.Errorf("got %q, and reached %d", witness, reached)
	}
}

func TestTheWitnessIsAShortestAmbiguousSentence(t *testing.T) {
	const maxLength = 6
	for text, g := range cfgtest.Random {
		matches := cfgtest.AllMatches(g, maxLength)[0]
		witness, reached := search(g, maxLength)
		if len(witness) > maxLength {
			witness = ""
		}
		switch want := matches.ShortestAmbiguous(); {
		case reached <= maxLength:
			t.Errorf("%s: it reached only %d", text, reached)
		case witness == "" && want != cfg.Infinite, witness != "" && (len(witness) != want || matches[witness] != cfg.Several):
			t.Errorf("%s: got %q, want a length of %d", text, witness, want)
		}
	}
}
