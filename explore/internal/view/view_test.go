package view_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore/internal/view"
	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

func viewOf[I, T any](p nd.Parser[I, T], samples ...I) *view.View[I] {
	return view.Of(typed.Parser[I, T](p).Node(), samples)
}

// sentences returns those of g, a grammar in the alphabet of v, of up to maxLength letters.
func sentences[I any](v *view.View[I], g *cfg.Grammar, maxLength int) (all []I) {
	for visit := range cfg.Normalize(g).Walk(0) {
		if visit.Length > maxLength {
			break
		}
		if visit.Complete {
			var codes []rune
			for _, letter := range visit.Letters {
				codes = append(codes, v.Plainest(letter))
			}
			all = append(all, v.Write(codes))
		}
	}
	return all
}

// Characters that no terminal tells apart are one letter.
func Example() {
	v := viewOf(nd.Regexp(`[a-z]+|x[0-9]`))
	for _, members := range v.Members {
		fmt.Printf("%c\n", members)
	}
	fmt.Println(sentences(v, v.Grammar, 2))
	fmt.Println(v.Unseen)
	// Output:
	// [{a w} {y z}]
	// [{x x}]
	// [{0 9}]
	// [a x aa ax xa xx x0]
	// [which match a Regexp prefers]
}

func TestAChoiceOfCharactersIsOneLetterUnlessTheyOverlap(t *testing.T) {
	if v := viewOf(nd.Alt(nd.Symbol('0'), nd.Symbol('1'))); v.Letters != 1 || v.Productive()[v.Start.Symbol] != 1 {
		t.Errorf("the letters are %c", v.Members)
	}
	if v := viewOf(nd.Alt(nd.Symbol('0'), nd.OneOf("01"))); v.Letters != 2 || v.Productive()[v.Start.Symbol] != cfg.Several {
		t.Errorf("the letters are %c", v.Members)
	}
}

func TestTheThreeTreatmentsOfBlanks(t *testing.T) {
	v := viewOf(nd.Layout(nd.Symbol('_'), nd.Seq(nd.Symbol('a'), nd.Symbol('b'))))
	for want, g := range map[string]*cfg.Grammar{"ab _ab a_b ab_": v.Grammar, "ab": v.WithoutBlanks(), "_a_b_": v.WithOneBlank()} {
		got := sentences(v, g, max(int(cfg.Measure(g).Min[g.Start.Symbol]), 3))
		slices.Sort(got)
		if !slices.Equal(got, slices.Sorted(strings.FieldsSeq(want))) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
	if viewOf(nd.Layout(nd.Symbol('_'), nd.Token("a_b"))).WithoutBlanks() != nil {
		t.Error("blanks are left out, though a terminal has one")
	}
}

func TestLookaheadIsIgnoredAndNoted(t *testing.T) {
	v := viewOf(nd.Right(nd.Not(nd.Symbol('a')), nd.OneOf("ab")))
	if got := sentences(v, v.Grammar, 1); !slices.Equal(got, []string{"a", "b"}) || v.Partial || !slices.Equal(v.Unseen, []string{"what Not or Peek rules out"}) {
		t.Errorf("got %q; partial %t; unseen %q", got, v.Partial, v.Unseen)
	}
}

func TestWhatFollowsABindIsFoundByTrials(t *testing.T) {
	v := viewOf(nd.Bind(nd.Symbol('a'), func(r rune) nd.Text[rune] { return nd.Symbol(r + 1) }))
	if got := sentences(v, v.Grammar, 5); !slices.Equal(got, []string{"ab"}) || !v.Partial {
		t.Errorf("got %q; partial %t", got, v.Partial)
	}
}

func TestTokensComeFromTheSamples(t *testing.T) {
	v := viewOf(nd.Seq(nd.Item(1), nd.ItemIf(func(n int) bool { return n%2 == 0 })), []int{3, 4})
	if got := fmt.Sprint(sentences(v, v.Grammar, 5)); got != "[[1 4]]" || !v.Partial || !v.Sampled {
		t.Errorf("got %s; partial %t; sampled %t", got, v.Partial, v.Sampled)
	}
}
