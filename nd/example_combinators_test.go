package nd_test

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/nd"
)

func ExampleAlt() {
	show(nd.Alt(nd.Token("a"), nd.Token("ab"), nd.Token("b")), "abc")
	// Output:
	// ("bc", a) ("c", ab)
}

func ExampleOption() {
	show(nd.Option(nd.Symbol('a')), "abc")
	// Output:
	// ("bc", [a]) ("abc", [])
}

func ExampleMaybe() {
	show(nd.Maybe(nd.Right(nd.Symbol(':'), nd.Natural()), "default", strconv.Itoa), ":80")
	// Output:
	// ("", 80) (":80", default)
}

func ExampleJust() {
	show(nd.Just(nd.Many(nd.Digit())), "12")
	// Output:
	// ("", [1 2])
}

func ExampleDeterm() {
	show(nd.Determ(nd.Alt(nd.Token("a"), nd.Token("ab"))), "ab")
	// Output:
	// ("b", a)
}

func ExampleNot() {
	less := nd.Left(nd.Token("<"), nd.Not(nd.Symbol('=')))
	show(less, "<1")
	show(less, "<=1")
	// Output:
	// ("1", <)
	// 1:2: unexpected "="
}

func ExamplePeek() {
	show(nd.Peek(nd.Natural()), "42!")
	// Output:
	// ("42!", 42)
}

func ExampleSeq() {
	show(nd.Seq(nd.Alt(nd.Symbol('a'), nd.Symbol('b')), nd.Alt(nd.Symbol('1'), nd.Symbol('2'))), "a2cd")
	// Output:
	// ("cd", {a 2})
}

func ExampleLeft() {
	show(nd.Left(nd.Natural(), nd.Symbol('%')), "50%")
	// Output:
	// ("", 50)
}

func ExampleRight() {
	show(nd.Right(nd.Symbol('$'), nd.Natural()), "$50")
	// Output:
	// ("", 50)
}

func ExampleBetween() {
	show(nd.Between(nd.Symbol('['), nd.Natural(), nd.Symbol(']')), "[7]")
	// Output:
	// ("", 7)
}

func ExampleParenthesized() {
	show(nd.Parenthesized(nd.Natural()), "(7)")
	// Output:
	// ("", 7)
}

func ExampleApply() {
	show(nd.Apply(nd.As(nd.Symbol('^'), unicode.ToUpper), nd.Any()), "^ab")
	// Output:
	// ("b", A)
}

func ExampleCons() {
	show(nd.Cons(nd.Digit(), nd.Option(nd.Digit())), "123")
	// Output:
	// ("3", [1 2]) ("23", [1])
}

func ExampleSequence() {
	show(nd.Sequence(nd.Many1(nd.Symbol('a')), nd.Many(nd.Symbol('b')), nd.Option(nd.Symbol('c'))), "abbb")
	// Output:
	// ("", [[a] [b b b] []]) ("b", [[a] [b b] []]) ("bb", [[a] [b] []]) ("bbb", [[a] [] []])
}

func ExampleMap() {
	show(nd.Map(nd.Identifier(), strings.ToUpper), "go")
	// Output:
	// ("", GO) ("o", G)
}

func ExampleMap2() {
	show(nd.Map2(nd.Natural(), nd.Token("ab"), func(n int, s string) string { return strings.Repeat(s, n) }), "3ab")
	// Output:
	// ("", ababab)
}

func ExampleMap3() {
	show(nd.Map3(nd.Natural(), nd.Symbol('x'), nd.Natural(), func(width int, _ rune, height int) int { return width * height }), "6x7")
	// Output:
	// ("", 42)
}

func ExampleMap4() {
	d := nd.Digit()
	show(nd.Map4(d, d, d, d, func(a, b, c, d int) []int { return []int{d, c, b, a} }), "1234")
	// Output:
	// ("", [4 3 2 1])
}

func ExampleMap5() {
	d := nd.Digit()
	show(nd.Map5(d, d, d, d, d, func(a, b, c, d, e int) string { return fmt.Sprintf("%d%d%d %d%d", a, b, c, d, e) }), "84248")
	// Output:
	// ("", 842 48)
}

