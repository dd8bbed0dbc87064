package nd

import "github.com/ambi/ambi/internal/graph"

// A Span is a half-open range of the input, in bytes or tokens.
type Span struct{ Start, End int }

// MapSpan is [Map] with a function that is also told what p matched. The span
// leaves out the blanks around p. If it is empty, it sits where the last
// terminal before it ends. [ErrorAt] turns it into a line and a column.
func MapSpan[I, A, B any](p Parser[I, A], f func(A, Span) B) Parser[I, B] {
	take := p.take()
	return newParser[I](graph.New(graph.Span, p.node()), func(b *builder) B {
		span := b.PopSpan()
		return f(take(b), Span{b.Base + span.Start, b.Base + span.End})
	})
}
