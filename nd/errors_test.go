package nd_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

var array = nd.Layout(nd.Space(), nd.Fix("value", func(value nd.Text[string]) nd.Text[string] {
	return nd.Label(nd.Alt(nd.Matched(nd.Natural()), nd.Matched(nd.Between(nd.Symbol('['), nd.CommaList(value), nd.Symbol(']')))), "value")
}))

func TestASyntaxErrorIsData(t *testing.T) {
	e := as[*nd.SyntaxError](t, errorOf(array.First("[1, 2,, 3]", nd.FileName("in.json"))))
	if e.File != "in.json" || e.Offset != 6 || e.Line != 1 || e.Column != 7 || e.Found != "," || !slices.Equal(e.Expected, []string{"value"}) || e.Err != nil {
		t.Errorf("got %#v", e)
	}
	if want := "in.json:1:7: unexpected \",\", expected value\n  [1, 2,, 3]\n        ^"; e.Error() != want {
		t.Errorf("got\n%v", e)
	}
	if e := as[*nd.SyntaxError](t, errorOf(array.First("[1"))); e.Offset != 2 || e.Found != "" {
		t.Errorf("at the end: got %#v", e)
	}
}

func TestUnfinishedInputIsToldFromWrongInput(t *testing.T) {
	for text, want := range map[string]bool{"": true, "[1,\n": true, "[1 2": false, "[1]]": false, "[99999999999999999999": false} {
		if e := as[*nd.SyntaxError](t, errorOf(array.First(text))); e.Unfinished != want {
			t.Errorf("%q: got %v", text, e.Unfinished)
		}
	}
}

func TestEveryLineEndGivesTheSamePlace(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("[1,\n\n\t2\u3000é\n]", "\n", end)
		e := as[*nd.SyntaxError](t, errorOf(array.First(text)))
		if want := "3:4: unexpected \"é\", expected \",\" or \"]\"\n      2\u3000é\n         ^"; e.Error() != want || !strings.HasPrefix(text[e.Offset:], "é") {
			t.Errorf("%q: at %d\n%v", end, e.Offset, e)
		}
	}
}

func TestEveryWayToRunGivesTheSameError(t *testing.T) {
	p, text := nd.Just(catalan), "aaab"
	errs := []error{errorOf(p.Parse(text)), errorOf(p.First(text)), errorOf(p.Unique(text)), errorOf(p.Forest(text))}
	for _, err := range p.Results(text) {
		errs = append(errs, err)
	}
	_, _, err := p.Partial(text)
	for i, err := range append(errs, err) {
		if got := firstLine(err); got != `1:4: unexpected "b", expected "a" or end of input` {
			t.Errorf("way %d: %s", i, got)
		}
	}
}

func TestTheFurthestFailureIsReported(t *testing.T) {
	p := nd.Alt(nd.Right(letterA, nd.Token("z")), nd.Right(letterA, nd.Right(nd.Token("b"), nd.Token("c"))), nd.Right(letterA, nd.Token("z")))
	check(t, p, map[string]string{"abx": `1:3: unexpected "x", expected "c"`, "ax": `1:2: unexpected "x", expected "b" or "z"`})
	check(t, nd.Label(p, "word"), map[string]string{"x": `1:1: unexpected "x", expected word`, "abx": `1:3: unexpected "x", expected "c"`})
	check(t, nd.Right(nd.Many(nd.Label(letterA, "")), nd.Digit()), map[string]string{"ax": `1:2: unexpected "x", expected digit`})
}

func TestRefusals(t *testing.T) {
	errOdd := errors.New("odd")
	even := nd.TryMap(nd.Natural(), func(n int) (int, error) { return n, []error{nil, errOdd}[n%2] })
	err := errorOf(nd.Layout(nd.Space(), nd.CommaList(even)).First("2,  135 , 4"))
	if e := as[*nd.SyntaxError](t, err); !errors.Is(err, errOdd) || e.Offset != 4 || e.Found != "135" {
		t.Errorf("got %#v", e)
	}
	check(t, nd.Alt(even, nd.Left(nd.Natural(), nd.Right(letterA, letterA))), map[string]string{"1": "1:1: odd", "1ab": `1:3: unexpected "b", expected "a"`})
	check(t, nd.Filter(nd.Natural(), func(n int) bool { return n < 10 }), map[string]string{"123": `1:1: unexpected "123"`})
}

