package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

func TestACycleIsShownByASecondTree(t *testing.T) {
	for _, c := range []struct{ source, text, reading, parse string }{
		{`s ::= "a" | s`, "a", `(s (s "a"))`, `(s (s "a"))`},
		{`s ::= "(" s ")" | s s | ""`, "", `(s (s) (s))`, `(s (s) (s))`},
		{"r ::= \"x\" s\ns ::= t | \"a\"\nt ::= s", "xa", `(s (t (s "a")))`, `(r "x" (s (t (s "a"))))`},
		{"s ::= \"a\" | b s \"c\"? b\nb ::= \"b\" | e e\ne ::= \"\"", "a", `(s (b (e) (e)) (s "a") (b (e) (e)))`, `(s (b (e) (e)) (s "a") (b (e) (e)))`},
		{`s ::= "a" | "a" | s`, "a", `(s (s "a"))`, `(s "a")`},
		{"s ::= \"a\" | &\"b\" s | t\nt ::= s", "a", `(s (t (s "a")))`, `(s (t (s "a")))`},
		{`s ::= "a" | /b*/ s`, "a", `(s (s "a"))`, `(s (s "a"))`},
		{"s ::= s* | t\nt ::= s", "", `(s (t (s)))`, `(s (t (s)))`},
		{"s ::= \"a\" | s b\nb ::= b | \"\"", "a", `(b (b))`, `(s (s "a") (b))`},
		{"S -> S | 'go' 'on'", " go  on", `(S (S "go" "on"))`, `(S (S "go" "on"))`},
	} {
		g, err := grammar.Read("g", []byte(c.source))
		if err != nil {
			t.Fatal(err)
		}
		spans, err := g.Explain(c.text)
		if err != nil || len(spans) == 0 || len(spans[0].Readings) < 2 || spans[0].Readings[1].Tree.String() != c.reading {
			t.Errorf("%s\ngot %v, %v; want the second reading %s", c.source, spans, err, c.reading)
		}
		trees, err := g.TwoParses(c.text)
		if err != nil || len(trees) != 2 || trees[1].String() != c.parse || trees[1].Span() != trees[0].Span() {
			t.Errorf("%s\ngot %v, %v; want the second parse %s", c.source, trees, err, c.parse)
		}
	}
}

func TestTwoParsesMakesUpNone(t *testing.T) {
	g, err := grammar.Read("g", []byte(`s ::= "a" | &"b" s`))
	if err != nil {
		t.Fatal(err)
	}
	if trees, err := g.TwoParses("a"); err != nil || len(trees) != 1 {
		t.Errorf("got %v, %v", trees, err)
	}
}

func TestAVastEmptyTreeInACycleIsCutShort(t *testing.T) {
	var source strings.Builder
	source.WriteString("s ::= \"a\" | s e0\ne60 ::= \"\"\n")
	for i := range 60 {
		fmt.Fprintf(&source, "e%d ::= e%d e%[2]d\n", i, i+1)
	}
	g, err := grammar.Read("g", []byte(source.String()))
	if err != nil {
		t.Fatal(err)
	}
	if trees, err := g.TwoParses("a"); err != nil || len(trees) != 2 || len(trees[1].String()) > 20_000 {
		t.Errorf("got %d trees, %v", len(trees), err)
	}
}
