package properties

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// That Recover changes no list and no error is checked on the wide vocabulary.

func TestPartialIsFirstOnValidInput(t *testing.T) {
	valid := func(c model.Case) bool {
		return c.Uses(model.Recover) && affordable(c) && len(complete(c.Textbook(c.Parsers[0], c.Input))) > 0
	}
	check(t, 300, cases(model.Wide.With(model.Recover, model.Recover), 1, valid), func(c model.Case) string {
		p, want := model.Text.Builder(c)(c.Parsers[0]), complete(c.Textbook(c.Parsers[0], c.Input))[0]
		for _, e := range unmixed {
			if v, mistakes, err := p.Partial(c.Input, e.option); v != want || mistakes != nil || err != nil {
				return fmt.Sprintf("%s: got %q, %v, %v; want %q", e.name, v, mistakes, err, want)
			}
		}
		return ""
	})
}

// lenient returns c with every fallback allowed anywhere.
func lenient(c model.Case) model.Case {
	return c.Rewrite(func(t *model.Term) *model.Term {
		if t.Op == model.Recover {
			return model.New(model.Alt, t.Kids...)
		}
		return t
	})
}

func TestPartialEndsAndReportsMistakesInOrder(t *testing.T) {
	invalid := func(c model.Case) bool {
		return c.Uses(model.Recover) && affordable(lenient(c)) && len(complete(c.Textbook(c.Parsers[0], c.Input))) == 0
	}
	fallback := &model.Term{Op: model.NoneOf, Text: "c"}
	v := model.ContextFree.With(model.Recover, model.Recover, model.Recover, model.Recover).And(fallback, fallback, fallback).Upto(8)
	check(t, 400, cases(v, 2, invalid), func(c model.Case) string {
		p, allowed := model.Text.Builder(c)(c.Parsers[0]), lenient(c)
		want := c.Failure(c.Parsers[0])
		for _, e := range unmixed {
			v, mistakes, err := p.Partial(c.Input, e.option)
			if last, ok := errors.AsType[*nd.SyntaxError](err); ok {
				mistakes = append(mistakes, last)
			} else if err != nil || !slices.Contains(complete(allowed.Textbook(allowed.Parsers[0], c.Input)), v) {
				return fmt.Sprintf("%s: got %q, %v, which no choice of fallbacks gives", e.name, v, err)
			}
			if len(mistakes) == 0 || !blames(mistakes[0], want) {
				return fmt.Sprintf("%s: got %v\nwant first %+v", e.name, mistakes, want)
			}
			for i, m := range mistakes[1:] {
				if m.Offset <= mistakes[i].Offset {
					return fmt.Sprintf("%s: out of order: %v", e.name, mistakes)
				}
			}
		}
		return ""
	})
}

// The statements are the input, its halves, and the input again.
func TestPartialMendsJustTheBadStatements(t *testing.T) {
	statements := func(c model.Case) []string {
		half := len([]rune(c.Input)) / 2
		return []string{c.Input + ";", string([]rune(c.Input)[:half]) + ";", string([]rune(c.Input)[half:]) + ";", c.Input + ";"}
	}
	suits := func(c model.Case) bool {
		return !slices.ContainsFunc(statements(c), func(s string) bool { return !affordable(c.On(s)) })
	}
	check(t, 200, cases(model.ContextFree, 1, suits), func(c model.Case) (fault string) {
		statement := model.New(model.Left, c.Parsers[0], token(";"))
		var input string
		var values, offsets []string
		for _, s := range statements(c) {
			if found := complete(c.On(s).Textbook(statement, s)); found != nil {
				values = append(values, found[0])
			} else {
				offset := c.On(s).Failure(statement).Offset
				values, offsets = append(values, "bad"), append(offsets, fmt.Sprint(len(input)+offset))
			}
			input += s
		}
		skip := nd.As(nd.Left(nd.Until(nd.Symbol(';')), nd.Symbol(';')), "bad")
		p := nd.Many(nd.Recover(model.Text.Builder(c)(statement), skip))
		for _, e := range unmixed {
			got, mistakes, err := p.Partial(input, e.option)
			var at []string
			for _, m := range mistakes {
				at = append(at, fmt.Sprint(m.Offset))
			}
			what := strings.Join([]string{e.name, input, fmt.Sprint(err)}, ", ")
			fault = cmp.Or(fault, differ(what, got, values), differ(what, at, offsets))
		}
		return fault
	})
}
