package nd_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ambi/ambi/nd"
)

func ExampleCost() {
	word := func(text string, probability float64) nd.Text[string] {
		return nd.Cost(nd.Token(text), -math.Log(probability))
	}
	words := nd.Many(nd.Alt(word("no", 0.3), word("now", 0.3), word("here", 0.2), word("where", 0.1), word("nowhere", 0.1)))
	forest, _ := words.WeightedForest("nowhere")
	total, _ := forest.Total()
	for parse := range forest.Cheapest() {
		fmt.Printf("%v costs %.2f, and is %.0f%% likely\n", parse.Value, parse.Cost, 100*math.Exp(total-parse.Cost))
	}
	// Output:
	// [nowhere] costs 2.30, and is 53% likely
	// [now here] costs 2.81, and is 32% likely
	// [no where] costs 3.51, and is 16% likely
}

func ExampleCostBy() {
	costs := map[string]float64{"pen": 1, "island": 2, "is": 1, "land": 1.5}
	word := nd.CostBy(nd.Matched(nd.Repeat(nd.Any(), 1, 10)), func(w string) float64 {
		if cost, ok := costs[w]; ok {
			return cost
		}
		return math.Inf(1)
	})
	forest, _ := nd.Many(word).WeightedForest("islandpen")
	for parse := range forest.Cheapest() {
		fmt.Println(parse.Value, parse.Cost)
	}
	// Output:
	// [island pen] 3
	// [is land pen] 3.5
}

func ExampleWeightedForest_Share() {
	sum := nd.Fix("sum", func(sum nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map2(sum, nd.Right(nd.Symbol('+'), sum), add), nd.Digit())
	})
	forest, _ := sum.WeightedForest("1+2+3+4")
	share, _, _ := forest.Share("sum", nd.Span{Start: 0, End: 3})
	fmt.Printf("%.1f\n", share) // two parses in five have 1+2
	// Output: 0.4
}

func ExampleMerge() {
	type set = map[int]bool
	union := func(a, b set) set {
		both := maps.Clone(a)
		maps.Copy(both, b)
		return both
	}
	minus := func(as, bs set) set {
		differences := set{}
		for a := range as {
			for b := range bs {
				differences[a-b] = true
			}
		}
		return differences
	}
	expr := nd.Fix("E", func(e nd.Text[set]) nd.Text[set] {
		number := nd.Map(nd.Natural(), func(n int) set { return set{n: true} })
		return nd.Merge(nd.Alt(nd.Map2(nd.Left(e, nd.Symbol('-')), e, minus), number), union)
	})
	values, _ := expr.Unique("1-2-3-4")
	fmt.Println(slices.Sorted(maps.Keys(values)))
	// Output: [-8 -2 0 6]
}

func TestCostsThatHaveNoAnswer(t *testing.T) {
	cycle := func(cost float64) nd.Text[string] {
		return nd.Fix("S", func(s nd.Text[string]) nd.Text[string] {
			return nd.Alt(nd.Cost(nd.Map(s, strings.ToUpper), cost), letterA)
		})
	}
	doubling := func(cost float64) nd.Text[string] {
		return nd.Left(letterA, nd.Fix("S", func(s nd.Text[string]) nd.Text[string] {
			return nd.Cost(nd.Alt(nd.Map2(s, s, bracket), nd.Succeed[string]("")), cost)
		}))
	}
	for i, c := range []struct {
		p    nd.Text[string]
		want string
	}{
		{cycle(math.Ln2), "best a, total -0.693147"},
		{cycle(0), "best a, grammar: rule S: a cycle costs too little"},
		{cycle(-1), "grammar: rule S: a cycle has a negative cost"},
		{nd.Alt(nd.Left(cycle(-1), nd.Token("b")), letterA), "best a, total 0.000000"},
		{nd.Cost(cycle(0), 1e9), "best a, grammar"},
		{doubling(math.Ln2), "best a, total 0.000000"},
		{doubling(0.6), "best a, grammar: rule S: a cycle costs too little"},
		{doubling(-1), "grammar: rule S: a cycle has a negative cost"},
		{cycle(math.NaN()), "grammar: rule S: a cost is NaN"},
		{nd.CostBy(letterA, func(string) float64 { return math.NaN() }), "grammar: a cost is NaN"},
		{nd.Cost(letterA, math.Inf(-1)), "grammar: a cost is -Inf"},
		{nd.Cost(letterA, math.Inf(1)), "1:1: every parse of the input has an infinite cost"},
		{nd.Alt(nd.Cost(nd.As(letterA, "b"), math.Inf(1)), nd.Cost(letterA, 2000)), "best a, total 2000.000000"},
		{nd.Cost(nd.Cost(letterA, 1e308), 1e308), "1:1: every parse"},
		{nd.Cost(nd.CostBy(letterA, func(string) float64 { return 1e308 }), 1e308), "grammar: the costs are too large"},
		{nd.Cost(nd.Token("b"), 1), `1:1: unexpected "a", expected "b"`},
	} {
		f, err := c.p.WeightedForest("a")
		got := fmt.Sprint(err)
		if err == nil {
			for best, err := range f.Cheapest() {
				got = fmt.Sprint("best ", best.Value, ", ", err)
				break
			}
			total, err := f.Total()
			got = strings.TrimSuffix(got, "<nil>") + map[bool]string{true: fmt.Sprintf("total %f", math.Round(total*1e6)/1e6+0), false: fmt.Sprint(err)}[err == nil]
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("case %d: got %s, want %s", i, got, c.want)
		}
	}
}

