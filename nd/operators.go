package nd

import (
	"errors"

	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/run"
	"github.com/ambi/ambi/internal/value"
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
	operand := atom.pushed()
	if prefixes != nil {
		operand = graph.New(graph.Seq, many(graph.New(graph.Alt, prefixes...)), operand)
	}
	more := append(postfixes, graph.New(graph.Seq, graph.New(graph.Alt, infixes...), operand))
	opened := graph.Then(empty, func(b *builder) { y.operators.Push(b, pending[T]{rank: len(levels)}) })
	node := graph.New(graph.Seq, opened, operand, many(graph.New(graph.Alt, more...)))

	finish := func(b *builder) (T, error) {
		y.reduce(b, len(levels))
		if clash := y.operators.Pop(b).clash; clash != nil {
			return y.operands.Pop(b), *clash
		}
		return y.operands.Pop(b), nil
	}
	if !checked {
		return newParser[I](node, func(b *builder) T {
			v, _ := finish(b)
			return v
		})
	}
	return check[I](node, finish)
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
func (y yard[T]) reduce(b *builder, rank int) {
	operators, operands := y.operators.Values(b), y.operands.Values(b)
	ops, values := *operators, *operands
	for ; ops[len(ops)-1].rank < rank; ops = ops[:len(ops)-1] {
		op, last := &ops[len(ops)-1], len(values)-1
		if op.unary != nil {
			values[last] = op.unary(values[last])
		} else {
			var zero T
			values[last-1], values[last] = op.binary(values[last-1], values[last]), zero
			values = values[:last]
		}
		if op.clash != nil && ops[len(ops)-2].clash == nil {
			ops[len(ops)-2].clash = op.clash
		}
	}
	*operators, *operands = (*operators)[:len(ops)], (*operands)[:len(values)]
}

func (y yard[T]) postfix(b *builder, rank int, f func(T) T) {
	y.reduce(b, rank)
	top := y.operands.Top(b)
	*top = f(*top)
}

func (y yard[T]) infix(op *graph.Node, take func(*builder) func(T, T) T, rank int, kind fixity) *graph.Node {
	if kind == infixNone {
		return graph.Then(graph.New(graph.Span, op), func(b *builder) {
			span := b.PopSpan()
			next := pending[T]{rank: rank, binary: take(b)}
			if y.reduce(b, rank); y.operators.Top(b).rank == rank {
				next.clash = new(run.Blame(errClash, span.Start, span.End))
			}
			y.operators.Push(b, next)
		})
	}
	tighter := rank
	if kind == infixLeft {
		tighter++
	}
	return graph.Then(op, func(b *builder) {
		f := take(b)
		ops := y.operators.Values(b)
		if (*ops)[len(*ops)-1].rank < tighter {
			y.reduce(b, tighter)
		}
		*ops = append(*ops, pending[T]{rank: rank, binary: f})
	})
}
