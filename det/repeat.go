package det

import "github.com/ambi/ambi/nd"

// Many matches p as often as it can, and never gives any back. It stops before
// an iteration that consumes nothing.
func Many[I, T any](p Parser[I, T]) Parser[I, []T] { return From(nd.Many(p.ND())) }

// Many1 is [Many], but needs p at least once.
func Many1[I, T any](p Parser[I, T]) Parser[I, []T] { return From(nd.Many1(p.ND())) }

// Greedy is [Many].
func Greedy[I, T any](p Parser[I, T]) Parser[I, []T] { return Many(p) }

// Greedy1 is [Many1].
func Greedy1[I, T any](p Parser[I, T]) Parser[I, []T] { return Many1(p) }

// Repeat matches p as often as it can up to max, and needs it min times. A
// negative max is no limit.
func Repeat[I, T any](p Parser[I, T], min, max int) Parser[I, []T] {
	return From(nd.Repeat(p.ND(), min, max))
}

// ListOf matches as many p as it can, with sep between them.
func ListOf[I, T, S any](p Parser[I, T], sep Parser[I, S]) Parser[I, []T] {
	return From(nd.ListOf(p.ND(), sep.ND()))
}

// ListOf1 is [ListOf], but needs p at least once.
func ListOf1[I, T, S any](p Parser[I, T], sep Parser[I, S]) Parser[I, []T] {
	return From(nd.ListOf1(p.ND(), sep.ND()))
}

// CommaList is [ListOf] with commas.
func CommaList[T any](p Text[T]) Text[[]T] { return From(nd.CommaList(p.ND())) }

// Fold matches first and then next as often as it can, and combines the values
// from the left.
func Fold[I, A, B any](first Parser[I, A], next Parser[I, B], f func(A, B) A) Parser[I, A] {
	return From(nd.Fold(first.ND(), next.ND(), f))
}

// ChainL matches p with op between, and groups from the left: a-b-c is (a-b)-c.
func ChainL[I, T any](p Parser[I, T], op Parser[I, func(T, T) T]) Parser[I, T] {
	return From(nd.ChainL(p.ND(), op.ND()))
}

// ChainR is [ChainL], but from the right: a^b^c is a^(b^c).
func ChainR[I, T any](p Parser[I, T], op Parser[I, func(T, T) T]) Parser[I, T] {
	return From(nd.ChainR(p.ND(), op.ND()))
}

// Operators matches the longest expression over atom, with levels from the
// tightest to the loosest. See [nd.Operators].
func Operators[I, T any](atom Parser[I, T], levels ...Level[I, T]) Parser[I, T] {
	return From(nd.Operators(atom.ND(), levels...))
}

// OperatorsSpan is [Operators], but passes the value of each operator's function
// through f, with the span of the operator and its operands. See [nd.OperatorsSpan].
func OperatorsSpan[I, T any](atom Parser[I, T], f func(T, Span) T, levels ...Level[I, T]) Parser[I, T] {
	return From(nd.OperatorsSpan(atom.ND(), f, levels...))
}

// Prefix is a level of operators that come before their operand.
func Prefix[I, T any](ops ...Parser[I, func(T) T]) Level[I, T] { return nd.Prefix(allND(ops)...) }

// Postfix is a level of operators that come after their operand.
func Postfix[I, T any](ops ...Parser[I, func(T) T]) Level[I, T] { return nd.Postfix(allND(ops)...) }

// InfixLeft is a level of operators that group from the left.
func InfixLeft[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return nd.InfixLeft(allND(ops)...)
}

// InfixRight is a level of operators that group from the right.
func InfixRight[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return nd.InfixRight(allND(ops)...)
}

// InfixNone is a level of operators that may not be chained.
func InfixNone[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return nd.InfixNone(allND(ops)...)
}
