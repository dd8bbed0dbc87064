package properties

import (
	"errors"
	"flag"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

var (
	scale = flag.Int("scale", 0, "multiply the full number of cases by this (default a tenth, or 1 with AMBI_FULL)")
	seed  = flag.Int64("seed", 1, "seed for the generated cases")
)

// scaled returns how many cases to run, of a property whose full number is count.
func scaled(count int) int {
	if *scale > 0 {
		return count * *scale
	}
	return testsize.Pick((count+9)/10, count)
}

// barriers are the combinators that left recursion may not pass through.
var barriers = []model.Op{model.Determ, model.Not, model.Peek, model.Bind, model.Layout, model.Lexeme}

// examine returns what brute force says of each of c's parsers, or false if c
// has no meaning, or too many parses.
func examine(c model.Case) (verdicts []model.Verdict, ok bool) {
	if _, through := c.LeftRecursive(barriers...); through {
		return nil, false
	}
	for _, t := range c.Parsers {
		v := c.BruteForce(t)
		// The order is open in a cycle, and so then is which result is the first.
		if v.GaveUp || v.Cyclic && c.Uses(model.Determ, model.Peek, model.Layout) {
			return nil, false
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, true
}

// cases generates cases of n parsers that suit, and shrinks them.
func cases(v model.Vocabulary, n int, suits func(model.Case) bool) gopter.Gen {
	return suitable(func(r *rand.Rand) model.Case { return model.Random(r, v, n) }, suits)
}

// suitable generates what random draws and suits allows, and shrinks it likewise.
func suitable[C interface{ Smaller() []C }](random func(*rand.Rand) C, suits func(C) bool) gopter.Gen {
	return func(params *gopter.GenParameters) *gopter.GenResult {
		c := random(params.Rng)
		for !suits(c) {
			c = random(params.Rng)
		}
		return gopter.NewGenResult(c, func(v any) gopter.Shrink {
			smaller := v.(C).Smaller()
			return func() (any, bool) {
				i := slices.IndexFunc(smaller, suits)
				if i < 0 {
					return nil, false
				}
				next := smaller[i]
				smaller = smaller[i+1:]
				return next, true
			}
		})
	}
}

func meaningful(c model.Case) bool {
	_, ok := examine(c)
	return ok
}

func leftRecursive(c model.Case) bool {
	recursive, _ := c.LeftRecursive()
	return recursive && (model.Case{Parsers: c.Parsers}).Uses(model.Call) && meaningful(c)
}

func notLeftRecursive(c model.Case) bool {
	recursive, _ := c.LeftRecursive()
	return !recursive && meaningful(c)
}

// affordable is for the cases that the textbook can do, which may be far larger
// than those for brute force.
func affordable(c model.Case) bool {
	recursive, _ := c.LeftRecursive()
	return !recursive && !slices.ContainsFunc(c.Parsers, func(t *model.Term) bool { return !c.Affordable(t) })
}

// search runs a property, which returns what is wrong or "", on count cases.
func search[C any](count int, gen gopter.Gen, property func(C) string) *gopter.TestResult {
	params := gopter.DefaultTestParametersWithSeed(*seed)
	params.MinSuccessfulTests = count
	return prop.ForAll(property, gen).Check(params)
}

func check[C any](t *testing.T, count int, gen gopter.Gen, property func(C) string) {
	t.Helper()
	t.Parallel()
	if r := search(scaled(count), gen, property); !r.Passed() {
		var failing any = " in drawing the next"
		if len(r.Args) > 0 {
			failing = r.Args[0].Arg
		}
		t.Fatalf("seed %d, after %d cases:%v\n%s\n%v\n%s", *seed, r.Succeeded, failing, strings.Join(r.Labels, "\n"), r.Error, r.ErrorStack[:min(len(r.ErrorStack), 2000)])
	}
}

// refute fails unless the property does.
func refute(t *testing.T, gen gopter.Gen, property func(model.Case) string) {
	t.Helper()
	t.Parallel()
	r := search(max(5000, scaled(5000)), gen, property)
	if r.Status != gopter.TestFailed {
		t.Fatalf("no counterexample: %v %v", r.Status, r.Error)
	}
	t.Log(r.Args[0].Arg, "\n", r.Labels)
}

func force(f engine.Force, after int) nd.RunOption {
	return nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force, o.SwitchAfter = f, after }))
}

// engines has each way to run a parser. The first is what users get.
var engines = []struct {
	name   string
	option nd.RunOption
}{
	{"default", nd.RunOption{}},
	{"machine", force(engine.UseMachine, 0)},
	{"chart", force(engine.UseChart, 0)},
	{"lattice", force(engine.UseLattice, 0)},
	{"shared calls", force(engine.UseSharedCalls, 0)},
	{"trusted checks", force(engine.UseTrust, 0)},
	{"lattice after 2", force(engine.UseLattice, 2)},
	{"switch after 1", force(engine.UseBoth, 1)},
	{"switch after 3", force(engine.UseBoth, 3)},
}

// unmixed are those that run one engine from the start.
var unmixed = engines[:6]

// parse returns p's list, and panics on any error that an empty list does not explain.
func parse[I any](a model.Alphabet[I], p nd.Parser[I, string], input string, opts ...nd.RunOption) (list []model.Result) {
	results, err := p.Parse(a.From(input), opts...)
	if _, syntax := errors.AsType[*nd.SyntaxError](err); err != nil && !syntax || syntax != (len(results) == 0) {
		panic(fmt.Sprintf("Parse gave %d results and %v", len(results), err))
	}
	for _, r := range results {
		list = append(list, model.Result{Rest: a.To(r.Rest), Value: r.Value})
	}
	return list
}

// is reports whether err is an E.
func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// must fails the property, or the drawing of its case, on an error.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// differ says how two lists differ, if they do.
func differ[T comparable](what string, got, want []T) string {
	if slices.Equal(got, want) {
		return ""
	}
	return fmt.Sprintf("%s:\n   got %q\n  want %q", what, any(got), any(want))
}

// multiset returns list in an order that does not depend on the one it had.
func multiset[T any](list []T) []T {
	return slices.SortedFunc(slices.Values(list), func(a, b T) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
}
