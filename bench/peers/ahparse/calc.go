package ahparse

import (
	"math"

	"github.com/a-h/parse"
)

func chain(operand parse.Parser[float64], operators string) parse.Parser[float64] {
	type step = parse.Tuple2[string, float64]
	steps := parse.ZeroOrMore(parse.Then(token(parse.RuneIn(operators)), operand))
	return convert(parse.Then(operand, steps), func(t parse.Tuple2[float64, []step]) float64 {
		for _, s := range t.B {
			switch s.A {
			case "+":
				t.A += s.B
			case "-":
				t.A -= s.B
			case "*":
				t.A *= s.B
			default:
				t.A /= s.B
			}
		}
		return t.A
	})
}

var expression = func() (sum parse.Parser[float64]) {
	var factor parse.Parser[float64]
	bracketed := convert(parse.SequenceOf3(symbol('('), later(&sum), symbol(')')),
		func(t parse.Tuple3[string, float64, string]) float64 { return t.B })
	type suffix = parse.Tuple2[string, float64]
	factor = parse.Any(
		convert(parse.Then(symbol('-'), later(&factor)), func(t suffix) float64 { return -t.B }),
		convert(parse.Then(parse.Any(number, bracketed), parse.Optional(parse.Then(token(parse.String("**")), later(&factor)))),
			func(t parse.Tuple2[float64, parse.Result[suffix]]) float64 {
				if t.B.OK {
					return math.Pow(t.A, t.B.Value.B)
				}
				return t.A
			}),
	)
	sum = chain(chain(factor, "*/"), "+-")
	return sum
}()

// Calculate evaluates an expression.
func Calculate(data []byte) (float64, error) { return whole(expression, data) }
