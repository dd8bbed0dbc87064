package nd_test

import (
	"errors"
	"io"
	"maps"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

func TestEachMemberOfAFamilyIsMadeOnce(t *testing.T) {
	made := map[int]int{}
	expr := nd.Family("expr", func(expr func(int) nd.Text[string], priority int) nd.Text[string] {
		made[priority]++
		if priority == 2 {
			return nd.Alt(letterA, nd.Parenthesized(expr(0)))
		}
		left := nd.Map3(expr(priority), infix("+*"[priority:][:1]), expr(priority+1), func(a string, op func(a, b string) string, b string) string { return op(a, b) })
		return nd.Alt(left, expr(priority+1))
	})
	check(t, nd.Just(expr(0)), map[string]string{"a+a*(a+a)+a": `("", ((a+(a*(a+a)))+a))`})
	check(t, expr(1), map[string]string{"a*a+a": `("+a", (a*a)) ("*a+a", a)`})
	if !maps.Equal(made, map[int]int{0: 1, 1: 1, 2: 1}) {
		t.Errorf("made %v", made)
	}
}

func TestAnEndlessFamilyIsReachedThroughBind(t *testing.T) {
	// Each number must be greater than the one before.
	above := nd.Family("above", func(above func(int) nd.Text[int], least int) nd.Text[int] {
		next := nd.Filter(nd.Sp(nd.Natural()), func(n int) bool { return n > least })
		return nd.Alt(nd.Bind(next, above), nd.Succeed[string](least))
	})
	check(t, nd.Just(above(0)), map[string]string{"1 5 700": `("", 700)`})
	as[*nd.SyntaxError](t, errorOf(above(0).First("1 5 4")))
}

func TestFamilyErrorsNameTheMember(t *testing.T) {
	family := nd.Family("f", func(self func(any) nd.Text[int], key any) nd.Text[int] { return nd.Determ(self(key)) })
	if e := as[*nd.GrammarError](t, errorOf(family(7).First(""))); len(e.Rules) != 1 || e.Rules[0] != "f(7)" {
		t.Errorf("got %v", e)
	}
	as[*nd.GrammarError](t, errorOf(family([]int{}).First("")))
}

func TestHiddenLeftRecursion(t *testing.T) {
	p := nd.Fix("S", func(s nd.Text[string]) nd.Text[string] {
		return nd.Alt(nd.Map3(nd.Matched(nd.Option(nd.Token("-"))), s, nd.Token("!"), func(a, b, c string) string { return bracket(a+b, c) }), letterA)
	})
	check(t, p, map[string]string{"-a!!": `("", (-(a!)!)) ("!", (-a!)) ("", ((-a!)!))`})
}

func TestTracingChangesNoResult(t *testing.T) {
	for _, p := range []nd.Text[string]{catalan, array, expression, nd.Bind(letterA, func(string) nd.Text[string] { return catalan })} {
		for _, text := range []string{"aaaa", " [1, [2]]", "[1,]", "a<a<a"} {
			if got, want := list(p, text, nd.Trace(io.Discard)), list(p, text); got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func TestATraceTellsEachAttemptOnce(t *testing.T) {
	var log strings.Builder
	p := nd.Layout(nd.Space(), nd.CommaList(nd.Label(nd.Seq(letterA, letterA), "pair")))
	p.First("aa, ab", nd.Trace(&log))
	if want := "try pair at 0 \"aa, ab\"\nmatched pair up to 2 \", ab\"\ntry pair at 4 \"ab\"\n"; log.String() != want {
		t.Errorf("got\n%s", &log)
	}
}

func TestATraceThatCannotBeWrittenStopsTheRun(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if _, err := depth.First("()", nd.Trace(w)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
