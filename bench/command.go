package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// These time whole processes, each on one core.
var commandWorkloads = []workload{
	{name: "commandtalk", about: "counting CommandTalk's 162 sentences, without the loading", trials: commandTalk, slow: true},
	{name: "commandtalk-load", about: "loading CommandTalk, up to the first answer", trials: commandTalkLoad, slow: true},
	{name: "treebank", about: "5,000 flat productions on random sentences, counted, against Marpa's forests", trials: treebank, slow: true},
	{name: "ternary", about: "S → SSS | SS | a on 200 words, likewise", trials: ternary, slow: true},
	{name: "lists", about: "left- and right-recursive lists of 100,000 words, likewise", trials: lists, slow: true},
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

// counters returns Marpa and ambi, which count the parses of each line.
func counters(grammar, sentences string) []contender {
	return []contender{
		on("Marpa", func(input string) (string, error) { return marpa(input, grammar) }, sentences),
		on("ambi count", runAmbi("count", grammar, "--lines", "--quiet"), sentences),
	}
}

func commandTalkFiles() (grammar string, sentences []string, err error) {
	dir, err := publicData("commandtalk")
	if err != nil {
		return "", nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, "commandtalk_sentences.txt"))
	for line := range strings.Lines(string(data)) {
		if _, sentence, ok := strings.Cut(line, " : "); ok && !strings.HasPrefix(line, "#") {
			sentences = append(sentences, sentence)
		}
	}
	return filepath.Join(dir, "commandtalk.cfg"), sentences, err
}

// commandTalk goes through the sentences many times, so that they take longer
// than the loading varies by.
func commandTalk() ([]trial, error) {
	grammar, sentences, err := commandTalkFiles()
	if err != nil {
		return nil, err
	}
	loading := counters(grammar, sentences[0])
	all := counters(grammar, sentences[0]+strings.Repeat(strings.Join(sentences, ""), 20))
	return []trial{{input: "20 times", contenders: []contender{all[0].without(loading[0]), all[1].without(loading[1])}}}, nil
}

func commandTalkLoad() ([]trial, error) {
	grammar, sentences, err := commandTalkFiles()
	if err != nil {
		return nil, err
	}
	return []trial{{input: "1 sentence", contenders: counters(grammar, sentences[0])}}, nil
}

// againstForests has Marpa only build the forests, since it counts by listing.
// Both say of each line whether it has a parse.
func againstForests(name, grammar, sentences string) (trial, error) {
	file, err := scratchFile(name+".cfg", grammar+"\n")
	parses := func(input string) (string, error) {
		counts, err := runAmbi("count", file, "--lines", "--quiet")(input)
		return regexp.MustCompile(`[1-9]\d*`).ReplaceAllString(counts, "1"), err
	}
	return trial{input: name, contenders: []contender{
		on("Marpa", func(input string) (string, error) { return marpa(input, "--forest-only", file) }, sentences),
		on("ambi count", parses, sentences),
	}}, err
}

func words(n int) string { return strings.Repeat("a ", n-1) + "a\n" }

func ternary() ([]trial, error) {
	t, err := againstForests("ternary", `S -> S S S | S S | "a"`, words(200))
	return []trial{t}, err
}

func lists() ([]trial, error) {
	left, err := againstForests("left", `L -> L "a" | "a"`, words(100_000))
	right, rightErr := againstForests("right", `R -> "a" R | "a"`, words(100_000))
	return []trial{left, right}, errors.Join(err, rightErr)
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
	sentences := ""
	for range 10 {
		for range 10 + r.IntN(8) {
			sentences += fmt.Sprint("w", r.IntN(words), " ")
		}
		sentences += "\n"
	}
	t, err := againstForests("treebank", text, sentences)
	return []trial{t}, err
}

func startUp() ([]trial, error) {
	return []trial{{input: "1+2*3", unlike: true, contenders: []contender{
		on("ambi --version", runAmbi("--version"), ""),
		on("ambi count", runAmbi("count", "../grammars/arithmetic.ebnf"), "1+2*3"),
	}}}, nil
}
