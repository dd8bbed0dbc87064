// Package det builds deterministic parsers, which have one result at most.
//
// It has the names and signatures of package [nd], so a grammar moves from
// one to the other by a change of import. Here [Alt] is ordered choice and
// [Many] is greedy, as in a parsing expression grammar: each combinator is nd's
// under [nd.Determ]. Of all the attempts that fail, the furthest is reported.
//
// Backtracking does not take exponential time: a run that backtracks much
// starts to remember its results. Left recursion is a [*GrammarError].
package det

import (
	"io"
	"iter"

	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A Parser reads an I, which is a string or a slice of tokens, and makes one
// value of type T at most.
type Parser[I, T any] typed.Parser[I, T]

// Text is a parser of strings.
type Text[T any] = Parser[string, T]

// From keeps the first result of p. It is [nd.Determ].
func From[I, T any](p nd.Parser[I, T]) Parser[I, T] { return Parser[I, T](nd.Determ(p)) }

// Some keeps the first result of p that uses the whole input. It is Fokker's some.
func Some[I, T any](p nd.Parser[I, T]) Parser[I, T] { return From(nd.Just(p)) }

// ND returns p as a parser whose list has one result or none.
func (p Parser[I, T]) ND() nd.Parser[I, T] { return nd.Parser[I, T](p) }

// single converts a parser that has one result at most as it is.
func single[I, T any](p nd.Parser[I, T]) Parser[I, T] { return Parser[I, T](p) }

func allND[I, T any](ps []Parser[I, T]) []nd.Parser[I, T] {
	converted := make([]nd.Parser[I, T], len(ps))
	for i, p := range ps {
		converted[i] = p.ND()
	}
	return converted
}

// Parse returns the result, whether or not it uses the whole input. The errors
// are those of [nd.Parser.Parse].
func (p Parser[I, T]) Parse(in I, opts ...RunOption) (result Result[I, T], err error) {
	for result, err = range p.ND().Results(in, opts...) {
		break
	}
	return result, err
}

// First returns the value of the result, which must use the whole input.
func (p Parser[I, T]) First(in I, opts ...RunOption) (T, error) { return p.ND().First(in, opts...) }

// Partial is [Parser.First], but goes on after mistakes, as [nd.Parser.Partial] does.
func (p Parser[I, T]) Partial(in I, opts ...RunOption) (v T, mistakes []*SyntaxError, err error) {
	return p.ND().Partial(in, opts...)
}

// Stream yields the records that r holds, as [nd.Stream] does.
func Stream[T any](p Text[T], r io.Reader, opts ...RunOption) iter.Seq2[T, error] {
	return nd.Stream(p.ND(), r, opts...)
}
