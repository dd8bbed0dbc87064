package properties

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func TestNoPartOfAParserGoesUntestedInSilence(t *testing.T) {
	b, number := lex.Regexp("b", `b+|"[^"]*"`), lex.Convert("number", `[0-9]{1,3}`, strconv.Atoi)
	day := lex.Convert("day", `[a-z]+`, func(s string) (bool, error) {
		if s != "thursday" {
			return false, errors.New("no such day")
		}
		return true, nil
	})
	thursday, _ := lex.MustNew(day).Tokens("thursday")
	small := func(_ []lex.Token, numbers []int) error {
		for _, n := range numbers {
			if n > 99 {
				return errors.New("too large")
			}
		}
		return nil
	}
	even := nd.ItemIf(func(n int) bool { return n%2 == 0 })
	spell := nd.Scan("spell", func(s string) (int, int, bool) { return 0, 5, strings.HasPrefix(s, "xyzzy") })
	for i, c := range []struct {
		property gopter.Prop
		want     string // in its failure, if it has one
	}{
		{Unambiguous(nd.Many(nd.Alt(b.Parser(), b.Parser()))), "ambiguous"},
		{Unambiguous(nd.Many(nd.Alt(b.Parser(), lex.Literal("+").Parser()))), ""},
		{ForAll(nd.Many(number.Parser()), small), "too large"},
		{Unambiguous(nd.Many(day.Parser())), "give a sample for the class day"},
		{Unambiguous(nd.Many(day.Parser()), thursday), ""},
		{Unambiguous(nd.Many(even), []int{1}), "give a sample for an ItemIf"},
		{Unambiguous(nd.Many(even), []int{2}), ""},
		{Agree(nd.Many(spell), nd.Many(spell)), "give a sample for the Scan spell"},
		{Agree(nd.Many(spell), nd.Many(spell), "xyzzy"), ""},
	} {
		result := c.property.Check(gopter.DefaultTestParametersWithSeed(1))
		if got := fmt.Sprint(result.Labels, result.Error); result.Passed() != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("case %d: got %s, %s; want %q", i, result.Status, got, c.want)
		}
	}
}
