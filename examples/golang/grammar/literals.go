package grammar

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/ambi/ambi/nd"
)

// A piece is part of a literal. Only the text of the whole is wanted.
type piece = nd.Text[struct{}]

func class(pattern string) piece { return ignore(nd.Class(pattern)) }
func text(s string) piece        { return ignore(nd.Token(s)) }
func all(pieces ...piece) piece  { return ignore(nd.Sequence(pieces...)) }
func maybe(p piece) piece        { return nd.Alt(nd.Label(p, ""), nd.Epsilon[string]()) }
func times(n int, p piece) piece { return ignore(nd.Repeat(p, n, n)) }
func run(p piece) piece          { return ignore(nd.Greedy(nd.Label(p, ""))) }

// BasicLit = int_lit | float_lit | imaginary_lit | rune_lit | string_lit .
var basicLit = nd.Alt(number(), literal(token.CHAR, runeLit), stringLit)

func literal(kind token.Token, p piece) nd.Text[*ast.BasicLit] {
	return nd.Lexeme(nd.MapSpan(nd.Matched(p), func(value string, at nd.Span) *ast.BasicLit {
		if value[0] == '`' {
			value = strings.ReplaceAll(value, "\r", "")
		}
		return &ast.BasicLit{ValuePos: position(at.Start), ValueEnd: position(at.End), Kind: kind, Value: value}
	}))
}

var (
	decimalDigit = nd.Label(class(`[0-9]`), "digit")
	octalDigit   = nd.Label(class(`[0-7]`), "octal digit")
	hexDigit     = nd.Label(class(`[0-9a-fA-F]`), "hex digit")
)

func number() nd.Text[*ast.BasicLit] {
	//	decimal_digits = decimal_digit { [ "_" ] decimal_digit } .
	more := func(digit piece) piece { return run(nd.Alt(digit, all(text("_"), digit))) }
	digits := func(digit piece) piece { return all(digit, more(digit)) }
	decimals, hexes, underscore := digits(decimalDigit), digits(hexDigit), maybe(text("_"))

	//	int_lit     = decimal_lit | binary_lit | octal_lit | hex_lit .
	//	decimal_lit = "0" | ( "1" … "9" ) [ [ "_" ] decimal_digits ] .
	//	binary_lit  = "0" ( "b" | "B" ) [ "_" ] binary_digits .
	//	octal_lit   = "0" [ "o" | "O" ] [ "_" ] octal_digits .
	//	hex_lit     = "0" ( "x" | "X" ) [ "_" ] hex_digits .
	integer := nd.Alt(
		all(class(`[1-9]`), more(decimalDigit)),
		all(text("0"), nd.Alt(
			all(class(`[bB]`), underscore, digits(class(`[01]`))),
			all(class(`[oO]`), underscore, digits(octalDigit)),
			all(class(`[xX]`), underscore, hexes),
			more(octalDigit))))

	//	decimal_float_lit = decimal_digits "." [ decimal_digits ] [ decimal_exponent ] |
	//	                    decimal_digits decimal_exponent |
	//	                    "." decimal_digits [ decimal_exponent ] .
	//	decimal_exponent  = ( "e" | "E" ) [ "+" | "-" ] decimal_digits .
	//	hex_float_lit     = "0" ( "x" | "X" ) hex_mantissa hex_exponent .
	//	hex_mantissa      = [ "_" ] hex_digits [ "." [ hex_digits ] ] | "." hex_digits .
	//	hex_exponent      = ( "p" | "P" ) [ "+" | "-" ] decimal_digits .
	power := all(maybe(class(`[+-]`)), decimals)
	exponent := all(class(`[eE]`), power)
	mantissa := nd.Alt(all(underscore, hexes, maybe(all(text("."), maybe(hexes)))), all(text("."), hexes))
	float := nd.Alt(
		all(decimals, text("."), maybe(decimals), maybe(exponent)),
		all(decimals, exponent),
		all(text("."), decimals, maybe(exponent)),
		all(text("0"), class(`[xX]`), mantissa, class(`[pP]`), power))

	//	imaginary_lit = ( decimal_digits | int_lit | float_lit ) "i" .
	imaginary := all(nd.Alt(decimals, integer, float), text("i"))

	ends := nd.Not(letterOrDigit)
	return nd.Determ(nd.Alt(
		literal(token.INT, all(integer, nd.Not(text(".")), ends)),
		literal(token.FLOAT, all(float, ends)),
		literal(token.IMAG, all(imaginary, ends))))
}

// rune_lit               = "'" ( unicode_value | byte_value ) "'" .
// string_lit             = raw_string_lit | interpreted_string_lit .
// raw_string_lit         = "`" { unicode_char | newline } "`" .
// interpreted_string_lit = `"` { unicode_value | byte_value } `"` .
var (
	runeLit = all(text("'"), nd.Label(nd.Alt(class(`[^'\\\n]`), escape("'")), "character"), text("'"))

	stringLit = nd.Label(literal(token.STRING, nd.Alt(
		all(text("`"), run(class("[^`]")), text("`")),
		all(text(`"`), run(nd.Alt(class(`[^"\\\n]`), escape(`"`))), text(`"`)))), "string")
)

// escape admits only the values that exist: bytes to 255, and no surrogates.
//
//	escaped_char     = `\` ( "a" | "b" | "f" | "n" | "r" | "t" | "v" | `\` | "'" | `"` ) .
//	octal_byte_value = `\` octal_digit octal_digit octal_digit .
//	hex_byte_value   = `\` "x" hex_digit hex_digit .
//	little_u_value   = `\` "u" hex_digit hex_digit hex_digit hex_digit .
//	big_u_value      = `\` "U" hex_digit hex_digit hex_digit hex_digit hex_digit hex_digit hex_digit hex_digit .
func escape(quote string) piece {
	four := times(4, hexDigit)
	basicPlane := all(nd.Not(all(class(`[dD]`), class(`[89a-fA-F]`))), four)
	return rule("escape", all(text(`\`), nd.Label(nd.Alt(
		class(`[abfnrtv\\`+quote+`]`),
		all(class(`[0-3]`), times(2, octalDigit)),
		all(text("x"), times(2, hexDigit)),
		all(text("u"), basicPlane),
		all(text("U00"), nd.Alt(all(text("00"), basicPlane), all(text("0"), class(`[1-9a-fA-F]`), four), all(text("10"), four))),
	), "escape")))
}