func ExampleMapSpan() {
	span := nd.MapSpan(nd.Natural(), func(_ int, at nd.Span) nd.Span { return at })
	fmt.Println(nd.Layout(nd.Space(), nd.CommaList(span)).First(" 12 ,  345 "))
	// Output:
	// [{1 3} {7 10}] <nil>
}

func ExampleAs() {
	show(nd.Alt(nd.As(nd.Token("YES"), true), nd.As(nd.Token("NO"), false)), "NO")
	// Output:
	// ("", false)
}

func ExampleMatched() {
	show(nd.Matched(nd.Seq(nd.Float(), nd.Symbol('%'))), "1.50% off")
	// Output:
	// (" off", 1.50%)
}

func ExampleFilter() {
	show(nd.Filter(nd.Many(nd.Digit()), func(digits []int) bool { return len(digits)%2 == 1 }), "1234")
	// Output:
	// ("4", [1 2 3]) ("234", [1])
}

func ExampleTryMap() {
	octet := nd.TryMap(nd.Natural(), func(n int) (byte, error) {
		if n > 255 {
			return 0, errors.New("an octet is at most 255")
		}
		return byte(n), nil
	})
	_, err := nd.ListOf1(octet, nd.Symbol('.')).First("10.256.0.1")
	fmt.Println(err)
	// Output:
	// 1:4: an octet is at most 255
	//   10.256.0.1
	//      ^^^
}

// A length, and then that many characters.
func ExampleBind() {
	counted := nd.Bind(nd.Left(nd.Natural(), nd.Symbol(':')), func(n int) nd.Text[string] {
		return nd.Matched(nd.Repeat(nd.Any(), n, n))
	})
	show(counted, "4:spam3:egg")
	// Output:
	// ("3:egg", spam)
}

func ExampleLabel() {
	show(nd.Label(nd.OneOf("aeiou"), "vowel"), "x")
	// Output:
	// 1:1: unexpected "x", expected vowel
}

func ExampleMany() {
	show(nd.Many(nd.Digit()), "1234")
	// Output:
	// ("", [1 2 3 4]) ("4", [1 2 3]) ("34", [1 2]) ("234", [1]) ("1234", [])
}

func ExampleMany1() {
	show(nd.Seq(nd.Many(nd.Symbol('a')), nd.Many1(nd.Symbol('b'))), "aaabb")
	// Output:
	// ("", {[a a a] [b b]}) ("b", {[a a a] [b]})
}

func ExampleGreedy() {
	show(nd.Greedy(nd.Digit()), "1234")
	// Output:
	// ("", [1 2 3 4])
}

func ExampleGreedy1() {
	show(nd.Greedy1(nd.Digit()), "12x")
	show(nd.Greedy1(nd.Digit()), "x")
	// Output:
	// ("x", [1 2])
	// 1:1: unexpected "x", expected digit
}

func ExampleRepeat() {
	show(nd.Repeat(nd.Digit(), 2, 3), "1234")
	// Output:
	// ("4", [1 2 3]) ("34", [1 2])
}

func ExampleListOf() {
	show(nd.Just(nd.ListOf(nd.Natural(), nd.Symbol(','))), "12,34,567,8")
	// Output:
	// ("", [12 34 567 8])
}

func ExampleListOf1() {
	show(nd.ListOf1(nd.Natural(), nd.Symbol(';')), "1;2;")
	// Output:
	// (";", [1 2]) (";2;", [1])
}

func ExampleCommaList() {
	show(nd.Just(nd.CommaList(nd.Natural())), "12,34,567,8")
	// Output:
	// ("", [12 34 567 8])
}

func ExampleFold() {
	show(nd.Fold(nd.Succeed[string](0), nd.Digit(), func(n, digit int) int { return 10*n + digit }), "123")
	// Output:
	// ("", 123) ("3", 12) ("23", 1) ("123", 0)
}

func ExampleChainL() {
	minus := nd.As(nd.Symbol('-'), func(a, b int) int { return a - b })
	fmt.Println(nd.ChainL(nd.Natural(), minus).First("5-3-2"))
	// Output:
	// 0 <nil>
}

