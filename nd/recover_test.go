package nd_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// partial writes what Partial returns, with each mistake as its offset.
func partial[I, T any](p nd.Parser[I, T], in I, opts ...nd.RunOption) string {
	v, mistakes, err := p.Partial(in, opts...)
	offsets := []int{}
	for _, m := range mistakes {
		offsets = append(offsets, m.Offset)
	}
	return fmt.Sprint(v, " ", offsets, " ", firstLine(err))
}

// statement ::= name "=" number ";" | "{" statement* "}"
var statements = nd.Layout(nd.Space(), nd.Many(nd.Fix("statement", func(statement nd.Text[string]) nd.Text[string] {
	value := nd.Recover(nd.Matched(nd.Natural()), nd.As(nd.Until(nd.OneOf(";}")), "?"))
	return nd.Recover(nd.Alt(
		nd.Map2(name, nd.Between(nd.Symbol('='), value, nd.Symbol(';')), func(a, b string) string { return a + "=" + b }),
		nd.Map(nd.Between(nd.Symbol('{'), nd.Many(statement), nd.Symbol('}')), func(s []string) string { return fmt.Sprint(s) }),
	), nd.As(nd.Left(nd.Until(nd.OneOf(";}")), nd.Symbol(';')), "??"))
})))

func TestTheSmallestFallbackCoversEachMistake(t *testing.T) {
	for text, want := range map[string]string{
		"a=1; {b=2;}":             "[a=1 [b=2]] [] <nil>",
		"a=x; b=2;":               "[a=? b=2] [2] <nil>",
		"a=; b=;":                 "[a=? b=?] [2 6] <nil>",
		"a=1 2 3; b=2;":           "[a=? b=2] [4] <nil>",
		"a 1; {b=2; 3; c=é;} 4;":  "[?? [b=2 ?? c=?] ??] [2 11 16 21] <nil>",
		"1;2;3;":                  "[?? ?? ??] [0 2 4] <nil>",
		"a=99999999999999999999;": "[a=?] [2] <nil>",
		"a=x; }":                  `[] [2] 1:6: unexpected "}", expected "{", end of input or identifier`,
	} {
		for name, forced := range engines {
			if got := partial(statements, text, forced); got != want {
				t.Errorf("%s on %q:\n got %s\nwant %s", name, text, got, want)
			}
		}
	}
}

func TestAFallbackAddsNoParse(t *testing.T) {
	p := nd.Recover(catalan, nd.Matched(nd.Many(nd.Any())))
	if got, want := list(p, "aaaa"), list(catalan, "aaaa"); got != want || count(p, "aaaa") != "5" || partial(p, "aaa") != "((aa)a) [] <nil>" {
		t.Errorf("got %s, and %s", got, partial(p, "aaa"))
	}
	if got := partial(p, "aab"); got != "aab [2] <nil>" {
		t.Error(got)
	}
}

func TestRecoveryOnTokens(t *testing.T) {
	comma := nd.Item(",")
	p := nd.ListOf(nd.Recover(nd.Items("go", "on"), nd.Until(comma)), comma)
	if got := partial(p, strings.Fields("go on , go far away , go on , stop")); got != "[[go on] [go far away] [go on] [stop]] [4 10] <nil>" {
		t.Error(got)
	}
}

func TestAHundredMistakesByDefault(t *testing.T) {
	for n, want := range map[int]string{100: "", 101: "MaxMistakes", 150: "MaxMistakes"} {
		if v, mistakes, err := statements.Partial(strings.Repeat("a=x;", n)); len(v) != n || len(mistakes) != 100 || limitOf(err) != want || (err == nil) != (want == "") {
			t.Errorf("of %d mistakes: got %d, %v", n, len(mistakes), err)
		}
	}
}

func TestPastTheLimitAMistakeThatNothingCoversLeavesNoValue(t *testing.T) {
	if got := partial(statements, "a=x; b=y; }", nd.MaxMistakes(1)); got != "[] [2] the input has too many mistakes (MaxMistakes is 1)" {
		t.Error(got)
	}
}

func TestAMistakeCostsNoRunOverTheInput(t *testing.T) {
	steps := func(mistakes int) (total int) {
		text := strings.Repeat("a=x;"+strings.Repeat("b=1; {c=2;}", 20_000/mistakes), mistakes)
		tally := nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(n int) { total += n } }))
		if _, found, err := statements.Partial(text+"a=x;", tally); len(found) != mistakes+1 || err != nil {
			t.Fatalf("got %d mistakes, %v", len(found), err)
		}
		return total
	}
	if few, many := steps(2), steps(20); many > 2*few {
		t.Errorf("%d steps for 2 mistakes, and %d for 20", few, many)
	}
}

func TestUntil(t *testing.T) {
	check(t, nd.Until(nd.Token("ab")), map[string]string{"": `("", )`, "ab": `("ab", )`, "éaab": `("ab", éa)`, "a\xffa": "(\"\", a\xffa)"})
	check(t, nd.Layout(blank, nd.Until(nd.Symbol(';'))), map[string]string{" a /* ; */ b ;": `(";", a /* ; */ b)`})
}
