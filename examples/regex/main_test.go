package main

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{"a + b * . a"}, Out: `trees: 3
  (a + (b* . a))
  ((a + b*) . a)
  ((a + b)* . a)
by priority: (a + (b* . a))
words up to length 3: {a, ba, bba}
`},
		{Stdin: "(0)*\n", Out: "trees: 1\n  0*\nby priority: 0*\nwords up to length 3: {ε}\n"},
		{Args: []string{"-length", "0", "a"}, Out: "trees: 1\n  a\nby priority: a\nwords up to length 0: {}\n"},
		{Args: []string{"-dot", "-i", "2", "-n", "5", "a . b . b + a *"}, Out: `digraph {
	rankdir=LR
	node [shape=circle]
	start [shape=point]
	8 [shape=doublecircle]
	start -> 2
	2 -> 5 [label="a"]
	5 -> 6 [label="b"]
	6 -> 8 [label="b"]
	7 -> 7 [label="a"]
	2 -> 7 [label="ε"]
	7 -> 8 [label="ε"]
}
`},
		{Args: []string{"a b"}, Err: `1:3: unexpected "b", expected "*", "+", "." or end of input`},
		{Args: []string{"-dot", "a +"}, Err: "1:4: unexpected end of input"},
		{Args: []string{"-i", "1", "a"}, Err: "0 <= i < n"},
		{Stdin: strings.Repeat("a+", 500) + "a", Err: "the input is too long"},
	})
}

func TestTheUsualNotation(t *testing.T) {
	args := strings.Fields
	clitest.Check(t, run, []clitest.Case{
		{Args: args("-usual ab|c"), Out: "trees: 2\n  ((ab)|c)\n  (a(b|c))\nby priority: ((ab)|c)\nwords up to length 3: {c, ab}\n"},
		{Args: args("-usual -length 1 (0|1)*"), Out: "trees: 1\n  (0|1)*\nby priority: (0|1)*\nwords up to length 1: {ε, 0, 1}\n"},
		{Args: args("-usual ε|∅"), Out: "trees: 1\n  (ε|∅)\nby priority: (ε|∅)\nwords up to length 3: {ε}\n"},
		{Args: args("-usual a+b"), Err: `1:2: unexpected "+"`},
		{Args: args("(a|b)*c"), Err: `1:3: unexpected "|"`},
	})
}

func TestBothNotationsMeanTheSame(t *testing.T) {
	translate := strings.NewReplacer("+", "|", ".", "", "0", "∅", "1", "ε")
	r := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		text := randomExpression(r, 4)
		want, err := clitest.Output(run, text, "-dot")
		if err != nil {
			t.Fatal(err)
		}
		clitest.Check(t, run, []clitest.Case{{Args: []string{"-dot", "-usual"}, Stdin: translate.Replace(text), Out: want}})
	}
}

func TestOnlyLargerAlphabetsHaveTheirWordsCutOff(t *testing.T) {
	for text, end := range map[string]string{
		"(a|b)*":                 ", bbbbbbba, bbbbbbbb}",
		"(a|b|c|d|e|f|g|h|i|j)*": ", djj, ...}", // 1 + 10 + 100 + 400 words
	} {
		words, err := languages(8).prioritised(usual).First(text)
		if err != nil || !strings.HasSuffix(words.String(), end) {
			t.Errorf("%s: got %v, %v", text, words, err)
		}
	}
}

var goSyntax = algebra[string]{
	leaf: func(symbol rune) string {
		return map[rune]string{noWord: "c", emptyWord: "(?:)", 'a': "a", 'b': "b"}[symbol] // no word has a c
	},
	union:  func(x, y string) string { return "(?:" + x + "|" + y + ")" },
	concat: func(x, y string) string { return x + y },
	star:   func(x string) string { return "(?:" + x + ")*" },
}

func accepts(delta []transition, initial, final int, word string) bool {
	type place struct{ state, read int }
	reached := []place{{initial, 0}}
	for i := 0; i < len(reached); i++ {
		for _, t := range delta {
			next := place{t.to, reached[i].read}
			if t.label != 'ε' {
				next.read++
			}
			fits := t.label == 'ε' || strings.HasPrefix(word[reached[i].read:], string(t.label))
			if t.from == reached[i].state && fits && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return slices.Contains(reached, place{final, len(word)})
}

func randomExpression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return string("01aabb"[r.IntN(6)])
	}
	x, y := randomExpression(r, depth-1), randomExpression(r, r.IntN(depth))
	return []string{x + "+" + y, y + "." + x, "(" + x + ")." + y, y + ".(" + x + ")", x + "*", "(" + x + ")*"}[r.IntN(6)]
}

func FuzzAttributesAgreeWithRegexp(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		f.Add(randomExpression(r, 1+r.IntN(5)))
	}
	const length = 4
	words := []string{""}
	for i := 0; len(words[i]) < length; i++ {
		words = append(words, words[i]+"a", words[i]+"b")
	}
	patterns, constructions, sets, loose := goSyntax.prioritised(algebraic), automata.prioritised(algebraic), languages(length).prioritised(algebraic), algebraic.trees.ambiguous(algebraic)
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 80 {
			return
		}
		pattern, err := patterns.Unique(text)
		if _, looseErr := loose.First(text); (err == nil) != (looseErr == nil) {
			t.Fatalf("%q: %v by priority, but %v without", text, err, looseErr)
		} else if err != nil {
			return
		}
		re := regexp.MustCompile("^" + pattern + "$")
		build, _ := constructions.First(text)
		set, _ := sets.First(text)
		final, delta := build(0, 1)
		for _, word := range words {
			if want := re.MatchString(word); accepts(delta, 0, final, word) != want || slices.Contains(set, word) != want {
				t.Fatalf("%s on %q: want %v; the language is %v, and the automaton %v to %d", text, word, want, set, delta, final)
			}
		}
	})
}
