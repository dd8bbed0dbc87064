package nd_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ambi/ambi/nd"
)

// readEBNF makes a recogniser of rules that stand one to a line.
func readEBNF(t *testing.T, grammar string) nd.Text[string] {
	type parser = nd.Text[string]
	rules, bodies := map[string]parser{}, map[string]func(parser){}
	var start string
	for line := range strings.Lines(grammar) {
		name, _, _ := strings.Cut(line, " ")
		rules[name], bodies[name] = nd.Declare[string, string](name)
		if start == "" {
			start = name
		}
	}
	choice := nd.Layout(nd.Space(), nd.Fix("choice", func(choice nd.Text[parser]) nd.Text[parser] {
		atom := nd.Alt(
			nd.Map(nd.Regexp(`\w+`), func(name string) parser { return rules[name] }),
			nd.Map(nd.Regexp(`"[^"]*"`), func(s string) parser { return nd.Token(s[1 : len(s)-1]) }),
			nd.Map(nd.Regexp(`\[.*?\]`), func(s string) parser { return nd.Matched(nd.Class(s)) }),
			nd.Parenthesized(choice),
		)
		suffix := func(r rune, f func(parser) nd.Text[[]string]) nd.Text[func(parser) parser] {
			return nd.As(nd.Symbol(r), func(p parser) parser { return nd.Matched(f(p)) })
		}
		return nd.Operators(atom,
			nd.Postfix(suffix('*', nd.Many), suffix('+', nd.Many1), suffix('?', nd.Option)),
			nd.InfixLeft(nd.Succeed[string](nd.Left[string, string, string])),
			nd.InfixLeft(nd.As(nd.Symbol('|'), func(p, q parser) parser { return nd.Alt(p, q) })),
		)
	}))
	for line := range strings.Lines(grammar) {
		name, text, _ := strings.Cut(line, " ::=")
		body, err := choice.Unique(text)
		if err != nil {
			t.Fatal(err)
		}
		bodies[name](body)
	}
	return rules[start]
}

// The cases are model-written, after faults that were reported in other
// parsers, and were counted by a separate program.
func TestCounts(t *testing.T) {
	data, err := os.ReadFile("testdata/counts.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var c struct{ ID, Grammar, Input, Parses string }
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.ID, func(t *testing.T) {
			p, quick := readEBNF(t, c.Grammar), nd.MaxSteps(2_000_000)
			for _, name := range []string{"auto", "chart"} {
				if got := count(p, c.Input, quick, engines[name]); got != c.Parses {
					t.Errorf("%s: Count is %s, want %s", name, got, c.Parses)
				}
			}
			if _, err := p.First(c.Input, quick); (err == nil) != (c.Parses != "0") || limitOf(err) != "" {
				t.Errorf("First: %v", err)
			}
			if _, err := p.Unique(c.Input, quick); c.Parses == "1" && err != nil {
				t.Errorf("Unique: %v", err)
			} else if c.Parses != "0" && c.Parses != "1" {
				if e := as[*nd.AmbiguityError](t, err); len(e.Readings) < 2 && !e.Cyclic {
					t.Errorf("Unique shows one reading: %v", e)
				}
			}
			if len(c.Parses) <= 3 {
				if results, _ := nd.Just(p).Parse(c.Input, quick); fmt.Sprint(len(results)) != c.Parses {
					t.Errorf("Parse lists %d, want %s", len(results), c.Parses)
				}
			}
		})
	}
}
