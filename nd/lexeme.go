package nd

import (
	"errors"
	"strconv"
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

// Identifier matches one or more letters of any script. As in Fokker's
// definition, every prefix of a word is a result: use [Determ] for the longest.
//
//	Identifier() = Matched(Many1(Satisfy(unicode.IsLetter)))
func Identifier() Text[string] { return identifier }

// Once a number or a name has begun, errors do not say that it could go on.
var (
	digit    = Label(Range('0', '9'), "digit")
	digits   = Left(digit, Greedy(Label(digit, "")))
	signed   = Right(attempt(Symbol('-')), digits)
	decimal  = Left(signed, attempt(Right(Symbol('.'), digits)))
	exponent = Between(OneOf("eE"), attempt(OneOf("+-")), digits)

	natural = Map(number(digits, fitsInt), atoi)
	integer = Map(number(signed, fitsInt), atoi)
	fixed   = Map(number(decimal, fitsFloat), atof)
	float   = Map(number(Left(decimal, attempt(exponent)), fitsFloat), atof)

	letter     = Satisfy(unicode.IsLetter)
	identifier = Label(Matched(Left(letter, Many(Label(letter, "")))), "identifier")
)

// attempt matches p if it can.
func attempt[T any](p Text[T]) Text[[]T] { return Determ(Option(Label(p, ""))) }

// number gives the text that p matches, if fits has no objection. A guard on
// the text does what a TryMap would, but builds no value before it is wanted.
func number[T any](p Text[T], fits func(string) error) Text[string] {
	span := graph.Detailed(graph.Span, graph.Detail{Guard: fits}, p.dropped())
	return Label(newParser[string](span, (*builder).PopText), "number")
}

var errRange = errors.New("number out of range")

func fitsInt(text string) error {
	if len(text) < 10 { // whatever the size of an int
		return nil
	}
	if _, err := strconv.Atoi(text); err != nil {
		return errRange
	}
	return nil
}

func fitsFloat(text string) error {
	if len(text) < 300 && !hasExponent(text) {
		return nil
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		return errRange
	}
	return nil
}

func hasExponent(text string) bool {
	for i := range len(text) {
		if text[i] > '9' {
			return true
		}
	}
	return false
}

// These cannot fail on what the guards have passed.

func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func atof(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}
