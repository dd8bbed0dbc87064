package playground

import (
	"math"
	"strconv"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// maxRank bounds the index of a parse in the order of cost, which goes through those before it.
const maxRank = 10_000

// pickWithCost is pick for a grammar with costs, in the order that q asks for.
func (a *answer) pickWithCost(parser query.Parser, forest *nd.Forest[query.Parse], input text, q question, opts []nd.RunOption) (shown grammar.Tree, err error) {
	weighted, unweighable := parser.WeightedForest(input.value, opts...)
	if unweighable != nil {
		a.fail("input", input, unweighable)
	}
	if q.Order == "cost" && unweighable == nil {
		shown, err = a.pickByCost(weighted, q.Index)
	} else {
		shown, err = a.pick(forest, q.Index)
	}
	if err != nil {
		return shown, err
	}
	a.Cost = query.FormatCost(math.Round(shown.Cost()*1e4) / 1e4)
	if unweighable == nil {
		if total, err := weighted.Total(); err == nil { // or else the costs are no probabilities
			a.Share = shareOf(math.Exp(total - shown.Cost()))
		}
	}
	return shown, nil
}

func (a *answer) pickByCost(forest *nd.WeightedForest[query.Parse], index string) (shown grammar.Tree, err error) {
	wanted, _ := strconv.Atoi(index) // which is 0 or the nearest if it cannot
	wanted, passed := min(max(wanted, 0), maxRank), 0
	for p, err := range query.Cheapest(forest) {
		if err != nil || passed > wanted {
			a.Last = wanted == maxRank
			return shown, err
		}
		shown, a.Index = p.Tree, strconv.Itoa(passed)
		passed++
	}
	a.Last = true
	return shown, nil
}

func shareOf(probability float64) string {
	if probability == 0 {
		return ""
	}
	return query.FormatShare(probability)
}
