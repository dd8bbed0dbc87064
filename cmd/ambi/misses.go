package main

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// maxFruitless is how many near misses in a row may be of no use, before there are taken to be no more.
const maxFruitless = 1000

// nearMisses yields n different ones, or as many as it finds. The parser has refused each
// as text and, since a line in quotes may be taken for an input, as it is printed too.
func (v *generator) nearMisses(g *grammar.Grammar, language query.Language, r *rand.Rand) iter.Seq2[string, error] {
	parser := query.NewParser(g, false)
	refused := func(text string) bool {
		_, err := parser.Count(text, query.Terse, nd.Context(v.cmd.Context()))
		_, is := errors.AsType[*nd.SyntaxError](err)
		return is
	}
	return func(yield func(string, error) bool) {
		seen := map[string]bool{}
		for fruitless := 0; uint(len(seen)) < v.misses && v.cmd.Context().Err() == nil; fruitless++ {
			if fruitless > maxFruitless {
				v.remark(fmt.Sprintf("found only %d near misses that differ; see --size", len(seen)))
				return
			}
			miss, err := language.NearMiss(r, v.sizeOr(randomSize))
			if err != nil {
				yield("", err)
				return
			}
			line := written(miss, false)
			if seen[miss] || !refused(miss) || !v.asJSON && line != miss && !refused(line) {
				continue
			}
			seen[miss], fruitless = true, 0
			if !yield(miss, nil) {
				return
			}
		}
	}
}
