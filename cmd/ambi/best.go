package main

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/nd"
)

// parseByCost is parse with --best or --weighted.
func (l *lister) parseByCost(t *task, text string) error {
	forest, err := l.WeightedForest(text, t.opts...)
	if err != nil {
		return err
	}
	switch {
	case l.weighted:
		_, err = l.print(t, l.draws(forest))
	case l.index != nil:
		_, err = l.print(t, nthCheapest(forest, l.index))
	default:
		_, err = l.print(t, take(query.Cheapest(forest), l.limit))
	}
	return err
}

func (l *lister) draws(forest *nd.WeightedForest[query.Parse]) iter.Seq2[query.Parse, error] {
	return func(yield func(query.Parse, error) bool) {
		r := rand.New(rand.NewPCG(l.seed(), 0))
		for range l.sample {
			if !yield(query.WithCost(forest.Sample(r))) {
				return
			}
		}
	}
}

// nthCheapest has to go through the parses before it.
func nthCheapest(forest *nd.WeightedForest[query.Parse], index *big.Int) iter.Seq2[query.Parse, error] {
	return func(yield func(query.Parse, error) bool) {
		var passed int64
		for p, err := range query.Cheapest(forest) {
			if err != nil || index.Cmp(big.NewInt(passed)) == 0 {
				yield(p, err)
				return
			}
			passed++
		}
		yield(query.Parse{}, fmt.Errorf("there is no parse %v: they are numbered from 0, and %d have a finite cost", index, passed))
	}
}
