package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/ambi/ambi/bench/peers/ahparse"
	"github.com/ambi/ambi/bench/peers/descent"
	"github.com/ambi/ambi/bench/peers/participle"
	jsongrammar "github.com/ambi/ambi/examples/json/grammar"
	"github.com/ambi/ambi/nd"
)

var jsonWorkloads = []workload{
	{name: "json-nd", about: "examples/json on the four files that ship with Go", trials: jsonTrials("ambi nd", first(jsongrammar.JSON))},
	{name: "json-det", about: "the same grammar in det", trials: jsonTrials("ambi det", first(jsongrammar.Deterministic))},
	{name: "json-growth", about: "ten times as much JSON, against ten runs on the original", trials: jsonGrowth},
	{name: "short", about: "a reused parser on a 20-byte time stamp", trials: short},
}

// first drops the options from p.First.
func first[I, T any](p interface {
	First(I, ...nd.RunOption) (T, error)
}) func(I) (T, error) {
	return func(in I) (T, error) { return p.First(in) }
}

func goroot() (string, error) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	return strings.TrimSpace(string(out)), err
}

var jsonFiles = []string{"twitter_status", "citm_catalog", "canada_geometry", "golang_source"}

func jsonFile(name string) ([]byte, error) {
	root, err := goroot()
	if err != nil {
		return nil, err
	}
	packed, err := os.ReadFile(filepath.Join(root, "src/encoding/json/internal/jsontest/testdata", name+".json.zst"))
	if err != nil {
		return nil, err
	}
	return zstd.DecodeTo(nil, packed)
}

func unmarshal(data []byte) (v any, err error) {
	err = json.Unmarshal(data, &v)
	return v, err
}

func jsonTrials(name string, parse func(string) (any, error)) func() ([]trial, error) {
	return func() (trials []trial, err error) {
		for _, file := range jsonFiles {
			data, err := jsonFile(file)
			if err != nil {
				return nil, err
			}
			text := string(data)
			trials = append(trials, trial{input: file, contenders: []contender{
				on("encoding/json", unmarshal, data),
				on(name, parse, text),
				on("hand-written", descent.JSON, text),
				on("a-h/parse", ahparse.JSON, data),
				on("participle", participle.JSON, text).onlyWithPeers(),
			}})
		}
		return trials, nil
	}
}

func jsonGrowth() ([]trial, error) {
	data, err := jsonFile("citm_catalog")
	one := string(data)
	tenRuns := func(text string) (any, error) {
		values := make([]any, 10)
		for i := range values {
			var err error
			values[i], err = jsongrammar.JSON.First(text)
			if err != nil {
				return nil, err
			}
		}
		return values, nil
	}
	return []trial{{input: "citm_catalog", contenders: []contender{
		on("ten runs", tenRuns, one),
		on("ambi nd", first(jsongrammar.JSON), "["+strings.Repeat(one+",", 9)+one+"]"),
	}}}, err
}

func short() ([]trial, error) {
	const input = "2026-12-20T01:24:43Z"
	pattern := regexp.MustCompile(`^(\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+)Z$`)
	field := func(end rune) nd.Text[string] { return nd.Left(nd.Matched(nd.Many1(nd.Digit())), nd.Symbol(end)) }
	stamp := nd.Sequence(field('-'), field('-'), field('T'), field(':'), field(':'), field('Z'))
	return []trial{{input: input, contenders: []contender{
		on("regexp", func(s string) ([]string, error) { return pattern.FindStringSubmatch(s)[1:], nil }, input),
		on("ambi nd", first(stamp), input),
	}}}, nil
}
