package nd_test

import (
	"context"
	"errors"
	"runtime"
	"sort"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

func TestLimitsAtTheirBoundaries(t *testing.T) {
	mistakes := nd.CommaList(nd.Recover(nd.Natural(), nd.As(nd.Until(nd.Symbol(',')), -1)))
	letters := strings.Repeat("a", 12)
	for _, c := range []struct {
		name  string
		least int // that is enough; 0 if that is the engines' business
		run   func(limit int) error
	}{
		{"MaxInput", 12, func(n int) error { return errorOf(catalan.First(letters, nd.MaxInput(n))) }},
		{"MaxInput", 3, func(n int) error { return errorOf(nd.Many(nd.Item(0)).Forest([]int{0, 0, 0}, nd.MaxInput(n))) }},
		{"MaxDepth", 101, func(n int) error { return errorOf(depth.First(nested(100), nd.MaxDepth(n))) }},
		{"MaxMistakes", 3, func(n int) error { _, _, err := mistakes.Partial("1x,2y,3z", nd.MaxMistakes(n)); return err }},
		{"MaxOutput", 0, func(n int) error { return errorOf(nd.Many(letterA).Parse(letters, nd.MaxOutput(n))) }},
		{"MaxSteps", 0, func(n int) error { return errorOf(depth.First(nested(100), nd.MaxSteps(n))) }},
		{"MaxSteps", 0, func(n int) error { return errorOf(catalan.Forest(letters, nd.MaxSteps(n))) }},
		{"MaxMemory", 0, func(n int) error { return errorOf(depth.First(nested(1000), nd.MaxMemory(n))) }},
		{"MaxMemory", 0, func(n int) error { return errorOf(catalan.Forest(letters, nd.MaxMemory(n))) }},
	} {
		least := 1 + sort.Search(1<<20, func(n int) bool { return c.run(n+1) == nil })
		if least == 1 || c.least != 0 && least != c.least {
			t.Errorf("%s: %d is enough, want %d", c.name, least, c.least)
		}
		for _, n := range []int{least - 1, (least + 1) / 2, 1} {
			if e, ok := errors.AsType[*nd.LimitError](c.run(n)); !ok || e.Limit != c.name || e.Max != n {
				t.Errorf("%s(%d): got %v", c.name, n, c.run(n))
			}
		}
		for _, n := range []int{least, least + 1, 0, -1, int(^uint(0) >> 1)} {
			if err := c.run(n); err != nil {
				t.Errorf("%s(%d): got %v", c.name, n, err)
			}
		}
	}
}

func TestALimitNeverShortensAListInSilence(t *testing.T) {
	p, text := nd.Alt(letterA, hopeless), strings.Repeat("a", 30)
	if results, err := p.Parse(text, nd.MaxSteps(100_000)); results != nil || limitOf(err) != "MaxSteps" {
		t.Errorf("Parse: got %v, %v", results, err)
	}
	var limits []string
	for _, err := range p.Results(text, nd.MaxSteps(100_000)) {
		limits = append(limits, limitOf(err))
	}
	if got := strings.Join(limits, ","); got != ",MaxSteps" {
		t.Errorf("Results: got %q", got)
	}
}

func TestResultsHasNoLimitOnTheWhole(t *testing.T) {
	count := 0
	for _, err := range nd.Just(nd.Many(nd.Identifier())).Results("abcdefghijklmno", nd.MaxSteps(2000), nd.MaxOutput(1)) {
		count++
		if err != nil {
			t.Fatal(err)
		}
	}
	if count != 1<<14 {
		t.Errorf("got %d results", count)
	}
}

// An impatient context is cancelled once it has been asked so many times.
type impatient struct {
	context.Context
	left int
}

func (c *impatient) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever a run has got to, from the machine to the chart and the counting,
// it must look at its context often, and stop when that is cancelled.
func TestAContextStopsEveryPartOfARun(t *testing.T) {
	letters := strings.Repeat("a", 150)
	for name, run := range map[string]func(nd.RunOption) error{
		"machine": func(o nd.RunOption) error { return errorOf(depth.First(nested(200_000), o)) },
		"chart":   func(o nd.RunOption) error { return errorOf(catalan.First(letters+"b", o, engines["chart"])) },
		"count":   func(o nd.RunOption) error { return errorOf(catalan.Forest(letters, o)) },
		"filter":  func(o nd.RunOption) error { return errorOf(hopeless.First(letters[:11], o)) },
	} {
		const plenty = 1 << 30
		patient := &impatient{t.Context(), plenty}
		run(nd.Context(patient))
		polls := plenty - patient.left
		if polls < 5 {
			t.Errorf("%s: the context was asked only %d times", name, polls)
		}
		for _, left := range []int{0, polls / 4, polls / 2, polls * 9 / 10} {
			if err := run(nd.Context(&impatient{t.Context(), left})); err != context.Canceled {
				t.Errorf("%s, cancelled at %d of %d: got %v", name, left, polls, err)
			}
		}
	}
}

func TestAContextStopsAList(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	forest, err := dots.Forest(strings.Repeat(".", 100), nd.Context(ctx))
	if err != nil {
		t.Fatal(err)
	}
	seen := 0
	for _, err = range forest.All() {
		cancel()
		seen++
		if seen > 2 {
			break
		}
	}
	if seen != 2 || err != context.Canceled || errorOf(forest.Sample(nil)) != context.Canceled {
		t.Errorf("got %v after %d", err, seen)
	}
}

func TestStepsDoNotDependOnEarlierRuns(t *testing.T) {
	run := func(limit int) error { return errorOf(depth.First(nested(100), nd.MaxSteps(limit))) }
	if err := run(0); err != nil { // which leaves large stacks for the next
		t.Fatal(err)
	}
	least := 1 + sort.Search(1<<20, func(n int) bool { return run(n+1) == nil })
	runtime.GC()
	runtime.GC() // two collections empty a sync.Pool
	if err := run(least); err != nil {
		t.Errorf("with new stacks: %v", err)
	}
}

func TestEveryRuleOfAChainCountsTowardsMaxDepth(t *testing.T) {
	const rules = 300
	p := nd.Alt(nd.Symbol('a'), nd.Symbol('b'))
	for range rules {
		p = nd.Fix("link", func(nd.Text[rune]) nd.Text[rune] { return p })
	}
	p = nd.Alt(p, nd.Symbol('c'))
	if _, err := p.First("a", nd.MaxDepth(rules)); err != nil {
		t.Error(err)
	}
	as[*nd.LimitError](t, errorOf(p.First("a", nd.MaxDepth(rules-1))))
}

// A shortcut that meets a full stack goes the long way, which takes more steps.
func TestTheStepsOfARunDoNotDependOnTheRunsBefore(t *testing.T) {
	p := nd.Fix("outer", func(outer nd.Text[int]) nd.Text[int] {
		rule := nd.Alt(nd.Parenthesized(outer), nd.Digit())
		for _, other := range "wxyz" {
			called := nd.Fix("inner", func(nd.Text[int]) nd.Text[int] { return rule })
			rule = nd.Alt(nd.Map2(called, nd.Succeed[string](1), add), nd.As(nd.Symbol(other), 0))
		}
		return rule
	})
	text := strings.Repeat("(", 3000) + "1" + strings.Repeat(")", 3000)
	least := func(primer string, before nd.RunOption) int {
		return sort.Search(1<<20, func(n int) bool {
			if _, err := p.First(primer, before); err != nil {
				t.Fatal(err)
			}
			return errorOf(p.First(text, nd.MaxSteps(n+1))) == nil
		})
	}
	fresh := least("1", nd.MaxMemory(1<<30)) // which hands on small stacks
	if used := least(text, nd.RunOption{}); used != fresh {
		t.Errorf("%d steps after a small run, and %d after a large one", fresh, used)
	}
}
