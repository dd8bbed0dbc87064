package det

import "github.com/ambi/ambi/nd"

// Alt is ordered choice: the result of the first parser that has one. Each is
// tried from the same place, however far the one before it got.
func Alt[I, T any](ps ...Parser[I, T]) Parser[I, T] { return From(nd.Alt(allND(ps)...)) }

// Option gives p's value as a slice of one or, only if p fails, the empty slice.
func Option[I, T any](p Parser[I, T]) Parser[I, []T] { return From(nd.Option(p.ND())) }

// Maybe gives present of p's value or, only if p fails, absent.
func Maybe[I, A, B any](p Parser[I, A], absent B, present func(A) B) Parser[I, B] {
	return From(nd.Maybe(p.ND(), absent, present))
}

// Just fails unless p uses the whole input.
func Just[I, T any](p Parser[I, T]) Parser[I, T] { return single(nd.Just(p.ND())) }

// Determ is p, which has one result at most already.
func Determ[I, T any](p Parser[I, T]) Parser[I, T] { return p }

// Not matches, and consumes nothing, where p fails.
func Not[I, T any](p Parser[I, T]) Parser[I, struct{}] { return single(nd.Not(p.ND())) }

// Peek gives p's value, and consumes nothing.
func Peek[I, T any](p Parser[I, T]) Parser[I, T] { return single(nd.Peek(p.ND())) }

// Recover is p, with a fallback for [Parser.Partial]. See [nd.Recover].
func Recover[I, T any](p, fallback Parser[I, T]) Parser[I, T] {
	return From(nd.Recover(p.ND(), fallback.ND()))
}

// Until skips up to the first place where stop matches, or else to the end.
func Until[I, T any](stop Parser[I, T]) Parser[I, I] { return single(nd.Until(stop.ND())) }

// AnyOf is [Alt] for parsers whose values differ in type, such as the kinds of
// blank in a [Layout]. It gives the part of the input that was matched.
func AnyOf[I any](ps ...AnyParser[I]) Parser[I, I] {
	arms := make([]nd.AnyParser[I], len(ps))
	for i, p := range ps {
		if p != nil {
			arms[i] = p.untyped()
		}
	}
	return From(nd.AnyOf(arms...))
}

// An AnyParser is a [Parser] of I, whatever the type of its values.
type AnyParser[I any] interface{ untyped() nd.AnyParser[I] }

func (p Parser[I, T]) untyped() nd.AnyParser[I] { return p.ND() }
