package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/internal/engine/natural"
	"github.com/ambi/ambi/nd"
)

var forestWorkloads = []workload{
	{name: "catalan", about: "S → SS | a on 400 letters, forest and exact count", trials: catalan},
	{name: "first-parse", about: "the first parse of a highly ambiguous input, against its count", trials: firstParse},
	{name: "list-growth", about: "a list of 1,000,000 items, against ten runs on 100,000", trials: listGrowth},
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

// cyk counts the parses of S → SS | a, as one would by hand for any input, with
// the arithmetic that ambi uses.
func cyk(input string) (string, error) {
	n := len(input)
	ways := make([][]natural.Number, n+1) // by start and end
	for i := range ways {
		ways[i] = make([]natural.Number, n+1)
	}
	var sum natural.Sum
	for end := 1; end <= n; end++ {
		if input[end-1] == 'a' {
			ways[end-1][end] = natural.One
		}
		for start := end - 2; start >= 0; start-- {
			sum.Reset()
			for mid := start + 1; mid < end; mid++ {
				sum.AddProduct(ways[start][mid], ways[mid][end])
			}
			ways[start][end] = slices.Clone(sum.Total())
		}
	}
	return ways[0][n].Big().String(), nil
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

func listGrowth() (trials []trial, err error) {
	whole := func(p nd.Text[int]) func(string) (string, error) {
		return func(input string) (string, error) {
			n, err := p.First(input)
			return fmt.Sprint(n == len(input)), err
		}
	}
	versus := func(name string, job func(string) (string, error)) trial {
		return trial{input: name, contenders: []contender{
			on("ten runs", repeated(10, job), letters(100_000)),
			on("ambi nd", job, letters(1_000_000)),
		}}
	}
	return []trial{
		versus("left First", whole(leftList)), versus("left Count", count(leftList)),
		versus("right First", whole(rightList)), versus("right Count", count(rightList)),
	}, nil
}
