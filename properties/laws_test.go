package properties

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

type parser = nd.Text[string]

// A law says that two ways to combine any p, q and r give the same list.
type law struct {
	name  string
	sides func(p, q, r parser) (left, right parser)
	// unordered says that the lists are the same only as multisets.
	unordered bool
}

var (
	fail    = nd.Fail[string, string]()
	succeed = nd.Succeed[string, string]
)

func then(p, q parser) parser { return nd.Map2(p, q, func(a, b string) string { return a + "·" + b }) }
func show[T any](p nd.Text[T]) parser {
	return nd.Map(p, func(v T) string { return fmt.Sprintf("%q", any(v)) })
}
func f(v string) string { return "f(" + v + ")" }
func g(v string) string { return "g(" + v + ")" }

// either makes a function for Bind, whose parser and value both depend on its argument.
func either(p, q parser) func(string) parser {
	return func(v string) parser { return then(succeed(v), []parser{p, q}[len(v)%2]) }
}

// function makes a parser of functions for Apply.
func function(p parser) nd.Text[func(string) string] {
	return nd.Map(p, func(v string) func(string) string { return func(w string) string { return v + "(" + w + ")" } })
}

var laws = []law{
	{name: "Alt is associative", sides: func(p, q, r parser) (parser, parser) {
		return nd.Alt(nd.Alt(p, q), r), nd.Alt(p, nd.Alt(q, r))
	}},
	{name: "Fail is the identity of Alt", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Alt(fail, p, fail), p
	}},
	{name: "Alt is commutative as multisets", unordered: true, sides: func(p, q, _ parser) (parser, parser) {
		return nd.Alt(p, q), nd.Alt(q, p)
	}},
	{name: "Seq is associative", sides: func(p, q, r parser) (parser, parser) {
		return then(then(p, q), r), then(p, then(q, r))
	}},
	{name: "Succeed is the identity of Seq", sides: func(p, _, _ parser) (parser, parser) {
		return then(succeed("<"), then(p, succeed(">"))), nd.Map(p, func(v string) string { return "<·" + v + "·>" })
	}},
	{name: "Fail is the zero of Seq", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Alt(then(fail, p), then(p, fail)), fail
	}},
	{name: "Seq distributes over Alt from the right", sides: func(p, q, r parser) (parser, parser) {
		return then(nd.Alt(p, q), r), nd.Alt(then(p, r), then(q, r))
	}},
	{name: "Seq distributes over Alt from the left as multisets", unordered: true, sides: leftDistributivity},

	{name: "Map keeps identity", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Map(p, func(v string) string { return v }), p
	}},
	{name: "Map keeps composition", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Map(nd.Alt(nd.Map(p, f), fail), g), nd.Map(p, func(v string) string { return g(f(v)) })
	}},
	{name: "Apply of a pure function is Map", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Apply(nd.Succeed[string](f), p), nd.Map(p, f)
	}},
	{name: "Apply is a homomorphism", sides: func(p, _, _ parser) (parser, parser) {
		return then(p, nd.Apply(nd.Succeed[string](f), succeed("x"))), then(p, succeed(f("x")))
	}},
	{name: "Apply has interchange", sides: func(p, _, _ parser) (parser, parser) {
		atX := func(h func(string) string) string { return h("x") }
		return nd.Apply(function(p), succeed("x")), nd.Apply(nd.Succeed[string](atX), function(p))
	}},
	{name: "Apply composes", sides: func(p, q, r parser) (parser, parser) {
		type fn = func(string) string
		compose := func(u fn) func(fn) fn { return func(v fn) fn { return func(w string) string { return u(v(w)) } } }
		return nd.Apply(nd.Apply(nd.Apply(nd.Succeed[string](compose), function(p)), function(q)), r),
			nd.Apply(function(p), nd.Apply(function(q), r))
	}},
	{name: "Succeed is the left identity of Bind", sides: func(p, q, _ parser) (parser, parser) {
		return nd.Bind(succeed("x"), either(p, q)), either(p, q)("x")
	}},
	{name: "Succeed is the right identity of Bind", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Bind(p, succeed), p
	}},
	{name: "Bind is associative", sides: func(p, q, r parser) (parser, parser) {
		return nd.Bind(nd.Bind(p, either(q, r)), either(r, q)),
			nd.Bind(p, func(v string) parser { return nd.Bind(either(q, r)(v), either(r, q)) })
	}},
	{name: "Filter is a Bind", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Filter(p, func(v string) bool { return len(v)%2 == 0 }),
			nd.Bind(p, func(v string) parser { return []parser{succeed(v), fail}[len(v)%2] })
	}},

	{name: "Just is idempotent", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Just(nd.Just(p)), nd.Just(p)
	}},
	{name: "Just distributes over Alt", sides: func(p, q, _ parser) (parser, parser) {
		return nd.Just(nd.Alt(p, q)), nd.Alt(nd.Just(p), nd.Just(q))
	}},
	{name: "Determ is idempotent", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Determ(nd.Determ(p)), nd.Determ(p)
	}},
	{name: "Not of Not is Peek", sides: func(p, q, _ parser) (parser, parser) {
		return nd.Right(nd.Not(nd.Not(p)), q), nd.Right(nd.Peek(p), q)
	}},
	{name: "Greedy is Determ of Many", sides: func(p, q, _ parser) (parser, parser) {
		return then(show(nd.Greedy(p)), q), then(nd.Determ(show(nd.Many(p))), q)
	}},
	{name: "Greedy1 is Determ of Many1", sides: func(p, q, _ parser) (parser, parser) {
		return then(show(nd.Greedy1(p)), q), then(nd.Determ(show(nd.Many1(p))), q)
	}},
	{name: "Many unfolds", sides: func(p, _, _ parser) (parser, parser) {
		// Repeat(p, 0, 1) has the results of p that consume something, and then [].
		step := nd.Map(nd.Filter(nd.Repeat(p, 0, 1), func(vs []string) bool { return len(vs) == 1 }), first)
		return show(nd.Many(p)), show(nd.Alt(nd.Cons(step, nd.Many(p)), nd.Succeed[string]([]string{})))
	}},
	{name: "Many1 is Cons of Many", sides: func(p, _, _ parser) (parser, parser) {
		return show(nd.Many1(p)), show(nd.Cons(p, nd.Many(p)))
	}},
	{name: "ListOf is Cons of Many, or nothing", sides: func(p, q, _ parser) (parser, parser) {
		return show(nd.ListOf(p, q)), show(nd.Alt(nd.Cons(p, nd.Many(nd.Right(q, p))), nd.Succeed[string]([]string{})))
	}},
	{name: "Sequence is Cons after Cons", sides: func(p, q, r parser) (parser, parser) {
		return show(nd.Sequence(p, q, r)), show(nd.Cons(p, nd.Cons(q, nd.Cons(r, nd.Succeed[string]([]string{})))))
	}},
	{name: "Fold folds Many", sides: func(p, q, _ parser) (parser, parser) {
		return nd.Fold(p, q, model.Pair), nd.Map2(p, nd.Many(q), func(v string, ws []string) string {
			for _, w := range ws {
				v = model.Pair(v, w)
			}
			return v
		})
	}},
	{name: "ChainL folds from the left", sides: func(p, q, _ parser) (parser, parser) {
		return nd.ChainL(p, nd.Map(q, operator)), nd.Fold(p, nd.Seq(q, p), func(v string, next nd.Pair[string, string]) string {
			return operator(next.First)(v, next.Second)
		})
	}},
	{name: "ChainR folds from the right", sides: func(p, q, _ parser) (parser, parser) {
		return nd.ChainR(p, nd.Map(q, operator)), nd.Map2(p, nd.Many(nd.Seq(q, p)), foldRight)
	}},
}

