package cfg_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
)

func sentences(normal *cfg.Lengths, maxLength int) (all []string) {
	for visit := range normal.Walk(0) {
		if visit.Length > maxLength {
			break
		}
		if visit.Complete {
			all = append(all, cfgtest.Spell(visit.Letters...))
		}
	}
	return all
}

func ExampleLengths_Walk() {
	fmt.Printf("%q\n", sentences(cfg.Normalize(cfgtest.Parse("S=aSbS|")), 4))
	// Output: ["" "ab" "aabb" "abab"]
}

func ExampleLengths_Contexts() {
	l := cfg.Measure(cfgtest.Parse("S=aaaB|bAc A=Bd B=e"))
	contexts := l.Contexts(nil)
	before, after := contexts.Around(1)
	fmt.Println(contexts.Length[:3], spell(l.Symbols[before[0]].Letters), spell(l.Symbols[after[0]].Letters))
	// Output: [0 2 3] b c
}

func TestWalkListsEachSentenceOnceInOrder(t *testing.T) {
	for text, g := range cfgtest.Random {
		want := slices.SortedFunc(maps.Keys(cfgtest.AllMatches(g, 5)[0]), func(a, b string) int {
			return cmp.Or(len(a)-len(b), cmp.Compare(a, b))
		})
		if got := sentences(cfg.Normalize(g), 5); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestTheNormalFormsKeepAmbiguity(t *testing.T) {
	for text, g := range cfgtest.Random {
		want := cfgtest.AllMatches(g, 5)[0]
		delete(want, "")
		normal := cfg.Normalize(g)
		if got := cfgtest.AllMatches(normal.Grammar, 5)[0]; !maps.Equal(got, want) {
			t.Errorf("%s: the normal form has %v, want %v", text, got, want)
		}
		rewritten := cfg.WithoutLeftRecursion(normal)
		if left := rewritten.LeftRecursion(rewritten.Nullable()); left != nil {
			t.Errorf("%s: %v are still left-recursive", text, left)
		}
		if got := cfgtest.AllMatches(rewritten.Grammar, 5)[0]; got.ShortestAmbiguous() != want.ShortestAmbiguous() {
			t.Errorf("%s: without left recursion it has %v, and with it %v", text, got, want)
		}
	}
}

func TestGrowDerivesASentenceOfTheSizeAskedFor(t *testing.T) {
	l, r := cfg.Measure(cfgtest.Parse("S=aSb|")), rand.New(rand.NewPCG(1, 2))
	sizes := map[int]int{}
	for range 100 {
		tree := l.Grow(r, 0, 6)
		text := ""
		for leaf := range tree.Leaves {
			text += spell(l.Symbols[leaf.Symbol].Letters)
		}
		if cfgtest.AllMatches(l.Grammar, len(text))[0][text] != 1 || len(text) != tree.Length {
			t.Fatalf("got %q, of length %d", text, tree.Length)
		}
		sizes[tree.Length]++
	}
	if sizes[6] < 50 {
		t.Errorf("the sizes are %v", sizes)
	}
}

func TestSetsAcrossBlocks(t *testing.T) {
	a, b := cfg.SetOf(100_000, 63, 64), cfg.SetOf(0, 64, 100_000)
	if got := slices.Collect(a.Common(b).All); !slices.Equal(got, []int{64, 100_000}) || !a.Meets(b) || a.Meets(cfg.SetOf(0, 65)) {
		t.Errorf("they have %v in common", got)
	}
	if !a.Include(b) || a.Include(b) || !slices.Equal(slices.Collect(a.All), []int{0, 63, 64, 100_000}) {
		t.Errorf("the union is %v", slices.Collect(a.All))
	}
}
