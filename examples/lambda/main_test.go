package main

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

const omega = `(\x.(x x) \x.(x x))`

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	reduces := func(text, normal string) clitest.Case {
		return clitest.Case{Args: []string{text}, Out: text + "\n=> " + normal + "\n"}
	}
	clitest.Check(t, run, []clitest.Case{
		reduces(`x`, `x`),
		reduces(`(\x.\x.x y)`, `\x.x`),
		reduces(`(\x.\y.x y)`, `\y'.y`),
		reduces(`(\x.\y.(x (y y')) y)`, `\y''.(y (y'' y'))`),
		reduces(`(\x.y `+omega+`)`, `y`),
		reduces(`(\f.\x.(f (f x)) \f.\x.(f (f x)))`, `\x.\x'.(x (x (x (x x'))))`),
		{Stdin: "( λx . x\r\n  α1 )\n", Out: "(\\x.x α1)\n=> α1\n"},
		{Args: []string{omega}, Out: omega + "\n", Err: "no normal form within 10000 steps"},
		{Args: []string{"-steps", "2", `(\x.x (\x.x y))`}, Out: "(\\x.x (\\x.x y))\n=> y\n"},
		{Args: []string{"-steps", "1", `(\x.x (\x.x y))`}, Out: "(\\x.x (\\x.x y))\n", Err: "within 1 steps"},
		{Args: []string{"()"}, Err: `1:2: unexpected ")", expected "(", "λ" or name`},
		{Args: []string{`\.x`}, Err: `1:2: unexpected ".", expected name`},
		{Args: []string{"-ambiguous", `\x.x y z`}, Out: `readings: 5
((\x.x y) z)
(\x.(x y) z)
(\x.x (y z))
\x.((x y) z)
\x.(x (y z))
`},
	})
}

func TestTheUsualNotation(t *testing.T) {
	for text, want := range map[string]string{
		`(x)`:              `x`,
		`f x y`:            `((f x) y)`,
		`f(g x)`:           `(f (g x))`,
		`\x.x y`:           `\x.(x y)`,
		`f λx.x y`:         `(f \x.(x y))`,
		`(λx.x x)(λx.x x)`: omega,
		`(\x.x y)`:         `(\x.x y)`, // which is bracketed too
	} {
		if got, err := read(text, false); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
		if _, err := usual.Unique(text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
	clitest.Check(t, run, []clitest.Case{
		{Stdin: `(\x.\y.x) a b`, Out: "((\\x.\\y.x a) b)\n=> a\n"},
		{Stdin: `(\x.x) y)`, Err: `1:9: unexpected ")"`},
		{Stdin: strings.Repeat("x ", maxSize/2+1), Err: "more than 2000000 nodes"},
	})
}

func TestOmegaHasFokkersTree(t *testing.T) {
	half := lambda("x", apply(variable("x"), variable("x")))
	results, err := bracketed.Parse(omega)
	if err != nil || len(results) != 1 || results[0].Rest != "" || !reflect.DeepEqual(results[0].Value, apply(half, half)) {
		t.Errorf("got %v, %v", results, err)
	}
}

func TestATermThatExplodesIsStopped(t *testing.T) {
	wide := strings.Repeat("(x ", 1500) + "x" + strings.Repeat(")", 1500)
	if _, err := clitest.Output(run, `(\x.`+wide+" "+wide+")"); err == nil || !strings.Contains(err.Error(), "has grown beyond") {
		t.Errorf("got %v", err)
	}
}

// nameless writes t with de Bruijn's indices, so that bound names do not matter.
func nameless(t *term, bound ...string) string {
	switch {
	case t.body != nil:
		return "λ" + nameless(t.body, append([]string{t.name}, bound...)...)
	case t.function != nil:
		return "(" + nameless(t.function, bound...) + " " + nameless(t.argument, bound...) + ")"
	case slices.Contains(bound, t.name):
		return fmt.Sprint(slices.Index(bound, t.name))
	}
	return t.name
}

func randomTerm(r *rand.Rand, depth int) *term {
	name := []string{"x", "y", "x'", "z"}[r.IntN(4)]
	switch {
	case depth == 0:
		return variable(name)
	case r.IntN(2) == 0:
		return lambda(name, randomTerm(r, depth-1))
	}
	return apply(randomTerm(r, depth-1), randomTerm(r, r.IntN(depth)))
}

// Without names there is no capture, and substitution is that of text.
func TestSubstitutionNeverCaptures(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		body, value := randomTerm(r, 5), randomTerm(r, 2)
		want := strings.ReplaceAll(nameless(body), "z", nameless(value))
		if got := body.replace("z", value); nameless(got) != want {
			t.Fatalf("%v with %v for z is %v", body, value, got)
		}
	}
}

func FuzzPrinterRoundTrips(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		f.Add(randomTerm(r, 5).String())
	}
	f.Add("( λé1 .é1\tb_')")
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := bracketed.First(text)
		if err != nil || len(text) > 200 {
			return
		}
		terms := []*term{parsed}
		if normal, err := normalise(parsed, 8); err == nil {
			terms = append(terms, normal)
		}
		for _, want := range terms {
			if got, err := bracketed.Unique(want.String()); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%v reads back as %v, %v", want, got, err)
			}
		}
	})
}
