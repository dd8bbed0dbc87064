package nd_test

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/nd"
)

func ExampleSucceed() {
	fmt.Println(nd.Succeed[string](7).Parse("abc"))
	// Output:
	// [{abc 7}] <nil>
}

func ExampleEpsilon() {
	fmt.Println(nd.Epsilon[string]().Parse("abc"))
	// Output:
	// [{abc {}}] <nil>
}

func ExampleFail() {
	show(nd.Fail[string, int](), "abc")
	// Output:
	// 1:1: unexpected "a"
}

func ExampleEnd() {
	show(nd.Left(nd.Many(nd.Digit()), nd.End[string]()), "12")
	// Output:
	// ("", [1 2])
}

func ExampleSymbol() {
	show(nd.Symbol('λ'), "λx")
	// Output:
	// ("x", λ)
}

func ExampleToken() {
	show(nd.Token("abc"), "abcdef")
	show(nd.Token("abc"), "abdef")
	// Output:
	// ("def", abc)
	// 1:1: unexpected "abdef", expected "abc"
}

func ExampleSatisfy() {
	show(nd.Satisfy(unicode.IsDigit), "123abc")
	show(nd.Satisfy(unicode.IsDigit), "abc123")
	// Output:
	// ("23abc", 1)
	// 1:1: unexpected "a", expected a matching character
}

func ExampleAny() {
	show(nd.Any(), "世界")
	show(nd.Any(), "")
	// Output:
	// ("界", 世)
	// 1:1: unexpected end of input, expected any character
}

func ExampleRange() {
	show(nd.Range('a', 'f'), "fg")
	show(nd.Range('a', 'f'), "g")
	// Output:
	// ("g", f)
	// 1:1: unexpected "g", expected [a-f]
}

func ExampleOneOf() {
	show(nd.Greedy(nd.OneOf("+-")), "-+1")
	// Output:
	// ("1", [- +])
}

func ExampleNoneOf() {
	show(nd.Matched(nd.Greedy(nd.NoneOf(",;"))), "one;two")
	// Output:
	// (";two", one)
}

func ExampleClass() {
	show(nd.Matched(nd.Greedy(nd.Class(`[\p{Greek}_]`))), "α_βc")
	// Output:
	// ("c", α_β)
}

func ExampleRegexp() {
	show(nd.Regexp(`[a-z]+\d?`), "abc12")
	// Output:
	// ("2", abc1)
}

func ExampleScan() {
	quoted := nd.Scan("string", func(input string) (string, int, bool) {
		prefix, _ := strconv.QuotedPrefix(input)
		s, err := strconv.Unquote(prefix)
		return s, len(prefix), err == nil
	})
	show(quoted, `"caf\u00e9"!`)
	show(quoted, `café`)
	// Output:
	// ("!", café)
	// 1:1: unexpected "café", expected string
}

func ExampleDigit() {
	show(nd.Digit(), "42")
	// Output:
	// ("2", 4)
}

func ExampleNatural() {
	show(nd.Natural(), "007 ")
	show(nd.Natural(), "99999999999999999999")
	// Output:
	// (" ", 7)
	// 1:1: number out of range
}

func ExampleInteger() {
	show(nd.Integer(), "-12.5")
	// Output:
	// (".5", -12)
}

func ExampleFixed() {
	show(nd.Fixed(), "12.05")
	show(nd.Fixed(), "-0.5e3")
	// Output:
	// ("", 12.05)
	// ("e3", -0.5)
}

func ExampleFloat() {
	show(nd.Float(), "-0.5e3")
	show(nd.Float(), "2em")
	// Output:
	// ("", -500)
	// ("em", 2)
}

func ExampleIdentifier() {
	show(nd.Identifier(), "čaj!")
	show(nd.Determ(nd.Identifier()), "čaj!")
	// Output:
	// ("!", čaj) ("j!", ča) ("aj!", č)
	// ("!", čaj)
}

func ExampleTake() {
	size := nd.Map(nd.Take[[]byte](1), func(b []byte) int { return int(b[0]) })
	record := nd.Bind(size, nd.Take[[]byte])
	fmt.Println(nd.Many(record).First([]byte{2, 7, 8, 0, 1, 9}))
	// Output: [[7 8] [] [9]] <nil>
}

func ExampleItem() {
	fmt.Println(nd.Many1(nd.Item(0)).Parse([]int{0, 0, 1}))
	// Output:
	// [{[1] [0 0]} {[0 1] [0]}] <nil>
}

func ExampleItems() {
	p := nd.Items("go", "to")
	fmt.Println(p.Parse(strings.Fields("go to bed")))
	fmt.Println(p.Parse(strings.Fields("go home")))
	// Output:
	// [{[bed] [go to]}] <nil>
	// [] token 1: unexpected "home", expected "to"
}

func ExampleItemIf() {
	even := nd.ItemIf(func(n int) bool { return n%2 == 0 })
	fmt.Println(nd.Greedy(even).Parse([]int{2, 4, 5}))
	// Output:
	// [{[5] [2 4]}] <nil>
}
