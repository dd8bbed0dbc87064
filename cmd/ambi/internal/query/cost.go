package query

import (
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/ambi/ambi/nd"
)

// WithCost returns a parse with its Cost set, and passes on the error.
func WithCost(c nd.Costed[Parse], err error) (Parse, error) {
	c.Value.Cost = c.Cost
	return c.Value, err
}

// Cheapest yields the parses of a forest by cost.
func Cheapest(forest *nd.WeightedForest[Parse]) iter.Seq2[Parse, error] {
	return func(yield func(Parse, error) bool) {
		for c, err := range forest.Cheapest() {
			if !yield(WithCost(c, err)) {
				return
			}
		}
	}
}

// FormatTotal returns a cost with nine decimals, or "inf".
func FormatTotal(cost float64) string {
	if math.IsInf(cost, 1) {
		return "inf"
	}
	return strings.Replace(strconv.FormatFloat(cost, 'f', 9, 64), "-0.000000000", "0.000000000", 1)
}

// FormatCost is FormatTotal without the last zeros.
func FormatCost(cost float64) string {
	return strings.TrimSuffix(strings.TrimRight(FormatTotal(cost), "0"), ".")
}

// FormatShare returns a probability as a percentage, to three digits.
func FormatShare(p float64) string {
	switch {
	case p < 1e-4:
		return "under 0.01%"
	case 0.999 < p && p < 1-1e-12:
		return "over 99.9%"
	}
	return strconv.FormatFloat(100*p, 'g', 3, 64) + "%"
}
