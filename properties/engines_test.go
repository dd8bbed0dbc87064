package properties

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

func TestBruteForceIsTheTextbookWhereThatEnds(t *testing.T) {
	check(t, 1000, cases(model.All, 1, notLeftRecursive), func(c model.Case) string {
		return differ("brute force", c.BruteForce(c.Parsers[0]).List, c.Textbook(c.Parsers[0], c.Input))
	})
}

func TestEveryEngineGivesTheTextbooksList(t *testing.T) {
	check(t, 1200, cases(model.All, 1, notLeftRecursive), func(c model.Case) string {
		want := model.Verdict{List: c.Textbook(c.Parsers[0], c.Input)}
		return cmp.Or(listsAgree(model.Text, c, want), listsAgree(model.Runes, c, want))
	})
}

func TestLeftRecursionGivesLeftmostDerivationsInOrder(t *testing.T) {
	t.Parallel()
	for name, v := range map[string]model.Vocabulary{"context-free": model.ContextFree, "all combinators": model.All} {
		t.Run(name, func(t *testing.T) {
			check(t, 600, cases(v, 1, leftRecursive), func(c model.Case) string {
				want := c.BruteForce(c.Parsers[0])
				want.Cyclic = want.Cyclic || cyclicButForFilters(c)
				return cmp.Or(listsAgree(model.Text, c, want), listsAgree(model.Runes, c, want))
			})
		})
	}
}

// cyclicButForFilters reports whether c has a Filter on a cycle, and enters a
// cycle if its Filters pass. The order and whether the count is finite are then
// not defined, as docs/limits.md says.
func cyclicButForFilters(c model.Case) bool {
	if !c.FilterOnCycle() {
		return false
	}
	c = c.Rewrite(func(t *model.Term) *model.Term {
		if t.Op == model.Filter {
			return t.Kids[0]
		}
		return t
	})
	verdict := c.BruteForce(c.Parsers[0])
	return verdict.Cyclic || verdict.GaveUp || verdict.IllFounded
}

