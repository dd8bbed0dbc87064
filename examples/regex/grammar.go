package main

import "github.com/ambi/ambi/nd"

// An algebra says what each rule of the grammar means. So one grammar gives a
// tree, a language or an automaton: T is the profile of the attributes.
type algebra[T any] struct {
	leaf          func(symbol rune) T // 0 for no word, 1 for the empty word, a or b
	union, concat func(x, y T) T
	star          func(x T) T
}

// ambiguous is the grammar as it is first written down.
//
//	er ::= "0" | "1" | "a" | "b" | er "+" er | er "." er | er "*" | "(" er ")"
func (m algebra[T]) ambiguous() nd.Text[T] {
	return nd.Layout(nd.Space(), nd.Fix("er", func(er nd.Text[T]) nd.Text[T] {
		return nd.Alt(
			nd.Map(nd.OneOf("01ab"), m.leaf),
			nd.Map2(er, nd.Right(nd.Symbol('+'), er), m.union),
			nd.Map2(er, nd.Right(nd.Symbol('.'), er), m.concat),
			nd.Map(nd.Left(er, nd.Symbol('*')), m.star),
			nd.Parenthesized(er),
		)
	}))
}

// prioritised is the same under its table of priorities.
func (m algebra[T]) prioritised() nd.Text[T] {
	return nd.Layout(nd.Space(), nd.Fix("er", func(er nd.Text[T]) nd.Text[T] {
		return nd.Operators(nd.Alt(nd.Map(nd.OneOf("01ab"), m.leaf), nd.Parenthesized(er)),
			nd.Postfix(nd.As(nd.Symbol('*'), m.star)),
			nd.InfixLeft(nd.As(nd.Symbol('.'), m.concat)),
			nd.InfixLeft(nd.As(nd.Symbol('+'), m.union)),
		)
	}))
}

// trees shows the structure by brackets.
var trees = algebra[string]{
	leaf:   func(symbol rune) string { return string(symbol) },
	union:  func(x, y string) string { return "(" + x + " + " + y + ")" },
	concat: func(x, y string) string { return "(" + x + " . " + y + ")" },
	star:   func(x string) string { return x + "*" },
}
