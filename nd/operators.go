package nd

import (
	"errors"

	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// A Level is a row of an operator table: operators that bind equally tightly.
type Level[I, T any] struct {
	fixity fixity
	unary  []Parser[I, func(T) T]
	binary []Parser[I, func(T, T) T]
}

type fixity uint8

const (
	prefix fixity = iota
	postfix
	infixLeft
	infixRight
	infixNone
)

// Prefix is a level of operators that come before their operand, as in -x.
func Prefix[I, T any](ops ...Parser[I, func(T) T]) Level[I, T] {
	return Level[I, T]{fixity: prefix, unary: ops}
}

// Postfix is a level of operators that come after their operand, as in n!.
func Postfix[I, T any](ops ...Parser[I, func(T) T]) Level[I, T] {
	return Level[I, T]{fixity: postfix, unary: ops}
}

// InfixLeft is a level of operators for which a-b-c is (a-b)-c.
func InfixLeft[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return Level[I, T]{fixity: infixLeft, binary: ops}
}

// InfixRight is a level of operators for which a^b^c is a^(b^c).
func InfixRight[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return Level[I, T]{fixity: infixRight, binary: ops}
}

// InfixNone is a level of operators for which a<b<c is refused, as by [TryMap].
func InfixNone[I, T any](ops ...Parser[I, func(T, T) T]) Level[I, T] {
	return Level[I, T]{fixity: infixNone, binary: ops}
}

// Operators matches expressions over atom, with levels from the tightest to
// the loosest. The table adds no ambiguity: it only says how to group
//
//	prefix* atom (postfix | infix prefix* atom)*
//
// So unary operators repeat, and may come wherever an operand does. With a
// prefix - that is looser than ^, -3^2 is -(3^2) and 3^-2 is 3^(-2).
func Operators[I, T any](atom Parser[I, T], levels ...Level[I, T]) Parser[I, T] {
	y := yard[T]{value.StackOf[T](), value.StackOf[pending[T]]()}
	var prefixes, postfixes, infixes []*graph.Node
	checked := false
	for rank, level := range levels {
		for _, op := range level.unary {
			if take := op.take(); level.fixity == prefix {
				prefixes = append(prefixes, graph.Then(op.node(), func(b *builder) {
					y.operators.Push(b, pending[T]{rank: rank, unary: take(b)})
				}))
			} else {
				postfixes = append(postfixes, graph.Then(op.node(), func(b *builder) { y.postfix(b, rank, take(b)) }))
			}
		}
		for _, op := range level.binary {
			checked = checked || level.fixity == infixNone
			infixes = append(infixes, y.infix(op.node(), op.take(), rank, level.fixity))
		}
	}
	plain, before := atom.pushed(), empty
	operand := plain
	if prefixes != nil {
		before = many(graph.New(graph.Alt, prefixes...))
		operand = graph.New(graph.Seq, before, plain)
	}
	after := many(graph.New(graph.Alt, append(postfixes, graph.New(graph.Seq, graph.New(graph.Alt, infixes...), operand))...))

	opened := graph.Then(empty, func(b *builder) { y.operators.Push(b, pending[T]{rank: len(levels)}) })
	if checked {
		return check[I](graph.New(graph.Seq, opened, operand, after), func(b *builder) (T, error) {
			err := y.close(b, len(levels))
			return y.operands.Pop(b), err
		})
	}
	// An atom that stands alone, as most do, needs no action.
	grouped := func(some *graph.Node, rest ...*graph.Node) *graph.Node {
		parts := append([]*graph.Node{opened, graph.New(graph.Consume, some)}, rest...)
		return graph.Then(graph.New(graph.Seq, parts...), func(b *builder) { _ = y.close(b, len(levels)) })
	}
	node := graph.New(graph.Seq, plain, graph.New(graph.Alt, grouped(after), empty))
	if prefixes != nil {
		node = graph.New(graph.Alt, grouped(before, plain, after), node)
	}
	return stacked[I, T](node)
}

// A yard groups operands and operators as they are replayed (Dijkstra's
// shunting yard). Below those of each expression is a mark, looser than all.
type yard[T any] struct {
	operands  *value.Stack[T]
	operators *value.Stack[pending[T]]
}

// A pending operator waits for its right operand to be complete.
type pending[T any] struct {
	rank   int
	unary  func(T) T
	binary func(T, T) T
	clash  *error // the first misuse of InfixNone, handed down to the mark
}

var errClash = errors.New("the operator is non-associative: add parentheses")

// reduce applies the pending operators that are tighter than rank.
func reduce[T any](operators *value.Column[pending[T]], operands *value.Column[T], rank int) {
	for op := operators.Top(); op.rank < rank; op = operators.Top() {
		if op.unary != nil {
			*operands.Top() = op.unary(*operands.Top())
		} else {
			right := operands.Pop()
			left := operands.Top()
			*left = op.binary(*left, right)
		}
		operators.Pop()
		if op.clash != nil && operators.Top().clash == nil {
			operators.Top().clash = op.clash
		}
	}
}

// close applies all the operators down to the mark, and takes that away.
func (y yard[T]) close(b *builder, mark int) error {
	operators := y.operators.Used(b)
	reduce(operators, y.operands.Used(b), mark)
	if clash := operators.Pop().clash; clash != nil {
		return *clash
	}
	return nil
}

func (y yard[T]) postfix(b *builder, rank int, f func(T) T) {
	operands := y.operands.Used(b)
	reduce(y.operators.Used(b), operands, rank)
	*operands.Top() = f(*operands.Top())
}

func (y yard[T]) infix(op *graph.Node, take func(*builder) func(T, T) T, rank int, kind fixity) *graph.Node {
	if kind == infixNone {
		return graph.Then(graph.New(graph.Span, op), func(b *builder) {
			span := b.PopSpan()
			next, operators := pending[T]{rank: rank, binary: take(b)}, y.operators.Used(b)
			reduce(operators, y.operands.Used(b), rank)
			if operators.Top().rank == rank {
				next.clash = new(run.Blame(errClash, span.Start, span.End))
			}
			operators.Push(next)
		})
	}
	tighter := rank
	if kind == infixLeft {
		tighter++
	}
	return graph.Then(op, func(b *builder) {
		f, operators := take(b), y.operators.Used(b)
		if operators.Top().rank < tighter {
			reduce(operators, y.operands.Used(b), tighter)
		}
		operators.Push(pending[T]{rank: rank, binary: f})
	})
}
