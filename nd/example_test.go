package nd_test

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/nd"
)

// show prints the list that p gives for text, as pairs of rest and value, or
// the first line of the error.
func show[T any](p nd.Text[T], text string) { fmt.Println(list(p, text)) }

func list[T any](p nd.Text[T], text string, opts ...nd.RunOption) string {
	results, err := p.Parse(text, opts...)
	if err != nil {
		return firstLine(err)
	}
	var pairs []string
	for _, r := range results {
		verb := "%v"
		switch any(r.Value).(type) {
		case rune, []rune, [][]rune, nd.Pair[rune, rune], nd.Pair[[]rune, rune], nd.Pair[[]rune, []rune]:
			verb = "%c"
		}
		pairs = append(pairs, fmt.Sprintf("(%q, "+verb+")", r.Rest, r.Value))
	}
	return strings.Join(pairs, " ")
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(fmt.Sprint(err), "\n")
	return line
}

// The depth of nested brackets.
//
//	P ::= "(" P ")" P | ""
func Example() {
	nesting := nd.Fix("P", func(p nd.Text[int]) nd.Text[int] {
		return nd.Alt(
			nd.Map2(nd.Parenthesized(p), p, func(inside, after int) int { return max(inside+1, after) }),
			nd.Succeed[string](0),
		)
	})
	fmt.Println(nesting.First("((()())())"))
	_, err := nesting.First("(()]")
	fmt.Println(err)
	// Output:
	// 3 <nil>
	// 1:4: unexpected "]", expected "(" or ")"
	//   (()]
	//      ^
	//   the "(" opened at 1:1 is not closed
	//   (()]
	//   ^
}

// R ::= "a" R "a" | "b" R "b" | "c" R "c" | [a-c] | ""
func Example_palindromes() {
	palindrome := nd.Fix("R", func(r nd.Text[string]) nd.Text[string] {
		around := func(s string) nd.Text[string] { return nd.Between(nd.Token(s), r, nd.Token(s)) }
		return nd.Matched(nd.Alt(around("a"), around("b"), around("c"), nd.Matched(nd.OneOf("abc")), nd.Token("")))
	})
	results, _ := palindrome.Parse("abacabab")
	for _, r := range results {
		fmt.Printf("%q\n", r.Value)
	}
	// Output:
	// "abacaba"
	// "aba"
	// "a"
	// ""
}

// A date of the Gregorian calendar.
func Example_dates() {
	type date struct{ day, month, year int }
	field := nd.Left(nd.Natural(), nd.Symbol('.'))
	written := nd.Map3(field, field, nd.Natural(), func(d, m, y int) date { return date{d, m, y} })
	valid := nd.TryMap(written, func(d date) (date, error) {
		days := []int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
		if d.year%4 == 0 && d.year%100 != 0 || d.year%400 == 0 {
			days[1] = 29
		}
		if d.month < 1 || d.month > 12 || d.day < 1 || d.day > days[d.month-1] {
			return d, fmt.Errorf("there is no such day in %d", d.year)
		}
		return d, nil
	})
	fmt.Println(valid.First("29.2.2000"))
	_, err := valid.First("29.2.1900")
	fmt.Println(err)
	// Output:
	// {29 2 2000} <nil>
	// 1:1: there is no such day in 1900
	//   29.2.1900
	//   ^^^^^^^^^
}

// constant ::= "0x" [0-9a-fA-F]+ | "0b" [01]+
func Example_hexConstants() {
	inBase := func(prefix string, digit nd.Text[rune], base int) nd.Text[uint64] {
		digits := nd.Right(nd.Token(prefix), nd.Matched(nd.Greedy1(digit)))
		return nd.TryMap(digits, func(s string) (uint64, error) { return strconv.ParseUint(s, base, 64) })
	}
	constant := nd.Alt(inBase("0x", nd.Class(`[0-9a-fA-F]`), 16), inBase("0b", nd.OneOf("01"), 2))
	fmt.Println(constant.First("0xFf"))
	fmt.Println(constant.First("0b101"))
	// Output:
	// 255 <nil>
	// 5 <nil>
}

// Fokker's expressions.
//
//	expr ::= term (("+" | "-") term)*
//	term ::= fact (("*" | "/") fact)*
//	fact ::= integer | identifier ("(" (expr ("," expr)*)? ")")? | "(" expr ")"
func Example_expressions() {
	level := func(operand nd.Text[string], symbols string) nd.Text[string] {
		return nd.ChainR(operand, nd.Map(nd.OneOf(symbols), func(op rune) func(a, b string) string {
			return func(a, b string) string { return fmt.Sprintf("(%s :%c: %s)", a, op, b) }
		}))
	}
	expr := nd.Fix("expr", func(expr nd.Text[string]) nd.Text[string] {
		fact := nd.Alt(
			nd.Map(nd.Integer(), func(n int) string { return fmt.Sprint("Con ", n) }),
			nd.Map2(nd.Identifier(), nd.Option(nd.Parenthesized(nd.CommaList(expr))), func(name string, call [][]string) string {
				if len(call) == 0 {
					return fmt.Sprintf("Var %q", name)
				}
				return fmt.Sprintf("Fun %q [%s]", name, strings.Join(call[0], ","))
			}),
			nd.Parenthesized(expr),
		)
		return level(level(fact, "*/"), "+-")
	})
	for _, text := range []string{"123", "foo(1,2)", "1*3", "1+2*3", "1*2+3", "f(x)*(g()-1)"} {
		fmt.Println(expr.Unique(text))
	}
	// Output:
	// Con 123 <nil>
	// Fun "foo" [Con 1,Con 2] <nil>
	// (Con 1 :*: Con 3) <nil>
	// (Con 1 :+: (Con 2 :*: Con 3)) <nil>
	// ((Con 1 :*: Con 2) :+: Con 3) <nil>
	// (Fun "f" [Var "x"] :*: (Fun "g" [] :-: Con 1)) <nil>
}

// A name, but not a keyword.
func Example_keywords() {
	name := nd.Right(nd.Not(nd.Alt(nd.Keyword("if"), nd.Keyword("else"))), nd.Matched(nd.Greedy1(nd.Satisfy(unicode.IsLetter))))
	for _, text := range []string{"iffy", "if", "else"} {
		_, err := name.First(text)
		fmt.Println(text, err == nil)
	}
	// Output:
	// iffy true
	// if false
	// else false
}
