package nd_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/ambi/ambi/nd"
)

func ExampleParser_Parse() {
	results, err := nd.Many(nd.Digit()).Parse("12x")
	fmt.Printf("%+v %v\n", results, err)
	// Output:
	// [{Rest:x Value:[1 2]} {Rest:2x Value:[1]} {Rest:12x Value:[]}] <nil>
}

// There are more than 10^20 results, and only two are looked for.
func ExampleParser_Results() {
	p := nd.Matched(nd.Many(nd.Alt(nd.Token("a"), nd.Token("aa"))))
	seen := 0
	for result, err := range p.Results(strings.Repeat("a", 100)) {
		fmt.Println(len(result.Value), err)
		seen++
		if seen == 2 {
			break
		}
	}
	// Output:
	// 100 <nil>
	// 99 <nil>
}

func ExampleParser_First() {
	fmt.Println(nd.Alt(nd.Token("a"), nd.Token("ab")).First("ab"))
	// Output:
	// ab <nil>
}

func ExampleParser_Unique() {
	e := nd.Fix("E", func(e nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Map2(e, nd.Right(nd.Symbol('-'), e), func(a, b int) int { return a - b }), nd.Natural())
	})
	fmt.Println(e.Unique("5-3"))
	_, err := e.Unique("5-3-2")
	fmt.Println(err)
	// Output:
	// 2 <nil>
	// 1:1: ambiguous E
	//   5-3-2
	//   ^^^^^
	//   reading 1: E("5-3") "-" E("2")
	//   reading 2: E("5") "-" E("3-2")
}

func ExampleParser_Forest() {
	forest, _ := nd.Many(nd.Alt(nd.Token("a"), nd.Token("aa"))).Forest(strings.Repeat("a", 100))
	fmt.Println(forest.Count())
	// Output:
	// 573147844013817084101 true
}

func ExampleForest_Count() {
	s := nd.Fix("S", func(s nd.Text[rune]) nd.Text[rune] { return nd.Alt(nd.Symbol('a'), s) })
	forest, _ := s.Forest("a")
	fmt.Println(forest.Count())
	// Output:
	// <nil> false
}

func ExampleForest_All() {
	forest, _ := nd.Many(nd.Identifier()).Forest("abc")
	for words, err := range forest.All() {
		fmt.Println(words, err)
	}
	// Output:
	// [abc] <nil>
	// [ab c] <nil>
	// [a bc] <nil>
	// [a b c] <nil>
}

func ExampleForest_Nth() {
	forest, _ := nd.Many(nd.Identifier()).Forest("abcdefghijklmnopqrstuvwxyz")
	fmt.Println(forest.Nth(big.NewInt(1 << 24)))
	// Output:
	// [a bcdefghijklmnopqrstuvwxyz] <nil>
}

func ExampleForest_Sample() {
	forest, _ := nd.Many(nd.Identifier()).Forest("abcdefgh")
	fmt.Println(forest.Sample(rand.New(rand.NewPCG(1, 2))))
	// Output:
	// [ab c d ef g h] <nil>
}

func ExampleForest_Ambiguities() {
	words := nd.Fix("words", func(nd.Text[[]string]) nd.Text[[]string] { return nd.Many1(nd.Identifier()) })
	forest, _ := nd.CommaList(words).Forest("a,bc,d,efg")
	found, _ := forest.Ambiguities()
	for _, a := range found {
		fmt.Println(a.Rule, a.Start, a.End, len(a.Readings))
	}
	// Output:
	// words 2 4 2
	// words 7 10 4
}

func ExampleParser_Partial() {
	item := nd.Recover(nd.Natural(), nd.As(nd.Until(nd.Symbol(',')), -1))
	numbers, mistakes, err := nd.CommaList(item).Partial("1,x,3,4y")
	fmt.Println(numbers, err)
	for _, mistake := range mistakes {
		fmt.Println(mistake.Column, mistake.Found, mistake.Expected)
	}
	// Output:
	// [1 -1 3 -1] <nil>
	// 3 x [number]
	// 8 y ["," end of input]
}

