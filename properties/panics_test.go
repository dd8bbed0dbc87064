package properties_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties"
)

// panicsOn is p with a Filter that panics on the texts that are such.
func panicsOn[T any](p nd.Text[T], such func(string) bool) text {
	return nd.Filter(nd.Matched(p), func(s string) bool {
		return !such(s) || explode()
	})
}

func explode() bool { panic("boom") }

func TestAPanicIsAFailureWithItsInput(t *testing.T) {
	letters := nd.Matched(nd.Many(nd.Symbol('a')))
	long := func(s string) bool { return len(s) >= 3 }
	fragile, always := panicsOn(letters, long), panicsOn(letters, func(string) bool { return true })
	fine := func(string, string) error { return nil }
	// Its sentences are long as drawn, so that only shrinking meets the panic.
	drawnLong := func(property gopter.Prop) gopter.Prop {
		return func(params *gopter.GenParameters) *gopter.PropResult { return property(params.WithSize(40)) }
	}
	whole := panicsOn(nd.Just(letters), func(s string) bool { return s == "" || s == "a" })
	onlyOne := panicsOn(nd.Just(nd.Many1(nd.Symbol('a'))), func(s string) bool { return s == "a" })
	for name, c := range map[string]struct {
		property gopter.Prop
		want     string
	}{
		"ForAll":          {drawnLong(properties.ForAll(fragile, fine)), "on \"aaa\"\npanic: boom"},
		"RoundTrips":      {properties.RoundTrips(fragile, strings.Clone), "on \"aaa\"\npanic: boom"},
		"Agree":           {properties.Agree(letters, fragile), "on \"aaa\"\npanic: boom"},
		"Unambiguous":     {properties.Unambiguous(fragile), "on \"aaa\"\npanic: boom"},
		"in the search":   {properties.Unambiguous(panicsOn(nd.Alt(nd.Token("abc"), nd.Token("abc")), long)), "on \"abc\"\npanic: boom"},
		"the empty input": {properties.Agree(always, whole), "on \"\"\npanic: boom"},
		"in shrinking":    {drawnLong(properties.ForAll(onlyOne, func(string, string) error { return errors.New("wrong") })), "on \"a\"\npanic: boom"},
		"a predicate":     {properties.ForAll(nd.Matched(nd.Satisfy(func(r rune) bool { return r < 0x1000 || explode() })), fine), "panic: boom\ngoroutine"},
		"Law":             {properties.Law(func(_, _, _ text) (text, text) { return fragile, letters }), "on \"aaa\"\n  any other operand is Fail()\npanic: boom"},
		"Pure":            {properties.Pure(func(_, _, _ text) text { return fragile }), "on \"aaa\"\n  any other operand is Fail()\npanic: boom"},
		"a combinator":    {properties.Pure(func(_, _, _ text) text { panic("boom") }), "on \"\"\n  any other operand is Fail()\npanic: boom"},
	} {
		if got := failure(properties.Config{}, func(testing.TB) gopter.Prop { return c.property }); !strings.Contains(got, c.want) {
			t.Errorf("%s: want %q in:\n%s", name, c.want, got)
		}
	}
}

func TestAGeneratorFailsItsTestOnceFromAnyWorker(t *testing.T) {
	for want, p := range map[string]text{
		"properties: the parser has no sentence": nd.Fail[string, string](),
		"properties: on \"abc\"\npanic: boom":    panicsOn(nd.Token("abc"), func(string) bool { return true }),
	} {
		r, params := new(recorder), gopter.DefaultTestParametersWithSeed(1)
		params.Workers = 4
		result := prop.ForAll(func(string) bool { return true }, properties.Sentences(r, p)).Check(params)
		if result.Passed() || strings.Count(r.said, want) != 1 {
			t.Errorf("want %q once in:\n%s", want, r.said)
		}
	}
}

func TestInputsAreNoShorterThanMinSize(t *testing.T) {
	params := gopter.DefaultTestParametersWithSeed(1)
	params.MinSize, params.MaxSize = 40, 50
	result := properties.ForAll(nd.Many(nd.Symbol('a')), func(s string, _ []rune) error {
		if len(s) < 35 { // a length may miss its aim by an eighth
			return errors.New("short")
		}
		return nil
	}).Check(params)
	if !result.Passed() {
		t.Errorf("got %q", result.Args[0].OrigArg)
	}
}

func TestValuesOfTwoTypesDoNotAgree(t *testing.T) {
	one := func(v any) nd.Text[any] { return nd.As(nd.Symbol('1'), v) }
	got := failure(properties.Config{}, func(testing.TB) gopter.Prop { return properties.Agree(one(1), one(1.0)) })
	if !strings.Contains(got, "the second 1, which prints the same but is not") {
		t.Errorf("got %s", got)
	}
}
