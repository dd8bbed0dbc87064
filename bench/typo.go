package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ambi/ambi/examples/cliffs"
	"github.com/ambi/ambi/nd"
)

var typoWorkloads = []workload{
	{name: "typo", about: "newcomers' grammars on 1 MB with a mistake at the end; the worst", trials: typo, worst: true},
	{name: "typo-growth", about: "the same on 1 MB, against ten runs on a tenth; the worst", trials: typoGrowth, worst: true},
}

const typoSize = 1_000_000

// refusal gives how far from the end of a text its mistake is found.
func refusal(c cliffs.Cliff) func(string) (int, error) {
	return func(text string) (int, error) {
		_, err := c.Parser.First(text)
		if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok && len(mistake.Expected) > 0 {
			return len(text) - mistake.Offset, nil
		}
		if err == nil && c.Typo != "" {
			err = fmt.Errorf("%s has found no mistake", c.Name)
		}
		return 0, err
	}
}

func typo() (trials []trial, err error) {
	all := cliffs.All()
	json, _ := all[slices.IndexFunc(all, func(c cliffs.Cliff) bool { return c.Name == "JSON" })].Valid(typoSize)
	for _, c := range all {
		trials = append(trials, trial{input: c.Name, unlike: true, contenders: []contender{
			on("encoding/json", unmarshal, []byte(json)),
			on("ambi nd", refusal(c), c.Mistaken(typoSize)),
		}})
	}
	return trials, nil
}

func typoGrowth() (trials []trial, err error) {
	for _, c := range cliffs.All() {
		trials = append(trials, trial{input: c.Name, contenders: []contender{
			on("ten runs", repeated(10, refusal(c)), c.Mistaken(typoSize/10)),
			on("ambi nd", refusal(c), c.Mistaken(typoSize)),
		}})
	}
	return trials, nil
}
