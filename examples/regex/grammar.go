package main

import (
	"strings"

	"github.com/ambi/ambi/nd"
)

// The leaves that are not letters.
const (
	noWord    = '∅'
	emptyWord = 'ε'
)

// An algebra says what each rule of the grammar means. So one grammar gives a
// tree, a language or an automaton: T is the profile of the attributes.
type algebra[T any] struct {
	leaf          func(symbol rune) T // noWord, emptyWord or a letter
	union, concat func(x, y T) T
	star          func(x T) T
}

// ambiguous is the grammar as it is first written down.
//
//	er ::= leaf | er union er | er concat er | er "*" | "(" er ")"
func (m algebra[T]) ambiguous(n notation) nd.Text[T] {
	return nd.Layout(nd.Space(), nd.Fix("er", func(er nd.Text[T]) nd.Text[T] {
		return nd.Alt(
			nd.Map(n.leaf, m.leaf),
			nd.Map2(er, nd.Right(n.union, er), m.union),
			nd.Map2(er, nd.Right(n.concat, er), m.concat),
			nd.Map(nd.Left(er, nd.Symbol('*')), m.star),
			nd.Parenthesized(er),
		)
	}))
}

// prioritised is the same under its table of priorities.
func (m algebra[T]) prioritised(n notation) nd.Text[T] {
	return nd.Layout(nd.Space(), nd.Fix("er", func(er nd.Text[T]) nd.Text[T] {
		return nd.Operators(nd.Alt(nd.Map(n.leaf, m.leaf), nd.Parenthesized(er)),
			nd.Postfix(nd.As(nd.Symbol('*'), m.star)),
			nd.InfixLeft(nd.As(n.concat, m.concat)),
			nd.InfixLeft(nd.As(n.union, m.union)),
		)
	}))
}

// A notation has the terminals of the grammar, and writes trees with them.
type notation struct {
	leaf          nd.Text[rune]
	union, concat nd.Text[string]
	trees         algebra[string] // with brackets that show the structure
}

// algebraic is the notation of the lecture notes, as in (a + b)* . a.
//
//	leaf   ::= "0" | "1" | "a" | "b"
//	union  ::= "+"
//	concat ::= "."
var algebraic = notation{
	leaf:   nd.Map(nd.OneOf("01ab"), func(r rune) rune { return map[rune]rune{'0': noWord, '1': emptyWord, 'a': 'a', 'b': 'b'}[r] }),
	union:  nd.Token("+"),
	concat: nd.Token("."),
	trees:  trees(strings.NewReplacer(string(noWord), "0", string(emptyWord), "1"), " + ", " . "),
}

// usual is the notation of most tools, as in (a|b)*c.
//
//	leaf   ::= [0-9A-Za-z] | "∅" | "ε"
//	union  ::= "|"
//	concat ::= ""
var usual = notation{
	leaf:   nd.Class("[0-9A-Za-z∅ε]"),
	union:  nd.Token("|"),
	concat: nd.Succeed[string](""),
	trees:  trees(strings.NewReplacer(), "|", ""),
}

func trees(leaves *strings.Replacer, union, concat string) algebra[string] {
	return algebra[string]{
		leaf:   func(symbol rune) string { return leaves.Replace(string(symbol)) },
		union:  func(x, y string) string { return "(" + x + union + y + ")" },
		concat: func(x, y string) string { return "(" + x + concat + y + ")" },
		star:   func(x string) string { return x + "*" },
	}
}
