package ahparse

import (
	"math"

	"github.com/a-h/parse"
)

// A step is an operator, and the operand after it.
type step = parse.Tuple2[string, float64]

func apply(x float64, s step) float64 {
	switch s.A {
	case "+":
		return x + s.B
	case "-":
		return x - s.B
	case "*":
		return x * s.B
	case "/":
		return x / s.B
	}
	return math.Pow(x, s.B)
}

func chain(operand parse.Parser[float64], operator parse.Parser[string]) parse.Parser[float64] {
	return fold(operand, parse.Then(token(operator), operand), apply)
}

var expression = func() (sum parse.Parser[float64]) {
	var factor parse.Parser[float64]
	atom := parse.Any(
		number(digits, fraction, exponent),
		convert(parse.SequenceOf3(symbol('('), later(&sum), symbol(')')), func(t parse.Tuple3[string, float64, string]) float64 { return t.B }),
	)
	factor = parse.Any(
		fold(atom, parse.Then(token(parse.String("**")), later(&factor)), apply), // the exponent takes any further powers
		convert(parse.Then(symbol('-'), later(&factor)), func(s step) float64 { return -s.B }),
	)
	sum = chain(chain(factor, either('*', '/')), either('+', '-'))
	return sum
}()

// Calculate evaluates an expression.
func Calculate(data []byte) (float64, error) { return whole(expression, data) }
