package main

import "github.com/ambi/ambi/nd"

// L ::= "(" L L ")" | ("\" | "λ") name "." L | name
var bracketed = nd.Layout(nd.Space(), nd.Fix("term", func(l nd.Text[*term]) nd.Text[*term] {
	return nd.Alt(nd.Parenthesized(nd.Map2(l, l, apply)), nd.Map2(binder, l, lambda), nd.Map(name, variable))
}))

// Without the brackets, nothing says how far a body or an argument reaches.
//
//	L ::= L L | ("\" | "λ") name "." L | name
var ambiguous = nd.Layout(nd.Space(), nd.Fix("term", func(l nd.Text[*term]) nd.Text[*term] {
	return nd.Alt(nd.Map2(l, l, apply), nd.Map2(binder, l, lambda), nd.Map(name, variable))
}))

var (
	binder = nd.Between(nd.Label(nd.OneOf(`\λ`), `"λ"`), name, nd.Symbol('.'))
	name   = nd.Label(nd.Regexp(`[^\PLλ](?:[^\PLλ]|[0-9_'])*`), "name") // [^\PLλ] is any letter but λ
)
