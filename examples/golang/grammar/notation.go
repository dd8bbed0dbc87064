package grammar

import (
	"go/ast"
	"go/token"

	"github.com/ambi/ambi/nd"
)

// These stand for the shapes that recur in the specification's EBNF. Where a
// part is absent or a list is empty, go/ast has nil.

// optional is [ p ].
func optional[T any](p nd.Text[T]) nd.Text[T] { return nd.Alt(p, absent[T]()) }

// unless is [ p ], where p must be there if start is.
func unless[S, T any](start nd.Text[S], p nd.Text[T]) nd.Text[T] {
	return nd.Alt(p, nd.Right(nd.Not(start), absent[T]()))
}

func absent[T any]() nd.Text[T] {
	var zero T
	return nd.Succeed[string](zero)
}

// repeated is { p }.
func repeated[T any](p nd.Text[T]) nd.Text[[]T] {
	return nd.Map(nd.Many(p), func(list []T) []T {
		if len(list) == 0 {
			return nil
		}
		return list
	})
}

// lines is { p ";" }.
func lines[T any](p nd.Text[T]) nd.Text[[]T] { return repeated(nd.Left(p, semicolon)) }

// list is p { "," p }.
func list[T any](p nd.Text[T]) nd.Text[[]T] { return nd.ListOf1(p, comma) }

// item is p "," where the comma may be left out before the bracket close.
func item[T any](p nd.Text[T], close string) nd.Text[T] {
	return nd.Left(p, nd.Alt(comma, nd.Peek(Operator(close))))
}

// enclosed is p between the two given brackets, whose positions f is told.
func enclosed[A, B any](brackets string, p nd.Text[A], f func(open token.Pos, v A, close token.Pos) B) nd.Text[B] {
	return nd.MapSpan(nd.Between(Operator(brackets[:1]), p, Operator(brackets[1:])),
		func(v A, at nd.Span) B { return f(position(at.Start), v, position(at.End-1)) })
}

// A rest is what several alternatives go on with after the same expression,
// which is thus read only once.
type rest[T any] = func(first ast.Expr) T

// then is first followed by one of the rests.
func then[T any](first nd.Text[ast.Expr], rests ...nd.Text[rest[T]]) nd.Text[T] {
	return nd.Map2(first, nd.Alt(rests...), apply)
}

func apply[T any](first ast.Expr, complete rest[T]) T { return complete(first) }

// alone is the rest that leaves an expression as it is.
var alone = nd.Succeed[string](func(x ast.Expr) ast.Expr { return x })

// rule gives p a name, for the reports of ambiguity and for traces.
func rule[T any](name string, p nd.Text[T]) nd.Text[T] {
	return nd.Fix(name, func(nd.Text[T]) nd.Text[T] { return p })
}

func ignore[T any](p nd.Text[T]) nd.Text[struct{}] { return nd.As(p, struct{}{}) }

func expr[T ast.Expr](p nd.Text[T]) nd.Text[ast.Expr] {
	return nd.Map(p, func(x T) ast.Expr { return x })
}

func stmt[T ast.Stmt](p nd.Text[T]) nd.Text[ast.Stmt] {
	return nd.Map(p, func(s T) ast.Stmt { return s })
}

func single[T any](p nd.Text[T]) nd.Text[[]T] { return nd.Map(p, func(v T) []T { return []T{v} }) }
