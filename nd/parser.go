// Package nd builds nondeterministic parsers. A parser maps an input to a list
// of results, each a value and the rest of the input; no results is failure,
// and several are ambiguity (Wadler's "list of successes"). The vocabulary is
// that of Fokker's "Functional Parsers".
//
// Each combinator is documented by the list that it gives, and gives exactly
// that list, in that order. Any context-free grammar may be written as it
// stands, left recursion included. Unless it uses [Bind] or [Filter], failure
// and each next result come in polynomial time.
//
// The functions given to combinators must be pure. They are run only for the
// results that are handed out, or that a Bind or Filter needs, and may be run
// again for each. The predicate of [Satisfy] is also tried on the ASCII
// characters in advance.
//
// Text is UTF-8, and an invalid byte reads as U+FFFD of width 1. A parser is
// immutable, and safe to run from many goroutines. Its first run compiles it,
// so build it once and keep it.
package nd

import (
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
)

// A Parser reads an I, which is a string or a slice of tokens, and makes
// values of type T. To run the zero Parser is a [*GrammarError].
// Its underlying type is private, and may change.
type Parser[I, T any] typed.Parser[I, T]

// Text is a parser of strings.
type Text[T any] = Parser[string, T]

// A Result is one way to parse the beginning of an input.
type Result[I, T any] struct {
	Rest  I // a slice of the input
	Value T
}

// A Pair holds the values of two parsers in sequence.
type Pair[A, B any] struct {
	First  A
	Second B
}

type builder = value.Builder

// The rest of the package sees a parser through these. See [typed.Parser].

func newParser[I, T any](node *graph.Node, take func(*builder) T) Parser[I, T] {
	return Parser[I, T](typed.New[I](node, take))
}

func stacked[I, T any](node *graph.Node) Parser[I, T] { return Parser[I, T](typed.Stacked[I, T](node)) }

func invalid[I, T any](reason string) Parser[I, T] {
	return stacked[I, T](graph.Named(graph.Invalid, reason))
}

func (p Parser[I, T]) node() *graph.Node      { return typed.Parser[I, T](p).Node() }
func (p Parser[I, T]) take() func(*builder) T { return typed.Parser[I, T](p).Take() }
func (p Parser[I, T]) pushed() *graph.Node    { return typed.Parser[I, T](p).Pushed() }
func (p Parser[I, T]) isStacked() bool        { return typed.Parser[I, T](p).IsStacked() }
func (p Parser[I, T]) dropped() *graph.Node   { return graph.New(graph.Drop, p.node()) }

func (p Parser[I, T]) with(node *graph.Node) Parser[I, T] {
	return Parser[I, T](typed.Parser[I, T](p).With(node))
}

func constant[I, T any](node *graph.Node, v T) Parser[I, T] {
	return newParser[I](node, func(*builder) T { return v })
}
