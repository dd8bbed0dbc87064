package properties_test

import (
	stdjson "encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	calc "github.com/ambi/ambi/examples/calc/grammar"
	json "github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties"
)

type text = nd.Text[string]

func TestJSON(t *testing.T) {
	properties.Check(t, properties.Unambiguous(json.JSON))
	properties.Check(t, properties.Agree(json.JSON, json.Deterministic.ND()))
	properties.Check(t, properties.RoundTrips(json.JSON, func(v any) string {
		printed, _ := stdjson.Marshal(v)
		return string(printed)
	}))
}

func TestJSONIsWhatTheStandardLibraryReads(t *testing.T) {
	properties.Check(t, properties.ForAll(json.JSON, func(sentence string, value any) error {
		var want any
		if err := stdjson.Unmarshal([]byte(sentence), &want); err != nil || reflect.DeepEqual(value, want) {
			return err
		}
		return fmt.Errorf("got %v, want %v", value, want)
	}))
	properties.Check(t, prop.ForAll(func(miss string) bool {
		return stdjson.Unmarshal([]byte(miss), new(any)) != nil
	}, properties.NearMisses(t, json.JSON)))
}

func TestCalculators(t *testing.T) {
	properties.Check(t, properties.Unambiguous(calc.Calculator))
	properties.Check(t, properties.Unambiguous(calc.LeftRecursive))
	for _, other := range []nd.Text[float64]{calc.LeftRecursive, calc.Deterministic.ND(), calc.Monadic.ND()} {
		properties.Check(t, properties.Agree(calc.Calculator, other))
	}
}

// endBy matches any number of p, each followed by end.
func endBy[T, E any](p nd.Text[T], end nd.Text[E]) nd.Text[[]T] { return nd.Many(nd.Left(p, end)) }

func TestEndBy(t *testing.T) {
	semicolon := nd.Symbol(';')
	properties.Check(t, properties.Pure(func(p, q, _ text) nd.Text[[]string] { return endBy(p, q) }))
	properties.Check(t, properties.Law(func(p, _, _ text) (left, right nd.Text[[]string]) {
		return endBy(p, semicolon), nd.Alt(nd.Cons(nd.Left(p, semicolon), endBy(p, semicolon)), nd.Succeed[string]([]string{}))
	}))
}

// A recorder is a test that is meant to fail. It has no Fatal, which no property may call.
type recorder struct {
	testing.TB
	said string
}

func (*recorder) Helper()                             {}
func (r *recorder) Error(args ...any)                 { r.said += fmt.Sprint(args...) }
func (r *recorder) Errorf(format string, args ...any) { r.said += fmt.Sprintf(format, args...) }

func failure(config properties.Config, property func(testing.TB) gopter.Prop) string {
	r := new(recorder)
	config.Check(r, property(r))
	return r.said
}

func printFailure(property gopter.Prop) {
	fmt.Println(failure(properties.Config{}, func(testing.TB) gopter.Prop { return property }))
}

func ExampleUnambiguous() {
	difference := nd.Fix("difference", func(d nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map2(d, nd.Right(nd.Symbol('-'), d), func(a, b int) int { return a - b }), nd.Natural())
	})
	printFailure(properties.Unambiguous(difference)) // properties.Check, with a test that prints
	// Output:
	// the property fails with seed 1
	// on "0-0-0"
	// 1:1: ambiguous difference
	//   0-0-0
	//   ^^^^^
	//   reading 1: difference("0-0") "-" difference("0")
	//   reading 2: difference("0") "-" difference("0-0")
}

func ExampleRoundTrips() {
	words := nd.CommaList(nd.Regexp(`[a-z]+`))
	forgetful := func(list []string) string { return strings.Join(list, "") }
	printFailure(properties.RoundTrips(words, forgetful))
	// Output:
	// the property fails with seed 1
	// on "a,a"
	// its value [a a] prints as "aa", which reads as [aa]
}

func ExampleAgree() {
	minus := nd.As(nd.Symbol('-'), func(a, b int) int { return a - b })
	one := nd.As(nd.Symbol('1'), 1)
	printFailure(properties.Agree(nd.ChainL(one, minus), nd.ChainR(one, minus)))
	// Output:
	// the property fails with seed 1
	// on "1-1-1"
	// the first parser gives -1, and the second 1
}

func ExampleLaw() {
	printFailure(properties.Law(func(p, q, _ text) (left, right text) {
		return nd.Determ(nd.Alt(p, q)), nd.Alt(nd.Determ(p), nd.Determ(q))
	}))
	// Output:
	// the property fails with seed 1
	// on "a"
	//   p = Token("a")
	//   q = Token("a")
	//   any other operand is Fail()
	// the left side gives [("", "a")]
	// the right side gives [("", "a") ("", "a")]
}

