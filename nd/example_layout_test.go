package nd_test

import (
	"fmt"

	"github.com/ambi/ambi/nd"
)

func ExampleSp() {
	show(nd.Sp(nd.Natural()), "  42 ")
	// Output:
	// (" ", 42)
}

func ExampleLayout() {
	blank := nd.AnyOf(nd.Space(), nd.LineComment("#"))
	fmt.Println(nd.Layout(blank, nd.CommaList(nd.Natural())).Unique(" 1, # one\n 2 , 3 "))
	// Output:
	// [1 2 3] <nil>
}

func ExampleLexeme() {
	pair := nd.Lexeme(nd.Repeat(nd.Digit(), 2, 2))
	p := nd.Just(nd.Layout(nd.Space(), nd.Many(pair)))
	show(p, "12 34")
	show(p, "12 3 4")
	// Output:
	// ("", [[1 2] [3 4]])
	// 1:5: unexpected " ", expected digit
}

func ExampleAdjacent() {
	p := nd.Layout(nd.Space(), nd.Right(nd.Symbol('#'), nd.Adjacent(nd.Natural())))
	show(p, " #1")
	show(p, " # 1")
	// Output:
	// ("", 1)
	// 1:3: unexpected " ", expected number
}

func ExampleKeyword() {
	show(nd.Keyword("if"), "if(")
	show(nd.Keyword("if"), "iffy")
	// Output:
	// ("(", if)
	// 1:1: unexpected "iffy", expected "if"
}

func ExampleSpace() {
	show(nd.Right(nd.Greedy(nd.Space()), nd.Any()), " \t\u00a0\nx")
	// Output:
	// ("", x)
}

func ExampleLineComment() {
	show(nd.LineComment("//"), "// one\r\ntwo")
	// Output:
	// ("\r\ntwo", // one)
}

func ExampleBlockComment() {
	show(nd.BlockComment("/*", "*/"), "/* a /* b */ c */")
	// Output:
	// (" c */", /* a /* b */)
}

func ExampleNestedComment() {
	show(nd.NestedComment("(*", "*)"), "(* a (* b *) c *) d")
	// Output:
	// (" d", (* a (* b *) c *))
}
