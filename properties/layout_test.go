package properties

import (
	"cmp"
	"math/rand"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// The lists, spans and errors under layout are checked wherever a property
// runs on each of the vocabularies. These are the laws of layout itself.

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

// The outermost Layout is wrapped in spans, and in what may or may not come
// between it and a span.
func TestASpanRightAroundALayoutIsTakenInsideIt(t *testing.T) {
	wrappers := []model.Op{model.Matched, model.MapSpan, model.Map, model.Label, model.Lexeme}
	draw := func(r *rand.Rand) model.Case {
		c := model.Random(r, model.Wide.WithLayout().Without(model.Layout), 1)
		term := &model.Term{Op: model.Layout, N: r.Intn(len(model.Blanks)), Kids: c.Parsers}
		for range r.Intn(3) {
			term = model.New(wrappers[r.Intn(len(wrappers))], term)
		}
		c.Parsers = []*model.Term{model.New(wrappers[r.Intn(2)], term)}
		return c.On(" " + c.Input + " ")
	}
	check(t, 600, suitable(draw, affordable), func(c model.Case) string {
		return cmp.Or(textbookAgrees(c), differ("det", atMostOne(model.DetBuilder(c)(c.Parsers[0]), c.Input), pegList(c)))
	})
}

func TestALexemeHasTheListOfItsParser(t *testing.T) {
	check(t, 300, cases(model.All, 1, modest(meaningful)), func(c model.Case) string {
		p := nd.Layout(nd.Space(), nd.Lexeme(model.Text.Builder(c)(c.Parsers[0])))
		want := c.BruteForce(c.Parsers[0]).List
		return differ("after blanks", parse(model.Text, p, "  "+c.Input), want)
	})
}