// Only Partial uses the fallback.
func ExampleRecover() {
	p := nd.Recover(nd.Natural(), nd.As(nd.Many(nd.Any()), -1))
	_, err := p.First("x")
	n, mistakes, _ := p.Partial("x")
	fmt.Println(err != nil, n, len(mistakes))
	// Output:
	// true -1 1
}

func ExampleUntil() {
	show(nd.Until(nd.Token("-->")), "a - b --> c")
	// Output:
	// ("--> c", a - b )
}

func ExampleStream() {
	row := nd.Left(nd.CommaList(nd.Natural()), nd.Symbol('\n'))
	for numbers, err := range nd.Stream(row, strings.NewReader("1,2\n3\n4,x\n")) {
		fmt.Println(numbers, err)
	}
	// Output:
	// [1 2] <nil>
	// [3] <nil>
	// [] 3:3: unexpected "x", expected number
	//   4,x
	//     ^
}

func ExampleSyntaxError() {
	_, err := nd.Layout(nd.Space(), nd.CommaList(nd.Natural())).First("1,\n2;")
	if e, ok := errors.AsType[*nd.SyntaxError](err); ok {
		fmt.Printf("%d %d:%d %q %q\n", e.Offset, e.Line, e.Column, e.Found, e.Expected)
	}
	// Output:
	// 4 2:2 ";" ["\",\"" "end of input"]
}

func ExampleErrorAt() {
	fmt.Println(nd.ErrorAt("x = 1\ny = zed", nd.Span{Start: 10, End: 13}, errors.New("not declared")))
	// Output:
	// 2:5: not declared
	//   y = zed
	//       ^^^
}

func ExampleFileName() {
	_, err := nd.Natural().First("1st", nd.FileName("rank.txt"))
	fmt.Println(err)
	// Output:
	// rank.txt:1:2: unexpected "s", expected end of input
	//   1st
	//    ^
}

func ExampleContext() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	fmt.Println(nd.Natural().First("1", nd.Context(ctx)))
	// Output:
	// 0 context canceled
}

func ExampleTrace() {
	list := nd.Fix("list", func(list nd.Text[string]) nd.Text[string] {
		return nd.Matched(nd.Parenthesized(nd.Many(list)))
	})
	list.First("(())", nd.Trace(os.Stdout))
	// Output:
	// try list at 0 "(())"
	//   try list at 1 "())"
	//   matched list up to 3 ")"
	// matched list up to 4 ""
}

func ExampleMaxDepth() {
	list := nd.Fix("list", func(list nd.Text[string]) nd.Text[string] {
		return nd.Matched(nd.Parenthesized(nd.Many(list)))
	})
	_, err := list.First("(((())))", nd.MaxDepth(3))
	fmt.Println(err)
	// Output:
	// the input is nested too deeply (MaxDepth is 3) in rule list at 1:4
}

func ExampleMaxInput() {
	_, err := nd.Natural().First("12345", nd.MaxInput(4))
	fmt.Println(err)
	// Output:
	// the input is too long (MaxInput is 4)
}

func ExampleMaxMemory() {
	_, err := nd.Many(nd.Identifier()).First(strings.Repeat("a", 10_000), nd.MaxMemory(1<<16))
	fmt.Println(err)
	// Output:
	// the parse needs too much memory (MaxMemory is 65536) at 1:1026
}

func ExampleMaxMistakes() {
	item := nd.Recover(nd.Natural(), nd.As(nd.Until(nd.Symbol(',')), -1))
	_, mistakes, err := nd.CommaList(item).Partial("a,b,c", nd.MaxMistakes(2))
	fmt.Println(len(mistakes), err)
	// Output:
	// 2 the input has too many mistakes (MaxMistakes is 2)
}

func ExampleMaxOutput() {
	_, err := nd.Many(nd.Identifier()).Parse(strings.Repeat("a", 100), nd.MaxOutput(1<<20))
	fmt.Println(err)
	// Output:
	// the list of results is too large (MaxOutput is 1048576)
}

func ExampleMaxSteps() {
	none := nd.Filter(nd.Many(nd.Identifier()), func([]string) bool { return false })
	_, err := none.First(strings.Repeat("a", 100), nd.MaxSteps(10_000))
	fmt.Println(err)
	// Output:
	// the parse takes too many steps (MaxSteps is 10000) at 1:101
}