func first(vs []string) string { return vs[0] }

func operator(name string) func(a, b string) string {
	return func(a, b string) string { return "{" + a + name + b + "}" }
}

func foldRight(v string, rest []nd.Pair[string, string]) string {
	if len(rest) == 0 {
		return v
	}
	return operator(rest[0].First)(v, foldRight(rest[0].Second, rest[1:]))
}

func leftDistributivity(p, q, r parser) (parser, parser) {
	return then(p, nd.Alt(q, r)), nd.Alt(then(p, q), then(p, r))
}

// These look like laws, and are not.
var nonLaws = []law{
	{name: "Alt is commutative", sides: func(p, q, _ parser) (parser, parser) { return nd.Alt(p, q), nd.Alt(q, p) }},
	{name: "Alt is idempotent", sides: func(p, _, _ parser) (parser, parser) { return nd.Alt(p, p), p }},
	{name: "Seq distributes over Alt from the left", sides: leftDistributivity},
	{name: "Just and Determ commute", sides: func(p, _, _ parser) (parser, parser) {
		return nd.Just(nd.Determ(p)), nd.Determ(nd.Just(p))
	}},
	{name: "Determ distributes over Seq", sides: func(p, q, _ parser) (parser, parser) {
		return nd.Determ(then(p, q)), then(nd.Determ(p), nd.Determ(q))
	}},
}

