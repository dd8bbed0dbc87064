package main

import (
	"strings"
	"testing"
)

func TestVerbsWithCosts(t *testing.T) {
	inFolder(t,
		"p", "S -> A [0.2] | B [0.6] | 'y' [0.2]\nA -> 'x' [1.0]\nB -> 'x' [1.0]",
		"zero", "S -> 'x' [1.0] | 'z' [0.0]",
		"cycle", `s ::= s | "a"`,
		"signs", `s ::= "(" my_rule " %]"  my_rule ::= ""`,
	)
	for _, c := range []struct {
		line string
		want outcome // its messages need only be among those printed
	}{
		{"parse p -e x --best --format penn", outcome{0, "(S (B x))\n(S (A x))\n", ""}},
		{"parse p -e x --best --nth 1 --format sexp", outcome{0, "(S (A \"x\"))\n", ""}},
		{"parse p -e x --best --nth 2", outcome{2, "", "there is no parse 2"}},
		{"parse p -e y --best --format json", outcome{0, `{"rule":"S","start":0,"end":1,"cost":1.609437912,"children":[{"text":"y","start":0,"end":1}]}` + "\n", ""}},
		{"parse p -e y --sample 2 --weighted --format latex", outcome{0, strings.Repeat("\\begin{forest}\n[S [y]]\n\\end{forest}\n", 2), ""}},
		{"parse p -e y --weighted", outcome{2, "", "--sample N --weighted"}},
		{"count p -e x --total", outcome{0, "0.223143551\n", ""}},
		{"count p -e x,y --total", outcome{1, "inf\n", `the grammar does not have the word "x,y"`}},
		{"count zero -e z -e x --total", outcome{1, "inf\n0.000000000\n", ""}},
		{"count cycle -e a --total", outcome{2, "", "no finite total"}},
		{"parse cycle -e a --best --limit 2 --format penn", outcome{0, "(s a)\n(s (s a))\n", ""}},
	} {
		got := ambi(t, "", strings.Fields(c.line)...)
		if got.code != c.want.code || got.out != c.want.out || !strings.Contains(got.messages, c.want.messages) {
			t.Errorf("ambi %s:\n got %#v\nwant %#v", c.line, got, c.want)
		}
	}
	for format, want := range map[string]string{
		"penn":  "(s -LRB- (my_rule) _%])\n",
		"latex": `[s [{(}] [{my\_rule}] [{\textvisiblespace{}\%]}]]`,
	} {
		if got := ambi(t, "( %]", "parse", "signs", "--format", format); !strings.Contains(got.out, want) {
			t.Errorf("%s: got %#v, want %s", format, got, want)
		}
	}
	if got := ambi(t, "x z w z", "count", "p"); !strings.Contains(got.messages, `does not have the words "z", "w"`+"\n") {
		t.Errorf("got %#v", got)
	}
	if got := ambi(t, "x", "explain", "p").out; !strings.Contains(got, "reading 1, 25% likely") || !strings.Contains(got, "reading 2, 75% likely") {
		t.Error(got)
	}
	draws := ambi(t, "x", "parse", "p", "--sample", "1000", "--weighted", "--seed", "1", "--format", "penn").out
	if n := strings.Count(draws, "B"); n < 700 || n > 800 {
		t.Errorf("%d in 1000 have the reading that is 75%% likely", n)
	}
}
