package grammar

import "github.com/ambi/ambi/det"

// Monadic is the grammar of [LeftRecursive] in the style of Odersky's lecture
// on parser combinators, where every rule is a chain of Binds:
//
//	for (x <- product; xs <- rep(op & product)) yield xs.foldLeft(x)
var Monadic = det.Layout(det.Space(), det.Fix("sum", func(sum det.Text[float64]) det.Text[float64] {
	atom := det.Alt(
		det.Right(det.Not(det.Symbol('-')), det.Float()),
		det.Bind(det.Symbol('('), func(rune) det.Text[float64] {
			return det.Bind(sum, func(x float64) det.Text[float64] { return det.As(det.Symbol(')'), x) })
		}),
	)
	factor := det.Fix("factor", func(factor det.Text[float64]) det.Text[float64] {
		exponent := det.Alt(det.Right(det.Token("**"), factor), det.Succeed[string](1.0))
		return det.Alt(
			det.Bind(det.Symbol('-'), func(rune) det.Text[float64] { return det.Map(factor, negate) }),
			det.Bind(atom, func(x float64) det.Text[float64] {
				return det.Map(exponent, func(y float64) float64 { return power(x, y) })
			}),
		)
	})
	product := chain(factor, det.Alt(det.As(det.Symbol('*'), multiply), det.As(det.Symbol('/'), divide)))
	return chain(product, det.Alt(det.As(det.Symbol('+'), add), det.As(det.Symbol('-'), subtract)))
}))

type operator = func(a, b float64) float64

func chain(operand det.Text[float64], op det.Text[operator]) det.Text[float64] {
	rest := det.Many(det.Seq(op, operand))
	return det.Bind(operand, func(x float64) det.Text[float64] {
		return det.Map(rest, func(steps []det.Pair[operator, float64]) float64 {
			total := x
			for _, step := range steps {
				total = step.First(total, step.Second)
			}
			return total
		})
	})
}
