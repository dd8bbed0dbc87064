package main

import "github.com/ambi/ambi/examples/cliffs"

var stateWorkloads = []workload{
	{name: "typedef", about: "1 MB of C's statements read by its typedefs, valid and with a typo; the worse", trials: typedef, worst: true},
}

func typedef() ([]trial, error) {
	text, _ := cliffs.TypedefProgram(typoSize)
	plain := cliffs.Cliff{Name: "without state", Parser: cliffs.Typedefs(false), Typo: "x = ;"}
	stateful := cliffs.Cliff{Name: "with state", Parser: cliffs.Typedefs(true), Typo: plain.Typo}
	first := func(c cliffs.Cliff) func(string) (int, error) {
		return func(text string) (int, error) { return c.Parser.First(text) }
	}
	return []trial{
		{input: "valid", unlike: true, contenders: []contender{on(plain.Name, first(plain), text), on("ambi nd", first(stateful), text)}},
		{input: "typo", contenders: []contender{
			on(plain.Name, refusal(plain), text+plain.Typo),
			on("ambi nd", refusal(stateful), text+plain.Typo),
		}},
	}, nil
}
