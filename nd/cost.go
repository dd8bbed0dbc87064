package nd

import (
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

// Cost is p, and adds to the cost of each parse that goes through it. Only a
// [WeightedForest] looks at costs: they change no list and no order. A probability x is the
// cost -math.Log(x). A cost may be negative, or +Inf for what cannot happen.
//
//	Cost(p, c)(s) = p(s)
func Cost[I, T any](p Parser[I, T], cost float64) Parser[I, T] {
	return p.with(graph.WithCost(p.node(), cost))
}

// CostBy is [Cost] with a cost that f makes of p's value. As for [Filter], the parses of p
// are tried one by one, so put it around a small part, such as a word.
//
//	CostBy(p, f)(s) = p(s)
func CostBy[I, T any](p Parser[I, T], f func(T) float64) Parser[I, T] {
	stack := value.StackOf[T]()
	return stacked[I, T](graph.WithCostBy(p.pushed(), stack.Number, func(b *builder) float64 { return f(*stack.Top(b)) }))
}

// A WeightedForest is a [Forest] with costs: all the parses of a whole input, including
// those in which a rule derives itself, but for any whose cost is +Inf. It is safe to use
// from many goroutines. The options that it was made with apply to each of its methods.
type WeightedForest[T any] struct {
	forest *engine.WeightedForest
	take   func(*builder) T
	try    func(func()) error
}

// A Costed is the value of a parse, and the sum of its costs.
type Costed[T any] struct {
	Value T
	Cost  float64
}

// WeightedForest finds all the parses of the whole input with their costs, and neither lists
// nor counts them. If none has a finite cost, the error is a [*SyntaxError]. It is a
// [*GrammarError] if a cost is not a number, or a cycle of negative cost leaves no parse the cheapest.
func (p Parser[I, T]) WeightedForest(in I, opts ...RunOption) (*WeightedForest[T], error) {
	j := newJob(in, opts)
	j.run.Options.Weighted = true
	f := &WeightedForest[T]{take: p.take(), try: j.try}
	err := j.try(func() {
		j.open(p.node(), true)
		f.forest = j.run.Weigh()
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// Cheapest yields the parses from the cheapest on, each when it is asked for, and those that
// tie in the order of the list. Costs are compared to 2⁻³², about ten decimals. If a rule derives
// itself there is no last parse. An error comes last, with the zero value.
func (f *WeightedForest[T]) Cheapest() iter.Seq2[Costed[T], error] {
	return func(yield func(Costed[T], error) bool) {
		q := f.forest.Query()
		stream(yield, f.try, func() (c Costed[T], ok bool) {
			q.Restart()
			c.Cost, ok = q.Next()
			if ok {
				c.Value = f.take(q.Build())
			}
			return c, ok
		})
	}
}

// Total returns the cost of all parses together, −ln Σ e^−cost. So a parse has the
// probability math.Exp(total - cost) among them. It is a [*GrammarError] if a cycle
// costs so little that the sum is infinite, and so it is for the methods below.
func (f *WeightedForest[T]) Total() (total float64, err error) {
	err = f.try(func() { total = f.forest.Query().Total() })
	return total, err
}

// Sample returns a parse drawn in proportion to its probability, by r or, if r
// is nil, by the source of package rand.
func (f *WeightedForest[T]) Sample(r *rand.Rand) (c Costed[T], err error) {
	uniform := rand.Float64
	if r != nil {
		uniform = r.Float64
	}
	err = f.try(func() {
		q := f.forest.Query()
		cost := q.Sample(uniform)
		c = Costed[T]{f.take(q.Build()), cost}
	})
	return c, err
}

// Share returns the probability that a parse has a rule over a span, which leaves out blanks
// as that of [MapSpan] does. It also returns the total of the rule's own parses there, or
// +Inf if no parse has it. Each call takes up to the time of [WeightedForest.Total].
//
// A member of a [Family] has a name such as "expr(2)". It is an error if there is no such
// rule, or if it is used in a part whose parses are tried one by one: see docs/costs.md.
func (f *WeightedForest[T]) Share(rule string, at Span) (share, total float64, err error) {
	q := f.forest.Query()
	switch exists, whole := q.SeesRule(rule); {
	case !exists:
		return 0, 0, fmt.Errorf("there is no rule %q, unless a Bind returns it", rule)
	case !whole:
		return 0, 0, fmt.Errorf("the share of %q is not known: it is within a CostBy, Filter, Bind, Determ or Merge, "+
			"or a Lexeme or Layout that may match nothing, or the grammar has State or Block", rule)
	}
	err = f.try(func() { share, total = q.Use(rule, q.Position(at.Start), q.Position(at.End)) })
	return share, total, err
}
