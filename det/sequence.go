package det

import "github.com/ambi/ambi/nd"

// Seq matches p and then q, and pairs their values.
func Seq[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, Pair[A, B]] {
	return single(nd.Seq(p.ND(), q.ND()))
}

// Left matches p and then q, and keeps p's value.
func Left[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, A] {
	return single(nd.Left(p.ND(), q.ND()))
}

// Right matches p and then q, and keeps q's value.
func Right[I, A, B any](p Parser[I, A], q Parser[I, B]) Parser[I, B] {
	return single(nd.Right(p.ND(), q.ND()))
}

// Between matches open, p and close, and keeps p's value.
func Between[I, L, T, R any](open Parser[I, L], p Parser[I, T], close Parser[I, R]) Parser[I, T] {
	return single(nd.Between(open.ND(), p.ND(), close.ND()))
}

// Parenthesized is p between ( and ).
func Parenthesized[T any](p Text[T]) Text[T] { return single(nd.Parenthesized(p.ND())) }

// Apply matches f and then p, and applies the one value to the other.
func Apply[I, A, B any](f Parser[I, func(A) B], p Parser[I, A]) Parser[I, B] {
	return single(nd.Apply(f.ND(), p.ND()))
}

// Cons matches head and then tail, and puts the one value before the others.
func Cons[I, T any](head Parser[I, T], tail Parser[I, []T]) Parser[I, []T] {
	return single(nd.Cons(head.ND(), tail.ND()))
}

// Sequence matches each parser in turn, and lists their values.
func Sequence[I, T any](ps ...Parser[I, T]) Parser[I, []T] { return single(nd.Sequence(allND(ps)...)) }

// Map applies f to the value.
func Map[I, A, B any](p Parser[I, A], f func(A) B) Parser[I, B] { return single(nd.Map(p.ND(), f)) }

// Map2 matches two parsers in turn, and combines their values by f.
func Map2[I, A, B, T any](pa Parser[I, A], pb Parser[I, B], f func(A, B) T) Parser[I, T] {
	return single(nd.Map2(pa.ND(), pb.ND(), f))
}

// Map3 is [Map2] for three parsers.
func Map3[I, A, B, C, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], f func(A, B, C) T) Parser[I, T] {
	return single(nd.Map3(pa.ND(), pb.ND(), pc.ND(), f))
}

// Map4 is [Map2] for four parsers.
func Map4[I, A, B, C, D, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], pd Parser[I, D],
	f func(A, B, C, D) T) Parser[I, T] {
	return single(nd.Map4(pa.ND(), pb.ND(), pc.ND(), pd.ND(), f))
}

// Map5 is [Map2] for five parsers.
func Map5[I, A, B, C, D, E, T any](pa Parser[I, A], pb Parser[I, B], pc Parser[I, C], pd Parser[I, D], pe Parser[I, E],
	f func(A, B, C, D, E) T) Parser[I, T] {
	return single(nd.Map5(pa.ND(), pb.ND(), pc.ND(), pd.ND(), pe.ND(), f))
}

// Struct matches each [Field] in turn, and gives the T that they have filled in. See [nd.Struct].
func Struct[I, T any](fields ...Parser[I, func(*T)]) Parser[I, T] {
	return single(nd.Struct(allND(fields)...))
}

// Field is p as a part of a [Struct], in which set stores p's value.
func Field[I, T, V any](p Parser[I, V], set func(*T, V)) Parser[I, func(*T)] {
	return single(nd.Field(p.ND(), set))
}

// MapSpan is [Map] with a function that is also told what p matched.
func MapSpan[I, A, B any](p Parser[I, A], f func(A, Span) B) Parser[I, B] {
	return single(nd.MapSpan(p.ND(), f))
}

// As gives v in place of p's value.
func As[I, A, B any](p Parser[I, A], v B) Parser[I, B] { return single(nd.As(p.ND(), v)) }

// Matched gives the part of the input that p matched.
func Matched[I, T any](p Parser[I, T]) Parser[I, I] { return single(nd.Matched(p.ND())) }

// Filter fails unless p's value satisfies keep.
func Filter[I, T any](p Parser[I, T], keep func(T) bool) Parser[I, T] {
	return single(nd.Filter(p.ND(), keep))
}

// TryMap is [Map] with a function that may fail, with a message.
func TryMap[I, A, B any](p Parser[I, A], f func(A) (B, error)) Parser[I, B] {
	return single(nd.TryMap(p.ND(), f))
}

// Bind goes on with the parser that f makes of p's value.
func Bind[I, A, B any](p Parser[I, A], f func(A) Parser[I, B]) Parser[I, B] {
	return From(nd.Bind(p.ND(), func(v A) nd.Parser[I, B] { return f(v).ND() }))
}

// Label names p in errors, as [nd.Label] does.
func Label[I, T any](p Parser[I, T], name string) Parser[I, T] { return single(nd.Label(p.ND(), name)) }

// WhileReading has an error within p say what was being read, as [nd.WhileReading] does.
func WhileReading[I, T any](p Parser[I, T], what string) Parser[I, T] {
	return single(nd.WhileReading(p.ND(), what))
}
