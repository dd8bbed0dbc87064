package nd

import "github.com/ambi/ambi/internal/graph"

// Succeed consumes nothing, and gives v. The type of the input cannot be
// inferred, so write Succeed[string](v).
//
//	Succeed(v)(s) = [(s, v)]
func Succeed[I, T any](v T) Parser[I, T] { return constant[I](empty, v) }

var empty = graph.New(graph.Empty)

// Epsilon consumes nothing, and has nothing to say. It is Succeed(struct{}{}).
func Epsilon[I any]() Parser[I, struct{}] { return Succeed[I](struct{}{}) }

// Fail has no results.
//
//	Fail()(s) = []
func Fail[I, T any]() Parser[I, T] { return stacked[I, T](graph.New(graph.Fail)) }

// FailWith is [Fail] with a message, which becomes the [SyntaxError]'s Err if no
// other attempt gets further. Put it after what makes the mistake certain.
//
//	FailWith(message)(s) = []
func FailWith[I, T any](message string) Parser[I, T] {
	return stacked[I, T](graph.Named(graph.Fail, message))
}

// End matches at the end of the input only.
//
//	End()(s) = [(s, {})] if s is empty, else []
func End[I any]() Parser[I, struct{}] { return constant[I](graph.New(graph.End), struct{}{}) }
