// Package grammar reads JSON (RFC 8259) into the values that encoding/json
// gives for an any: nil, bool, float64, string, []any and map[string]any.
package grammar

import "github.com/ambi/ambi/nd"

// JSON is the grammar of a JSON text.
//
//	value  ::= object | array | string | number | "true" | "false" | "null"
//	object ::= "{" (member ("," member)*)? "}"
//	member ::= string ":" value
//	array  ::= "[" (value ("," value)*)? "]"
//	string ::= '"' ([^"\#x00-#x1F] | escape)* '"'
//	escape ::= "\" (["\/bfnrt] | "u" hex hex hex hex)
//	number ::= "-"? ("0" | [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?
var JSON = nd.Layout(nd.OneOf(" \t\r\n"), nd.Fix("value", func(value nd.Text[any]) nd.Text[any] {
	hex := nd.Label(nd.Class(`[0-9a-fA-F]`), "hex digit")
	escape := nd.Right(nd.Symbol('\\'), nd.Alt(nd.OneOf(`"\/bfnrt`), nd.Left(nd.Symbol('u'), nd.Repeat(hex, 4, 4))))
	char := nd.Label(nd.Alt(nd.Class(`[^"\\\x00-\x1f]`), escape), "character")
	quoted := nd.Lexeme(nd.Between(nd.Symbol('"'), nd.Matched(nd.Many(char)), nd.Symbol('"')))
	str := nd.Label(nd.Map(quoted, unescape), "string")

	leadingZero := nd.Lexeme(nd.Between(nd.Option(nd.Symbol('-')), nd.Symbol('0'), nd.Digit()))
	number := nd.Right(nd.Not(leadingZero), nd.Float())

	// After a mistake, Partial skips to the next comma or closing bracket of this level.
	junk := nd.Map(nd.Fix("junk", func(junk nd.Text[string]) nd.Text[string] {
		nested := nd.Between(nd.OneOf("[{"), nd.ListOf1(junk, nd.Symbol(',')), nd.OneOf("]}"))
		return nd.Matched(nd.Greedy(nd.Alt(quoted, nd.Matched(nested), nd.Matched(nd.NoneOf(",[]{}")))))
	}), toMistake)

	member := nd.Recover(nd.Seq(nd.Left(str, nd.Symbol(':')), value), nd.Seq(nd.Succeed[string]("?"), junk))
	object := nd.Between(nd.Symbol('{'), nd.CommaList(member), nd.Symbol('}'))
	array := nd.Between(nd.Symbol('['), nd.CommaList(value), nd.Symbol(']'))
	return nd.Recover(nd.Label(nd.Alt(
		nd.Map(object, toMap),
		nd.Map(array, toAny),
		nd.Map(str, toAny),
		nd.Map(number, toAny),
		nd.As(nd.Token("true"), any(true)),
		nd.As(nd.Token("false"), any(false)),
		nd.As(nd.Token("null"), any(nil)),
	), "value"), junk)
}))
