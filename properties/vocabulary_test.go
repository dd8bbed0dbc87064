package properties

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

// The letters have cases of other lengths in bytes, such as the Kelvin sign's.
func randomWord(r *rand.Rand) string {
	letters := []string{"k", "K", "\u212a", "é", "É", "1", "-"}
	var word string
	for range r.IntN(3) {
		word += letters[r.IntN(len(letters))]
	}
	return word
}

func TestNamesAndKeywordsListAsTheirEquationsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(uint64(*seed), 0))
	for range scaled(200) {
		pattern := []string{`\pL+`, `[\pL-]*`, `\pL|\pL1`}[r.IntN(3)]
		reserved := []string{randomWord(r), randomWord(r), randomWord(r)}
		word := reserved[0]
		unless := func(equal func(a, b string) bool) parser {
			return nd.Filter(nd.Regexp(pattern), func(name string) bool {
				return !slices.ContainsFunc(reserved, func(word string) bool { return equal(word, name) })
			})
		}
		spelling := nd.Matched(nd.Repeat(nd.Any(), len([]rune(word)), len([]rune(word))))
		folded := nd.Filter(spelling, func(s string) bool { return strings.EqualFold(s, word) })
		laws := map[string][2]parser{
			"Name":        {nd.Name(pattern, reserved...), unless(func(a, b string) bool { return a == b })},
			"NameFold":    {nd.NameFold(pattern, reserved...), unless(strings.EqualFold)},
			"KeywordFold": {nd.KeywordFold(word), nd.As(nd.Bind(nd.Peek(folded), nd.Keyword), word)},
		}
		for range 10 {
			text := randomWord(r) + randomWord(r)
			for name, sides := range laws {
				want, _ := sides[1].Parse(text)
				for _, e := range engines {
					if got, _ := sides[0].Parse(text, e.option); !slices.Equal(got, want) {
						t.Fatalf("%s, %#q, %q on %q, %s: got %v, want %v", name, pattern, reserved, text, e.name, got, want)
					}
				}
			}
		}
	}
}

func TestAnyOfAndStructListAsTheirEquationsDo(t *testing.T) {
	config := Config{Seed: *seed, Cases: scaled(200)}
	config.Check(t, Law(func(p, q, r parser) (left, right parser) {
		return nd.AnyOf(p, nd.Many(q), r), nd.Alt(nd.Matched(p), nd.Matched(nd.Many(q)), nd.Matched(r))
	}))
	config.Check(t, Law(func(p, q, r parser) (left, right parser) {
		add := func(all *string, v string) { *all += v + "," }
		return nd.Struct(nd.Field(p, add), nd.As(q, (func(*string))(nil)), nd.Field(r, add)),
			nd.Map3(p, q, r, func(a, _, c string) string { return a + "," + c + "," })
	}))
}

// Each function joins the text of its operator and operands, so that is what its
// span must hold, but for the blanks within it.
func TestAnOperatorsSpanHoldsItAndItsOperands(t *testing.T) {
	var text string
	calls := 0
	same := func(v string, at nd.Span) string {
		calls++
		if got := text[at.Start:at.End]; strings.ReplaceAll(got, " ", "") != v || strings.TrimSpace(got) != got {
			t.Errorf("in %q, the span of %s is %q", text, v, got)
		}
		return v
	}
	infix := func(op string) nd.Text[func(x, y string) string] {
		return nd.As(nd.Token(op), func(x, y string) string { return x + op + y })
	}
	expr := nd.Layout(nd.Space(), nd.Fix("expr", func(expr parser) parser {
		bracketed := nd.Map(nd.Parenthesized(expr), func(v string) string { return fmt.Sprintf("(%s)", v) })
		return nd.OperatorsSpan(nd.Alt(nd.Regexp(`\d`), bracketed), same,
			nd.InfixRight(infix("^")),
			nd.Postfix(nd.As(nd.Token("!"), func(x string) string { return x + "!" })),
			nd.Prefix(nd.As(nd.Token("-"), func(x string) string { return "-" + x })),
			nd.InfixLeft(infix("+")), nd.InfixNone(infix("<")))
	}))
	for _, text = range []string{" 1 ", " - 1 ^ - 2 ! + ( ( 3 ) ) ! ! ", "( 1 < 2 ) < - - ( 3 + 4 + 5 ) ^ 6 ^ 7"} {
		calls = 0
		_, err := expr.First(text)
		if operators := len(strings.Map(keepOperator, text)); err != nil || calls < operators {
			t.Errorf("%q: %d calls for %d operators, and %v", text, calls, operators, err)
		}
	}
}

func keepOperator(r rune) rune {
	if strings.ContainsRune("^!-+<", r) {
		return r
	}
	return -1
}
