package main

import "github.com/ambi/ambi/nd"

// The usual notation: application groups to the left, and a body reaches as far
// to the right as it can.
//
//	term        ::= abstraction | application abstraction?
//	abstraction ::= ("\" | "λ") name "." term
//	application ::= atom+
//	atom        ::= "(" term ")" | name
var usual = nd.Layout(nd.Space(), nd.Fix("term", func(l nd.Text[*term]) nd.Text[*term] {
	abstraction := nd.Map2(binder, l, lambda)
	atom := nd.Alt(nd.Parenthesized(l), nd.Map(name, variable))
	application := nd.Fold(atom, atom, apply)
	return nd.Alt(abstraction, nd.Map2(application, nd.Option(abstraction), applyAll))
}))

// Fokker's notation, in which terms are printed: each application has brackets.
//
//	L ::= "(" L L ")" | ("\" | "λ") name "." L | name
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
