package main

import (
	"fmt"
	"strings"

	jsongrammar "github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/nd"
)

var partialWorkloads = []workload{
	{name: "partial", about: "Partial with 50 mistakes, in 1 MB of statements and in citm; the worst", trials: partial, worst: true},
}

const mistakeCount = 50

// recovery is the trial of p on a text, with a stray character put before some of its marks, evenly spread.
func recovery[T any](input string, p nd.Text[T], text, mark string) trial {
	mistaken := text
	for i := mistakeCount - 1; i >= 0; i-- {
		at := (2*i + 1) * len(text) / (2 * mistakeCount)
		at += strings.Index(text[at:], mark)
		mistaken = mistaken[:at] + " ?" + mistaken[at:]
	}
	recovered := func(text string) (T, error) {
		v, mistakes, err := p.Partial(text)
		if err == nil && len(mistakes) != mistakeCount {
			err = fmt.Errorf("found %d mistakes", len(mistakes))
		}
		return v, err
	}
	return trial{input: input, unlike: true, contenders: []contender{on("a clean parse", first(p), text), on("ambi nd", recovered, mistaken)}}
}

func partial() ([]trial, error) {
	data, err := jsonFile("citm_catalog")
	if err != nil {
		return nil, err
	}
	return []trial{recovery("statements", statementsOnText(), program(), ";"), recovery("citm_catalog", jsongrammar.JSON, string(data), ",\n")}, nil
}
