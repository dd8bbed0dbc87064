package nd

import "github.com/ambi/ambi/internal/graph"

// A Span is a half-open range of the input, in bytes or tokens.
type Span struct{ Start, End int }

// MapSpan is [Map] with a function that is also told what p matched. The span
// leaves out the blanks around p. If it is empty, it sits where the last
// terminal before it ends. [ErrorAt] turns it into a line and a column.
// On a slice it counts tokens, and [SourceSpan] turns that into bytes.
func MapSpan[I, A, B any](p Parser[I, A], f func(A, Span) B) Parser[I, B] {
	take := p.take()
	return newParser[I](graph.New(graph.Span, p.node()), func(b *builder) B {
		span := b.PopSpan()
		return f(take(b), Span{b.Base + span.Start, b.Base + span.End})
	})
}

// SourceSpan turns a span of tokens, as [MapSpan] gives it, into the span of the text
// that they were cut from, as [ErrorAt] takes it. An empty span sits where the token
// before it ends, or else where the first begins.
func SourceSpan[S Located](tokens []S, at Span) Span {
	if len(tokens) == 0 {
		return Span{}
	}
	start := min(max(at.Start, 0), len(tokens))
	end := min(max(at.End, start), len(tokens))
	_, last := tokens[max(end-1, 0)].Source()
	switch {
	case end == 0:
		return Span{last.Start, last.Start}
	case start == end:
		return Span{last.End, last.End}
	}
	_, first := tokens[start].Source()
	return Span{first.Start, last.End}
}

// OperatorsSpan is [Operators], but passes the value of each operator's function
// through f, as [MapSpan] would. The span is that of the operator together with
// its operands, and any brackets that they have: in (1+2)*3, those are 1+2 and the
// whole. F is not called for an atom. For the span of an operator alone, put MapSpan on it.
func OperatorsSpan[I, T any](atom Parser[I, T], f func(T, Span) T, levels ...Level[I, T]) Parser[I, T] {
	type operand = spanned[T]
	apply := func(v T, first, last Span) operand {
		at := Span{min(first.Start, last.Start), max(first.End, last.End)}
		return operand{f(v, at), at}
	}
	lifted := make([]Level[I, operand], len(levels))
	for i, level := range levels {
		lifted[i].fixity = level.fixity
		for _, op := range level.unary {
			lifted[i].unary = append(lifted[i].unary, MapSpan(op, func(op func(T) T, at Span) func(operand) operand {
				return func(x operand) operand { return apply(op(x.value), at, x.at) }
			}))
		}
		for _, op := range level.binary {
			lifted[i].binary = append(lifted[i].binary, Map(op, func(op func(T, T) T) func(x, y operand) operand {
				return func(x, y operand) operand { return apply(op(x.value, y.value), x.at, y.at) }
			}))
		}
	}
	operands := MapSpan(atom, func(v T, at Span) operand { return operand{v, at} })
	return Map(Operators(operands, lifted...), func(x operand) T { return x.value })
}

type spanned[T any] struct {
	value T
	at    Span
}
