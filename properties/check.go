package properties

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"
)

// A Config says how to check a property. A field that is zero has its default.
type Config struct {
	Seed    int64 // 1; the same seed gives the same cases
	Cases   int   // 200
	MaxSize int   // 60; inputs grow to about this length as the check goes on
}

// Check is [Config.Check] with the defaults.
func Check(t testing.TB, property gopter.Prop) {
	t.Helper()
	Config{}.Check(t, property)
}

// Check marks t as failed unless property holds. It prints the smallest case
// that it could find, what is wrong with it, and the seed.
func (c Config) Check(t testing.TB, property gopter.Prop) {
	t.Helper()
	if c.Cases < 0 || c.MaxSize < 0 {
		t.Errorf("properties: Cases and MaxSize cannot be negative: %+v", c)
		return
	}
	c.Seed = cmp.Or(c.Seed, 1)
	params := gopter.DefaultTestParametersWithSeed(c.Seed)
	params.MinSuccessfulTests, params.MaxSize = cmp.Or(c.Cases, 200), cmp.Or(c.MaxSize, 60)
	result := property.Check(params)
	if result.Passed() {
		return
	}
	lines := []string{fmt.Sprintf("the property fails with seed %d", c.Seed)}
	for _, arg := range result.Args {
		lines = append(lines, "on "+quoted(arg.Arg))
	}
	lines = append(lines, result.Labels...)
	if result.Error != nil {
		lines = append(lines, result.Error.Error())
	}
	if result.Status == gopter.TestExhausted {
		lines = append(lines, fmt.Sprintf("%d cases were discarded, and only %d tried", result.Discarded, result.Succeeded))
	}
	t.Error(strings.Join(lines, "\n"))
}

func quoted(v any) string {
	if text, ok := v.(string); ok {
		return fmt.Sprintf("%q", text)
	}
	return fmt.Sprint(v)
}

// sameValue is reflect.DeepEqual, but a NaN equals itself.
func sameValue(a, b any) bool {
	return reflect.DeepEqual(a, b) || fmt.Sprintf("%#v", a) == fmt.Sprintf("%#v", b)
}

// A caseSource draws cases, and makes them smaller.
type caseSource[C any] struct {
	draw    func(*gopter.GenParameters) (C, error)
	smaller func(C) iter.Seq[C]
}

// result wraps c for gopter, which takes smaller cases one at a time and never
// says when it has had enough. So they are made in batches, each from the start.
func (s caseSource[C]) result(c C) *gopter.GenResult {
	return gopter.NewGenResult(c, func(v any) gopter.Shrink {
		var batch []C
		given, asked := 0, 0
		return func() (any, bool) {
			if given == asked {
				batch, asked = nil, 2*asked+8
				for next := range s.smaller(v.(C)) {
					if batch = append(batch, next); len(batch) == asked {
						break
					}
				}
			}
			if given >= len(batch) {
				return nil, false
			}
			given++
			return batch[given-1], true
		}
	})
}

func (s caseSource[C]) generator(t testing.TB) gopter.Gen {
	return func(params *gopter.GenParameters) *gopter.GenResult {
		t.Helper()
		c, err := s.draw(params)
		if err != nil {
			t.Fatal("properties: ", err)
		}
		return s.result(c)
	}
}

// forAll is the property that test finds nothing wrong with any case. A panic
// is a failure like any other, so that it shrinks too.
func (s caseSource[C]) forAll(test func(C) error) gopter.Prop {
	condition := func(c C) (wrong string) {
		defer func() {
			if r := recover(); r != nil {
				wrong = fmt.Sprint("panic: ", r)
			}
		}()
		if err := test(c); err != nil {
			return cmp.Or(err.Error(), "an error without a message")
		}
		return ""
	}
	return func(params *gopter.GenParameters) *gopter.PropResult {
		c, err := s.draw(params)
		if err != nil {
			return &gopter.PropResult{Status: gopter.PropError, Error: err}
		}
		return prop.ForAll(condition, func(*gopter.GenParameters) *gopter.GenResult { return s.result(c) })(params)
	}
}
