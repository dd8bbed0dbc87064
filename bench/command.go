package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// These time whole processes.
var commandWorkloads = []workload{
	{name: "commandtalk", about: "loading CommandTalk and counting its 162 sentences", trials: commandTalk, slow: true},
	{name: "treebank", about: "the same with 5,000 productions, and some 30,000 parses a sentence", trials: treebank, slow: true},
	{name: "abnf-growth", about: "the first parse of 10 MB of JSON by its ABNF, against six runs on a sixth", trials: abnfGrowth, slow: true},
	{name: "start-up", about: "ambi count on a small grammar, against ambi --version", trials: startUp},
}

// scratch is a directory for what the commands need. Main removes it.
var scratch = sync.OnceValues(func() (string, error) { return os.MkdirTemp("", "ambi-bench") })

func scratchFile(name, text string) (string, error) {
	dir, err := scratch()
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, name)
	return path, os.WriteFile(path, []byte(text), 0o666)
}

// build compiles a command of the main module.
func build(path string) (string, error) {
	dir, err := scratch()
	if err != nil {
		return "", err
	}
	binary := filepath.Join(dir, filepath.Base(path)+".exe")
	_, err = output("", "go", "build", "-C", "..", "-o", binary, path)
	return binary, err
}

var ambiBinary = sync.OnceValues(func() (string, error) { return build("./cmd/ambi") })

// runAmbi takes an input with no parse as a result.
func runAmbi(args ...string) func(string) (string, error) {
	return func(input string) (string, error) {
		binary, err := ambiBinary()
		if err != nil {
			return "", err
		}
		out, err := output(input, binary, args...)
		if exit := (interface{ ExitCode() int })(nil); errors.As(err, &exit) && exit.ExitCode() == 1 {
			err = nil
		}
		return out, err
	}
}

func publicData(path string) (string, error) {
	if os.Getenv("AMBI_CORPORA") == "" {
		return "", errors.New("set AMBI_CORPORA; see docs/testing.md")
	}
	return filepath.Join(os.Getenv("AMBI_CORPORA"), path), nil
}

func counting(name, grammar, sentences string) []trial {
	return []trial{{input: name, contenders: []contender{
		on("Marpa", func(input string) (string, error) { return marpa(input, grammar) }, sentences),
		on("ambi count", runAmbi("count", grammar, "--lines"), sentences),
	}}}
}

func commandTalk() ([]trial, error) {
	dir, err := publicData("commandtalk")
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, "commandtalk_sentences.txt"))
	sentences := ""
	for line := range strings.Lines(string(data)) {
		if _, sentence, ok := strings.Cut(line, " : "); ok && !strings.HasPrefix(line, "#") {
			sentences += sentence
		}
	}
	return counting("162 sentences", filepath.Join(dir, "commandtalk.cfg"), sentences), err
}

// treebank makes a grammar with the traits of one that is read off a treebank:
// few categories, flat and overlapping productions, and words of several tags.
func treebank() ([]trial, error) {
	const phrases, tags, words = 25, 40, 900
	r := rand.New(rand.NewPCG(3, 4))
	skewed := func(n int) int { return int(float64(n) * r.Float64() * r.Float64()) }
	text, seen := "%start P0\n", map[string]bool{}
	produce := func(line string) {
		if !seen[line] {
			text, seen[line] = text+line+"\n", true
		}
	}
	for word := 0; len(seen) < 1200; word = (word + 1) % words {
		produce(fmt.Sprintf(`T%d -> "w%d"`, skewed(tags), word))
	}
	for len(seen) < 5000 {
		line := fmt.Sprintf("P%d ->", skewed(phrases))
		for range 2 + skewed(6) {
			if r.IntN(2) == 0 {
				line += fmt.Sprintf(" P%d", skewed(phrases))
			} else {
				line += fmt.Sprintf(" T%d", skewed(tags))
			}
		}
		produce(line)
	}
	grammar, err := scratchFile("treebank.cfg", text)
	if err != nil {
		return nil, err
	}
	// Marpa counts by listing, so only sentences with 10,000 to 99,999 parses are kept.
	var candidates []string
	for range 400 {
		sentence := make([]string, 10+r.IntN(8))
		for i := range sentence {
			sentence[i] = fmt.Sprint("w", r.IntN(words))
		}
		candidates = append(candidates, strings.Join(sentence, " ")+"\n")
	}
	counts, err := runAmbi("count", grammar, "--lines")(strings.Join(candidates, ""))
	var kept []string
	for i, count := range strings.Fields(counts) {
		if len(count) == 5 && len(kept) < 40 {
			kept = append(kept, candidates[i])
		}
	}
	return counting(fmt.Sprint(len(kept), " sentences"), grammar, strings.Join(kept, "")), err
}

func abnfGrowth() ([]trial, error) {
	grammar, err := publicData("abnf/grammars/rfc8259-json.abnf")
	if err != nil {
		return nil, err
	}
	data, err := jsonFile("citm_catalog")
	parse := func(text string) (bool, error) {
		tree, err := runAmbi("parse", grammar, "--limit", "1", "--format", "sexp")(text)
		return len(tree) > len(text), err
	}
	sixRuns := func(text string) (ok bool, err error) {
		for i := 0; i < 6 && err == nil; i++ {
			ok, err = parse(text)
		}
		return ok, err
	}
	return []trial{{input: "citm_catalog", contenders: []contender{
		on("six runs", sixRuns, string(data)),
		on("ambi parse", parse, "["+strings.Repeat(string(data)+",", 5)+string(data)+"]"),
	}}}, err
}

func startUp() ([]trial, error) {
	return []trial{{input: "1+2*3", unlike: true, contenders: []contender{
		on("ambi --version", runAmbi("--version"), ""),
		on("ambi count", runAmbi("count", "../grammars/arithmetic.ebnf"), "1+2*3"),
	}}}, nil
}
