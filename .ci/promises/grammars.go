package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// verbs print the formats for programs.
var verbs = []string{"count", "count --prefixes", "parse --format json --limit 20", "parse --format sexp --limit 5"}

// grammars compares the old and the new command on the grammars of the release, and on more files.
func (c *comparison) grammars(more []string) {
	files := c.glob("grammars/*.ebnf", "grammars/*.abnf", "grammars/*.cfg", "grammars/*.txt", "bench/peers/yacc/*.y")
	for _, file := range more {
		files = append(files, must(filepath.Abs(file)))
	}
	for i, text := range c.embeddedGrammars() {
		files = append(files, filepath.Join(c.dir, fmt.Sprint("grammar", i)))
		c.write(files[len(files)-1], text)
	}
	loaded, tried := 0, 0
	for _, file := range files {
		inputs := c.inputsFor(file)
		if inputs != nil {
			loaded, tried = loaded+1, tried+len(inputs)
			c.report(c.differOn(file, inputs))
		}
	}
	if loaded == 0 {
		log.Fatal("the release could read no grammar")
	}
	fmt.Printf("grammars: %d, with %d inputs\n", loaded, tried)
}

// differOn describes the first difference on a grammar, by one input if that is enough to show it.
func (c *comparison) differOn(file string, inputs []string) string {
	for _, verb := range verbs {
		differ := func(inputs ...string) string {
			command := append(strings.Fields("ambi "+verb), "-q", file)
			for _, input := range inputs {
				command = append(command, "-e", input)
			}
			return c.differ("", command...)
		}
		difference := differ(inputs...)
		if difference == "" {
			continue
		}
		for len(inputs) > 1 {
			half := len(inputs) / 2
			first := differ(inputs[:half]...)
			if first == "" {
				inputs = inputs[half:]
			} else {
				inputs, difference = inputs[:half], first
			}
		}
		difference = cmp.Or(differ(inputs...), difference)
		return fmt.Sprintf("%s\n  the grammar is %.400q", difference, must(os.ReadFile(file)))
	}
	return ""
}

// inputsFor returns sentences by both builds, so that a language can neither shrink nor grow, and near misses.
// It returns nil if the release could not use the file.
func (c *comparison) inputsFor(file string) []string {
	if c.run("old", "", "ambi", "count", file, "-e", "").code > 1 {
		return nil
	}
	inputs := []string{""}
	for _, build := range []string{"old", "new"} {
		for _, flags := range []string{"--limit 8", "--random 8 --size 12 --seed 1"} {
			generated := c.run(build, "", append([]string{"ambi", "generate", file, "--format", "json"}, strings.Fields(flags)...)...)
			for line := range strings.Lines(generated.out) {
				inputs = append(inputs, decode[string](line))
			}
		}
	}
	inputs = append(inputs, nearMisses(inputs, 30)...)
	slices.Sort(inputs)
	return slices.DeleteFunc(slices.Compact(inputs), func(input string) bool {
		return strings.Contains(input, "\x00") // which no argument can hold
	})
}

var definitionSign = regexp.MustCompile(`=|->|→|%%`)

// embeddedGrammars returns the grammars in the release's test data, and each string that may be one in its tests and
// in the code of its manual. They are in every notation.
func (c *comparison) embeddedGrammars() (texts []string) {
	for _, file := range c.glob("nd/testdata/counts.jsonl") {
		for line := range strings.Lines(string(must(os.ReadFile(file)))) {
			texts = append(texts, decode[struct{ Grammar string }](line).Grammar)
		}
	}
	for _, file := range c.glob("grammar/*_test.go", "cmd/ambi/*_test.go", "docs/*_test.go", "explore/*_test.go") {
		source := must(os.ReadFile(file))
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(file, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			if kind == token.STRING && definitionSign.MatchString(text) {
				texts = append(texts, must(strconv.Unquote(text)))
			}
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// glob returns the files of the release that match. Each pattern must match some.
func (c *comparison) glob(patterns ...string) (files []string) {
	for _, pattern := range patterns {
		matches := must(filepath.Glob(filepath.Join(c.dir, "release", pattern)))
		if len(matches) == 0 {
			log.Fatalf("the release has no %s", pattern)
		}
		files = append(files, matches...)
	}
	return files
}

func decode[T any](line string) (v T) {
	err := json.Unmarshal([]byte(line), &v)
	return must(v, err)
}
