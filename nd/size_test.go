package nd_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

// million is smaller where tests are to be quick, or are slow anyway.
func million() int {
	if !testsize.Full() || raceDetector {
		return 50_000
	}
	return 1_000_001
}

// checkLarge checks that text has one parse, whose value is want, in linear time.
func checkLarge(t *testing.T, p nd.Text[int], text string, want int) {
	linear := nd.MaxSteps(100 * len(text))
	if got, err := p.First(text, linear); got != want || err != nil {
		t.Errorf("First: got %d, %v", got, err)
	}
	forest, err := p.Forest(text, linear)
	if err != nil {
		t.Fatal(err)
	}
	if count, _ := forest.Count(); count.Cmp(big.NewInt(1)) != 0 {
		t.Errorf("Count: got %v", count)
	}
	if e := as[*nd.SyntaxError](t, errorOf(p.First(text+"?", linear))); e.Offset != len(text) || len(e.Expected) == 0 {
		t.Errorf("with a mistake at the end: got %v", e)
	}
}

func TestAMillionDeep(t *testing.T) { checkLarge(t, depth, nested(million()), million()) }

func TestAMillionItemsHoweverTheListIsWritten(t *testing.T) {
	type parser = nd.Text[int]
	type lister = nd.Text[[]int]
	length := func(p lister) parser { return nd.Map(p, func(s []int) int { return len(s) }) }
	none := nd.Succeed[string]([]int{})
	for name, p := range map[string]parser{
		"Many":   length(nd.Many(oneA)),
		"ChainR": nd.ChainR(oneA, nd.Succeed[string](add)),
		"right":  nd.Fix("L", func(l parser) parser { return nd.Alt(nd.Map2(oneA, l, add), oneA) }),
		"left":   nd.Fix("L", func(l parser) parser { return nd.Alt(nd.Map2(l, oneA, add), oneA) }),
		"Cons":   length(nd.Fix("L", func(l lister) lister { return nd.Alt(nd.Cons(oneA, l), none) })),
		"append": length(nd.Fix("L", func(l lister) lister {
			return nd.Alt(none, nd.Map2(l, oneA, func(s []int, n int) []int { return append(s, n) }))
		})),
		"indirect": nd.Fix("L", func(l parser) parser {
			return nd.Map2(nd.Fix("M", func(parser) parser { return nd.Alt(l, zero) }), oneA, add)
		}),
	} {
		t.Run(name, func(t *testing.T) { checkLarge(t, p, strings.Repeat("a", million()), million()) })
	}
}

func TestAMillionItemsWithSeparators(t *testing.T) {
	type parser = nd.Text[int]
	comma := nd.Symbol(',')
	more := nd.Right(comma, oneA)
	for name, p := range map[string]parser{
		"CommaList": nd.Layout(nd.Space(), nd.Map(nd.CommaList(oneA), func(s []int) int { return len(s) })),
		"Fold":      nd.Fold(oneA, more, add),
		"ChainL":    nd.ChainL(oneA, nd.As(comma, add)),
		"Determ":    nd.Fix("L", func(l parser) parser { return nd.Determ(nd.Alt(nd.Map2(oneA, nd.Right(comma, l), add), oneA)) }),
	} {
		t.Run(name, func(t *testing.T) { checkLarge(t, p, strings.Repeat("a,", million()-1)+"a", million()) })
	}
}

func TestAMillionItemsThroughBind(t *testing.T) {
	p := nd.Fix("L", func(l nd.Text[int]) nd.Text[int] {
		return nd.Bind(oneA, func(n int) nd.Text[int] {
			return nd.Alt(nd.Map(l, func(sum int) int { return n + sum }), nd.Succeed[string](n))
		})
	})
	checkLarge(t, p, strings.Repeat("a", million()), million())
}

func TestATypoAfterExponentiallyManyReadings(t *testing.T) {
	text := strings.Repeat(".", 200) + "x"
	for _, err := range []error{errorOf(dots.First(text, nd.MaxSteps(200_000))), errorOf(dots.Forest(text, nd.MaxSteps(200_000)))} {
		if got := firstLine(err); got != `1:201: unexpected "x", expected ".", "..", "...", "...." or end of input` {
			t.Error(got)
		}
	}
}

func TestEachNextResultIsCheap(t *testing.T) {
	// Between the two results lie 2^99 dead ends.
	p := nd.Just(nd.Alt(nd.As(nd.Greedy(letterA), 1), nd.As(nd.Left(nd.Many(nd.Many1(letterA)), nd.Token("b")), 2), nd.As(nd.Many(nd.Any()), 3)))
	if got := list(p, strings.Repeat("a", 100), nd.MaxSteps(1_000_000)); got != `("", 1) ("", 3)` {
		t.Error(got)
	}
}

// The record of a parse has three sizes of number for an action.
func TestAGrammarWithVeryManyActions(t *testing.T) {
	const n = 70_000
	parts, want := make([]nd.Text[int], n), make([]int, n)
	for i := range parts {
		parts[i], want[i] = nd.Alt(nd.As(nd.Symbol('a'), i), nd.Fail[string, int]()), i
	}
	if got, err := nd.Sequence(parts...).First(strings.Repeat("a", n)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %d values, not all in order, and %v", len(got), err)
	}
}
