package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/ambi/ambi/bench/peers/ahparse"
	"github.com/ambi/ambi/bench/peers/descent"
	"github.com/ambi/ambi/bench/peers/yacc"
	calc "github.com/ambi/ambi/examples/calc/grammar"
)

var calcWorkloads = []workload{
	{name: "calc-nd", about: "examples/calc on a 6 MB expression", trials: calcTrials("ambi nd", first(calc.Calculator))},
	{name: "calc-det", about: "the same grammar in det", trials: calcTrials("ambi det", first(calc.Deterministic))},
	{name: "calc-left", about: "the calculator with left recursion", trials: calcTrials("ambi nd", first(calc.LeftRecursive))},
	{name: "calc-bind", about: "the calculator with Bind throughout", trials: calcTrials("ambi det", first(calc.Monadic))},
}

// expression returns a sum of products, of 6 MB. One factor in ten
// is a power, and one in twenty a sum in brackets.
func expression() string {
	r := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	number := func() {
		fmt.Fprint(&text, 1+r.IntN(999))
		if r.IntN(4) == 0 {
			fmt.Fprint(&text, ".", r.IntN(100))
		}
	}
	for {
		if r.IntN(20) == 0 {
			text.WriteString("(")
			number()
			text.WriteString(" + ")
			number()
			text.WriteString(")")
		} else {
			number()
		}
		if r.IntN(10) == 0 {
			fmt.Fprint(&text, "**", r.IntN(3))
		}
		if text.Len() >= 6_000_000 {
			return text.String()
		}
		text.WriteString([]string{" + ", " - ", "*", " * ", "/"}[r.IntN(5)])
	}
}

func calcTrials(name string, calculate func(string) (float64, error)) func() ([]trial, error) {
	return func() ([]trial, error) {
		text := expression()
		return []trial{{input: "6 MB", contenders: []contender{
			on("goyacc", yacc.Calculate, text),
			on(name, calculate, text),
			on("hand-written", descent.Calculate, text),
			on("a-h/parse", ahparse.Calculate, []byte(text)),
		}}}, nil
	}
}
