package docs_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ambi/ambi/nd"
)

func Example_cycle() {
	// T ::= T | "a"
	t := nd.Fix("T", func(t nd.Text[string]) nd.Text[string] { return nd.Alt(t, nd.Token("a")) })
	forest, _ := t.Forest("a")
	fmt.Println(forest.Count())
	fmt.Println(t.Parse("a"))
	// Output:
	// <nil> false
	// [{ a}] <nil>
}

func Example_refusal() {
	octet := nd.TryMap(nd.Natural(), func(n int) (byte, error) {
		if n > 255 {
			return 0, errors.New("an octet is at most 255")
		}
		return byte(n), nil
	})
	_, err := nd.ListOf1(octet, nd.Symbol('.')).First("10.0.256.1", nd.FileName("hosts"))
	fmt.Println(err)
	// Output:
	// hosts:1:6: an octet is at most 255
	//   10.0.256.1
	//        ^^^
}

func Example_limit() {
	nested := nd.Fix("nested", func(inner nd.Text[int]) nd.Text[int] {
		return nd.Alt(nd.Parenthesized(inner), nd.Digit())
	})
	_, err := nested.First(strings.Repeat("(", 5000), nd.MaxDepth(1000))
	if limit, ok := errors.AsType[*nd.LimitError](err); ok {
		fmt.Println(limit)
	}
	// Output:
	// the input is nested too deeply (MaxDepth is 1000) in rule nested at 1:1001
}

func Example_spanAroundLayout() {
	a := nd.Layout(nd.Space(), nd.Token("a"))
	inside, _ := nd.Matched(a).First(" a ")
	outside, _ := nd.Matched(nd.Label(a, "a")).First(" a ")
	fmt.Printf("%q %q\n", inside, outside)
	// Output: "a" " a "
}
