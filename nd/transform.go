package nd

import (
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Map applies f to each value. It is Fokker's <@, and fmap.
//
//	Map(p, f)(s) = [(rest, f(v)) for (rest, v) in p(s)]
func Map[I, A, B any](p Parser[I, A], f func(A) B) Parser[I, B] {
	take := p.take()
	return newParser[I](p.node(), func(b *builder) B { return f(take(b)) })
}

// As gives v in place of each of p's values, which are not built. It is $>.
func As[I, A, B any](p Parser[I, A], v B) Parser[I, B] { return constant[I](p.dropped(), v) }

// Matched gives the part of the input that p matched, in place of p's value,
// which is not built. It is much faster than a list of characters.
func Matched[I, T any](p Parser[I, T]) Parser[I, I] {
	node := graph.New(graph.Span, p.dropped())
	if takeText, ok := any((*builder).PopText).(func(*builder) I); ok {
		return newParser[I](node, takeText)
	}
	return newParser[I](node, func(b *builder) I {
		span := b.PopSpan()
		return slice[I](b, span.Start, span.End)
	})
}

// Filter keeps the results whose value satisfies keep.
//
//	Filter(p, keep)(s) = [(rest, v) in p(s) if keep(v)]
func Filter[I, T any](p Parser[I, T], keep func(T) bool) Parser[I, T] {
	return TryMap(p, func(v T) (T, error) { return v, refusedUnless(keep(v)) })
}

func refusedUnless(kept bool) error {
	if !kept {
		return run.ErrFiltered
	}
	return nil
}

// TryMap is [Map] with a function that may refuse, and so drop the result. If
// no other attempt gets further, its error becomes the [SyntaxError]'s Err.
//
//	TryMap(p, f)(s) = [(rest, w) for (rest, v) in p(s) if f(v) is (w, nil)]
func TryMap[I, A, B any](p Parser[I, A], f func(A) (B, error)) Parser[I, B] {
	take := p.take()
	checked := check[I](p.node(), func(b *builder) (B, error) { return f(take(b)) })
	if value.IsScalar[B]() {
		node, stack := checked.node(), value.StackOf[B]()
		node.Convert = func(b *builder) (value.Scalar, error) {
			v, err := f(take(b))
			return value.ToScalar(v), err
		}
		node.Action = func(b *builder) { stack.In(b).Push(value.FromScalar[B](b.Scalar)) }
	}
	return checked
}

func check[I, T any](node *graph.Node, take func(*builder) (T, error)) Parser[I, T] {
	stack := value.StackOf[T]()
	test := func(b *builder) error {
		v, err := take(b)
		stack.Push(b, v)
		return err
	}
	return stacked[I, T](graph.Detailed(graph.Check, graph.Detail{Test: test, Stack: stack.Number}, node))
}

// Bind goes on with the parser that f makes of each of p's values. It is >>=.
// Where the next parser does not depend on the value, [Map2] is faster, and
// keeps the promise of polynomial time. Where f is given few distinct values,
// make it a [Family], so that each of its parsers is built once.
//
//	Bind(p, f)(s) = [r for (rest, v) in p(s) for r in f(v)(rest)]
func Bind[I, A, B any](p Parser[I, A], f func(A) Parser[I, B]) Parser[I, B] {
	node, take, stack := graph.New(graph.Bind, p.node()), p.take(), value.StackOf[B]()
	node.Continue = func(b *builder) (*graph.Node, value.Deferred) {
		next := f(take(b))
		return next.node(), stack.Defer(next.take())
	}
	return stacked[I, B](node)
}

// Label names p in errors: where p could begin, it is name that is expected,
// and not the characters that p begins with. The empty name hides p there,
// which suits blanks. A failure further inside p is reported as it is.
func Label[I, T any](p Parser[I, T], name string) Parser[I, T] {
	return p.with(graph.Named(graph.Label, name, p.node()))
}

// WhileReading has an error within p say "while reading" and what. That is so once
// p has begun, and until it could end; the innermost such name is given. In a parser
// that a [Bind] function makes, the name does not reach into what was made before.
//
//	WhileReading(p, what)(s) = p(s)
func WhileReading[I, T any](p Parser[I, T], what string) Parser[I, T] {
	return p.with(graph.Named(graph.Seq, what, p.node()))
}
