package properties

import (
	"cmp"
	"fmt"
	"math"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

// A weighted is a small grammar with costs, cycles and empty rules, and an input. Capitals are rules, and A is the start.
type weighted struct {
	Productions []production
	Input       string
}

type production struct {
	Rule  rune
	Parts string
	Cost  float64
}

func randomWeighted(r *rand.Rand) (g weighted) {
	draw := func(from string, n int) (s string) {
		for range n {
			s += string(from[r.Intn(len(from))])
		}
		return s
	}
	for range 3 + r.Intn(6) {
		g.Productions = append(g.Productions, production{rune(draw("AABC", 1)[0]), draw("AABCaab", []int{0, 1, 1, 1, 2, 2, 3}[r.Intn(7)]), 1.5 + float64(r.Intn(5))/4})
	}
	g.Input = draw("aab", r.Intn(4))
	return g
}

func (g weighted) Smaller() (all []weighted) {
	for i := range g.Productions {
		all = append(all, weighted{slices.Delete(slices.Clone(g.Productions), i, i+1), g.Input})
	}
	return all
}

// parser gives the numbers of the productions of a parse, in preorder.
func (g weighted) parser() parser {
	rules, defines, arms := map[rune]parser{'a': nd.As(nd.Symbol('a'), ""), 'b': nd.As(nd.Symbol('b'), "")}, map[rune]func(parser){}, map[rune][]parser{}
	for _, name := range "ABC" {
		rules[name], defines[name] = nd.Declare[string, string](string(name))
	}
	for i, p := range g.Productions {
		var parts []parser
		for _, part := range p.Parts {
			parts = append(parts, rules[part])
		}
		arm := nd.Map(nd.Sequence(parts...), func(kids []string) string { return fmt.Sprint(i) + strings.Join(kids, "") })
		arms[p.Rule] = append(arms[p.Rule], nd.Cost(arm, p.Cost))
	}
	for name, define := range defines {
		define(nd.Alt(arms[name]...))
	}
	return rules['A']
}

// upto lists the derivations that cost no more than a bound, by rewriting the leftmost rule.
func (g weighted) upto(bound float64) (list []nd.Costed[string]) {
	var rewrite func(form, input string, so nd.Costed[string])
	rewrite = func(form, input string, so nd.Costed[string]) {
		letters := strings.Count(form, "a") + strings.Count(form, "b")
		switch {
		case so.Cost+1.5*float64(len(form)-letters) > bound || letters > len(input):
		case form == "" && input == "":
			list = append(list, so)
		case form == "":
		case input != "" && form[0] == input[0]:
			rewrite(form[1:], input[1:], so)
		default:
			for i, p := range g.Productions {
				if p.Rule == rune(form[0]) {
					rewrite(p.Parts+form[1:], input, nd.Costed[string]{Value: so.Value + fmt.Sprint(i), Cost: so.Cost + p.Cost})
				}
			}
		}
	}
	rewrite("A", g.Input, nd.Costed[string]{})
	return list
}

type ruleOver struct {
	rule       rune
	start, end int
}

// sum returns Σ e^−cost over the parses that lack some item, by iterating from zero. It reports false if that does not settle.
func (g weighted) sum(without ruleOver) (sum float64, settled bool) {
	sums := map[ruleOver]float64{}
	var of func(parts string, start, end int) float64
	of = func(parts string, start, end int) (sum float64) {
		if parts == "" && start == end {
			return 1
		}
		for mid := start; mid <= end && parts != ""; mid++ {
			if g.Input[start:mid] == parts[:1] {
				sum += of(parts[1:], mid, end)
			} else if first := sums[ruleOver{rune(parts[0]), start, mid}]; first > 0 {
				sum += first * of(parts[1:], mid, end)
			}
		}
		return sum
	}
	for round := 0; round < 200 && !settled; round++ {
		next := map[ruleOver]float64{}
		for _, p := range g.Productions {
			for end := range len(g.Input) + 1 {
				for start := range end + 1 {
					next[ruleOver{p.Rule, start, end}] += math.Exp(-p.Cost) * of(p.Parts, start, end)
				}
			}
		}
		delete(next, without)
		settled = true
		for at, x := range next {
			settled = settled && math.Abs(x-sums[at]) <= 1e-13*x
		}
		sums = next
	}
	return sums[ruleOver{'A', 0, len(g.Input)}], settled
}

func TestCostsAreExactWithCycles(t *testing.T) {
	const bound = 12
	suits := func(g weighted) bool {
		_, settled := g.sum(ruleOver{})
		return settled && len(g.upto(bound)) > 1
	}
	check(t, 200, suitable(randomWeighted, suits), func(g weighted) string {
		f, err := g.parser().WeightedForest(g.Input)
		must(err)
		want := g.upto(bound)
		got := cheapest(f, len(want)+1)
		if !slices.IsSortedFunc(got, func(a, b nd.Costed[string]) int { return cmp.Compare(a.Cost, b.Cost) }) ||
			!slices.Equal(multiset(got[:min(len(got), len(want))]), multiset(want)) || len(got) > len(want) && got[len(want)].Cost <= bound {
			return fmt.Sprintf("got %v\nwant %v", got, want)
		}
		sum, _ := g.sum(ruleOver{})
		if total, err := f.Total(); err != nil || math.Abs(total+math.Log(sum)) > 1e-9 {
			return fmt.Sprintf("the total is %v, %v; want %v", total, err, -math.Log(sum))
		}
		for i, p := range g.Productions {
			start := i % (len(g.Input) + 1)
			end := start + len(p.Parts)%(len(g.Input)+1-start)
			others, _ := g.sum(ruleOver{p.Rule, start, end})
			share, _, _ := f.Share(string(p.Rule), nd.Span{Start: start, End: end}) // which is 0 for a rule that the start never uses
			if math.Abs(share-(1-others/sum)) > 1e-9 {
				return fmt.Sprintf("the share of %c from %d to %d is %v, want %v", p.Rule, start, end, share, 1-others/sum)
			}
		}
		return ""
	})
}