func TestFailuresAreSmallAndSayWhy(t *testing.T) {
	numbers, a := nd.CommaList(nd.Natural()), nd.Token("a")
	undefined, _ := nd.Declare[string, string]("missing")
	is := func(property gopter.Prop) func(testing.TB) gopter.Prop {
		return func(testing.TB) gopter.Prop { return property }
	}
	for want, property := range map[string]func(testing.TB) gopter.Prop{
		`on "[[null]]"`: func(t testing.TB) gopter.Prop {
			return prop.ForAll(func(s string) bool { return strings.Count(s, "[") < 2 || !strings.Contains(s, "[null") }, properties.Sentences(t, json.JSON))
		},
		`on ","`: func(t testing.TB) gopter.Prop {
			return prop.ForAll(func(s string) bool { return !strings.Contains(s, ",") }, properties.NearMisses(t, numbers))
		},
		"on [1 1 1]": func(t testing.TB) gopter.Prop {
			return prop.ForAll(func(s []int) bool { return len(s) < 3 }, properties.Sentences(t, nd.Many(nd.Alt(nd.Item(1), nd.Item(2)))))
		},
		"on [2]": func(t testing.TB) gopter.Prop {
			return prop.ForAll(func(s []int) bool { return len(s) == 0 || s[0] != 2 }, properties.NearMisses(t, nd.Many(nd.Items(1, 2))))
		},
		"properties: the parser has no sentence": func(t testing.TB) gopter.Prop {
			return prop.ForAll(func(string) bool { return true }, properties.Sentences(t, nd.Fail[string, int]()))
		},
		"on \"\"\npanic: runtime error: index out of range": is(properties.ForAll(numbers, func(_ string, v []int) error {
			return map[bool]error{true: errors.New("negative")}[v[0] < 0]
		})),
		"prints as \"[]\", which does not parse":                is(properties.RoundTrips(numbers, func(v []int) string { return fmt.Sprint(v) })),
		"on \"-0\"\nthe first parser gives no parse, and the s": is(properties.Agree(nd.Natural(), nd.Integer())),
		"the first parser gives \"a\", and the second no parse": is(properties.Agree(a, nd.Fail[string, string]())),
		"gives \"a\" or \"a\", and":                             is(properties.Agree(nd.Alt(a, a), a)),
		"missing":                                               is(properties.Unambiguous(undefined)),
		"never defined":                                         is(properties.Law(func(p, _, _ text) (text, text) { return p, undefined })),
		"one run gives": is(properties.Pure(func(p, _, _ text) text {
			calls := 0
			return nd.Map(p, func(string) string { calls++; return strconv.Itoa(calls) })
		})),
		"a later one changed it": is(properties.Pure(func(p, _, _ text) nd.Text[[]string] {
			shared := make([]string, 0, 8)
			return nd.Fold(nd.Succeed[string](shared), p, func(list []string, v string) []string { return append(list, v) })
		})),
		"with equal operands": is(properties.Pure(func() func(p, _, _ text) text {
			made := 0
			return func(p, _, _ text) text { made++; return nd.As(p, strconv.Itoa(made)) }
		}())),
	} {
		if got := failure(properties.Config{}, property); !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func TestTheSeedDecidesTheCases(t *testing.T) {
	casesWith := func(config properties.Config) (all []string) {
		config.Check(t, properties.ForAll(calc.Calculator, func(s string, _ float64) error {
			all = append(all, s)
			return nil
		}))
		return all
	}
	seven := casesWith(properties.Config{Seed: 7, Cases: 20})
	if len(seven) != 20 || !reflect.DeepEqual(seven, casesWith(properties.Config{Seed: 7, Cases: 20})) ||
		reflect.DeepEqual(seven, casesWith(properties.Config{Seed: 8, Cases: 20})) {
		t.Errorf("seed 7 gives %q", seven)
	}
	never := func(testing.TB) gopter.Prop { return properties.Agree(nd.Token("a"), nd.Token("b")) }
	if got := failure(properties.Config{Seed: 7}, never); !strings.Contains(got, "seed 7") {
		t.Errorf("got %s", got)
	}
	if got := failure(properties.Config{Cases: -1}, never); !strings.Contains(got, "negative") {
		t.Errorf("got %s", got)
	}
}

func ExampleSameLanguage() {
	a, comma := nd.Symbol('a'), nd.Symbol(',')
	printFailure(properties.SameLanguage(nd.ListOf1(a, comma), nd.Left(nd.Many(nd.Left(a, comma)), a)))
	printFailure(properties.SameLanguage(nd.ListOf1(a, comma), nd.Many1(nd.Left(a, comma))))
	// Output:
	// the property fails with seed 1
	// on "a"
	// only the first parser accepts it; the other says
	// 1:2: unexpected end of input, expected ","
	//   a
	//    ^
}
