package det_test

import (
	"errors"
	"fmt"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
)

// The grammar reads as it does with package nd.
func Example() {
	sum := det.Layout(det.Space(), det.Fix("sum", func(sum det.Text[int]) det.Text[int] {
		plus := det.As(det.Symbol('+'), func(a, b int) int { return a + b })
		return det.ChainL(det.Alt(det.Natural(), det.Parenthesized(sum)), plus)
	}))
	fmt.Println(sum.First("1 + (2 + 3)"))
	_, err := sum.First("1 + (2 3)")
	fmt.Println(err)
	// Output:
	// 6 <nil>
	// 1:8: unexpected "3", expected ")" or "+"
	//   1 + (2 3)
	//          ^
}

// The first arm that matches is the only one, so put the longer first.
func ExampleAlt() {
	fmt.Println(det.Alt(det.Token("<"), det.Token("<=")).Parse("<=1"))
	fmt.Println(det.Alt(det.Token("<="), det.Token("<")).Parse("<=1"))
	// Output:
	// {=1 <} <nil>
	// {1 <=} <nil>
}

func ExampleMany() {
	_, err := det.Seq(det.Many(det.Digit()), det.Digit()).Parse("12")
	fmt.Println(err)
	// Output:
	// 1:3: unexpected end of input, expected digit
	//   12
	//     ^
}

func ExampleFrom() {
	fmt.Println(det.From(nd.Alt(nd.Token("a"), nd.Token("ab"))).Parse("ab"))
	// Output:
	// {b a} <nil>
}

func ExampleSome() {
	fmt.Println(det.Some(nd.Alt(nd.Token("a"), nd.Token("ab"))).Parse("ab"))
	// Output:
	// { ab} <nil>
}

func ExampleParser_ND() {
	word := det.Identifier().ND()
	fmt.Println(nd.ListOf1(word, nd.Symbol(' ')).Parse("to be"))
	// Output:
	// [{ [to be]} { be [to]}] <nil>
}

// Left recursion has no first result to begin from.
func ExampleFix() {
	sum := det.Fix("sum", func(sum det.Text[int]) det.Text[int] {
		return det.Alt(det.Left(sum, det.Token("+1")), det.Natural())
	})
	_, err := sum.First("1+1")
	if e, ok := errors.AsType[*det.GrammarError](err); ok {
		fmt.Println(e.Rules)
	}
	// Output:
	// [sum]
}
