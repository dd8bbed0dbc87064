package properties

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// stateful reports whether c changes and reads state, and has a list that the reference can find.
func stateful(c model.Case) bool {
	if !c.Uses(model.Update) || !c.Uses(model.Get, model.Require) {
		return false
	}
	if _, through := c.LeftRecursive(append(barriers, model.Update)...); through {
		return false
	}
	// What a test lets through depends on the state, so look for cycles as if all passed.
	open := c.WithoutState().Rewrite(func(t *model.Term) *model.Term {
		switch t.Op {
		case model.Filter, model.Determ:
			return t.Kids[0]
		case model.Not, model.Peek:
			return model.New(model.Option, t.Kids[0])
		case model.Bind: // whose function is not known to return a parser that consumes something
			return model.New(model.Seq, t.Kids[0], model.New(model.Option, model.New(model.Alt, t.Kids[1:]...)))
		}
		return t
	})
	if open.MayCycle() {
		return false
	}
	_, ok := c.StateT(c.Parsers[0])
	return ok && !changesBeforeLeftRecursion(c)
}

// changesBeforeLeftRecursion reports whether c is refused, as docs/limits.md says.
func changesBeforeLeftRecursion(c model.Case) bool {
	recursive, _ := c.LeftRecursive()
	return recursive && c.Has(func(t *model.Term) bool { return t.Op == model.Update && c.MayBeEmpty(t) })
}

func TestEveryEngineThreadsStateAsStateTDoes(t *testing.T) {
	t.Parallel()
	left := func(c model.Case) bool {
		recursive, _ := c.LeftRecursive()
		return recursive && (model.Case{Parsers: c.Parsers}).Uses(model.Call) && stateful(c)
	}
	for name, suits := range map[string]func(model.Case) bool{"any": stateful, "left-recursive": left} {
		t.Run(name, func(t *testing.T) {
			check(t, 400, cases(model.All.WithState().Upto(6), 1, suits), func(c model.Case) string {
				list, _ := c.StateT(c.Parsers[0])
				want := model.Verdict{List: list}
				for _, e := range unmixed {
					if fault := forestAgrees(c, want, e.option); fault != "" {
						return e.name + ": " + fault
					}
				}
				return cmp.Or(listsAgree(model.Text, c, want), listsAgree(model.Runes, c, want))
			})
		})
	}
}

var (
	get    = nd.Map(nd.Get[string](model.Counter), func(n int) string { return fmt.Sprint(n) })
	nought = succeed("")
)

func modify(p parser, f func(int) int) parser {
	return nd.Update(model.Counter, p, func(n int, _ string) int { return f(n) })
}

func put(n int) parser { return modify(nought, func(int) int { return n }) }

func double(n int) int { return 2 * n % 5 }
func next(n int) int   { return (n + 1) % 5 }

var stateLaws = []law{
	{name: "the later of two puts wins", sides: func(_, _, _ parser) (parser, parser) {
		return nd.Right(put(1), put(2)), put(2)
	}},
	{name: "Get gives what was put", sides: func(_, _, _ parser) (parser, parser) {
		return nd.Right(put(2), get), nd.As(put(2), "2")
	}},
	{name: "to put what Get gives changes nothing", sides: func(_, _, _ parser) (parser, parser) {
		return nd.Bind(nd.Get[string](model.Counter), put), nought
	}},
	{name: "Updates compose", sides: func(_, q, _ parser) (parser, parser) {
		return modify(modify(q, next), double), modify(q, func(n int) int { return double(next(n)) })
	}},
	{name: "backtracking undoes an Update", sides: func(_, q, r parser) (parser, parser) {
		return nd.Alt(then(modify(q, next), fail), r), r
	}},
	{name: "Update distributes over Alt", sides: func(_, q, r parser) (parser, parser) {
		return modify(nd.Alt(q, r), next), nd.Alt(modify(q, next), modify(r, next))
	}},
	{name: "Scope undoes an Update", sides: func(_, q, _ parser) (parser, parser) {
		return nd.Scope(model.Counter, modify(q, next)), nd.Scope(model.Counter, q)
	}},
	{name: "Scope leaves other States alone", sides: func(_, q, _ parser) (parser, parser) {
		return nd.Scope(model.Log, modify(q, next)), modify(nd.Scope(model.Log, q), next)
	}},
	{name: "lookahead changes no state", sides: func(_, q, _ parser) (parser, parser) {
		return nd.Peek(modify(q, next)), nd.Peek(q)
	}},
}

// Each side is run in the state that p leaves, and is followed by a look at its own.
func TestTheLawsOfState(t *testing.T) {
	t.Parallel()
	modest := func(c model.Case) bool {
		recursive, _ := c.LeftRecursive()
		_, ok := c.StateT(model.New(model.Seq, c.Parsers[0], model.New(model.Alt, c.Parsers[1:]...)))
		return !recursive && ok && c.Uses(model.Update)
	}
	for _, l := range stateLaws {
		t.Run(l.name, func(t *testing.T) {
			check(t, 100, cases(model.ContextFree.WithState(), 3, modest), func(c model.Case) string {
				build := model.Text.Builder(c)
				p := build(c.Parsers[0])
				left, right := l.sides(p, build(c.Parsers[1]), build(c.Parsers[2]))
				observe := func(side parser) []model.Result { return parse(model.Text, then(p, then(side, get)), c.Input) }
				return differ("the two sides", observe(left), observe(right))
			})
		})
	}
}
