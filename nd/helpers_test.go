package nd_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

func force(f engine.Force) nd.RunOption {
	return nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = f }))
}

var engines = map[string]nd.RunOption{
	"auto": {}, "machine": force(engine.UseMachine), "chart": force(engine.UseChart), "lattice": force(engine.UseLattice),
}

// check compares what each engine lists for each text, as show prints it.
func check[T any](t *testing.T, p nd.Text[T], cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		for name, forced := range engines {
			if got := list(p, text, forced); got != want {
				t.Errorf("%s on %.60q:\n got %.300s\nwant %s", name, text, got, want)
			}
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

// as returns err as an E, which it must be.
func as[E error](t *testing.T, err error) E {
	t.Helper()
	e, ok := errors.AsType[E](err)
	if !ok {
		t.Fatalf("got %v, want a %T", err, e)
	}
	return e
}

// limitOf returns the name of the limit that err reports, if it does.
func limitOf(err error) string {
	if e, ok := errors.AsType[*nd.LimitError](err); ok {
		return e.Limit
	}
	return ""
}

func add(a, b int) int { return a + b }

func successor(n int) int { return n + 1 }

func bracket(a, b string) string { return "(" + a + b + ")" }

func nested(n int) string { return strings.Repeat("(", n) + strings.Repeat(")", n) }

var (
	letterA = nd.Token("a")
	oneA    = nd.As(letterA, 1)
	zero    = nd.Succeed[string](0)

	// S ::= S S | "a"
	catalan = nd.Fix("S", func(s nd.Text[string]) nd.Text[string] { return nd.Alt(nd.Map2(s, s, bracket), letterA) })

	// D ::= "(" D ")" | ""
	depth = nd.Fix("D", func(d nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map(nd.Parenthesized(d), successor), zero) })

	// The letters of Morse code that are all dots.
	dots = nd.Many1(nd.Alt(nd.Token("."), nd.Token(".."), nd.Token("..."), nd.Token("....")))

	// This has to try every parse of catalan.
	hopeless = nd.Filter(catalan, func(string) bool { return false })
)