func (l law) holds(c model.Case) string {
	build := model.Text.Builder(c)
	left, right := l.sides(build(c.Parsers[0]), build(c.Parsers[1]), build(c.Parsers[2]))
	got, want := parse(model.Text, left, c.Input), parse(model.Text, right, c.Input)
	if l.unordered {
		got, want = multiset(got), multiset(want)
	}
	return differ(l.name, got, want)
}

// modest keeps the lists short enough to be multiplied together, and their
// order defined, at every place in the input.
func modest(suits func(model.Case) bool) func(model.Case) bool {
	return func(c model.Case) bool {
		if !suits(c) {
			return false
		}
		for i := range c.Input + " " {
			verdicts, ok := examine(c.On(c.Input[i:]))
			for _, v := range verdicts {
				ok = ok && !v.Cyclic && len(v.List) <= 6
			}
			if !ok {
				return false
			}
		}
		return true
	}
}

func TestLaws(t *testing.T) {
	t.Parallel()
	for name, suits := range map[string]func(model.Case) bool{"": notLeftRecursive, ", with left recursion": leftRecursive} {
		t.Run("every law holds"+name, func(t *testing.T) {
			check(t, 120, cases(model.All, 3, modest(suits)), func(c model.Case) (fault string) {
				for _, l := range laws {
					fault = cmp.Or(fault, l.holds(c))
				}
				return fault
			})
		})
	}
}

func TestAltIsConcatenation(t *testing.T) {
	check(t, 300, cases(model.All, 2, modest(meaningful)), func(c model.Case) string {
		build := model.Text.Builder(c)
		p, q := build(c.Parsers[0]), build(c.Parsers[1])
		return differ("Alt", parse(model.Text, nd.Alt(p, q), c.Input), append(parse(model.Text, p, c.Input), parse(model.Text, q, c.Input)...))
	})
}

func TestEveryRestIsASuffix(t *testing.T) {
	check(t, 300, cases(model.All, 1, meaningful), func(c model.Case) string {
		for _, r := range parse(model.Text, model.Text.Builder(c)(c.Parsers[0]), c.Input) {
			if !strings.HasSuffix(c.Input, r.Rest) {
				return fmt.Sprintf("rest %q", r.Rest)
			}
		}
		return ""
	})
}

func TestNonLawsHaveCounterexamples(t *testing.T) {
	t.Parallel()
	for _, l := range nonLaws {
		t.Run(l.name, func(t *testing.T) { refute(t, cases(model.All, 3, modest(meaningful)), l.holds) })
	}
}
