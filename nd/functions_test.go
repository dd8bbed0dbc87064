package nd_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ambi/ambi/nd"
)

func TestFunctionsRunOnlyForResultsHandedOut(t *testing.T) {
	calls := 0
	word := nd.Map(nd.Identifier(), func(s string) string { calls++; return s })
	p := nd.Many(word)
	for name, forced := range engines {
		expect := func(what string, want int) {
			t.Helper()
			if calls != want {
				t.Errorf("%s, %s: %d calls, want %d", name, what, calls, want)
			}
			calls = 0
		}
		p.First("abcd!", forced)
		expect("a failure", 0)
		nd.Left(p, nd.Token("cd")).First("abcd", forced)
		expect("after backtracking", 1)
		for range p.Results("abcd", forced) {
			break
		}
		expect("one of many results", 1)
		nd.Matched(p).Parse("abcd", forced)
		nd.Right(p, nd.Not(p)).Parse("abcd", forced)
		expect("values that are dropped", 0)
		forest, _ := p.Forest("abcd", forced)
		forest.Ambiguities()
		p.Unique("abcd", forced)
		expect("a forest", 0)
	}
}

func TestResultsShareNoSlices(t *testing.T) {
	type parser = nd.Text[[]int]
	digits := nd.Many(nd.Digit())
	keep := func(p parser) parser { return nd.Filter(p, func([]int) bool { return true }) }
	consed := nd.Fix("list", func(list parser) parser { return nd.Alt(nd.Cons(nd.Digit(), list), nd.Succeed[string]([]int{})) })
	for kind, p := range map[string]parser{
		"Many":            digits,
		"Cons":            consed,
		"Sequence":        nd.Sequence(nd.Digit(), nd.Digit()),
		"Option":          nd.Option(nd.Digit()),
		"Filter":          keep(digits),
		"Filter in Cons":  nd.Cons(nd.Digit(), keep(consed)),
		"Filter twice":    keep(keep(consed)),
		"Bind":            nd.Bind(digits, nd.Succeed[string, []int]),
		"Bind, then more": nd.Bind(digits, func(ds []int) parser { return nd.As(digits, ds) }),
		"Bind of Filter":  nd.Bind(nd.Digit(), func(int) parser { return keep(digits) }),
		"append":          nd.Map2(keep(digits), nd.Digit(), func(ds []int, d int) []int { return append(ds, -d) }),
	} {
		p = nd.Left(p, digits) // so that several results come of each of p's
		for name, forced := range engines {
			want := list(p, "1234", forced)
			var pairs []string
			for r, err := range p.Results("1234", forced) {
				if err != nil {
					t.Fatal(err)
				}
				pairs = append(pairs, fmt.Sprintf("(%q, %v)", r.Rest, r.Value))
				clear(r.Value[:cap(r.Value)])
			}
			if got := strings.Join(pairs, " "); got != want {
				t.Errorf("%s, %s: to clear each result changes those after it:\n got %s\nwant %s", kind, name, got, want)
			}
		}
	}
}

func TestAppendingToAMatchLeavesTheInputAlone(t *testing.T) {
	input := []int{1, 2, 3}
	p := nd.Map(nd.Matched(nd.Item(1)), func(s []int) []int { return append(s, 0) })
	if _, err := p.Parse(input); err != nil || !slices.Equal(input, []int{1, 2, 3}) {
		t.Errorf("the input is now %v, %v", input, err)
	}
}

func TestAPanicPassesThroughAndHarmsNoLaterRun(t *testing.T) {
	trap := func(n int) int {
		if n == 9 {
			panic("nine")
		}
		return n
	}
	for kind, item := range map[string]nd.Text[int]{
		"Map":    nd.Map(nd.Digit(), trap),
		"Filter": nd.Filter(nd.Digit(), func(n int) bool { return trap(n) > 0 }),
		"Bind":   nd.Bind(nd.Digit(), func(n int) nd.Text[int] { return nd.Succeed[string](trap(n)) }),
		"Scan":   nd.Left(nd.Digit(), nd.Scan("nothing", func(s string) (int, int, bool) { return trap(9 * strings.Count(s, "9")), 0, true })),
	} {
		p := nd.Just(nd.Many(nd.Many1(item)))
		for name, forced := range engines {
			func() {
				defer func() {
					if r := recover(); r != "nine" {
						t.Errorf("%s, %s: recovered %v", kind, name, r)
					}
				}()
				p.Parse("1293", forced)
			}()
			check(t, p, map[string]string{"12": `("", [[1 2]]) ("", [[1] [2]])`})
		}
	}
}

func TestAFunctionMayRunItsOwnParser(t *testing.T) {
	var p nd.Text[int]
	p = nd.Map(nd.Matched(nd.Many(letterA)), func(s string) int {
		if s == "" {
			return 0
		}
		n, _ := p.First(s[1:])
		return n + 1
	})
	check(t, p, map[string]string{"aaa": `("", 3) ("a", 2) ("aa", 1) ("aaa", 0)`})
}

func TestOneParserServesManyGoroutines(t *testing.T) {
	build := func() nd.Text[string] {
		counted := nd.Family("counted", func(_ func(int) nd.Text[string], n int) nd.Text[string] { return nd.Matched(nd.Repeat(letterA, n, n)) })
		return nd.Layout(nd.Alt(nd.Token(" "), nd.NestedComment("{", "}")), nd.Fix("S", func(s nd.Text[string]) nd.Text[string] {
			return nd.Alt(nd.Map2(s, s, bracket), nd.Bind(nd.Digit(), counted), nd.Filter(nd.Regexp(`b+`), func(s string) bool { return len(s) < 3 }))
		}))
	}
	describe := func(p nd.Text[string], text string) string {
		return list(p, text) + fmt.Sprint(p.Unique(text)) + fmt.Sprint(p.First(text))
	}
	texts := []string{"1a 2aa b", "3a{ {} }aa bb 0 b", "2a b", "bbb", "b"}
	for range 10 { // anew each time, since a first run compiles
		shared, alone := build(), build()
		var group sync.WaitGroup
		for _, text := range slices.Repeat(texts, 2) {
			want := describe(alone, text)
			group.Go(func() {
				if got := describe(shared, text); got != want {
					t.Errorf("%q:\n got %s\nwant %s", text, got, want)
				}
			})
		}
		group.Wait()
	}
}
