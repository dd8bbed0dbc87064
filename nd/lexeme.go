package nd

import (
	"unicode"

	"github.com/ambi/ambi/internal/graph"
)

// Digit matches one of 0 to 9, and gives its value.
func Digit() Text[int] { return Map(digit, func(r rune) int { return int(r - '0') }) }

// Natural matches all the digits there are, and gives their value. It refuses
// a number that does not fit an int.
//
//	natural = digit+
func Natural() Text[int] { return natural }

// Integer is [Natural] with an optional minus sign.
//
//	integer = "-"? digit+
func Integer() Text[int] { return integer }

// Fixed matches the longest decimal number, and gives the nearest float64. It
// refuses a number that is too large for one.
//
//	fixed = integer ("." digit+)?
func Fixed() Text[float64] { return fixed }

// Float is [Fixed] with an optional exponent.
//
//	float = fixed ([eE] [+-]? digit+)?
func Float() Text[float64] { return float }

// Identifier matches one or more letters of any script, with their combining marks.
// As in Fokker's definition, every prefix of a word is a result: use [Determ] for the
// longest. For the names of a programming language, use [Name].
//
//	Identifier() = Matched(Seq(Class(`\pL`), Many(Class(`[\pL\pM]`))))
func Identifier() Text[string] { return identifier }

// Once a number or a name has begun, errors do not say that it could go on.
var (
	digit    = Label(Range('0', '9'), "digit")
	digits   = Left(digit, Greedy(Label(digit, "")))
	signed   = Right(attempt(Symbol('-')), digits)
	pointed  = Left(signed, attempt(Right(Symbol('.'), digits)))
	exponent = Between(OneOf("eE"), attempt(OneOf("+-")), digits)

	natural = number(digits, takeInt, fitsInt, 9)
	integer = number(signed, takeInt, fitsInt, 9)
	fixed   = number(pointed, takeFloat, fitsFloat, 300)
	float   = number(Left(pointed, attempt(exponent)), takeFloat, fitsFloat, 300)

	letter       = Satisfy(unicode.IsLetter)
	letterOrMark = Satisfy(func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) })
	identifier   = Label(Lexeme(Matched(Left(letter, Many(Label(letterOrMark, ""))))), "identifier")
)

// attempt matches p if it can.
func attempt[T any](p Text[T]) Text[[]T] { return Determ(Option(Label(p, ""))) }

// number converts the text that p matches, if fits has no objection. A guard on
// the text does what a TryMap would, but builds no value before it is wanted.
// Numbers of up to safe characters fit, if they have no exponent.
func number[A, T any](p Text[A], take func(*builder) T, fits func(string) error, safe int) Text[T] {
	span := graph.Detailed(graph.Span, graph.Detail{Guard: fits, Class: classOf("-.0123456789"), Max: safe + 1}, p.dropped())
	return Label(Lexeme(newParser[string](span, take)), "number")
}
