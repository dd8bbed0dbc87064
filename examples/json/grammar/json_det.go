// Code generated from json.go by go test -update. DO NOT EDIT.

package grammar

import "github.com/ambi/ambi/det"

// Deterministic is the grammar of a JSON text.
//
//	value  ::= object | array | string | number | "true" | "false" | "null"
//	object ::= "{" (member ("," member)*)? "}"
//	member ::= string ":" value
//	array  ::= "[" (value ("," value)*)? "]"
//	string ::= '"' ([^"\#x00-#x1F] | escape)* '"'
//	escape ::= "\" (["\/bfnrt] | "u" hex hex hex hex)
//	number ::= "-"? ("0" | [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?
var Deterministic = det.Layout(det.OneOf(" \t\r\n"), det.Fix("value", func(value det.Text[any]) det.Text[any] {
	hex := det.Label(det.Class(`[0-9a-fA-F]`), "hex digit")
	escape := det.Right(det.Symbol('\\'), det.Alt(det.OneOf(`"\/bfnrt`), det.Left(det.Symbol('u'), det.Repeat(hex, 4, 4))))
	char := det.Label(det.Alt(det.Class(`[^"\\\x00-\x1f]`), escape), "character")
	quoted := det.Lexeme(det.Between(det.Symbol('"'), det.Matched(det.Many(char)), det.Symbol('"')))
	str := det.Label(det.Map(quoted, unescape), "string")

	leadingZero := det.Lexeme(det.Between(det.Option(det.Symbol('-')), det.Symbol('0'), det.Digit()))
	number := det.Right(det.Not(leadingZero), det.Float())

	// After a mistake, Partial skips to the next comma or closing bracket of this level.
	junk := det.Map(det.Fix("junk", func(junk det.Text[string]) det.Text[string] {
		nested := det.Between(det.OneOf("[{"), det.ListOf1(junk, det.Symbol(',')), det.OneOf("]}"))
		return det.Matched(det.Greedy(det.Alt(quoted, det.Matched(nested), det.Matched(det.NoneOf(",[]{}")))))
	}), toMistake)

	member := det.Recover(det.Seq(det.Left(str, det.Symbol(':')), value), det.Seq(det.Succeed[string]("?"), junk))
	object := det.Between(det.Symbol('{'), det.CommaList(member), det.Symbol('}'))
	array := det.Between(det.Symbol('['), det.CommaList(value), det.Symbol(']'))
	return det.Recover(det.Label(det.Alt(
		det.Map(object, toMap),
		det.Map(array, toAny),
		det.Map(str, toAny),
		det.Map(number, toAny),
		det.As(det.Token("true"), any(true)),
		det.As(det.Token("false"), any(false)),
		det.As(det.Token("null"), any(nil)),
	), "value"), junk)
}))
