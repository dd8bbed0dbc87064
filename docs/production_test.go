package docs_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func Example_det() {
	fmt.Println(nd.Alt(nd.Token("<"), nd.Token("<=")).First("<="))
	fmt.Println(det.Alt(det.Token("<"), det.Token("<=")).First("<="))
	// Output:
	// <= <nil>
	//  1:2: unexpected "=", expected end of input
	//   <=
	//    ^
}

func Example_lex() {
	number, plus := lex.Convert("number", `[0-9]+`, strconv.Atoi), lex.Literal("+")
	lexer := lex.MustNew(number, plus, lex.Skip(`\s+`))
	terms := nd.ListOf1(number.Parser(), plus.Parser())

	for _, text := range []string{"00124+1", "1 + + 2"} {
		tokens, _ := lexer.Tokens(text)
		fmt.Println(terms.First(tokens))
	}
	// Output:
	// [124 1] <nil>
	// [] 1:5: unexpected "+", expected number
	//   1 + + 2
	//       ^
}

func Example_layout() {
	blank := nd.AnyOf(nd.Space(), nd.LineComment("#"))
	name := nd.Name(`[a-z]+`, "if", "else")
	call := nd.Seq(name, nd.Adjacent(nd.Parenthesized(nd.CommaList(name))))
	program := nd.Layout(blank, nd.Many(call))

	fmt.Println(program.First("iffy(x, y) # a comment\n f( )"))
	_, err := program.First("f (x)")
	fmt.Println(err != nil)
	// Output:
	// [{iffy [x y]} {f []}] <nil>
	// true
}

func Example_operators() {
	expr := nd.Fix("expr", func(expr nd.Text[float64]) nd.Text[float64] {
		number := nd.Map(nd.Natural(), func(n int) float64 { return float64(n) })
		return nd.Operators(nd.Alt(number, nd.Parenthesized(expr)),
			nd.InfixRight(nd.As(nd.Symbol('^'), math.Pow)),
			nd.Prefix(nd.As(nd.Symbol('-'), func(x float64) float64 { return -x })),
			nd.InfixLeft(nd.As(nd.Symbol('*'), func(x, y float64) float64 { return x * y })),
			nd.InfixNone(nd.As(nd.Token("max"), math.Max)),
		)
	})
	for _, text := range []string{"-3^2", "2^-1*6", "1 max 2 max 3"} {
		fmt.Println(nd.Layout(nd.Space(), expr).First(text))
	}
	// Output:
	// -9 <nil>
	// 3 <nil>
	// 0 1:9: the operator is non-associative: add parentheses
	//   1 max 2 max 3
	//           ^^^
}

func Example_recovery() {
	comma := nd.Symbol(',')
	item := nd.Recover(nd.Natural(), nd.As(nd.Until(comma), -1))
	values, mistakes, err := nd.ListOf1(item, comma).Partial("1,two,3,4x")
	fmt.Println(values, err)
	for _, mistake := range mistakes {
		fmt.Println(mistake)
	}
	// Output:
	// [1 -1 3 -1] <nil>
	// 1:3: unexpected "two", expected number
	//   1,two,3,4x
	//     ^^^
	// 1:10: unexpected "x", expected "," or end of input
	//   1,two,3,4x
	//            ^
}

func Example_stream() {
	row := nd.Left(nd.CommaList(nd.Natural()), nd.Symbol('\n'))
	for values, err := range nd.Stream(row, strings.NewReader("1,2\n3\n4;5\n")) {
		fmt.Println(values, err)
	}
	// Output:
	// [1 2] <nil>
	// [3] <nil>
	// [] 3:2: unexpected ";", expected "," or "\n"
	//   4;5
	//    ^
}

func Example_trace() {
	list := nd.Fix("list", func(list nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Parenthesized(list), nd.Natural())
	})
	list.First("(7)", nd.Trace(os.Stdout))
	// Output:
	// try list at 0 "(7)"
	//   try list at 1 "7)"
	//   try number at 1 "7)"
	//   try digit at 1 "7)"
	//   matched digit up to 2 ")"
	//   matched number up to 2 ")"
	//   matched list up to 2 ")"
	// matched list up to 3 ""
}

func Example_indentation() {
	word := nd.Regexp(`\w+`)
	entry := nd.Fix("entry", func(entry nd.Text[string]) nd.Text[string] {
		return nd.Map2(word, nd.Option(nd.Block(entry)), func(head string, body [][]string) string { return fmt.Sprint(head, slices.Concat(body...)) })
	})
	outline := nd.Layout(nd.LineComment("#"), nd.Block(entry))
	fmt.Println(outline.First("a\n  b # note\n\n     c\n  d\ne\n"))
	// Output: [a[b[c[]] d[]] e[]] <nil>
}

func Example_state() {
	type table = nd.SymbolTable[bool]
	types, name := nd.NewState(table{}), nd.Name(`\w+`, "typedef")
	isType := func(t table, name string) bool { is, _ := t.Lookup(name); return is }
	typedef := nd.Right(nd.Keyword("typedef"), nd.Update(types, name, func(t table, name string) table { return t.With(name, true) }))
	starred := func(declares bool) nd.Text[[]string] {
		first := nd.Require(types, name, func(t table, name string) bool { return isType(t, name) == declares })
		return nd.Sequence(first, nd.Token("*"), name)
	}
	statement := nd.Alt(typedef, nd.As(starred(true), "declaration"), nd.As(starred(false), "product"))
	fmt.Println(nd.Layout(nd.Space(), nd.ListOf(statement, nd.Symbol(';'))).Unique("T * x; typedef T; T * x"))
	// Output: [product T declaration] <nil>
}
