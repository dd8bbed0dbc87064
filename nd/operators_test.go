package nd_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

func infix(op string) nd.Text[func(a, b string) string] {
	return nd.As(nd.Token(op), func(a, b string) string { return bracket(a+op, b) })
}

func prefix(op string) nd.Text[func(string) string] {
	return nd.As(nd.Token(op), func(a string) string { return bracket(op, a) })
}

func postfix(op string) nd.Text[func(string) string] {
	return nd.As(nd.Token(op), func(a string) string { return bracket(a, op) })
}

var expression = nd.Just(nd.Layout(nd.Space(), nd.Fix("expr", func(expr nd.Text[string]) nd.Text[string] {
	return nd.Operators(nd.Alt(nd.Matched(nd.Natural()), name, nd.Parenthesized(expr)),
		nd.Postfix(postfix("!")),
		nd.InfixRight(infix("^")),
		nd.Prefix(prefix("-")),
		nd.InfixLeft(infix("*"), infix("/")),
		nd.InfixLeft(infix("+"), infix("-")),
		nd.InfixNone(infix("<"), infix("<=")),
		nd.Prefix(prefix("~")),
		nd.InfixLeft(infix("&")),
		nd.Postfix(postfix("?")),
	)
})))

func TestOperatorsGroupByTheirTable(t *testing.T) {
	for text, want := range map[string]string{
		"-3^2": "(-(3^2))", "3^-2": "(3^(-2))", "-3*2": "((-3)*2)", "3*-2": "(3*(-2))", "--3": "(-(-3))", "3!!": "((3!)!)",
		"1-2-3": "((1-2)-3)", "1^2^3": "(1^(2^3))", "1 - - 2": "(1-(-2))", "-3!": "(-(3!))", "1+2*3/4": "(1+((2*3)/4))",
		"2^-3*4": "((2^(-3))*4)", "1+2?": "((1+2)?)", "1?+2": "((1?)+2)", "~a<b&c<=d": "((~(a<b))&(c<=d))", "(a<b)<c": "((a<b)<c)",
		"a<(b<c)": "(a<(b<c))",
	} {
		check(t, expression, map[string]string{text: `("", ` + want + `)`})
	}
}

func TestOperatorErrors(t *testing.T) {
	const clash = ": the operator is non-associative: add parentheses"
	check(t, expression, map[string]string{
		"a < b < c":     "1:7" + clash,
		"a<b+1<=c<d":    "1:6" + clash,
		"x & (a<b<c)*2": "1:9" + clash,
		"a<b<c & d":     "1:4" + clash,
		"1 + * 2":       `1:5: unexpected "*", expected "(", "-", "~", identifier or number`,
	})
}

func TestOperatorsListEveryPrefix(t *testing.T) {
	check(t, nd.Operators(name, nd.InfixLeft(infix("*")), nd.InfixNone(infix("<"))), map[string]string{
		"a<b*c<d": `("<d", (a<(b*c))) ("*c<d", (a<b)) ("<b*c<d", a)`,
	})
	check(t, nd.Operators(name), map[string]string{"a+": `("+", a)`})
}

func TestLongAndDeepExpressionsAreLinear(t *testing.T) {
	sum := nd.Fix("expr", func(expr nd.Text[int]) nd.Text[int] {
		return nd.Operators(nd.Alt(oneA, nd.Parenthesized(expr)), nd.Prefix(nd.As(nd.Symbol('+'), successor)),
			nd.InfixRight(nd.As(nd.Symbol('^'), add)), nd.InfixNone(nd.As(nd.Symbol('<'), add)))
	})
	const n = 20_000
	for _, text := range []string{strings.Repeat("+", n) + "a", strings.Repeat("a^", n) + "a", strings.Repeat("(a<", n) + "a" + strings.Repeat(")", n)} {
		if got, err := sum.First(text, nd.MaxSteps(100*len(text))); got != n+1 || err != nil {
			t.Errorf("%.10s: got %d, %v", text, got, err)
		}
		if err := errorOf(sum.First(text+"?", nd.MaxSteps(100*len(text)))); !strings.HasPrefix(fmt.Sprint(err), fmt.Sprintf("1:%d: ", len(text)+1)) {
			t.Errorf("%.10s, with a mistake: got %v", text, err)
		}
	}
}
