package grammar

import "github.com/ambi/ambi/nd"

// LeftRecursive is the grammar as a textbook on compilers has it.
//
//	sum     ::= sum "+" product | sum "-" product | product
//	product ::= product "*" factor | product "/" factor | factor
//	factor  ::= "-" factor | atom ("**" factor)?
//	atom    ::= number | "(" sum ")"
var LeftRecursive = nd.Layout(nd.Space(), nd.Fix("sum", func(sum nd.Text[float64]) nd.Text[float64] {
	atom := nd.Alt(nd.Right(nd.Not(nd.Symbol('-')), nd.Float()), nd.Parenthesized(sum))
	factor := nd.Fix("factor", func(factor nd.Text[float64]) nd.Text[float64] {
		return nd.Alt(
			nd.Map(nd.Right(nd.Symbol('-'), factor), negate),
			nd.Map2(atom, nd.Alt(nd.Right(nd.Token("**"), factor), nd.Succeed[string](1.0)), power),
		)
	})
	product := nd.Fix("product", func(product nd.Text[float64]) nd.Text[float64] {
		return nd.Alt(
			nd.Map2(product, nd.Right(nd.Symbol('*'), factor), multiply),
			nd.Map2(product, nd.Right(nd.Symbol('/'), factor), divide),
			factor,
		)
	})
	return nd.Alt(
		nd.Map2(sum, nd.Right(nd.Symbol('+'), product), add),
		nd.Map2(sum, nd.Right(nd.Symbol('-'), product), subtract),
		product,
	)
}))
