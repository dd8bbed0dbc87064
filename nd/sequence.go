package nd

import (
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Seq matches p and then q, and pairs their values. It is Fokker's <*>.
//
//	Seq(p, q)(s) = [(s2, {a, b}) for (s1, a) in p(s) for (s2, b) in q(s1)]
func Seq[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, Pair[A, B]] {
	return Map2(p, q, func(a A, b B) Pair[A, B] { return Pair[A, B]{a, b} })
}

// Left matches p and then q, and keeps p's value. It is <*.
func Left[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, A] {
	return p.with(graph.New(graph.Seq, p.node(), q.dropped()))
}

// Right matches p and then q, and keeps q's value. It is *>.
func Right[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, B] {
	return q.with(graph.New(graph.Seq, p.dropped(), q.node()))
}

// Between matches open, p and close, and keeps p's value. It is Fokker's pack.
func Between[I, L, T, R any](open Parser[I, L], p Parser[I, T], close Parser[I, R]) Parser[I, T] {
	return p.with(graph.New(graph.Seq, open.dropped(), p.node(), close.dropped()))
}

// Parenthesized is p between ( and ).
func Parenthesized[T any](p Text[T]) Text[T] { return Between(Symbol('('), p, Symbol(')')) }

// Apply matches f and then p, and applies the one value to the other. It is
// the <*> of Haskell's Applicative.
func Apply[I, A, B any](f Parser[I, func(A) B], p Parser[I, A]) Parser[I, B] {
	return Map2(f, p, func(f func(A) B, a A) B { return f(a) })
}

// Cons matches head and then tail, and puts the one value before the others.
// It is Fokker's <:*>. A list built by Cons from its end takes linear time.
func Cons[I, T any](head Parser[I, T], tail Parser[I, []T]) Parser[I, []T] {
	stack, takeTail := value.StackOf[T](), tail.take()
	return newParser[I](graph.New(graph.Seq, head.pushed(), tail.node()), func(b *builder) []T {
		rest := takeTail(b)
		return stack.Prepend(b, stack.Pop(b), rest)
	})
}

// Sequence matches each parser in turn, and lists their values.
//
//	Sequence(p, q, r) = Cons(p, Cons(q, Cons(r, Succeed([]))))
func Sequence[I, T any](ps ...Parser[I, T]) Parser[I, []T] {
	stack, n := value.StackOf[T](), len(ps)
	return newParser[I](graph.New(graph.Seq, allPushed(ps)...), func(b *builder) []T { return stack.PopSlice(b, n) })
}

// Map2 matches two parsers in turn, and combines their values by f. It is liftA2.
//
//	Map2(p, q, f)(s) = [(s2, f(a, b)) for (s1, a) in p(s) for (s2, b) in q(s1)]
func Map2[I, A, B, T any](pa Parser[I, A], pb Parser[I, B], f func(A, B) T) Parser[I, T] {
	node, as, last := graph.New(graph.Seq, pa.pushed(), pb.node()), value.StackOf[A](), pb.take()
	if pb.isStacked() { // as a rule is, so this saves a call in most grammars
		bs := value.StackOf[B]()
		return newParser[I](node, func(v *builder) T {
			b := bs.Used(v).Pop()
			return f(as.Used(v).Pop(), b)
		})
	}
	return newParser[I](node, func(v *builder) T {
		b := last(v)
		return f(as.Pop(v), b)
	})
}

// Map3 is [Map2] for three parsers.
func Map3[I, A, B, C, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], f func(A, B, C) T) Parser[I, T] {
	as, bs, last := value.StackOf[A](), value.StackOf[B](), pc.take()
	return newParser[I](graph.New(graph.Seq, pa.pushed(), pb.pushed(), pc.node()), func(v *builder) T {
		c, b := last(v), bs.Pop(v)
		return f(as.Pop(v), b, c)
	})
}

// Map4 is [Map2] for four parsers.
func Map4[I, A, B, C, D, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], pd Parser[I, D],
	f func(A, B, C, D) T) Parser[I, T] {
	return Map3(Seq(pa, pb), pc, pd, func(ab Pair[A, B], c C, d D) T { return f(ab.First, ab.Second, c, d) })
}

// Map5 is [Map2] for five parsers. For more, use [Struct].
func Map5[I, A, B, C, D, E, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], pd Parser[I, D], pe Parser[I, E],
	f func(A, B, C, D, E) T) Parser[I, T] {
	return Map3(Seq(pa, pb), Seq(pc, pd), pe, func(ab Pair[A, B], cd Pair[C, D], e E) T {
		return f(ab.First, ab.Second, cd.First, cd.Second, e)
	})
}
