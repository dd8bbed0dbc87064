package properties

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// atMostOne returns the result of det's own Parse as a list.
func atMostOne(p det.Text[string], input string, opts ...det.RunOption) []model.Result {
	r, err := p.Parse(input, opts...)
	if _, syntax := errors.AsType[*det.SyntaxError](err); syntax {
		return nil
	} else if err != nil {
		panic(err)
	}
	return []model.Result{{Rest: r.Rest, Value: r.Value}}
}

func pegList(c model.Case) []model.Result {
	if r, ok := c.PEG(c.Parsers[0]); ok {
		return []model.Result{r}
	}
	return nil
}

func TestDetIsAParsingExpressionGrammar(t *testing.T) {
	onEach(t, 250, affordable, func(c model.Case) (fault string) {
		p, want := model.DetBuilder(c)(c.Parsers[0]), pegList(c)
		for _, e := range engines {
			fault = cmp.Or(fault,
				differ("Parse, "+e.name, atMostOne(p, c.Input, e.option), want),
				differ("ND, "+e.name, parse(model.Text, p.ND(), c.Input, e.option), want))
		}
		return fault
	})
}

func TestDetReportsTheFurthestFailure(t *testing.T) {
	fails := func(c model.Case) bool { return explicable(c) && affordable(c) && len(complete(pegList(c))) == 0 }
	onEach(t, 300, fails, func(c model.Case) string {
		want := c.PEGFailure(c.Parsers[0])
		p := model.DetBuilder(c)(c.Parsers[0])
		for _, e := range unmixed {
			if _, err := p.First(c.Input, e.option); !blames(err, want) {
				return fmt.Sprintf("%s: got %v\nwant %+v", e.name, err, want)
			}
		}
		return ""
	})
}

func TestDetIsNdWithDetermEverywhere(t *testing.T) {
	check(t, 500, cases(model.Wide, 1, affordable), func(c model.Case) string {
		cut := c.Rewrite(func(t *model.Term) *model.Term { return model.New(model.Determ, t) })
		return differ("det", atMostOne(model.DetBuilder(c)(c.Parsers[0]), c.Input), cut.Textbook(cut.Parsers[0], c.Input))
	})
}

func TestDetsResultIsOneOfNds(t *testing.T) {
	check(t, 500, cases(model.ContextFree.With(model.Filter, model.Bind, model.Just), 1, affordable), func(c model.Case) string {
		p := model.Text.Builder(c)(c.Parsers[0])
		all := c.Textbook(c.Parsers[0], c.Input)
		if one := atMostOne(model.DetBuilder(c)(c.Parsers[0]), c.Input); len(one) == 1 && !slices.Contains(all, one[0]) {
			return fmt.Sprintf("%q is not in %q", one, all)
		}
		whole := complete(all)
		return cmp.Or(
			differ("From", atMostOne(det.From(p), c.Input), all[:min(len(all), 1)]),
			differ("Some", complete(atMostOne(det.Some(p), c.Input)), whole[:min(len(whole), 1)]))
	})
}

// Whatever is before it, a rule that begins with itself is refused by name.
func TestDetRefusesLeftRecursion(t *testing.T) {
	check(t, 300, cases(model.All, 3, affordable), func(c model.Case) string {
		build := model.DetBuilder(c)
		p := det.Fix("left", func(self det.Text[string]) det.Text[string] {
			again := det.Left(det.Right(det.Option(build(c.Parsers[0])), self), build(c.Parsers[1]))
			return det.Alt(again, build(c.Parsers[2]), det.Token("a"))
		})
		_, err := p.Parse(c.Input)
		if refused, ok := errors.AsType[*det.GrammarError](err); !ok || !slices.Contains(refused.Rules, "left") {
			return fmt.Sprint("got ", err)
		}
		return ""
	})
}

type detParser = det.Text[string]

// A detLaw is a law of package det.
type detLaw func(p, q, r detParser) (left, right detParser)

var detFail, detSucceed = det.Fail[string, string](), det.Succeed[string, string]

func detThen(p, q detParser) detParser { return det.From(then(p.ND(), q.ND())) }

func detEither(p, q detParser) func(string) detParser {
	return func(v string) detParser { return det.From(either(p.ND(), q.ND())(v)) }
}

var detLaws = map[string]detLaw{
	"Alt is associative": func(p, q, r detParser) (detParser, detParser) {
		return det.Alt(det.Alt(p, q), r), det.Alt(p, det.Alt(q, r))
	},
	"Fail is the identity of Alt": func(p, _, _ detParser) (detParser, detParser) { return det.Alt(detFail, p, detFail), p },
	"Alt is idempotent":           func(p, _, _ detParser) (detParser, detParser) { return det.Alt(p, p), p },
	"left catch": func(p, q, _ detParser) (detParser, detParser) {
		return detThen(det.Alt(detSucceed("x"), p), q), detThen(detSucceed("x"), q)
	},
	"Seq distributes over Alt from the left": func(p, q, r detParser) (detParser, detParser) {
		return detThen(p, det.Alt(q, r)), det.Alt(detThen(p, q), detThen(p, r))
	},
	"Succeed is the left identity of Bind": func(p, q, _ detParser) (detParser, detParser) {
		return det.Bind(detSucceed("x"), detEither(p, q)), detEither(p, q)("x")
	},
	"Succeed is the right identity of Bind": func(p, _, _ detParser) (detParser, detParser) { return det.Bind(p, detSucceed), p },
	"Bind is associative": func(p, q, r detParser) (detParser, detParser) {
		return det.Bind(det.Bind(p, detEither(q, r)), detEither(r, q)),
			det.Bind(p, func(v string) detParser { return det.Bind(detEither(q, r)(v), detEither(r, q)) })
	},
	"From undoes ND": func(p, _, _ detParser) (detParser, detParser) { return det.From(p.ND()), p },
	"From keeps Alt": func(p, q, r detParser) (detParser, detParser) {
		both := nd.Alt(p.ND(), q.ND())
		return det.From(nd.Alt(both, r.ND())), det.Alt(det.From(both), r)
	},
}

var detNonLaws = map[string]detLaw{
	"Alt is commutative": func(p, q, _ detParser) (detParser, detParser) { return det.Alt(p, q), det.Alt(q, p) },
	"Seq distributes over Alt from the right": func(p, q, r detParser) (detParser, detParser) {
		return detThen(det.Alt(p, q), r), det.Alt(detThen(p, r), detThen(q, r))
	},
}

func (l detLaw) holds(c model.Case) string {
	build := model.DetBuilder(c)
	left, right := l(build(c.Parsers[0]), build(c.Parsers[1]), build(c.Parsers[2]))
	return differ("sides", parse(model.Text, left.ND(), c.Input), parse(model.Text, right.ND(), c.Input))
}

func TestDetLaws(t *testing.T) {
	t.Parallel()
	for name, l := range detLaws {
		t.Run(name, func(t *testing.T) { check(t, 100, cases(model.All, 3, affordable), l.holds) })
	}
}

func TestDetNonLawsHaveCounterexamples(t *testing.T) {
	t.Parallel()
	for name, l := range detNonLaws {
		t.Run(name, func(t *testing.T) { refute(t, cases(model.All, 3, affordable), l.holds) })
	}
}
