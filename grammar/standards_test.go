package grammar_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

func checkCounts(t *testing.T, g *grammar.Grammar, s sample) {
	t.Helper()
	for input, want := range s.counts {
		if got := count(t, g, input); got != fmt.Sprint(want) {
			t.Errorf("%s\n%q has %s parses, want %v", s.text, input, got, want)
		}
	}
}

// The numbers are those of the clauses in RFC 5234, XML 1.0 and ISO 14977.
var clauses = []sample{
	{"abnf", "s = <A> 2<digit> [<s>]\na = \"x\"", counts{"x12": 1, "x12X34": 1, "12": 0}},            // 2.1
	{"abnf", "s = DIGIT HEXDIG\ndigit =/ \"x\"", counts{"1a": 1, "xx": 1, "a1": 0}},                  // 3.3
	{"abnf", `s = %X41 %D66 %B1000011 %S"d" %I"k"`, counts{"ABCdK": 1, "ABCDk": 0, "ABCd\u212a": 0}}, // 2.3, and RFC 7405

	{"iso", "s = ['a']- | 'b' - ;", counts{"a": 1, "b": 1, "": 0}}, // 4.6
	{"iso", "s = {e}-; e = 'a' | ;", counts{"a": 1, "aa": 1, "": 0}},
	{"iso", "s = {{'a'}-, 'b'}-;", counts{"aabab": 1, "b": 0, "": 0}},
	{"iso", "s = 2*letter-vowels, '.'; letter = 'a' | 'b'; vowels = 'aa';", counts{"ab.": 1, "aa.": 0}},
	{"iso", "s = [a-z]; a = 'a' | 'z'; z = 'z';", counts{"a": 1, "": 1, "b": 0, "z": 0}},
	{"iso", "s = , 'a', , 3 * , 'b' | - 'c';", counts{"ab": 1, "": 1, "c": 0}},                   // 4.21
	{"iso", "s = long name, a1; longname = 'a'; a 1 = 'b'; a1 = 'c';", counts{"ab": 1, "ac": 1}}, // 6.4
	{"iso", "s = 'a', long\n name;\nlong name = 'b';", counts{"ab": 1}},
	{"iso", "s = 'a' (* '*)' (* ? *) ? *) *), 'b';", counts{"ab": 1}}, // 6.7
	{"iso", "s = 'a' (* it's *), 'b' (* it's *);", counts{"ab": 1}},
	{"iso", "s = ('a' / ), ('b' !), (/ 'c' / 'd' /);", counts{"abd": 1, "": 1}}, // 7.4

	{"w3c", `s ::= #xD800 | #x0000000041`, counts{"A": 1, "\ufffd": 0, "\xff": 0}}, // 6
	{"w3c", "s ::= 'a' [ws:] [gn:x]+ [ wfc: One ] [  VC:\u00a0Two ] [VC:Three]", counts{"awx:": 1, "a": 0}},
}

func TestClausesOfTheStandards(t *testing.T) {
	for _, s := range clauses {
		for _, g := range []*grammar.Grammar{read(t, s.text), read(t, s.text, grammar.Notation(s.notation))} {
			if g.Notation() != s.notation || len(g.Warnings()) > 0 {
				t.Errorf("%s\nis read as %s with %v", s.text, g.Notation(), g.Warnings())
			}
			checkCounts(t, g, s)
			g.Check()
		}
	}
}

func TestIncrementalAlternativesReachAcrossFiles(t *testing.T) {
	const parent, child = "list = 1*item\nitem = \"a\" / word\nword = \"p\"", "ITEM =/ \"(\" item \")\" / word\nword = \"c\""
	for _, files := range [][2]string{{parent, child}, {child, parent}} {
		g := read(t, files[0], grammar.With("other", []byte(files[1])), grammar.Start("list"))
		checkCounts(t, g, sample{text: files[0], counts: counts{"apc": 1, "(a)((c))": 1, "()": 0}})
		if rules := slices.Sorted(slices.Values(g.Rules())); len(g.Check()) > 0 || fmt.Sprint(rules) != "[item list word word]" {
			t.Errorf("the rules are %v, with %v", rules, g.Check())
		}
	}
	if got := fmt.Sprint(read(t, child).Warnings()); !strings.Contains(got, "g:1:1: doubt: this adds to ITEM") {
		t.Errorf("got %s", got)
	}
}

func TestBracketsThatMayBeAClassOrAnOptionGetAWarning(t *testing.T) {
	const rule = "\ne ::= 'x'"
	for _, s := range []sample{
		{"wirth", "s ::= '1' [e] '2'" + rule, counts{"12": 1, "1x2": 1, "1e2": 0}},
		{"w3c", "s ::= '1' [e] e?" + rule, counts{"1e": 1, "1ex": 1, "1": 0}},
		{"w3c", "s ::= [xX] [e] e" + rule, counts{"Xex": 1, "Xx": 0}},
	} {
		g := read(t, s.text)
		if w := g.Warnings(); g.Notation() != s.notation || len(w) != 1 || s.text[w[0].Span.Start:w[0].Span.End] != "[e]" {
			t.Errorf("%s\nis read as %s with %v", s.text, g.Notation(), w)
		}
		checkCounts(t, g, s)
	}
	checkCounts(t, read(t, "s ::= [e]"+rule, grammar.Notation("w3c")), sample{counts: counts{"e": 1, "x": 0, "": 0}})
	if w := read(t, "s ::= [e]"+rule, grammar.Notation("wirth")).Warnings(); len(w) > 0 {
		t.Errorf("got %v", w)
	}
}

func TestAnEscapedSurrogateIsRefusedInAString(t *testing.T) {
	_, err := grammar.Read("g", []byte(`root ::= "\ud800"`), grammar.Notation("gbnf"))
	if err == nil || !strings.Contains(err.Error(), "U+D800 is a surrogate") {
		t.Errorf("got %v", err)
	}
}