func ExampleChainR() {
	minus := nd.As(nd.Symbol('-'), func(a, b int) int { return a - b })
	fmt.Println(nd.ChainR(nd.Natural(), minus).First("5-3-2"))
	// Output:
	// 4 <nil>
}

// A rule may be left-recursive, and ambiguous.
func ExampleFix() {
	e := nd.Fix("E", func(e nd.Text[string]) nd.Text[string] {
		sum := nd.Map2(e, nd.Right(nd.Symbol('+'), e), func(a, b string) string { return "(" + a + "+" + b + ")" })
		return nd.Alt(sum, nd.Token("n"))
	})
	results, _ := nd.Just(e).Parse("n+n+n+n")
	for _, r := range results {
		fmt.Println(r.Value)
	}
	// Output:
	// (((n+n)+n)+n)
	// ((n+(n+n))+n)
	// ((n+n)+(n+n))
	// (n+((n+n)+n))
	// (n+(n+(n+n)))
}

func ExampleDeclare() {
	even, defineEven := nd.Declare[string, string]("even")
	odd, defineOdd := nd.Declare[string, string]("odd")
	defineEven(nd.Alt(nd.Right(nd.Symbol('a'), odd), nd.Succeed[string]("even")))
	defineOdd(nd.Alt(nd.Right(nd.Symbol('a'), even), nd.Succeed[string]("odd")))
	fmt.Println(even.First("aaa"))
	// Output:
	// odd <nil>
}

// One rule for each priority.
func ExampleFamily() {
	operators := []nd.Text[func(a, b int) int]{
		nd.As(nd.Symbol('+'), func(a, b int) int { return a + b }),
		nd.As(nd.Symbol('*'), func(a, b int) int { return a * b }),
	}
	expr := nd.Family("expr", func(expr func(int) nd.Text[int], priority int) nd.Text[int] {
		if priority == len(operators) {
			return nd.Alt(nd.Natural(), nd.Parenthesized(expr(0)))
		}
		return nd.ChainL(expr(priority+1), operators[priority])
	})
	fmt.Println(expr(0).First("2+4*(5+5)"))
	// Output:
	// 42 <nil>
}

func ExampleOperators() {
	number := nd.Operators(nd.Natural(),
		nd.Prefix(nd.As(nd.Symbol('-'), func(a int) int { return -a })),
		nd.InfixLeft(nd.As(nd.Symbol('*'), func(a, b int) int { return a * b })),
		nd.InfixLeft(nd.As(nd.Symbol('+'), func(a, b int) int { return a + b })),
	)
	fmt.Println(number.First("50+2*-4"))
	// Output:
	// 42 <nil>
}

func ExamplePrefix() {
	not := nd.As(nd.Symbol('!'), func(b bool) bool { return !b })
	fmt.Println(nd.Operators(nd.As(nd.Token("true"), true), nd.Prefix(not)).First("!!!true"))
	// Output:
	// false <nil>
}

func ExamplePostfix() {
	square := nd.As(nd.Symbol('²'), func(n int) int { return n * n })
	fmt.Println(nd.Operators(nd.Natural(), nd.Postfix(square)).First("3²²"))
	// Output:
	// 81 <nil>
}

func ExampleInfixLeft() {
	divide := nd.As(nd.Symbol('/'), func(a, b float64) float64 { return a / b })
	fmt.Println(nd.Operators(nd.Float(), nd.InfixLeft(divide)).First("8/4/2"))
	// Output:
	// 1 <nil>
}

func ExampleInfixRight() {
	arrow := nd.As(nd.Token("->"), func(a, b string) string { return "func(" + a + ") " + b })
	fmt.Println(nd.Operators(nd.Identifier(), nd.InfixRight(arrow)).First("a->b->c"))
	// Output:
	// func(a) func(b) c <nil>
}

func ExampleInfixNone() {
	compare := nd.As(nd.Token("<=>"), func(a, b int) int { return a - b })
	_, err := nd.Operators(nd.Natural(), nd.InfixNone(compare)).First("1<=>2<=>3")
	fmt.Println(err)
	// Output:
	// 1:6: the operator is non-associative: add parentheses
	//   1<=>2<=>3
	//        ^^^
}
