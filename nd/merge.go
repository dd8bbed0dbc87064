package nd

import (
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Merge folds together by f all the results of p that have the same rest, and gives one
// result for each rest, longest match first. It is bison's %merge. Left recursion may pass
// through it, and if all of a grammar's ambiguity does, the work is polynomial.
//
//	Merge(p, f)(s) = [(rest, f(…f(v1, v2)…, vn)) for each rest in p(s), with its values v1…vn]
//
// The values come in no defined order, so f should be associative and commutative. To get
// what folding all parses at the end would, the functions that use a merged value must also
// distribute over f, as + does over min. A merged value is shared by all the parses that use
// it, so nothing may change it, or the values that f is given, in place.
func Merge[I, T any](p Parser[I, T], f func(T, T) T) Parser[I, T] {
	take, stack := p.take(), value.StackOf[T]()
	node := graph.Detailed(graph.Merge, graph.Detail{Fold: func(b *builder, soFar any) any {
		folded, ok := soFar.(*T)
		if !ok {
			return new(take(b))
		}
		*folded = f(*folded, take(b))
		return folded
	}}, p.node())
	node.Action = func(b *builder) { stack.Push(b, *b.Merged[b.Scalar].(*T)) }
	return stacked[I, T](node)
}
