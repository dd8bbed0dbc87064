package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// An example is a program of the release, with ways to call it and inputs for each way.
type example struct {
	name   string
	flags  []string
	inputs []string
}

func (c *comparison) allExamples() []example {
	file := func(path string) string { return string(must(os.ReadFile(filepath.Join(c.dir, "release", path)))) }
	words := filepath.Join(c.dir, "words")
	c.write(words, "sos so s is it tie at a tea eat\n")
	return []example{
		{"calc", []string{""}, []string{"12 * (13 - 7) - 40 + 10", "5-3-2", "-3 ** 2**-1", "2.5e-3/0.5", "1/0", "1e999", "1+1\r\n\r\n2 $ 2\n((3))"}},
		{"json", []string{"", "-recover"}, []string{
			`{"b": [1, 2e3, -0.5], "a": null}`, `["\u00e9\ud83d\ude00\n", "é", true, false, {}]`, ` [[[ ]]] `, `01`, `[1, 2,, tru, {"a" 4}]`,
		}},
		{"lambda", []string{"", "-steps 1"}, []string{`(\x.\y.x y)`, `(\x.x (\x.x y))`, `(λf.λx.(f (f x)) \y.(y z))`, `(\x.(x x) \x.(x x))`}},
		{"lambda", []string{"-ambiguous"}, []string{`\x.x y z`, `a b c d e`, `\x.\y.x y`}},
		{"morse", []string{"", "-limit 2", "-nth 3", "-words ../words"}, []string{"... --- ...", "...---...", "../-", "-.-", ".- / -..-"}},
		{"paragraphs", []string{""}, []string{"a b\nc\n\nd", "a\r\n \t\r\nb\r\rc\n", "", file("README.md")}},
		{"parens", []string{"", "-just", "-grammar depth", "-grammar two -just", "-grammar cyclic -just"}, []string{"()()()", "((()())())", "([])[]", ")("}},
		{"regex", []string{"", "-length 5", "-dot -i 2 -n 5"}, []string{"a + b * . a", "a . b . b + a *", "(a + b) * . b", "a"}},
		{"golang", []string{"", "-with where", "-readings"}, []string{
			file("examples/golang/testdata/collatz.gox"), file("examples/golang/main.go"), file("examples/golang/quote/fill.go"),
			"package p; var x = a[b](c)", "package p; func f() { if a then if b then x() else y() }",
		}},
	}
}

// examples compares each example as built on the old library and on today's.
func (c *comparison) examples() {
	const missesEach = 16
	all := c.allExamples()
	for _, built := range must(os.ReadDir(filepath.Join(c.dir, "old"))) {
		if built.Name() != "ambi" && !slices.ContainsFunc(all, func(e example) bool { return e.name == built.Name() }) {
			log.Fatalf("there are no inputs for the example %s", built.Name())
		}
	}
	before := c.runs
	for _, e := range all {
		inputs := slices.Concat(e.inputs, nearMisses(e.inputs, missesEach))
		for _, flags := range e.flags {
			for _, input := range inputs {
				c.report(c.differ(input, strings.Fields(e.name+" "+flags)...))
			}
		}
	}
	fmt.Printf("examples: %d runs\n", c.runs-before)
}

func (c *comparison) write(path, text string) {
	err := os.WriteFile(path, []byte(text), 0o666)
	if err != nil {
		log.Fatal(err)
	}
}
