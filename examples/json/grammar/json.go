// Package grammar reads JSON (RFC 8259) into the values that encoding/json
// gives for an any: nil, bool, float64, string, []any and map[string]any.
package grammar

import "github.com/ambi/ambi/nd"

// JSON is the grammar of a JSON text. The comments have the rules of the RFC,
// with characters in place of their names. The Layout stands for its ws, which
// may come around any token. The calls of recoverValue and recoverMember matter
// only to Partial.
//
//	JSON-text = ws value ws
//	ws        = *( %x20 / %x09 / %x0A / %x0D )
var JSON = nd.Layout(nd.OneOf(" \t\n\r"), nd.Fix("value", func(value nd.Text[any]) nd.Text[any] {
	str := nd.Map(stringToken(), unescape)
	number := nd.TryMap(numberToken(), toFloat)

	// member = string ":" value
	// object = "{" [ member *( "," member ) ] "}"
	// array  = "[" [ value *( "," value ) ] "]"
	member := recoverMember(nd.Seq(nd.Left(str, nd.Symbol(':')), value))
	object := nd.Between(nd.Symbol('{'), nd.CommaList(member), nd.Symbol('}'))
	array := nd.Between(nd.Symbol('['), nd.CommaList(value), nd.Symbol(']'))

	// value = false / null / true / object / array / number / string
	return recoverValue(nd.Label(nd.Alt(
		nd.As(nd.Token("false"), any(false)),
		nd.As(nd.Token("null"), any(nil)),
		nd.As(nd.Token("true"), any(true)),
		nd.Map(object, toMap),
		nd.Map(array, toAny),
		nd.Map(number, toAny),
		nd.Map(str, toAny),
	), "value"))
}))

// numberToken gives the text of the longest number. The empty labels keep errors
// from listing the ways in which a number could go on.
//
//	number = [ "-" ] int [ frac ] [ exp ]
//	int    = "0" / ( digit1-9 *DIGIT )
//	frac   = "." 1*DIGIT
//	exp    = ( "e" / "E" ) [ "-" / "+" ] 1*DIGIT
func numberToken() nd.Text[string] {
	digits := nd.Many(nd.Label(nd.Digit(), ""))
	digits1 := nd.Seq(nd.Digit(), digits)

	minus := nd.Option(nd.Symbol('-'))
	integer := nd.Label(nd.Alt(nd.Symbol('0'), nd.Left(nd.Range('1', '9'), digits)), "digit")
	frac := nd.Option(nd.Seq(nd.Symbol('.'), digits1))
	exp := nd.Option(nd.Between(nd.OneOf("eE"), nd.Label(nd.Option(nd.OneOf("-+")), ""), digits1))
	number := nd.Seq(nd.Seq(minus, integer), nd.Seq(nd.Label(frac, ""), nd.Label(exp, "")))
	return nd.Lexeme(nd.Matched(nd.Determ(number)))
}

// stringToken gives the text between the quotes of a string.
//
//	string    = %x22 *char %x22
//	char      = unescaped / "\" ( %x22 / "\" / "/" / "b" / "f" / "n" / "r" / "t" / "u" 4HEXDIG )
//	unescaped = %x20-21 / %x23-5B / %x5D-10FFFF
func stringToken() nd.Text[string] {
	hex := nd.Label(nd.Class(`[0-9a-fA-F]`), "hex digit")
	unescaped := nd.Class(`[\x20-\x21\x23-\x5B\x5D-\x{10FFFF}]`)
	escaped := nd.Alt(nd.OneOf(`"\/bfnrt`), nd.Left(nd.Symbol('u'), nd.Repeat(hex, 4, 4)))
	char := nd.Label(nd.Alt(unescaped, nd.Right(nd.Symbol('\\'), escaped)), "character")
	return nd.Label(nd.Lexeme(nd.Between(nd.Symbol('"'), nd.Matched(nd.Many(char)), nd.Symbol('"'))), "string")
}
