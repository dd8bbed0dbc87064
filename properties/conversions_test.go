package properties

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// numbered is a Filter of text, by the predicate of filter. On the way, it is a
// number, which the machine writes to the trace in place of a section.
func numbered(text nd.Text[string], filter *model.Term) nd.Text[string] {
	var texts []string
	number := nd.TryMap(text, func(s string) (int, error) {
		if !filter.Keep(s) {
			return 0, errRefused
		}
		if !slices.Contains(texts, s) {
			texts = append(texts, s)
		}
		return slices.Index(texts, s), nil
	})
	return nd.Map(number, func(i int) string { return texts[i] })
}

// unnumbered is the same by a section.
func unnumbered(text nd.Text[string], filter *model.Term) nd.Text[string] {
	return nd.TryMap(text, func(s string) (string, error) {
		if !filter.Keep(s) {
			return "", errRefused
		}
		return s, nil
	})
}

var errRefused = errors.New("refused")

func TestAConversionKeepsTheTextbooksList(t *testing.T) {
	suits := func(c model.Case) bool { return affordable(c) && !c.Uses(model.Layout) } // the next test has blanks
	check(t, 600, cases(model.Wide, 1, suits), func(c model.Case) string {
		filter := model.New(model.Filter, model.New(model.Matched, c.Parsers[0]))
		p := numbered(nd.Matched(model.Text.Builder(c)(c.Parsers[0])), filter)
		for _, e := range engines {
			if fault := differ(e.name, parse(model.Text, p, c.Input, e.option), c.Textbook(filter, c.Input)); fault != "" {
				return fault
			}
		}
		return ""
	})
}

// The references do not know the errors of a refusal, so the section is the
// reference here.
func TestAConversionIsACheckInEveryContext(t *testing.T) {
	type parser = nd.Text[string]
	contexts := map[string]func(parser) parser{
		"alone":   func(p parser) parser { return p },
		"first":   func(p parser) parser { return nd.Determ(p) },
		"silent":  func(p parser) parser { return nd.Matched(p) },
		"twice":   func(p parser) parser { return nd.Map2(p, p, model.Pair) },
		"bound":   func(p parser) parser { return nd.Bind(p, func(string) parser { return nd.Alt(p, nd.Token("b")) }) },
		"checked": func(p parser) parser { return nd.Filter(p, func(s string) bool { return s != "a" }) },
		"spaced":  func(p parser) parser { return nd.Layout(nd.Symbol('b'), nd.Map2(p, nd.Determ(p), model.Pair)) },
	}
	onEach(t, 30, affordable, func(c model.Case) (fault string) {
		text := nd.Lexeme(nd.Matched(model.Text.Builder(c)(c.Parsers[0])))
		filter := model.New(model.Filter, c.Parsers[0])
		for name, within := range contexts {
			got, want := within(numbered(text, filter)), within(unnumbered(text, filter))
			for _, e := range unmixed[:4] {
				outcome := func(p parser) []string { return []string{fmt.Sprint(p.First(c.Input, e.option))} }
				fault = cmp.Or(fault, differ(name+", "+e.name, outcome(got), outcome(want)))
			}
		}
		return fault
	})
}
