package grammar_test

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
)

func TestCostsInEachNotation(t *testing.T) {
	for _, c := range []struct{ text, input, want string }{
		{"S -> A [0.25] | B [0.75]\nA -> 'x' [1.0]\nB -> 'x' [1.0] # [0.5]", "x", "B 0.75, A 0.25"},
		{"S -> A [0.25]\nS -> B \\\n [7.5e-1]\nA -> 'x' | '[0.5]'\nB -> 'x' C\nC -> [0.5] | 'y' [0.5]", "x", "B 0.375, A 0.25"},
		{"S -> A [0.0] | B [0.5] C\nA -> 'x'\nB -> 'x'\nC -> ε [0.5]", "x", "B 0.25"},
		{"S → A (0.2) | B (0.8)\nA → x\nB → xC [.5]\nC → ε", "x", "B 0.4, A 0.2"},
		{`s ::= a %cost 2 | b | (c) %prefer  a ::= "x"  b ::= "x"  c ::= "x"`, "x", "c 2.72, b 1, a 0.135"},
		{"%left \"+\"\ns ::= s \"+\" s %cost 1 | a %cost 1 | b  a ::= \"x\"  b ::= \"y\" %prec \"+\" %cost -1e0", "x+y", "s 0.368"},
		{`s ::= l<a>  l<e> ::= e %cost 1 | e e  a ::= "x"`, "x", "l 0.368"},
	} {
		g := read(t, c.text)
		forest, err := g.Parser().WeightedForest(c.input)
		if err != nil || !g.HasCosts() {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		var got []string
		for p, err := range forest.Cheapest() {
			if err != nil || math.Abs(p.Value.Cost()-p.Cost) > 1e-9 {
				t.Fatalf("%s: the tree costs %v, and the parse %v: %v", c.text, p.Value.Cost(), p.Cost, err)
			}
			got = append(got, fmt.Sprintf("%s %.3g", p.Value.Children()[0].Rule(), math.Exp(-p.Cost)))
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s: got %q, want %s", c.text, got, c.want)
		}
	}
}

func TestMistakesInCosts(t *testing.T) {
	for text, want := range map[string]string{
		"S -> 'a' [0.5] | 'b' [0.4]":           "improper: S has probabilities that add up to 0.9, and not to 1",
		"S -> 'a' [0.5] | 'b'":                 "add up to 1.5, and not to 1; an alternative without one counts as 1",
		"S -> 'a' [0.33] | 'b' [0.665]":        "<nil> []",
		"S -> 'a' [0.5.1]":                     "doubt: this is no probability",
		`s ::= "a" ("b" %cost 1 | "c")`:        "a cost belongs to a whole alternative",
		`s ::= "a" %cost much`:                 "%cost and a number",
		`s ::= "a" %cots 1`:                    "1:11: an alternative may end in %prec",
		`s ::= "a" %cost 1 %prec "a"`:          "1:19: an alternative may end in %prec",
		"s ::= \"a\" %cost .5\n%comment \"#\"": "<nil> []",
		"S -> 'a' [0.5] [0.2] | 'b' [0.5]":     "an alternative has one probability",
		`s ::= "a" %cost 1 | "b" %prefer`:      "<nil> []",
	} {
		g, err := grammar.Read("g", []byte(text))
		got := fmt.Sprint(err)
		if err == nil {
			got += fmt.Sprint(" ", g.Check())
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestUnknownWords(t *testing.T) {
	g, _ := grammar.Read("g", []byte(`s ::= "the cat" [0-9] /x+/`), grammar.Words(true))
	if got := fmt.Sprint(g.UnknownWords(grammar.SplitWords("a cat 7 77 xx dog a the"))); got != "[a 77 dog]" {
		t.Error(got)
	}
}

// The grammar and the figures are derived from the Georgetown University Multilayer corpus.
func TestTheBestAndTotalCostsOfATreebank(t *testing.T) {
	g, err := grammar.Load(corpora.Glob(t, "gum/gum.pcfg")[0])
	if err != nil {
		t.Fatal(err)
	}
	table, _ := os.ReadFile(corpora.Glob(t, "gum/sentences.tsv")[0])
	checked := 0
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		best, err := strconv.ParseFloat(fields[0], 64)
		if err != nil {
			continue
		}
		total, _ := strconv.ParseFloat(fields[1], 64)
		checked++
		forest, err := g.WordParser().WeightedForest(grammar.SplitWords(fields[2]))
		if err != nil {
			if !math.IsInf(best, 1) {
				t.Errorf("%s: %v", fields[2], err)
			}
			continue
		}
		for p, err := range forest.Cheapest() {
			if err != nil || math.Abs(p.Cost-best) > 1e-6 || math.Abs(p.Value.Cost()-best) > 1e-6 {
				t.Errorf("%s: the best costs %v, %v; want %v", fields[2], p.Cost, err, best)
			}
			break
		}
		if got, err := forest.Total(); err != nil || math.Abs(got-total) > 1e-6 {
			t.Errorf("%s: the total is %v, %v; want %v", fields[2], got, err, total)
		}
	}
	if checked != 202 {
		t.Errorf("%d sentences were checked", checked)
	}
}
