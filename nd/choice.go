package nd

import "github.com/ambi/ambi/internal/graph"

// Alt gives the results of each parser in turn. It is <|>, and Fokker's choice.
//
//	Alt(p, q)(s) = p(s) ++ q(s)
func Alt[I, T any](ps ...Parser[I, T]) Parser[I, T] {
	if len(ps) == 1 {
		return ps[0]
	}
	return stacked[I, T](graph.New(graph.Alt, allPushed(ps)...))
}

// AnyOf is [Alt] for parsers whose values differ in type, such as the kinds of
// blank in a [Layout]. It gives the part of the input that was matched.
//
//	AnyOf(p, q) = Alt(Matched(p), Matched(q))
func AnyOf[I any](ps ...AnyParser[I]) Parser[I, I] {
	arms := make([]Parser[I, I], len(ps))
	for i, p := range ps {
		if p == nil {
			return Parser[I, I]{}
		}
		arms[i] = p.matched()
	}
	return Alt(arms...)
}

// An AnyParser is a [Parser] of I, whatever the type of its values.
type AnyParser[I any] interface{ matched() Parser[I, I] }

func (p Parser[I, T]) matched() Parser[I, I] { return Matched(p) }

func allPushed[I, T any](ps []Parser[I, T]) []*graph.Node {
	nodes := make([]*graph.Node, len(ps))
	for i, p := range ps {
		nodes[i] = p.pushed()
	}
	return nodes
}

// Option gives p's values as slices of one, and then the empty slice.
//
//	Option(p)(s) = [(rest, [v]) for (rest, v) in p(s)] ++ [(s, [])]
func Option[I, T any](p Parser[I, T]) Parser[I, []T] {
	return Alt(Map(p, func(v T) []T { return []T{v} }), Succeed[I]([]T{}))
}

// Maybe is [Option] with values of your choice: present of each of p's, and
// then absent. It is Fokker's option p <?@ (absent, present).
//
//	Maybe(p, absent, present) = Alt(Map(p, present), Succeed(absent))
func Maybe[I, A, B any](p Parser[I, A], absent B, present func(A) B) Parser[I, B] {
	return Alt(Map(p, present), Succeed[I](absent))
}

// Just keeps the results that use the whole input.
//
//	Just(p)(s) = [(rest, v) in p(s) if rest is empty]
func Just[I, T any](p Parser[I, T]) Parser[I, T] { return Left(p, End[I]()) }

// Determ keeps the first result only. It is DeCaP's delim, and Prolog's once.
//
//	Determ(p)(s) = p(s)[:1]
func Determ[I, T any](p Parser[I, T]) Parser[I, T] { return p.with(graph.New(graph.Determ, p.node())) }

// Not matches, and consumes nothing, where p has no result.
//
//	Not(p)(s) = [(s, {})] if p(s) is [], else []
func Not[I, T any](p Parser[I, T]) Parser[I, struct{}] {
	return constant[I](graph.New(graph.Not, p.node()), struct{}{})
}

// Peek gives p's first value, and consumes nothing.
//
//	Peek(p)(s) = [(s, v) for (_, v) in p(s)[:1]]
func Peek[I, T any](p Parser[I, T]) Parser[I, T] { return p.with(graph.New(graph.Peek, p.node())) }