func TestTakeCountsTokensAsItDoesBytes(t *testing.T) {
	suits := func(c model.Case) bool {
		return c.Uses(model.Take) && utf8.RuneCountInString(c.Input) == len(c.Input) && utf8.ValidString(c.Input) && meaningful(c)
	}
	check(t, 300, cases(model.All.And(slices.Repeat(model.Takes, 3)...), 1, suits), func(c model.Case) string {
		return listsAgree(model.Runes, c, c.BruteForce(c.Parsers[0]))
	})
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
		whole := complete(parse(a, nd.Just(p), c.Input))
		if fault := differ("Just, as multisets", multiset(whole), multiset(first)); fault != "" {
			return fault
		}
		first = whole
	}
	for _, e := range engines {
		var got []string
		if v, err := p.First(a.From(c.Input), e.option); err == nil {
			got = []string{v}
		} else if !is[*nd.SyntaxError](err) {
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

// Each result's slice is marked with its number, which must then still be there.
func TestNoTwoResultsShareASlice(t *testing.T) {
	type slice = nd.Text[[]string]
	checked := func(p slice) slice { return nd.Filter(p, func([]string) bool { return true }) }
	count := func(c model.Case, p *model.Term) int {
		if v := c.BruteForce(model.New(model.Left, p, c.Parsers[1])); !v.GaveUp {
			return len(v.List)
		}
		return 0
	}
	ofFirst := func(c model.Case) int { return count(c, model.New(model.Determ, c.Parsers[0])) }
	mayShare := func(c model.Case) bool { return meaningful(c) && ofFirst(c) > 1 && count(c, c.Parsers[0]) > 0 }
	check(t, 200, cases(model.All, 2, modest(mayShare)), func(c model.Case) string {
		build, all := model.Text.Builder(c), count(c, c.Parsers[0])
		list, q := nd.Sequence(build(c.Parsers[0])), build(c.Parsers[1])
		for shape, s := range []struct {
			parser  slice
			results int
		}{
			{nd.Left(list, q), all},
			{nd.Left(checked(list), q), all},
			{nd.Left(nd.Determ(checked(list)), q), ofFirst(c)},
			{nd.Bind(list, func(vs []string) slice { return nd.As(q, vs) }), all},
			{nd.Bind(list, func(vs []string) slice { return checked(nd.As(q, vs)) }), all},
		} {
			for _, e := range engines {
				results, err := s.parser.Parse(c.Input, e.option)
				if err != nil || len(results) != s.results {
					return fmt.Sprintf("shape %d, %s: %d results and %v, want %d", shape, e.name, len(results), err, s.results)
				}
				for i, r := range results {
					r.Value[0] = fmt.Sprint(i)
				}
				for i, r := range results {
					if r.Value[0] != fmt.Sprint(i) {
						return fmt.Sprintf("shape %d, %s: results %d and %s share", shape, e.name, i, r.Value[0])
					}
				}
			}
		}
		return ""
	})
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
	t.Parallel()
	for name, suits := range map[string]func(model.Case) bool{"any": meaningful, "left-recursive": leftRecursive} {
		t.Run(name, func(t *testing.T) {
			check(t, 1000, cases(model.All, 1, suits), func(c model.Case) string {
				want := c.BruteForce(c.Parsers[0])
				for _, e := range unmixed {
					if fault := cmp.Or(forestAgrees(c, want, e.option), ambiguitiesAgree(c, e.option)); fault != "" {
						return e.name + ": " + fault
					}
				}
				return ""
			})
		})
	}
}

// Such a Filter may come before, after or around the cycle, and may refuse
// every parse that goes through it.
func TestAFilterOffACycleLeavesTheCountExact(t *testing.T) {
	suits := func(c model.Case) bool {
		return c.Uses(model.Filter) && !c.FilterOnCycle() && leftRecursive(c) && c.BruteForce(c.Parsers[0]).Cyclic
	}
	check(t, 300, cases(model.ContextFree.With(model.Filter, model.Filter, model.Filter, model.Filter), 1, suits), func(c model.Case) string {
		want := c.BruteForce(c.Parsers[0])
		for _, e := range unmixed {
			if fault := forestAgrees(c, want, e.option); fault != "" {
				return e.name + ": " + fault
			}
		}
		return ""
	})
}

// ambiguitiesAgree compares with the chart, which has an item for every span.
func ambiguitiesAgree(c model.Case, option nd.RunOption) string {
	p := model.Text.Builder(c)(c.Parsers[0])
	found := func(option nd.RunOption) []string {
		f, err := p.Forest(c.Input, option)
		if is[*nd.SyntaxError](err) {
			return nil
		}
		must(err)
		all, err := f.Ambiguities()
		must(err)
		return []string{fmt.Sprint(all)}
	}
	return differ("Ambiguities", found(option), found(engines[2].option))
}

func forestAgrees(c model.Case, verdict model.Verdict, option nd.RunOption) string {
	p, want := model.Text.Builder(c)(c.Parsers[0]), complete(verdict.List)
	f, err := p.Forest(c.Input, option)
	if is[*nd.SyntaxError](err) && len(want) == 0 {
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
	undefined := cyclicButForFilters(c)
	if finite == verdict.Infinite && !undefined || finite && count.Int64() != int64(len(want)) {
		return fmt.Sprintf("Count is %v, %v; want %d, %v", count, finite, len(want), !verdict.Infinite)
	}
	ambiguous := !finite || len(want) > 1
	found, err := f.Ambiguities()
	if err != nil || ambiguous != (len(found) > 0) && !undefined {
		return fmt.Sprintf("Ambiguities is %v, %v, for %q", found, err, want)
	}
	for _, a := range found {
		if len(a.Readings) < 2 && !verdict.Cyclic && !undefined {
			return fmt.Sprintf("one reading: %+v", a)
		}
	}
	v, err := p.Unique(c.Input, option)
	if ambiguous && !is[*nd.AmbiguityError](err) || !ambiguous && (err != nil || v != want[0]) {
		return fmt.Sprintf("Unique is %q, %v, for %q", v, err, want)
	}
	if !finite || undefined || verdict.Cyclic && c.Uses(model.Bind) { // the order is not defined
		return cmp.Or(differ("Nth", nth, all), differ("All, as multisets", multiset(all), multiset(want)))
	}
	return cmp.Or(differ("Nth", nth, all), differ("All", all, want))
}

func TestPruningDoesNotChangeErrors(t *testing.T) {
	fails := func(c model.Case) bool {
		return explicable(c) && affordable(c) && len(complete(c.Textbook(c.Parsers[0], c.Input))) == 0
	}
	onEach(t, 500, fails, errorsAgree)
}

func errorsAgree(c model.Case) string {
	want := c.Failure(c.Parsers[0])
	p := model.Text.Builder(c)(c.Parsers[0])
	for i, e := range unmixed {
		_, err := p.First(c.Input, e.option)
		// All but the machine also look at what comes after a Determ's first result.
		if i > 1 && c.Uses(model.Determ) && blamesAtLeast(err, want) {
			continue
		}
		if !blames(err, want) {
			return fmt.Sprintf("%s: got %v\nwant %+v", e.name, err, want)
		}
	}
	return ""
}

// explicable reports whether the references know the errors of c. Those of a
// refusal or a lookahead are a matter of taste, and have tests in package nd. So is whether
// a rule has got past the blanks of a Layout of its own, by a pattern that matches nothing.
func explicable(c model.Case) bool {
	emptyPastBlanks := func(t *model.Term) bool {
		return t.Op == model.Layout && c.MayBeEmpty(t.Kids[0]) && (model.Case{Parsers: t.Kids[:1]}).Uses(model.Regexp)
	}
	return !c.Uses(model.Filter, model.Peek, model.Adjacent) && !(model.Case{Parsers: c.Rules}).Has(emptyPastBlanks)
}

func blames(err error, want model.Blame) bool {
	got, ok := errors.AsType[*nd.SyntaxError](err)
	return ok && got.Offset == want.Offset && slices.Equal(got.Expected, want.Expected) && got.Unfinished == want.Unfinished
}

// blamesAtLeast is blames for a search that may have tried more.
func blamesAtLeast(err error, want model.Blame) bool {
	got, ok := errors.AsType[*nd.SyntaxError](err)
	missing := func(name string) bool { return !slices.Contains(got.Expected, name) }
	return ok && (got.Offset > want.Offset || got.Unclosed != nil || got.Offset == want.Offset && !slices.ContainsFunc(want.Expected, missing))
}

func TestEveryEngineGivesTheSameErrorsInLeftRecursion(t *testing.T) {
	fails := func(c model.Case) bool {
		c = c.On(c.Input + "b")
		return leftRecursive(c) && len(complete(c.BruteForce(c.Parsers[0]).List)) == 0
	}
	check(t, 500, cases(model.ContextFree, 1, fails), func(c model.Case) string {
		p := model.Text.Builder(c)(c.Parsers[0])
		_, got := p.First(c.Input + "b")
		if !is[*nd.SyntaxError](got) {
			return fmt.Sprint("no syntax error, but ", got)
		}
		for _, e := range unmixed[2:] {
			_, want := p.First(c.Input+"b", e.option)
			if fault := differ(e.name, []string{fmt.Sprint(got)}, []string{fmt.Sprint(want)}); fault != "" {
				return fault
			}
		}
		return ""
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
	check(t, 600, cases(model.All, 1, forbidden), func(c model.Case) string {
		p, want := model.Text.Builder(c)(c.Parsers[0]), c.BruteForce(c.Parsers[0])
		// These need only a first result, which may come before the cycle that brute force enters.
		mayStopEarly := c.Uses(model.Determ, model.Not, model.Peek)
		for _, e := range unmixed {
			_, err := p.Parse(c.Input, e.option, nd.MaxSteps(1_000_000))
			refusal, refused := errors.AsType[*nd.GrammarError](err)
			switch {
			case refused && len(refusal.Rules) > 0:
			case err != nil && !is[*nd.SyntaxError](err), want.IllFounded && !mayStopEarly:
				return fmt.Sprintf("%s: no refusal, but %v", e.name, err)
			case !want.IllFounded:
				if fault := differ(e.name, parse(model.Text, p, c.Input, e.option), want.List); fault != "" {
					return fault
				}
			}
		}
		return ""
	})
}
