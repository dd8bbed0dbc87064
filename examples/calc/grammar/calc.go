// Package grammar has the calculator of Lepigre and Raffalli's DeCaP, written
// in several styles that all give the same values.
package grammar

import "github.com/ambi/ambi/nd"

// Calculator is the grammar as an operator table, tightest first.
//
//	expr ::= expr "**" expr | "-" expr | expr ("*" | "/") expr | expr ("+" | "-") expr
//	       | number | "(" expr ")"
var Calculator = nd.Layout(nd.Space(), nd.Fix("expr", func(expr nd.Text[float64]) nd.Text[float64] {
	number := nd.Right(nd.Not(nd.Symbol('-')), nd.Float())
	return nd.Operators(nd.Alt(number, nd.Parenthesized(expr)),
		nd.InfixRight(nd.As(nd.Token("**"), power)),
		nd.Prefix(nd.As(nd.Symbol('-'), negate)),
		nd.InfixLeft(nd.As(nd.Symbol('*'), multiply), nd.As(nd.Symbol('/'), divide)),
		nd.InfixLeft(nd.As(nd.Symbol('+'), add), nd.As(nd.Symbol('-'), subtract)),
	)
}))