func TestCostsInAnyOrderStillTie(t *testing.T) {
	with := func(name string, costs ...float64) nd.Text[string] {
		var parts []nd.Text[string]
		for _, cost := range costs {
			parts = append(parts, nd.Cost(letterA, cost))
		}
		return nd.As(nd.Sequence(parts...), name)
	}
	// In floating point, the first sum is the greater.
	f, _ := nd.Alt(with("first", 0.1, 0.2, 0.3), with("second", 0.3, 0.2, 0.1)).WeightedForest("aaa")
	var got []string
	for c := range f.Cheapest() {
		got = append(got, c.Value)
	}
	if fmt.Sprint(got) != "[first second]" {
		t.Error(got)
	}
}

func TestSamplesFollowTheirProbabilities(t *testing.T) {
	// S is "a" with one prime for each round of its cycle: half have none, a quarter one, and so on.
	primes := nd.Fix("S", func(s nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Cost(nd.Map(s, successor), math.Ln2), nd.As(letterA, 0))
	})
	f, _ := primes.WeightedForest("a")
	const workers, draws = 4, 2000
	var counts [workers][3]float64
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			r := rand.New(rand.NewPCG(uint64(w), 1))
			for range draws {
				if c, err := f.Sample(r); err != nil || math.Abs(c.Cost-float64(c.Value)*math.Ln2) > 1e-9 {
					t.Errorf("got %v, %v", c, err)
				} else if c.Value < 3 {
					counts[w][c.Value]++
				}
			}
		})
	}
	group.Wait()
	for _, counted := range counts {
		for n, count := range counted {
			if want := math.Pow(0.5, float64(n+1)); math.Abs(count/draws-want) > 0.04 {
				t.Errorf("%v of %d have %d primes", count, draws, n)
			}
		}
	}
}

func TestCostsTakeLinearStepsAndDoNotUnderflow(t *testing.T) {
	word := nd.Alt(nd.Cost(nd.As(nd.Token("ab"), 1), 5), nd.CostBy(nd.As(nd.OneOf("ab"), 1), func(int) float64 { return 3 }))
	for name, list := range map[string]nd.Text[int]{
		"Fold":  nd.Fold(zero, word, add),
		"right": nd.Fix("R", func(r nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(word, r, add), zero) }),
		"left":  nd.Fix("L", func(l nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(l, word, add), zero) }),
	} {
		rate := func(pairs int) int {
			return stepsPerByte(t, 2*pairs, func(tally nd.RunOption) error {
				text := strings.Repeat("ab", pairs)
				as[*nd.SyntaxError](t, errorOf(list.WeightedForest(text+"?", tally)))
				f, err := list.WeightedForest(text, tally)
				if err != nil {
					return err
				}
				if total, err := f.Total(); err != nil || math.Abs(total+float64(pairs)*math.Log(math.Exp(-5)+math.Exp(-6))) > 1e-6 {
					return fmt.Errorf("%s: the total is %v, %v", name, total, err)
				}
				for best, err := range f.Cheapest() {
					if err != nil || best != (nd.Costed[int]{Value: pairs, Cost: 5 * float64(pairs)}) {
						return fmt.Errorf("%s: got %v, %v", name, best, err)
					}
					break
				}
				return errorOf(f.Sample(nil))
			})
		}
		if before, after := rate(1000), rate(8000); after > before*3/2 {
			t.Errorf("%s: %d steps a byte, and %d on eight times as many", name, before, after)
		}
	}
}

// A text that may be cut anywhere has n² pieces, which must not each get an item.
func TestCostsOnATextThatMayBeCutAnywhereTakeLinearSteps(t *testing.T) {
	junk := nd.Cost(nd.As(nd.Many1(nd.Cost(nd.Any(), 1)), 0), 2)
	pieces := func(junk nd.Text[int]) nd.Text[int] { return nd.Alt(nd.As(nd.Token("word"), 1), junk) }
	named := nd.Fix("junk", func(nd.Text[int]) nd.Text[int] { return junk })
	for name, text := range map[string]nd.Text[int]{
		"Fold":   nd.Fold(zero, pieces(junk), add),
		"a rule": nd.Fold(zero, pieces(named), add),
		"right":  nd.Fix("R", func(r nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(pieces(named), r, add), zero) }),
		"layout": nd.Layout(nd.Symbol('_'), nd.Fold(zero, pieces(nd.Lexeme(junk)), add)),
	} {
		rate := func(words int) int {
			return stepsPerByte(t, 7*words, func(tally nd.RunOption) error {
				f, err := text.WeightedForest(strings.Repeat("wordxyz", words), tally)
				if err != nil {
					return err
				}
				for best, err := range f.Cheapest() {
					if err != nil || best != (nd.Costed[int]{Value: words, Cost: 5 * float64(words)}) {
						return fmt.Errorf("%s: got %v, %v", name, best, err)
					}
					break
				}
				return errorOf(f.Sample(nil))
			})
		}
		if before, after := rate(200), rate(1600); after > before*3/2 {
			t.Errorf("%s: %d steps a byte, and %d on eight times as many", name, before, after)
		}
	}

	// "ab" is one piece for 4, or two for 6.
	f, err := nd.Many(named).WeightedForest("ab")
	if err != nil {
		t.Fatal(err)
	}
	if share, total, err := f.Share("junk", nd.Span{Start: 0, End: 2}); err != nil || math.Abs(share-1/(1+math.Exp(-2))) > 1e-9 || total != 4 {
		t.Errorf("the share is %v, of the total %v, %v", share, total, err)
	}
}

