package properties

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// records takes the textbook's first result again and again, and reports
// whether that ends well.
func records(c model.Case) (values []string, ok bool) {
	t := c.Parsers[0]
	for s := c.Input; s != ""; {
		list := c.Textbook(t, s)
		if len(list) == 0 || list[0].Rest == s {
			return values, t.Op == model.Layout && c.Within(t).Skip(s) == ""
		}
		s, values = list[0].Rest, append(values, list[0].Value)
	}
	return values, true
}

// cuts returns readers of s: whole, byte by byte, and in two at each place.
func cuts(s string) []io.Reader {
	readers := []io.Reader{iotest.DataErrReader(strings.NewReader(s)), iotest.OneByteReader(strings.NewReader(s))}
	for i := 1; i < len(s); i++ {
		readers = append(readers, io.MultiReader(strings.NewReader(s[:i]), strings.NewReader(s[i:])))
	}
	return readers
}

func TestAStreamIsRepeatedFirstResultsHoweverItIsCut(t *testing.T) {
	twice := func(c model.Case) model.Case { return c.On(c.Input + c.Input) }
	suits := func(c model.Case) bool {
		c = twice(c)
		for i := range len(c.Input) + 1 {
			if !affordable(c.On(c.Input[i:])) {
				return false
			}
		}
		return c.Parsers[0].Op == model.Layout || !c.Uses(model.Layout)
	}
	onEach(t, 100, suits, func(c model.Case) (fault string) {
		c = twice(c)
		p := model.Text.Builder(c)(c.Parsers[0])
		want, ok := records(c)
		for _, e := range unmixed {
			var places []string
			for i, r := range cuts(c.Input) {
				var got []string
				var failure *nd.SyntaxError
				for v, err := range nd.Stream(p, r, e.option) {
					if err == nil {
						got = append(got, v)
					} else if errors.As(err, &failure) {
						places = append(places, fmt.Sprint(failure.Offset, failure.Line, failure.Column, failure.Expected))
					} else {
						return fmt.Sprintf("%s, cut %d: %v", e.name, i, err)
					}
				}
				if ok != (failure == nil) {
					return fmt.Sprintf("%s, cut %d: %q and then %v", e.name, i, got, failure)
				}
				fault = cmp.Or(fault, differ(fmt.Sprint(e.name, ", cut ", i), got, want))
			}
			places = slices.Compact(places)
			if len(places) > 1 {
				return fmt.Sprintf("%s: the error depends on the cut: %q", e.name, places)
			}
		}
		return fault
	})
}

func TestAnErrorInAStreamWaitsForTheLookaheadsOfItsDiagnosis(t *testing.T) {
	record := nd.Fix("r", func(r parser) parser { return nd.Left(nd.Token("a"), nd.Just(nd.Not(r))) })
	for _, e := range unmixed {
		for i, r := range cuts("aaa") {
			var last error
			for _, last = range nd.Stream(record, r, e.option) {
			}
			if !blames(last, model.Blame{Offset: 1, Expected: []string{"end of input"}}) {
				t.Errorf("%s, cut %d: got %v", e.name, i, last)
			}
		}
	}
}
