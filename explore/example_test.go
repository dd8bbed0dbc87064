package explore_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func ExampleLanguage_Search() {
	// statement ::= "if" statement ("else" statement)? | "x"
	statement := nd.Fix("statement", func(s nd.Text[string]) nd.Text[string] {
		otherwise := nd.Maybe(nd.Right(nd.Keyword("else"), s), "", func(s string) string { return " else " + s })
		return nd.Alt(
			nd.Map2(nd.Right(nd.Keyword("if"), s), otherwise, func(a, b string) string { return "(if " + a + b + ")" }),
			nd.Keyword("x"),
		)
	})
	language, _ := explore.New(nd.Layout(nd.Symbol(' '), statement))
	outcome, _ := language.Search(context.Background(), explore.SearchOptions{})
	fmt.Printf("%s: %q, shortest: %t\n", outcome.Verdict, outcome.Sentence, outcome.Shortest)
	fmt.Println(outcome.Parses)
	// Output:
	// ambiguous: "if if x else x", shortest: true
	// [(if (if x else x)) (if (if x) else x)]
}

func ExampleLanguage_Search_proof() {
	// palindrome ::= "a" palindrome "a" | "b" palindrome "b" | ""
	palindrome := nd.Fix("palindrome", func(p nd.Text[string]) nd.Text[string] {
		a, b := nd.Token("a"), nd.Token("b")
		return nd.Alt(nd.Between(a, p, a), nd.Between(b, p, b), nd.Token(""))
	})
	language, _ := explore.New(palindrome)
	outcome, _ := language.Search(context.Background(), explore.SearchOptions{})
	fmt.Printf("%s: %s\n", outcome.Verdict, outcome.Proof)
	// Output:
	// unambiguous: no two ways to read a rule can end together
}

func ExampleLanguage_Sentences() {
	language, _ := explore.New(nd.Repeat(nd.OneOf("01"), 1, 2))
	for sentence := range language.Sentences(context.Background()) {
		fmt.Printf("%q", sentence)
	}
	// Output:
	// "0""1""00""01""10""11"
}

func ExampleLanguage_Shapes() {
	language, _ := explore.New(nd.Regexp(`\pL[0-9]{0,2}`))
	for sentence := range language.Shapes(context.Background()) {
		fmt.Println(sentence)
	}
	// Output:
	// a
	// a0
	// a00
}

func ExampleLanguage_Random() {
	list := nd.Fix("list", func(list nd.Text[string]) nd.Text[string] {
		return nd.Alt(nd.Matched(nd.Parenthesized(nd.CommaList(list))), nd.Regexp(`[a-z]{1,2}`))
	})
	language, _ := explore.New(list)
	r := rand.New(rand.NewPCG(1, 2))
	fmt.Println(language.Random(r, 30))
	// Output:
	// ((y,(())),(),r,((t,c),xu,m,())) <nil>
}

func ExampleLanguage_NearMiss() {
	language, _ := explore.New(nd.Token("(abc)"))
	fmt.Println(language.NearMiss(rand.New(rand.NewPCG(1, 2)), 5))
	// Output:
	// (a)bc) <nil>
}

func ExampleNew_samples() {
	number, comma := lex.Regexp("number", `[0-9]+`), lex.Literal(",")
	sample, _ := lex.MustNew(number, comma).Tokens("42,")
	language, _ := explore.New(nd.ListOf1(number.Parser(), comma.Parser()), sample)
	fmt.Println(language.Random(rand.New(rand.NewPCG(1, 2)), 5))
	// Output:
	// [42 , 42 , 42] <nil>
}

func ExampleLanguage_Unseen() {
	counted := nd.Fix("counted", func(nd.Text[[]rune]) nd.Text[[]rune] {
		return nd.Bind(nd.Digit(), func(n int) nd.Text[[]rune] { return nd.Repeat(nd.Any(), n, n) })
	})
	language, _ := explore.New(counted)
	fmt.Println(language.Unseen())
	// Output:
	// [what follows a Bind, beyond a few trials (in counted)]
}

func ExampleLanguage_Smaller() {
	language, _ := explore.New(nd.ListOf1(nd.Digit(), nd.Symbol('+')))
	for smaller := range language.Smaller("1+2") {
		fmt.Println(smaller)
	}
	// Output:
	// 0
	// 1
	// 2
	// 0+2
	// 1+0
}
