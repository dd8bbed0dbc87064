package nd_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

var (
	blank = nd.Alt(nd.Matched(nd.Space()), nd.LineComment("//"), nd.BlockComment("/*", "*/"), nd.NestedComment("(*", "*)"))
	name  = nd.Determ(nd.Identifier())
)

func TestBlanksAndComments(t *testing.T) {
	check(t, nd.Just(nd.Layout(blank, nd.Many(nd.Alt(name, nd.Token("/"), nd.Token("("))))), map[string]string{
		"":                            `("", [])`,
		" /**/ // only":               `("", [])`,
		"a// b\rc//\r\nd":             `("", [a c d])`,
		"a/***/b/*/ /* **/c":          `("", [a b c])`,
		"a (* (* b *) (*) *) ** *) c": `("", [a c])`,
		"a / /b( (c":                  `("", [a / / b ( ( c])`,
	})
}

func TestAnUnterminatedCommentIsBlamedWhereItOpens(t *testing.T) {
	check(t, nd.Just(nd.Layout(blank, nd.Many(name))), map[string]string{
		"a /* b":        `1:3: the comment opened at 1:3 is not closed`,
		"a (* (* b *) ": `1:3: the comment opened at 1:3 is not closed`,
	})
	check(t, nd.NestedComment("(*", "*)"), map[string]string{"(* (* *)": `1:9: unexpected end of input, expected "*)"`})
}

func TestCommentsNestDeepInLinearTime(t *testing.T) {
	p, open := nd.Layout(blank, name), strings.Repeat("(*", 20_000)
	if got, err := p.First(open+strings.Repeat("*)", 20_000)+"a", nd.MaxSteps(5_000_000)); got != "a" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	as[*nd.SyntaxError](t, errorOf(p.First(open, nd.MaxSteps(5_000_000))))
}

func TestBlanksAddNoParse(t *testing.T) {
	for _, blank := range []nd.Text[[]rune]{nd.Many(nd.Space()), nd.Many1(nd.Space()), nd.Option(nd.Alt(nd.Space(), nd.Symbol(' ')))} {
		if got := count(nd.Layout(blank, nd.Left(catalan, nd.Option(nd.Token("b")))), "  a  a aa   a  "); got != "14" {
			t.Errorf("got %s parses", got)
		}
	}
}

func TestLayoutChangesWithinASubgrammar(t *testing.T) {
	row := nd.Layout(nd.Symbol('_'), nd.Greedy1(nd.Digit()))
	check(t, nd.Just(nd.Layout(nd.Space(), nd.Many(row))), map[string]string{
		" 1__2  3_4\n5 ": `("", [[1 2] [3 4] [5]])`,
		"1_ 2":           `1:3: unexpected " ", expected digit`,
	})
	// One rule serves under two layouts.
	check(t, nd.Just(nd.Layout(nd.Space(), nd.Sequence(depth, nd.Right(letterA, nd.Lexeme(depth))))), map[string]string{
		"( ( ) ) a (()) ": `("", [2 2])`,
		"() a ( )":        `1:7: unexpected " ", expected "(" or ")"`,
	})
}

func TestAdjacent(t *testing.T) {
	call := nd.Map2(name, nd.Option(nd.Adjacent(nd.Parenthesized(name))), func(f string, x []string) string { return strings.Join(append(x, f), "→") })
	check(t, nd.Just(nd.Layout(blank, call)), map[string]string{
		"f( x )":   `("", x→f)`,
		"f ":       `("", f)`,
		"f (x)":    `1:3: unexpected "(", expected end of input`,
		"f/**/(x)": `1:6: unexpected "(", expected end of input`,
	})
}

func TestKeywordsAreNotPrefixesOfNames(t *testing.T) {
	want := map[string]string{"if x": `("", x)`, "if/**/x": `("", x)`}
	for _, word := range []string{"ifx", "if_", "if1", "ifé", "if\u0301", "i"} {
		want[" "+word+" f"] = fmt.Sprintf(`1:2: unexpected %q, expected "if" or number`, word)
	}
	check(t, nd.Layout(blank, nd.Alt(nd.Right(nd.Keyword("if"), name), nd.Matched(nd.Natural()))), want)
	check(t, nd.Layout(blank, nd.Right(nd.Not(nd.Keyword("if")), name)), map[string]string{" iffy": `("", iffy)`, " if ": `1:2: unexpected "if", expected identifier`})
}

func TestSpansLeaveOutBlanks(t *testing.T) {
	span := func(p nd.Text[string]) nd.Text[nd.Span] {
		return nd.MapSpan(p, func(_ string, at nd.Span) nd.Span { return at })
	}
	maybe := func(s string) nd.Text[string] { return nd.Matched(nd.Option(nd.Token(s))) }
	p := nd.Sequence(span(maybe("-")), span(nd.Left(name, nd.Left(name, maybe("!")))), span(maybe("?")), span(nd.Token(";")), span(nd.Matched(nd.End[string]())))
	check(t, nd.Layout(blank, p), map[string]string{
		"-é b!?;":     `("", [{0 1} {1 6} {6 7} {7 8} {8 8}])`,
		" é b /**/ ;": `("", [{0 0} {1 5} {5 5} {11 12} {12 12}])`,
	})
	check(t, nd.Layout(blank, nd.Matched(nd.Seq(name, nd.Seq(name, maybe("!"))))), map[string]string{" a /**/ b // c": `("", a /**/ b)`})
}

func TestEveryEngineBlamesTheSameSideOfABlank(t *testing.T) {
	blank := nd.OneOf(" _")
	givenBack := nd.Layout(blank, nd.Layout(nd.Token("-"), nd.Lexeme(nd.Succeed[string]("x"))))
	skipped := nd.Layout(blank, nd.Right(nd.Repeat(letterA, 1, 3), nd.Fail[string, string]()))
	fail := nd.Fail[string, string]()
	long := nd.Layout(nd.Token("--"), nd.Right(nd.Alt(letterA, fail), fail))
	for name, forced := range engines {
		if e := as[*nd.SyntaxError](t, errorOf(long.First("--a--", forced))); e.Offset != 5 {
			t.Errorf("%s, after a blank of two bytes: %v", name, e)
		}
		if e := as[*nd.SyntaxError](t, errorOf(givenBack.First("-", forced))); e.Offset != 0 {
			t.Errorf("%s, before an empty lexeme: %v", name, e)
		}
		if e := as[*nd.SyntaxError](t, errorOf(skipped.First("aaa ", forced))); e.Offset != 4 {
			t.Errorf("%s, before Fail: %v", name, e)
		}
	}
}
