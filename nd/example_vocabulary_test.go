package nd_test

import (
	"errors"
	"fmt"

	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func ExampleKeywordFold() {
	show(nd.KeywordFold("select"), "SeLect *")
	// Output:
	// (" *", select)
}

func ExampleName() {
	let := nd.Layout(nd.Space(), nd.Right(nd.Keyword("let"), nd.Name(`[a-z]+`, "if", "let")))
	show(let, "let iffy")
	show(let, "let if")
	// Output:
	// ("", iffy)
	// 1:5: unexpected "if", expected name
}

func ExampleNameFold() {
	column := nd.NameFold(`[A-Za-z]+`, "select", "from")
	fmt.Println(nd.Layout(nd.Space(), nd.Greedy(column)).Parse("Fromage Price FROM t"))
	// Output: [{FROM t [Fromage Price]}] <nil>
}

func ExampleAnyOf() {
	blank := nd.AnyOf(nd.OneOf(" \n"), nd.LineComment("--"), nd.BlockComment("{-", "-}"))
	fmt.Println(nd.Layout(blank, nd.Many(nd.Natural())).Unique("1 -- one\n{- two -} 2"))
	// Output: [1 2] <nil>
}

func ExampleStruct() {
	type query struct {
		columns []string
		table   string
		limit   []int
	}
	name, keyword := nd.Name(`[a-z]+`, "select", "from", "limit"), nd.Keyword
	p := nd.Struct(
		nd.Field(nd.Right(keyword("select"), nd.CommaList(name)), func(q *query, v []string) { q.columns = v }),
		nd.Field(nd.Right(keyword("from"), name), func(q *query, v string) { q.table = v }),
		nd.Field(nd.Option(nd.Right(keyword("limit"), nd.Natural())), func(q *query, v []int) { q.limit = v }),
	)
	fmt.Println(nd.Layout(nd.Space(), p).Unique("select a, b from t limit 5"))
	// Output: {[a b] t [5]} <nil>
}

// A field is a parser, so a choice of them lets the input say which is set.
func ExampleField() {
	type size struct{ width, height int }
	either := nd.Alt(
		nd.Field(nd.Right(nd.Symbol('w'), nd.Natural()), func(s *size, n int) { s.width = n }),
		nd.Field(nd.Right(nd.Symbol('h'), nd.Natural()), func(s *size, n int) { s.height = n }),
	)
	fmt.Println(nd.Struct(either, either).First("h3w4"))
	// Output: {4 3} <nil>
}

func ExampleOperatorsSpan() {
	const text = "-(1 + 2) * 3"
	report := func(n int, at nd.Span) int {
		fmt.Println(text[at.Start:at.End], "is", n)
		return n
	}
	expr := nd.Fix("expr", func(expr nd.Text[int]) nd.Text[int] {
		return nd.OperatorsSpan(nd.Alt(nd.Natural(), nd.Parenthesized(expr)), report,
			nd.Prefix(nd.As(nd.Symbol('-'), func(x int) int { return -x })),
			nd.InfixLeft(nd.As(nd.Symbol('*'), func(x, y int) int { return x * y })),
			nd.InfixLeft(nd.As(nd.Symbol('+'), func(x, y int) int { return x + y })),
		)
	})
	nd.Layout(nd.Space(), expr).First(text)
	// Output:
	// 1 + 2 is 3
	// -(1 + 2) is -3
	// -(1 + 2) * 3 is -9
}

func ExampleSourceSpan() {
	const text = "let   total"
	word := lex.Regexp("word", `[a-z]+`)
	tokens, _ := lex.MustNew(word, lex.Skip(` +`)).Tokens(text)
	at, _ := nd.Right(word.Parser(), nd.MapSpan(word.Parser(), func(_ string, at nd.Span) nd.Span { return at })).First(tokens)
	fmt.Println(at)
	fmt.Println(nd.ErrorAt(text, nd.SourceSpan(tokens, at), errors.New("never used")))
	// Output:
	// {1 2}
	// 1:7: never used
	//   let   total
	//         ^^^^^
}