func TestErrorAtTakesAnySpan(t *testing.T) {
	for at, want := range map[nd.Span]string{{-5, 1}: `1:1: unexpected "a"`, {1, 99}: `1:2: unexpected "bc"`, {2, 0}: `1:3: unexpected "c"`, {9, 9}: "1:4: unexpected end of input"} {
		if got := firstLine(nd.ErrorAt("abc", at, nil)); got != want {
			t.Errorf("%v: got %s", at, got)
		}
	}
}

func TestGrammarErrors(t *testing.T) {
	type parser = nd.Text[string]
	undefined, _ := nd.Declare[string, string]("missing")
	twice, define := nd.Declare[string, string]("twice")
	define(letterA)
	define(letterA)
	cycle := func(through func(parser) parser) parser {
		return nd.Fix("outer", func(outer parser) parser {
			return nd.Alt(nd.Fix("inner", func(parser) parser { return nd.Left(through(outer), letterA) }), letterA)
		})
	}
	longer := nd.Family("longer", func(self func(int) parser, n int) parser {
		return nd.Right(nd.Token(strings.Repeat(" ", n)), self(n+1))
	})
	wider := nd.Family("wider", func(self func(int) parser, n int) parser {
		return nd.Right(nd.Sequence(slices.Repeat([]parser{letterA}, n)...), self(n+1))
	})
	endless := nd.Family("deeper", func(self func(int) parser, n int) parser { return nd.Right(letterA, self(n+1)) })
	for _, c := range []struct {
		p    parser
		want string
	}{
		{parser{}, "grammar: a parser is used before it is assigned"},
		{nd.Map(nd.Many(parser{}), func([]string) string { return "" }), "before it is assigned"},
		{nd.Bind(letterA, func(string) parser { return parser{} }), "before it is assigned"},
		{nd.Alt(letterA, undefined), "grammar: rule missing: declared and never defined"},
		{nd.Bind(letterA, func(string) parser { return undefined }), "rule missing: declared and never defined"},
		{twice, "grammar: rule twice: defined more than once"},
		{cycle(nd.Determ), "grammar: rules inner, outer: left recursion through Determ"},
		{cycle(nd.Peek), "rules inner, outer: left recursion through Not or Peek"},
		{cycle(func(p parser) parser { return nd.As(nd.Not(p), "") }), "rules inner, outer: left recursion through Not"},
		{cycle(func(p parser) parser { return nd.Bind(p, nd.Token) }), "rules inner, outer: left recursion through Bind"},
		{cycle(func(p parser) parser { return nd.Bind(zero, func(int) parser { return p }) }), "rules inner, outer: left recursion through Bind"},
		{endless(0), "choose the key through Bind"},
		{longer(0), "choose the key through Bind"},
		{wider(0), "choose the key through Bind"},
		{nd.Matched(nd.Repeat(letterA, 2, 1)), "no count is from 2 to 1"},
		{nd.Matched(nd.Repeat(letterA, -1, 1)), "no count is from -1 to 1"},
		{nd.Matched(nd.Repeat(letterA, 0, 1<<30)), "more than 100000 apart"},
		{nd.Matched(nd.Range('z', 'a')), "backwards"},
		{nd.Matched(nd.Class(`ab`)), "not one character class"},
		{nd.Matched(nd.Class(`[`)), "missing closing ]"},
		{nd.Matched(nd.Satisfy(nil)), "needs a function"},
		{nd.Scan[string]("x", nil), "needs a function"},
		{nd.Regexp(`^a`), "cannot see what is around it"},
		{nd.BlockComment("", "*/"), "something to open and to close it"},
		{nd.NestedComment("(*", ""), "something to open and to close it"},
		{nd.Layout(nd.Layout(nd.Space(), letterA), letterA), "a blank cannot have a Layout"},
	} {
		for _, err := range []error{errorOf(c.p.Parse("aa")), errorOf(c.p.Forest("aa"))} {
			if !errors.As(err, new(*nd.GrammarError)) || !strings.Contains(fmt.Sprint(err), c.want) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		}
	}
	as[*nd.GrammarError](t, errorOf(nd.Succeed[int](0).First(1)))
	as[*nd.GrammarError](t, errorOf(nd.Item[any]([]int{}).First(nil)))
}

