package properties

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

func TestBruteForceIsTheTextbookWhereThatEnds(t *testing.T) {
	check(t, 1000, cases(model.All, 1, notLeftRecursive), func(c model.Case) string {
		return differ("brute force", c.BruteForce(c.Parsers[0]).List, c.Textbook(c.Parsers[0], c.Input))
	})
}

func TestEveryEngineGivesTheTextbooksList(t *testing.T) {
	check(t, 3000, cases(model.All, 1, notLeftRecursive), func(c model.Case) string {
		want := model.Verdict{List: c.Textbook(c.Parsers[0], c.Input)}
		return cmp.Or(listsAgree(model.Text, c, want), listsAgree(model.Runes, c, want))
	})
}

func TestLeftRecursionGivesLeftmostDerivationsInOrder(t *testing.T) {
	for name, ops := range map[string][]model.Op{"context-free": model.ContextFree, "all combinators": model.All} {
		t.Run(name, func(t *testing.T) {
			check(t, 1000, cases(ops, 1, leftRecursive), func(c model.Case) string {
				want := c.BruteForce(c.Parsers[0])
				return cmp.Or(listsAgree(model.Text, c, want), listsAgree(model.Runes, c, want))
			})
		})
	}
}

// listsAgree runs Parse and First on each engine.
func listsAgree[I any](a model.Alphabet[I], c model.Case, want model.Verdict) string {
	p := a.Builder(c)(c.Parsers[0])
	if want.Cyclic { // any order will do, but it must be the same every time
		got := parse(a, p, c.Input)
		if fault := differ("as multisets", multiset(got), multiset(want.List)); fault != "" {
			return fault
		}
		want.List = got
	}
	first := complete(want.List)
	if want.Cyclic {
		first = complete(parse(a, nd.Just(p), c.Input))
	}
	for _, e := range engines {
		var got []string
		if v, err := p.First(a.From(c.Input), e.option); err == nil {
			got = []string{v}
		} else if _, ok := errors.AsType[*nd.SyntaxError](err); !ok {
			return fmt.Sprintf("First, %s: %v", e.name, err)
		}
		if fault := cmp.Or(
			differ("Parse, "+e.name, parse(a, p, c.Input, e.option), want.List),
			differ("First, "+e.name, got, first[:min(len(first), 1)]),
		); fault != "" {
			return fault
		}
	}
	return ""
}

func complete(list []model.Result) (values []string) {
	for _, r := range list {
		if r.Rest == "" {
			values = append(values, r.Value)
		}
	}
	return values
}

func TestCountNthAllAndAmbiguitiesAgree(t *testing.T) {
	for name, suits := range map[string]func(model.Case) bool{"any": meaningful, "left-recursive": leftRecursive} {
		t.Run(name, func(t *testing.T) {
			check(t, 1500, cases(model.All, 1, suits), func(c model.Case) string {
				want := c.BruteForce(c.Parsers[0])
				return cmp.Or(forestAgrees(c, want, engines[0].option), forestAgrees(c, want, engines[2].option))
			})
		})
	}
}