func TestCostsWithState(t *testing.T) {
	seen := nd.NewState(0)
	letter := nd.CostBy(nd.Right(nd.Update(seen, letterA, func(n int, _ string) int { return n + 1 }), nd.Get[string](seen)), func(n int) float64 { return float64(n) })
	f, err := nd.Many(nd.Alt(letter, nd.Cost(nd.As(letterA, 0), 1.5))).WeightedForest("aa")
	if err != nil {
		t.Fatal(err)
	}
	var got []nd.Costed[[]int]
	for c := range f.Cheapest() {
		got = append(got, c)
	}
	if want := "[{[1 0] 2.5} {[0 1] 2.5} {[1 2] 3} {[0 0] 3}]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

// trees counts the parses of S ::= S S | "a", modulo a prime, by merging.
var trees = nd.Fix("S", func(s nd.Text[int]) nd.Text[int] {
	const prime = 1_000_003
	return nd.Merge(nd.Alt(nd.Map2(s, s, func(a, b int) int { return a * b % prime }), oneA), func(a, b int) int { return (a + b) % prime })
})

func TestMergeTakesCubicSteps(t *testing.T) {
	if got, err := trees.Unique(strings.Repeat("a", 20)); got != 1767263190%1_000_003 || err != nil { // a Catalan number
		t.Errorf("got %d, %v", got, err)
	}
	steps := func(n int) int {
		return stepsPerByte(t, n*n*n, func(tally nd.RunOption) error {
			as[*nd.SyntaxError](t, errorOf(trees.First(strings.Repeat("a", n)+"?", tally)))
			return errorOf(trees.First(strings.Repeat("a", n), tally))
		})
	}
	if before, after := steps(30), steps(60); after > before {
		t.Errorf("%d n³ steps for 30, and %d n³ for 60", before, after)
	}
	if got := limitOf(errorOf(trees.First(strings.Repeat("a", 300), nd.MaxSteps(100_000)))); got != "MaxSteps" {
		t.Errorf("got the limit %q", got)
	}
}

func TestReadingsThatDifferOnlyInAMergeAreTwo(t *testing.T) {
	maybe := nd.Merge(nd.Alt(oneA, zero), add)
	f, _ := nd.Seq(maybe, maybe).Forest("a")
	if found, err := f.Ambiguities(); len(found) != 1 || len(found[0].Readings) != 2 {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestWhatAMergeCannotHold(t *testing.T) {
	for want, p := range map[string]nd.Text[int]{
		"derives itself within a Merge": nd.Fix("S", func(s nd.Text[int]) nd.Text[int] { return nd.Merge(nd.Alt(s, oneA), add) }),
		"cannot hold state":             nd.Merge(nd.Get[string](nd.NewState(0)), add),
		"left recursion through":        nd.Fix("S", func(s nd.Text[int]) nd.Text[int] { return nd.Merge(nd.Alt(nd.Left(nd.Determ(s), letterA), oneA), add) }),
	} {
		if e := as[*nd.GrammarError](t, errorOf(p.First("a"))); !strings.Contains(e.Reason, want) {
			t.Errorf("got %v, want %s", e, want)
		}
	}
}

func TestAShareThatCannotBeSeenWholeIsAnError(t *testing.T) {
	w := nd.Fix("W", func(nd.Text[string]) nd.Text[string] { return nd.Alt(letterA, nd.Succeed[string]("")) })
	for i, c := range []struct {
		p    nd.Text[string]
		want string
	}{
		{nd.Right(nd.Peek(w), w), "1 0 <nil>"},
		{nd.Layout(nd.Space(), nd.Alt(nd.Lexeme(w), w)), "is not known"},
		{nd.Alt(nd.Filter(w, func(string) bool { return true }), w), "is not known"},
		{letterA, "there is no rule"},
	} {
		f, _ := c.p.WeightedForest("a")
		if got := fmt.Sprintln(f.Share("W", nd.Span{End: 1})); !strings.Contains(got, c.want) {
			t.Errorf("case %d: got %s", i, got)
		}
	}
}
