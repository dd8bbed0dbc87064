package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

// These fit two notations, or nearly, and their text tells which is meant. They
// join the samples, which must be read with no warning.
func init() {
	samples = append(samples, []sample{
		{"w3c", "doc ::= item+\nitem ::= \"a\" | root\nroot ::= \"r\"", counts{"ara": 1}},
		{"w3c", "root ::= \"a\"\n  #x20 \"b\"", counts{"a b": 1, "a": 0}},
		{"w3c", "root ::= \"a\" b.\nb ::= \"c\".", counts{"ac": 1, "ac..": 0}},
		{"wirth", "root ::= \"a\" [ b ] .\nb ::= \"c\" .", counts{"ac": 1, "a": 1}},
		{"gbnf", "item ::= \"a\"\nroot ::= item item", counts{"aa": 1, "a": 0}},
		{"gbnf", "spare ::= \"a\"\nroot ::= \"b\\n\"", counts{"b\n": 1, "a": 0}},
		{"gbnf", "root ::= b .\nb ::= \"c\"", counts{"c!": 1, "c": 0}},

		{"abnf", "a = 1*b ;\nb = \"y\" ;", counts{"yY": 1}},
		{"abnf", "a = DIGIT b ;\nb = \"y\" / ALPHA ;", counts{"1z": 1}},
		{"abnf", "a = *b 2b ;\nb = \"y\" ;", counts{"yyy": 1, "y": 0}},
		{"abnf", "a = \"x\" ;\na =/ \"y\" ;", counts{"Y": 1, "": 0}},
		{"abnf", "a = \"x\" b ; first;\nb = \"y\" ; second;", counts{"XY": 1}},
		{"abnf", "a = b c ; both\nb = \"x\" ;\nc = \"y\" ;", counts{"XY": 1}},
		{"iso", "a = \"x\" | b ;\nb = \"y\" ;", counts{"y": 1, "Y": 0}},
		{"iso", "a = b; b = \"y\".", counts{"y": 1, "Y": 0}},
		{"iso", "a = b\n; b = 2 * c\n; c = \"y\"\n;", counts{"yy": 1, "yyy": 0}},
		{"iso", "a = 2 * 'y'\n;", counts{"yy": 1, "yyy": 0}},
		{"iso", "a = \"x\"; (* the only one *)", counts{"x": 1, "X": 0}},
	}...)
}

func TestAGuessThatTheTextCannotSettleGetsAWarning(t *testing.T) {
	for _, s := range []sample{
		{"w3c", "e ::= root | \"1\"\nroot ::= \"√\" e", counts{"1": 1, "√1": 1}},
		{"w3c", "doc ::= item+\nitem ::= \"a\"\nroot ::= \"x\" item", counts{"aa": 1, "xa": 0}},
		{"w3c", `root ::= "a"** "a"?`, counts{"aa": 1}},
		{"gbnf", `root ::= "a" .`, counts{"ab": 1, "a": 0}},
		{"gbnf", `root ::= [a\-z]`, counts{"-": 1, "b": 0}},

		{"abnf", "a = 2*b ;\nb = \"y\" / \"z\" ;", counts{"yZy": 1}},
		{"abnf", "a = b c ;\nb = \"x\" ;\nc = \"y\"", counts{"XY": 1}},
		{"iso", "a = \"x\" b ;\nb = \"y\" ;", counts{"xy": 1, "XY": 0}},
		{"iso", "a = \"x\"\n  ;", counts{"x": 1, "X": 0}},
		{"iso", "a = b; b = \"y\"", counts{"y": 1, "Y": 0}},

		{"wirth", "call ::= \"f\" [ args ]\nargs ::= \"x\"", counts{"f": 1, "fx": 1, "fa": 0}},
		{"wirth", "S ::= \"a\" [B] [ B B ] \"c\"\nB ::= \"b\"", counts{"abc": 1, "ac": 1, "aBc": 0}},
		{"wirth", "call ::= \"f(\" [x(\",\" x)*] \")\"\nx ::= \"1\"", counts{"f()": 1, "f(1,1)": 1}},
		{"wirth", `n ::= ["+"|"-"] "0"`, counts{"0": 1, "-0": 1, "|0": 0}},
	} {
		g := read(t, s.text)
		if w := g.Warnings(); g.Notation() != s.notation || len(w) != 1 || !strings.Contains(w[0].Message, "name the notation") {
			t.Errorf("%s\nis read as %s with %v, want %s", s.text, g.Notation(), w, s.notation)
		}
		checkCounts(t, g, s)
		named := read(t, s.text, grammar.Notation(s.notation))
		checkCounts(t, named, s)
		if len(named.Warnings()) > 0 {
			t.Errorf("%s\nas %s has %v", s.text, s.notation, named.Warnings())
		}
	}
}

func TestAClassWithACharacterTwiceIsNoUndefinedRule(t *testing.T) {
	g := read(t, `vowel ::= [aeioua]`)
	if got := fmt.Sprint(g.Warnings()); !strings.Contains(got, "read as a class") {
		t.Errorf("got %s", got)
	}
	checkCounts(t, g, sample{counts: counts{"e": 1, "": 0}})
}

func TestAMistakeInISOIsNotTakenForACommentInABNF(t *testing.T) {
	if g, err := grammar.Read("g", []byte(`a = "x"; b = ("y";`)); err == nil {
		t.Errorf("it is read as %s", g.Notation())
	}
}