func forestAgrees(c model.Case, verdict model.Verdict, option nd.RunOption) string {
	p, want := model.Text.Builder(c)(c.Parsers[0]), complete(verdict.List)
	f, err := p.Forest(c.Input, option)
	if _, syntax := errors.AsType[*nd.SyntaxError](err); syntax && len(want) == 0 {
		return ""
	} else if err != nil {
		return fmt.Sprintf("Forest: %v, want %q", err, want)
	}
	var all, nth []string
	for v, err := range f.All() {
		one, nthErr := f.Nth(big.NewInt(int64(len(all))))
		if err := cmp.Or(err, nthErr); err != nil {
			return err.Error()
		}
		all, nth = append(all, v), append(nth, one)
	}
	if _, err := f.Nth(big.NewInt(int64(len(all)))); err == nil {
		return "Nth goes beyond All"
	}
	count, finite := f.Count()
	// Where a Filter is in a cycle, it is taken to pass on every round.
	if finite == verdict.Infinite && !c.Uses(model.Filter) || finite && count.Int64() != int64(len(want)) {
		return fmt.Sprintf("Count is %v, %v; want %d, %v", count, finite, len(want), !verdict.Infinite)
	}
	ambiguous := !finite || len(want) > 1
	found, err := f.Ambiguities()
	if err != nil || ambiguous != (len(found) > 0) && !(verdict.Cyclic && c.Uses(model.Filter)) {
		return fmt.Sprintf("Ambiguities is %v, %v, for %q", found, err, want)
	}
	for _, a := range found {
		if len(a.Readings) < 2 && !verdict.Cyclic && !c.Uses(model.Filter) {
			return fmt.Sprintf("one reading: %+v", a)
		}
	}
	v, err := p.Unique(c.Input, option)
	if _, is := errors.AsType[*nd.AmbiguityError](err); is != ambiguous || !is && v != want[0] {
		return fmt.Sprintf("Unique is %q, %v, for %q", v, err, want)
	}
	if verdict.Cyclic && !(finite && !c.Uses(model.Filter, model.Bind)) {
		return cmp.Or(differ("Nth", nth, all), differ("All, as multisets", multiset(all), multiset(want)))
	}
	return cmp.Or(differ("Nth", nth, all), differ("All", all, want))
}

func TestPruningDoesNotChangeErrors(t *testing.T) {
	fails := func(c model.Case) bool {
		return notLeftRecursive(c) && !c.Uses(model.Filter, model.Peek) && len(complete(c.Textbook(c.Parsers[0], c.Input))) == 0
	}
	check(t, 2000, cases(model.All, 1, fails), func(c model.Case) string {
		offset, expected := c.Failure(c.Parsers[0])
		p := model.Text.Builder(c)(c.Parsers[0])
		for _, e := range engines[:3] {
			if e.name == "chart" && c.Uses(model.Determ) {
				continue // it also looks at what comes after a Determ's first result
			}
			_, err := p.First(c.Input, e.option)
			if got, ok := errors.AsType[*nd.SyntaxError](err); !ok || got.Offset != offset || differ("", got.Expected, expected) != "" {
				return fmt.Sprintf("%s: got %v\nwant %q at %d", e.name, err, expected, offset)
			}
		}
		return ""
	})
}

func TestLoopsAndTheChartGiveTheSameErrors(t *testing.T) {
	check(t, 500, cases(model.ContextFree, 1, leftRecursive), func(c model.Case) string {
		p := model.Text.Builder(c)(c.Parsers[0])
		_, got := p.First(c.Input + "b")
		_, want := p.First(c.Input+"b", engines[2].option)
		return differ("First", []string{fmt.Sprint(got)}, []string{fmt.Sprint(want)})
	})
}

// A cycle through Determ, Not, Peek or Bind has no meaning. The run must say
// so, or else give the list that is there if the cycle is never entered.
func TestForbiddenCyclesAreRefused(t *testing.T) {
	forbidden := func(c model.Case) bool {
		_, through := c.LeftRecursive(barriers...)
		v := c.BruteForce(c.Parsers[0])
		return through && !v.GaveUp && !v.Cyclic
	}
	check(t, 1000, cases(model.All, 1, forbidden), func(c model.Case) string {
		p, want := model.Text.Builder(c)(c.Parsers[0]), c.BruteForce(c.Parsers[0])
		for _, e := range engines[:3] {
			_, err := p.Parse(c.Input, e.option, nd.MaxSteps(1_000_000))
			refused, is := errors.AsType[*nd.GrammarError](err)
			_, syntax := errors.AsType[*nd.SyntaxError](err)
			switch {
			case is && len(refused.Rules) > 0:
			case err != nil && !syntax:
				return fmt.Sprintf("%s: %v", e.name, err)
			case !want.IllFounded:
				if fault := differ(e.name, parse(model.Text, p, c.Input, e.option), want.List); fault != "" {
					return fault
				}
			}
		}
		return ""
	})
}