// An arm that is ruled out by its second byte has still got as far as that.
func TestAMistakeAtTheSecondByteOfALabel(t *testing.T) {
	a, b := nd.Symbol('a'), nd.Symbol('b')
	ab, other := nd.Right(a, b), nd.Right(nd.Not(a), nd.Any())
	for _, c := range []struct {
		p          nd.Text[string]
		text, want string
	}{
		{nd.Matched(nd.Fixed()), "1.x", `1:3: unexpected "x", expected digit`},
		{nd.Matched(nd.Alt(nd.Label(ab, "pair"), other)), "ax", `1:2: unexpected "x", expected "b"`},
		{nd.Matched(nd.Layout(nd.Space(), nd.Alt(nd.Label(nd.Lexeme(ab), "pair"), other))), " ax", `1:3: unexpected "x", expected "b"`},
		{nd.Matched(nd.Right(nd.Not(nd.Alt(ab, other)), b)), "ax", `1:1: unexpected "a", expected "b"`},
	} {
		for name, forced := range engines {
			if got := firstLine(errorOf(c.p.First(c.text, forced))); got != c.want {
				t.Errorf("%s on %q: got %s, want %s", name, c.text, got, c.want)
			}
		}
	}
}

func TestABlankBeforeAdjacentIsExplainedWhateverComesAfterIt(t *testing.T) {
	a, b := nd.Adjacent(nd.Symbol('a')), nd.Adjacent(nd.Symbol('b'))
	const want = `1:1: unexpected " ", expected "a" or "b"`
	check(t, nd.Layout(nd.Space(), nd.Alt(a, b)), map[string]string{" a": want, " x": want, " ": want})
}

func TestAMistakeAfterBlanksThatOnlyOneArmSkips(t *testing.T) {
	ab := nd.Label(nd.Layout(nd.Space(), nd.Token("ab")), "pair")
	const want = `1:2: unexpected "ax", expected "ab"`
	check(t, nd.Alt(ab, nd.Right(nd.Not(nd.Any()), nd.Token(""))), map[string]string{" ax": want})
	check(t, nd.Alt(ab, nd.Right(nd.Not(nd.Any()), nd.Token(" "))), map[string]string{" ax": want})
}

func TestALabelOnNothingIsExpectedAfterBlanks(t *testing.T) {
	const want = `1:2: unexpected "x", expected more`
	fail := nd.Fail[string, string]()
	check(t, nd.Layout(nd.Space(), nd.Alt(fail, nd.Label(fail, "more"))), map[string]string{" x": want})
	check(t, nd.Layout(nd.Space(), nd.Left(nd.Many(nd.Label(nd.Token(""), "more")), fail)), map[string]string{" x": want})
}

func TestAnEmptyRoundIsNotBlamed(t *testing.T) {
	nothing := nd.Greedy(nd.Succeed[string]("x"))
	p := nd.Layout(nd.Symbol(' '), nd.Layout(nd.Symbol('#'), nd.Layout(nd.Symbol('-'), nothing)))
	check(t, nd.Just(p), map[string]string{"##": `1:1: unexpected "#", expected end of input`})
}

func TestAWholeWordOfALongChoiceIsNotUnfinished(t *testing.T) {
	var words []nd.Text[string]
	for i := range 200 {
		words = append(words, nd.Token(fmt.Sprint("w", i, ";")))
	}
	p := nd.Determ(nd.Alt(append([]nd.Text[string]{nd.Token("w")}, words...)...))
	if e := as[*nd.SyntaxError](t, errorOf(p.First("w17;"))); e.Unfinished {
		t.Errorf("no more input could mend this: %v", e)
	}
	if e := as[*nd.SyntaxError](t, errorOf(nd.Alt(words...).First("w17"))); !e.Unfinished {
		t.Errorf("more input could mend this: %v", e)
	}
}
