package properties

import (
	"cmp"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// The lists, spans and errors under layout are checked wherever a property
// runs on each of the vocabularies. These are the laws of layout itself.

// spansALayout reports whether a span is taken right around a Layout. The
// references leave out only the blanks of the layout around a span.
func spansALayout(c model.Case) bool {
	return c.Has(func(t *model.Term) bool {
		if t.Op != model.Matched && t.Op != model.MapSpan {
			return false
		}
		for t = t.Kids[0]; t.Op == model.Map; {
			t = t.Kids[0]
		}
		return t.Op == model.Layout
	})
}

// spaced returns input with blank before and after each character.
func spaced(input, blank string) string {
	return blank + strings.Join(strings.Split(input, ""), blank) + blank
}

// byCharacter is for cases whose terminals are single characters, and whose
// values would not show a blank.
func byCharacter(c model.Case) bool {
	return !c.Has(func(t *model.Term) bool {
		return t.Op == model.Matched || t.Op == model.End || t.Op == model.Just || t.Op == model.Token && len([]rune(t.Text)) > 1
	}) && modest(meaningful)(c)
}

func TestBlanksNeverAddOrLoseAParse(t *testing.T) {
	ambiguous := nd.Alt(nd.Token(" "), nd.Token("  "), nd.NestedComment("(*", "*)"), succeed(""))
	check(t, 300, cases(model.All, 1, byCharacter), func(c model.Case) (fault string) {
		p := model.Text.Builder(c)(c.Parsers[0])
		want := complete(c.BruteForce(c.Parsers[0]).List)
		for _, e := range unmixed {
			for _, blank := range []string{"", "   ", "(*a(*b*)*) "} {
				got := complete(parse(model.Text, nd.Layout(ambiguous, p), spaced(c.Input, blank), e.option))
				fault = cmp.Or(fault, differ(e.name+", with "+blank, got, want))
			}
		}
		return fault
	})
}

func TestASpanAroundALayoutLeavesOutItsBlanks(t *testing.T) {
	suits := func(c model.Case) bool { return c.Parsers[0].Op == model.Layout && !spansALayout(c) && affordable(c) }
	check(t, 200, cases(model.Wide.Laid(), 1, suits), func(c model.Case) string {
		outside, inside := model.New(model.MapSpan, c.Parsers[0]), *c.Parsers[0]
		inside.Kids = []*model.Term{model.New(model.MapSpan, inside.Kids...)}
		c.Parsers = []*model.Term{outside}
		return listsAgree(model.Text, c, model.Verdict{List: c.Textbook(&inside, c.Input)})
	})
}

func TestALexemeHasTheListOfItsParser(t *testing.T) {
	check(t, 300, cases(model.All, 1, modest(meaningful)), func(c model.Case) string {
		p := nd.Layout(nd.Space(), nd.Lexeme(model.Text.Builder(c)(c.Parsers[0])))
		want := c.BruteForce(c.Parsers[0]).List
		return differ("after blanks", parse(model.Text, p, "  "+c.Input), want)
	})
}
