package properties

import (
	"fmt"
	"math/big"
	"math/rand"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// pumped draws a case whose parser is repeated, on an input in which a part is.
func pumped(v model.Vocabulary, times int) func(*rand.Rand) model.Case {
	return func(r *rand.Rand) model.Case {
		c := model.Random(r, v, 1)
		from := r.Intn(len(c.Input) + 1)
		to := from + r.Intn(len(c.Input)-from+1)
		if r.Intn(2) == 0 {
			c.Parsers[0], from, to = model.New(model.Many, c.Parsers[0]), 0, len(c.Input)
		}
		return c.On(c.Input[:from] + strings.Repeat(c.Input[from:to], times/max(to-from, 1)) + c.Input[to:])
	}
}

// Brute force cannot go to the lengths at which the lattice uses a layer again,
// sets factors aside, or walks again for more choice points. There the chart,
// which is tested against brute force, stands in for it.
func TestTheLatticeAgreesWithTheChartOnLongInputs(t *testing.T) {
	t.Parallel()
	for name, v := range map[string]model.Vocabulary{
		"context-free": model.ContextFree,
		"terminals":    model.Wide.Without(model.Filter, model.Bind),
		"layout":       model.ContextFree.WithLayout().Without(model.Adjacent),
	} {
		t.Run(name, func(t *testing.T) {
			suits := func(c model.Case) bool {
				_, barred := c.LeftRecursive(barriers...)
				return len(c.Input) > 20 && !barred && meaningful(c.On(c.Input[:2])) && answers(c, engines[2].option) != nil
			}
			check(t, 150, suitable(pumped(v, 70), suits), func(c model.Case) string {
				want := answers(c, engines[2].option)
				for _, e := range []int{0, 3, 4} {
					if fault := differ(engines[e].name, answers(c, engines[e].option, nd.MaxSteps(0)), want); fault != "" {
						return fault
					}
				}
				return ""
			})
		})
	}
}

// answers asks all that can be asked of a forest. It returns nil if there is no
// finite one, or that takes long, and panics on any other error.
func answers(c model.Case, opts ...nd.RunOption) (all []string) {
	p := model.Text.Builder(c)(c.Parsers[0])
	opts = append([]nd.RunOption{nd.MaxSteps(300_000)}, opts...)
	limited := false
	note := func(v any, err error) {
		if is[*nd.LimitError](err) {
			limited = true
			return
		}
		must(err)
		all = append(all, fmt.Sprint(v))
	}
	f, err := p.Forest(c.Input, opts...)
	if is[*nd.SyntaxError](err) || is[*nd.LimitError](err) {
		return nil
	}
	must(err)
	count, finite := f.Count()
	if !finite {
		return nil
	}
	note(count, nil)
	note(p.First(c.Input, opts...))
	for sevenths := range int64(8) {
		k := new(big.Int).Sub(count, big.NewInt(1))
		note(f.Nth(k.Mul(k, big.NewInt(sevenths)).Div(k, big.NewInt(7))))
	}
	for v, err := range f.All() {
		note(v, err)
		if len(all) > 60 {
			break
		}
	}
	for result, err := range p.Results(c.Input, opts...) {
		note(result, err)
		if len(all) > 150 {
			break
		}
	}
	note(f.Ambiguities())
	if limited {
		return nil
	}
	return all
}
