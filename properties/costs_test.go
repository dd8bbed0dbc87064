package properties

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties/internal/model"
)

// totalOf returns −ln Σ e^−cost, in the plain way.
func totalOf(costs ...float64) float64 {
	sum := 0.0
	for _, c := range costs {
		sum += math.Exp(-c)
	}
	return -math.Log(sum)
}

// cheapest returns up to limit parses of a forest.
func cheapest(f *nd.WeightedForest[string], limit int) (list []nd.Costed[string]) {
	for c, err := range f.Cheapest() {
		must(err)
		list = append(list, c)
		if len(list) == limit {
			break
		}
	}
	return list
}

func costsAgree[I any](a model.Alphabet[I], c model.Case) string {
	verdict, p := c.BruteForce(c.Parsers[0]), a.Builder(c)(c.Parsers[0])
	if fault := differ("Parse", parse(a, p, c.Input), verdict.List); fault != "" {
		return fault
	}
	var want []nd.Costed[string]
	var costs []float64
	for i, r := range verdict.List {
		if r.Rest == "" {
			want, costs = append(want, nd.Costed[string]{Value: r.Value, Cost: verdict.Costs[i]}), append(costs, verdict.Costs[i])
		}
	}
	slices.SortStableFunc(want, func(a, b nd.Costed[string]) int { return cmp.Compare(a.Cost, b.Cost) })
	f, err := p.WeightedForest(a.From(c.Input))
	if want == nil {
		_, plain := p.First(a.From(c.Input))
		return differ("the error", []string{fmt.Sprint(err)}, []string{fmt.Sprint(plain)})
	}
	must(err)
	total, err := f.Total()
	must(err)
	drawn, err := f.Sample(nil)
	must(err)
	if got := cheapest(f, len(want)+1); !slices.Equal(got, want) || math.Abs(total-totalOf(costs...)) > 1e-9 || !slices.Contains(want, drawn) {
		return fmt.Sprintf("got %v, the total %v, and the sample %v\nwant %v, and %v", got, total, drawn, want, totalOf(costs...))
	}
	return ""
}

func TestTheCheapestParsesAreTheListSortedByCost(t *testing.T) {
	acyclic := func(c model.Case) bool { return c.Uses(model.Cost, model.CostBy) && !c.MayCycle() && meaningful(c) }
	costs := []model.Op{model.Cost, model.Cost, model.Cost, model.Cost, model.CostBy}
	for name, v := range map[string]model.Vocabulary{"plain": model.ContextFree, "all": model.All.With(model.Merge), "layout": model.All.WithLayout()} {
		t.Run(name, func(t *testing.T) {
			check(t, 700, cases(v.With(costs...), 1, acyclic), func(c model.Case) string { return costsAgree(model.Text, c) })
		})
	}
	t.Run("long choices", func(t *testing.T) {
		var words []*model.Term
		for n, text := range []string{"a", "ab", "b", "a", "aa", "é"} {
			words = append(words, &model.Term{Op: model.Cost, N: n % 3, Kids: []*model.Term{{Op: model.Token, Text: text}}})
		}
		lexical := model.New(model.Alt, words...)
		v := model.ContextFree.And(lexical, lexical, lexical, lexical, model.New(model.Alt, append(words, model.New(model.Many1, lexical))...))
		check(t, 300, cases(v, 1, acyclic), func(c model.Case) string { return costsAgree(model.Text, c) })
	})
	for name, v := range map[string]model.Vocabulary{"repetitions": model.ContextFree, "repetitions in a layout": model.All.WithLayout()} {
		t.Run(name, func(t *testing.T) {
			repeats := v.With(model.Cost, model.Cost, model.Cost, model.Many, model.Many, model.Many1, model.Many1, model.Many1)
			check(t, 400, cases(repeats, 1, acyclic), func(c model.Case) string { return costsAgree(model.Text, c) })
		})
	}
	t.Run("left-recursive tokens", func(t *testing.T) {
		suits := func(c model.Case) bool { return acyclic(c) && leftRecursive(c) }
		check(t, 200, cases(model.All.With(costs...), 1, suits), func(c model.Case) string { return costsAgree(model.Runes, c) })
	})
}

func TestMergeFoldsTheResultsWithOneRest(t *testing.T) {
	merges := func(c model.Case) bool { return c.Uses(model.Merge) && !c.MayCycle() && meaningful(c) }
	v := model.All.With(model.Merge, model.Merge, model.Merge, model.Merge)
	for name, cases := range map[string]struct {
		model.Vocabulary
		count int
		suits func(model.Case) bool
	}{
		"any":            {v, 600, merges},
		"layout":         {v.WithLayout(), 400, merges},
		"left-recursive": {v, 300, func(c model.Case) bool { return merges(c) && leftRecursive(c) }},
	} {
		t.Run(name, func(t *testing.T) { checkMerges(t, cases.count, cases.Vocabulary, cases.suits) })
	}
}

func checkMerges(t *testing.T, count int, v model.Vocabulary, suits func(model.Case) bool) {
	check(t, count, cases(v, 1, suits), func(c model.Case) (fault string) {
		want, p := c.BruteForce(c.Parsers[0]), model.Text.Builder(c)(c.Parsers[0])
		for _, e := range engines {
			fault = cmp.Or(fault, differ(e.name, parse(model.Text, p, c.Input, e.option), want.List), forestAgrees(c, want, e.option))
		}
		if got := completion(p, c.Input).Status; (got == nd.StatusComplete) != (complete(want.List) != nil) {
			return fmt.Sprint("the input is called ", got)
		}
		return fault
	})
}
