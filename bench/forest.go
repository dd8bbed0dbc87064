package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ambi/ambi/nd"
)

var forestWorkloads = []workload{
	{name: "catalan", about: "S → SS | a on 400 letters, forest and exact count", trials: catalan},
	{name: "first-parse", about: "the first parse of a highly ambiguous input, against its count", trials: firstParse},
	{name: "list-growth", about: "a list of 1,000,000 items, against ten runs on 100,000", trials: listGrowth},
	{name: "ternary", about: "S → SSS | SS | a on 200 letters, counted, against Marpa's forest", trials: ternary, slow: true},
	{name: "lists", about: "left- and right-recursive lists of 100,000 items", trials: lists, slow: true},
}

func add(a, b int) int { return a + b }

// Each of these gives the number of letters.
var (
	letter = nd.As(nd.Symbol('a'), 1)

	pairs = nd.Fix("S", func(s nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(s, s, add), letter) })

	triples = nd.Fix("S", func(s nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map3(s, s, s, func(a, b, c int) int { return a + b + c }), nd.Map2(s, s, add), letter)
	})

	leftList  = nd.Fix("L", func(l nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(l, letter, add), letter) })
	rightList = nd.Fix("R", func(r nd.Text[int]) nd.Text[int] { return nd.Alt(nd.Map2(letter, r, add), letter) })
)

func letters(n int) string { return strings.Repeat("a", n) }

func count[T any](p nd.Text[T]) func(string) (string, error) {
	return func(input string) (string, error) {
		f, err := p.Forest(input)
		if err != nil {
			return "", err
		}
		n, _ := f.Count()
		return n.String(), nil
	}
}

// cyk counts the parses of S → SS | a, as one would by hand for any input.
func cyk(input string) (string, error) {
	n := len(input)
	ways := make([][]big.Int, n+1) // by start and end
	for i := range ways {
		ways[i] = make([]big.Int, n+1)
	}
	var product big.Int
	for end := 1; end <= n; end++ {
		if input[end-1] == 'a' {
			ways[end-1][end].SetInt64(1)
		}
		for start := end - 2; start >= 0; start-- {
			total := &ways[start][end]
			for mid := start + 1; mid < end; mid++ {
				total.Add(total, product.Mul(&ways[start][mid], &ways[mid][end]))
			}
		}
	}
	return ways[0][n].String(), nil
}

func catalan() ([]trial, error) {
	input := letters(400)
	return []trial{{input: "400 letters", contenders: []contender{
		on("hand-written CYK", cyk, input),
		on("ambi nd", count(pairs), input),
	}}}, nil
}

func firstParse() ([]trial, error) {
	versus := func(name string, p nd.Text[int], n int) trial {
		return trial{input: name, unlike: true, contenders: []contender{
			on("ambi's count", count(p), letters(n)),
			on("ambi nd", first(p), letters(n)),
		}}
	}
	return []trial{versus("SS, 400", pairs, 400), versus("SSS, 200", triples, 200)}, nil
}

type listJob struct {
	name, grammar string
	run           func(string) (string, error) // gives "1" if all is well
}

func listJobs() []listJob {
	whole := func(p nd.Text[int]) func(string) (string, error) {
		return func(input string) (string, error) {
			n, err := p.First(input)
			return fmt.Sprint(n - len(input) + 1), err
		}
	}
	const left, right = `L -> L "a" | "a"`, `R -> "a" R | "a"`
	return []listJob{
		{"left First", left, whole(leftList)}, {"left Count", left, count(leftList)},
		{"right First", right, whole(rightList)}, {"right Count", right, count(rightList)},
	}
}

func listGrowth() (trials []trial, err error) {
	for _, job := range listJobs() {
		tenRuns := func(input string) (v string, err error) {
			for i := 0; i < 10 && err == nil; i++ {
				v, err = job.run(input)
			}
			return v, err
		}
		trials = append(trials, trial{input: job.name, contenders: []contender{
			on("ten runs", tenRuns, letters(100_000)),
			on("ambi nd", job.run, letters(1_000_000)),
		}})
	}
	return trials, nil
}

func words(n int) string { return strings.Join(slices.Repeat([]string{"a"}, n), " ") + "\n" }

func lists() (trials []trial, err error) {
	const n = 100_000
	for _, job := range listJobs() {
		trials = append(trials, trial{input: job.name, contenders: []contender{
			on("Marpa", marpaForest(job.grammar), words(n)),
			on("ambi nd", job.run, letters(n)),
		}})
	}
	return trials, nil
}

func ternary() ([]trial, error) {
	// Marpa counts by listing, so here it can only say that there is a parse.
	parses := func(input string) (string, error) {
		n, err := count(triples)(input)
		if err == nil && len(n) < 100 {
			err = errors.New("too few parses")
		}
		return "1", err
	}
	return []trial{{input: "200 letters", contenders: []contender{
		on("Marpa", marpaForest(`S -> S S S | S S | "a"`), words(200)),
		on("ambi nd", parses, letters(200)),
	}}}, nil
}
