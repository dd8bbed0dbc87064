package lex_test

import (
	"fmt"
	"strconv"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/lex"
	"github.com/ambi/ambi/nd"
)

func Example() {
	number, plus := lex.Convert("number", `[0-9]+`, strconv.Atoi), lex.Literal("+")
	lexer := lex.MustNew(number, plus, lex.Skip(`\s+`))
	sum := nd.ChainL(number.Parser(), nd.As(plus.Parser(), func(a, b int) int { return a + b }))

	tokens, _ := lexer.Tokens("00124 + 1")
	fmt.Println(sum.First(tokens))

	tokens, _ = lexer.Tokens("1 +\n2 + + 3")
	_, err := det.From(sum).First(tokens)
	fmt.Println(err)
	// Output:
	// 125 <nil>
	// 2:5: unexpected "+", expected number
	//   2 + + 3
	//       ^
}

func ExampleNew() {
	_, err := lex.New(lex.Regexp("number", `[0-9]*`))
	fmt.Println(err)
	// Output: lex: number (`[0-9]*`) matches the empty string
}

func ExampleLexer_All() {
	lexer := lex.MustNew(lex.Regexp("word", `\pL+`), lex.Skip(`\s+|#.*`))
	for token, err := range lexer.All("one # two\n  three!") {
		if err != nil {
			fmt.Println(err)
			break
		}
		fmt.Println(token.Line, token.Column, token)
	}
	// Output:
	// 1 1 one
	// 2 3 three
	// 2:8: unexpected "!"
	//     three!
	//          ^
}

func ExampleClass_Value() {
	number := lex.Convert("number", `[0-9]+`, strconv.Atoi)
	tokens, _ := lex.MustNew(number, lex.Literal("+")).Tokens("00124+1")
	for _, token := range tokens {
		n, ok := number.Value(token)
		fmt.Println(token, n, ok)
	}
	// Output:
	// 00124 124 true
	// + 0 false
	// 1 1 true
}

func ExampleClass_Token() {
	name := lex.Regexp("name", `[a-z]+`)
	tokens, _ := lex.MustNew(name, lex.Skip(` `)).Tokens("  x")
	token, _ := name.Token().First(tokens)
	_, at := token.Source()
	fmt.Println(token, at)
	// Output: x {2 3}
}

// The longest match wins, and among equals the class that is listed first.
func ExampleLiteral() {
	keyword, name := lex.Literal("if"), lex.Regexp("name", `[a-z]+`)
	tokens, _ := lex.MustNew(keyword, name, lex.Skip(` `)).Tokens("if iffy")
	fmt.Println(nd.Many(nd.Alt(nd.As(keyword.Parser(), "keyword"), nd.As(name.Parser(), "name"))).First(tokens))
	// Output: [keyword name] <nil>
}

func ExampleLexer_Partial() {
	number, comma := lex.Convert("number", `[0-9]+`, strconv.Atoi), lex.Literal(",")
	item := nd.Recover(number.Parser(), nd.As(nd.Until(comma.Parser()), -1))
	tokens := lex.MustNew(number, comma, lex.Skip(` `)).Partial("1, $$, 3")
	fmt.Println(nd.ListOf(item, comma.Parser()).Partial(tokens))
	// Output:
	// [1 -1 3] [1:4: unexpected "$$", expected number
	//   1, $$, 3
	//      ^^] <nil>
}

func ExampleToken_Err() {
	tokens := lex.MustNew(lex.Convert("flag", `[a-z]+`, strconv.ParseBool), lex.Skip(` `)).Partial("true nay")
	fmt.Println(tokens[0].Err())
	fmt.Println(tokens[1].Err())
	// Output:
	// <nil>
	// 1:6: strconv.ParseBool: parsing "nay": invalid syntax
	//   true nay
	//        ^^^
}
