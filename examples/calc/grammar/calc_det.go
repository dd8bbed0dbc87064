// Code generated from calc.go by go test -update. DO NOT EDIT.

package grammar

import "github.com/ambi/ambi/det"

// Deterministic is the grammar as an operator table, tightest first.
//
//	expr ::= expr "**" expr | "-" expr | expr ("*" | "/") expr | expr ("+" | "-") expr
//	       | number | "(" expr ")"
var Deterministic = det.Layout(det.Space(), det.Fix("expr", func(expr det.Text[float64]) det.Text[float64] {
	number := det.Right(det.Not(det.Symbol('-')), det.Float())
	return det.Operators(det.Alt(number, det.Parenthesized(expr)),
		det.InfixRight(det.As(det.Token("**"), power)),
		det.Prefix(det.As(det.Symbol('-'), negate)),
		det.InfixLeft(det.As(det.Symbol('*'), multiply), det.As(det.Symbol('/'), divide)),
		det.InfixLeft(det.As(det.Symbol('+'), add), det.As(det.Symbol('-'), subtract)),
	)
}))
