package properties

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"strings"
	"sync/atomic"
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
	if len(result.ErrorStack) > 0 {
		lines = append(lines, string(result.ErrorStack))
	}
	if result.Status == gopter.TestExhausted {
		lines = append(lines, fmt.Sprintf("%d cases were discarded, and only %d tried", result.Discarded, result.Succeeded))
	}
	t.Error(strings.Join(lines, "\n"))
}

// A caseSource draws cases, and makes them smaller.
type caseSource[C any] struct {
	draw    func(*gopter.GenParameters) (C, error)
	smaller func(C) iter.Seq[C]
}

// result wraps c for gopter, which takes smaller cases one at a time and never
// says when it has had enough. So they are made in batches, each from the start.
// A panic ends them, with the cases that onCrash gives for it.
func (s caseSource[C]) result(c C, onCrash func(error) []C) *gopter.GenResult {
	return gopter.NewGenResult(c, func(v any) gopter.Shrink {
		var batch []C
		given, asked := 0, 0
		fill := func() error {
			for next := range s.smaller(v.(C)) {
				batch = append(batch, next)
				if len(batch) == asked {
					break
				}
			}
			return nil
		}
		return func() (any, bool) {
			if given == asked {
				batch, asked = nil, 2*asked+8
				if err := catch(fill); err != nil {
					batch, asked = append(batch, onCrash(err)...), -1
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

// generator fails t at the first error, and gives no value from then on. It
// does not call t.Fatal, since gopter's workers are goroutines of their own.
func (s caseSource[C]) generator(t testing.TB) gopter.Gen {
	var failed atomic.Bool
	report := func(err error) []C {
		if failed.Swap(true) {
			return nil
		}
		if c, ok := culprit[C](err); ok {
			t.Errorf("properties: on %s\n%v", quoted(c), err)
		} else {
			t.Errorf("properties: %v\n%s", err, stackOf(err))
		}
		return nil
	}
	return func(params *gopter.GenParameters) *gopter.GenResult {
		if !failed.Load() {
			c, err := caught(func() (C, error) { return s.draw(params) })
			if err == nil {
				return s.result(c, report)
			}
			report(err)
		}
		return gopter.NewEmptyResult(reflect.TypeFor[C]())
	}
}

// forAll is the property that test finds nothing wrong with any case.
func (s caseSource[C]) forAll(test func(C) error) gopter.Prop {
	return func(params *gopter.GenParameters) *gopter.PropResult {
		c, err := caught(func() (C, error) { return s.draw(params) })
		if err != nil {
			return s.failure(test, err, params)
		}
		return s.try(test, c, params)
	}
}

// try tests c, and shrinks it if it fails. A panic is a failure like any other,
// and so a smaller case that panics as it is made is one to test too.
func (s caseSource[C]) try(test func(C) error, c C, params *gopter.GenParameters) *gopter.PropResult {
	condition := func(c C) string {
		if err := catch(func() error { return test(c) }); err != nil {
			return cmp.Or(err.Error(), "an error without a message")
		}
		return ""
	}
	candidates := func(err error) []C {
		if c, ok := culprit[C](err); ok {
			return []C{c}
		}
		return nil
	}
	return prop.ForAll(condition, func(*gopter.GenParameters) *gopter.GenResult { return s.result(c, candidates) })(params)
}

// failure reports an error that was met in looking for a case. If that is a
// panic on one which fails test too, the case is shrunk.
func (s caseSource[C]) failure(test func(C) error, err error, params *gopter.GenParameters) *gopter.PropResult {
	c, ok := culprit[C](err)
	if !ok {
		return &gopter.PropResult{Status: gopter.PropError, Error: err, ErrorStack: stackOf(err)}
	}
	if result := s.try(test, c, params); !result.Success() {
		return result
	}
	return refuted(c, fmt.Sprintf("%v\n%s", err, stackOf(err)))
}

// refuted is the result for a case that is not to be shrunk.
func refuted(c any, why string) *gopter.PropResult {
	shown := quoted(c)
	return &gopter.PropResult{Status: gopter.PropFalse, Labels: []string{why},
		Args: []*gopter.PropArg{{Arg: c, OrigArg: c, ArgFormatted: shown, OrigArgFormatted: shown}}}
}
