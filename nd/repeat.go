package nd

import (
	"fmt"

	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Many matches p any number of times, longer runs before their prefixes. An
// iteration that consumes nothing is not taken, so the list is always finite.
//
//	Many(p) = Alt(Cons(p, Many(p)), Succeed([]))
func Many[I, T any](p Parser[I, T]) Parser[I, []T] { return Repeat(p, 0, -1) }

// Many1 matches p once, and then any number of times.
//
//	Many1(p) = Cons(p, Many(p))
func Many1[I, T any](p Parser[I, T]) Parser[I, []T] {
	item := p.pushed()
	return list[I, T](item, many(item))
}

// Greedy matches p as often as it can, and never gives any back.
//
//	Greedy(p) = Determ(Many(p))
func Greedy[I, T any](p Parser[I, T]) Parser[I, []T] { return Determ(Many(p)) }

// Greedy1 is [Greedy], but needs p at least once.
//
//	Greedy1(p) = Determ(Many1(p))
func Greedy1[I, T any](p Parser[I, T]) Parser[I, []T] { return Determ(Many1(p)) }

// Repeat matches p from min to max times, in the order of [Many]. A negative
// max is no limit; otherwise it may be up to 100,000 more than min. Only the
// first min iterations may consume nothing.
func Repeat[I, T any](p Parser[I, T], min, max int) Parser[I, []T] {
	if min < 0 || 0 <= max && max < min {
		return invalid[I, []T](fmt.Sprintf("Repeat: no count is from %d to %d", min, max))
	}
	if max < 0 {
		max = graph.Unbounded
	}
	return list[I, T](nil, graph.Detailed(graph.Repeat, graph.Detail{Min: min, Max: max}, p.pushed()))
}

// ListOf matches any number of p, with sep between them.
//
//	ListOf(p, sep) = Alt(ListOf1(p, sep), Succeed([]))
func ListOf[I, T, S any](p Parser[I, T], sep Parser[I, S]) Parser[I, []T] {
	return Alt(ListOf1(p, sep), Succeed[I]([]T{}))
}

// ListOf1 matches one or more p, with sep between them.
//
//	ListOf1(p, sep) = Cons(p, Many(Right(sep, p)))
func ListOf1[I, T, S any](p Parser[I, T], sep Parser[I, S]) Parser[I, []T] {
	item := p.pushed()
	return list[I, T](item, many(graph.New(graph.Seq, sep.dropped(), item)))
}

// CommaList is [ListOf] with commas.
func CommaList[T any](p Text[T]) Text[[]T] { return ListOf(p, Symbol(',')) }

// Fold matches first and then next any number of times, and combines the
// values from the left, without making a list of them.
//
//	Fold(first, next, f) = Map2(first, Many(next), foldl f)
func Fold[I, A, B any](first Parser[I, A], next Parser[I, B], f func(A, B) A) Parser[I, A] {
	stack, take := value.StackOf[A](), next.take()
	step := graph.Then(next.node(), func(b *builder) {
		v := take(b)
		top := stack.Top(b)
		*top = f(*top, v)
	})
	return stacked[I, A](graph.New(graph.Seq, first.pushed(), many(step)))
}

// ChainL matches one or more p with op between them, and applies the
// operators from the left: a-b-c is (a-b)-c. It is Fokker's chainl.
//
//	ChainL(p, op) = Fold(p, Seq(op, p), apply)
func ChainL[I, T any](p Parser[I, T], op Parser[I, func(T, T) T]) Parser[I, T] {
	operands, operators, take := value.StackOf[T](), value.StackOf[func(T, T) T](), p.take()
	step := graph.Then(graph.New(graph.Seq, op.pushed(), p.node()), func(b *builder) {
		right := take(b)
		left := operands.Top(b)
		*left = operators.Pop(b)(*left, right)
	})
	return stacked[I, T](graph.New(graph.Seq, p.pushed(), many(step)))
}

// ChainR is [ChainL], but from the right: a^b^c is a^(b^c). It is Fokker's chainr.
func ChainR[I, T any](p Parser[I, T], op Parser[I, func(T, T) T]) Parser[I, T] {
	operands, operators, operand := value.StackOf[T](), value.StackOf[func(T, T) T](), p.pushed()
	step := graph.New(graph.Seq, op.pushed(), operand)
	// An operand that stands alone, as most do, needs no action.
	opened := graph.Then(graph.New(graph.Consume, step), func(b *builder) { operators.OpenList(b, 1) })
	chain := graph.Then(graph.New(graph.Seq, opened, many(step)), func(b *builder) {
		for range operators.ListLen(b) {
			right := operands.Pop(b)
			left := operands.Top(b)
			*left = operators.Pop(b)(*left, right)
		}
	})
	return stacked[I, T](graph.New(graph.Seq, operand, graph.New(graph.Alt, chain, empty)))
}

func many(node *graph.Node) *graph.Node {
	n := graph.New(graph.Repeat, node)
	n.Detail = anyNumber
	return n
}

var anyNumber = &graph.Detail{Max: graph.Unbounded}

// list collects the values that head, which may be nil, and rest have pushed.
// The list is opened after head, so that head may be left-recursive.
func list[I, T any](head, rest *graph.Node) Parser[I, []T] {
	stack, n := value.StackOf[T](), 1
	if head == nil {
		head, n = empty, 0
	}
	opened := graph.Then(head, func(b *builder) { stack.OpenList(b, n) })
	return newParser[I](graph.New(graph.Seq, opened, rest), func(b *builder) []T {
		return stack.PopSlice(b, stack.ListLen(b))
	})
}
