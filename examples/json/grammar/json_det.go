// Code generated from json.go by go test -update. DO NOT EDIT.

package grammar

import "github.com/ambi/ambi/det"

// Deterministic is the grammar of a JSON text. The comments have the rules of the RFC,
// with characters in place of their names. The Layout stands for its ws, which
// may come around any token. The calls of detRecoverValue and detRecoverMember matter
// only to Partial.
//
//	JSON-text = ws value ws
//	ws        = *( %x20 / %x09 / %x0A / %x0D )
var Deterministic = det.Layout(det.OneOf(" \t\n\r"), det.Fix("value", func(value det.Text[any]) det.Text[any] {
	str := det.Map(detStringToken(), unescape)
	number := det.TryMap(detNumberToken(), toFloat)

	// member = string ":" value
	// object = "{" [ member *( "," member ) ] "}"
	// array  = "[" [ value *( "," value ) ] "]"
	member := detRecoverMember(det.Seq(det.Left(str, det.Symbol(':')), value))
	object := det.Between(det.Symbol('{'), det.CommaList(member), det.Symbol('}'))
	array := det.Between(det.Symbol('['), det.CommaList(value), det.Symbol(']'))

	// value = false / null / true / object / array / number / string
	return detRecoverValue(det.Label(det.Alt(
		det.As(det.Token("false"), any(false)),
		det.As(det.Token("null"), any(nil)),
		det.As(det.Token("true"), any(true)),
		det.Map(object, toMap),
		det.Map(array, toAny),
		det.Map(number, toAny),
		det.Map(str, toAny),
	), "value"))
}))

// detNumberToken gives the text of the longest number. The empty labels keep errors
// from listing the ways in which a number could go on.
//
//	number = [ "-" ] int [ frac ] [ exp ]
//	int    = "0" / ( digit1-9 *DIGIT )
//	frac   = "." 1*DIGIT
//	exp    = ( "e" / "E" ) [ "-" / "+" ] 1*DIGIT
func detNumberToken() det.Text[string] {
	digits := det.Many(det.Label(det.Digit(), ""))
	digits1 := det.Seq(det.Digit(), digits)

	minus := det.Option(det.Symbol('-'))
	integer := det.Label(det.Alt(det.Symbol('0'), det.Left(det.Range('1', '9'), digits)), "digit")
	frac := det.Option(det.Seq(det.Symbol('.'), digits1))
	exp := det.Option(det.Between(det.OneOf("eE"), det.Label(det.Option(det.OneOf("-+")), ""), digits1))
	number := det.Seq(det.Seq(minus, integer), det.Seq(det.Label(frac, ""), det.Label(exp, "")))
	return det.Lexeme(det.Matched(det.Determ(number)))
}

// detStringToken gives the text between the quotes of a string.
//
//	string    = %x22 *char %x22
//	char      = unescaped / "\" ( %x22 / "\" / "/" / "b" / "f" / "n" / "r" / "t" / "u" 4HEXDIG )
//	unescaped = %x20-21 / %x23-5B / %x5D-10FFFF
func detStringToken() det.Text[string] {
	hex := det.Label(det.Class(`[0-9a-fA-F]`), "hex digit")
	unescaped := det.Class(`[\x20-\x21\x23-\x5B\x5D-\x{10FFFF}]`)
	escaped := det.Alt(det.OneOf(`"\/bfnrt`), det.Left(det.Symbol('u'), det.Repeat(hex, 4, 4)))
	char := det.Label(det.Alt(unescaped, det.Right(det.Symbol('\\'), escaped)), "character")
	return det.Label(det.Lexeme(det.Between(det.Symbol('"'), det.Matched(det.Many(char)), det.Symbol('"'))), "string")
}
