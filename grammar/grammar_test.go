package grammar_test

import (
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// bracketed shows how a tree groups its terminals.
func bracketed(t grammar.Tree) string {
	if len(t.Children()) == 0 {
		return t.Text()
	}
	var parts []string
	for _, child := range t.Children() {
		parts = append(parts, bracketed(child))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, "") + ")"
}

func parses(t *testing.T, g *grammar.Grammar, input string) (all []string) {
	t.Helper()
	results, _ := nd.Just(g.Parser()).Parse(input)
	for _, r := range results {
		all = append(all, bracketed(r.Value))
	}
	return all
}

func TestParsesComeInTheOrderOfLeftmostDerivations(t *testing.T) {
	want := []string{"(((n+n)+n)+n)", "((n+(n+n))+n)", "((n+n)+(n+n))", "(n+((n+n)+n))", "(n+(n+(n+n)))"}
	if got := parses(t, read(t, `E ::= E "+" E | "n"`), "n+n+n+n"); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTreesHaveNodesForRulesAloneAndSpansWithoutBlanks(t *testing.T) {
	for _, words := range []bool{false, true} {
		g := read(t, `s ::= ("é" gap x?)+  x ::= "y" | "x"  gap ::= ""  ws ::= " "`, grammar.Skip("ws"), grammar.Words(words))
		tree, err := g.Parser().Unique(" é  x é ")
		if words {
			tree, err = g.WordParser().Unique(grammar.SplitWords(" é  x é "))
		}
		var got []string
		for depth, node := range tree.Walk() {
			got = append(got, fmt.Sprint(depth, node.Rule(), node.Alternative(), node.Span()))
		}
		want := []string{"0s0 {1 9}", "10 {1 3}", "1gap0 {3 3}", "1x1 {5 6}", "20 {5 6}", "10 {7 9}", "1gap0 {9 9}"}
		if err != nil || !slices.Equal(got, want) || tree.String() != `(s "é" (gap) (x "x") "é" (gap))` {
			t.Errorf("got %v: %q, %v", tree, got, err)
		}
	}
}

const declared = `%right "=" %nonassoc "<" %left "+" "-" %left "*" %right neg %right "^" %left "!"
	e ::= e ("=" | "<" | "+" | "-") e | e "*" e | e "^" e | "-" e %prec neg | e "!" | [a-c]`

// The declarations must select the very tree that an operator table gives.
func TestPrecedenceAgreesWithAnOperatorTable(t *testing.T) {
	infix := func(ops ...string) (list []nd.Text[func(a, b string) string]) {
		for _, op := range ops {
			list = append(list, nd.As(nd.Token(op), func(a, b string) string { return "(" + a + op + b + ")" }))
		}
		return list
	}
	table := nd.Operators(nd.Matched(nd.Range('a', 'c')),
		nd.Postfix(nd.As(nd.Token("!"), func(a string) string { return "(" + a + "!)" })),
		nd.InfixRight(infix("^")...),
		nd.Prefix(nd.As(nd.Token("-"), func(a string) string { return "(-" + a + ")" })),
		nd.InfixLeft(infix("*")...), nd.InfixLeft(infix("+", "-")...), nd.InfixNone(infix("<")...), nd.InfixRight(infix("=")...))
	g, r := read(t, declared), rand.New(rand.NewSource(1))
	for range 1000 {
		input := ""
		for i := range 1 + r.Intn(5) {
			input += string("=<+-*^"[r.Intn(6)])[:min(i, 1)] + strings.Repeat("-", r.Intn(5)/3) + "a" + strings.Repeat("!", r.Intn(5)/3)
		}
		var want []string
		if tree, err := table.First(input); err == nil {
			want = []string{tree}
		}
		if got := parses(t, g, input); !slices.Equal(got, want) {
			t.Fatalf("%s: got %q, want %q", input, got, want)
		}
	}
	if n := count(t, read(t, declared, grammar.IgnorePrecedence()), "a+b*c<a"); n != "5" {
		t.Errorf("%s parses without precedence", n)
	}
}

func TestPrecedenceSettlesADanglingElseAsYaccDoes(t *testing.T) {
	for _, rules := range []string{
		"s : IF s %prec THEN | IF s ELSE s | X ;",
		"s : branch | X ; branch : IF s %prec THEN | IF s ELSE s ;",
	} {
		g := read(t, "%token IF X\n%nonassoc THEN\n%nonassoc ELSE\n%%\n"+rules)
		if got := parses(t, g, "IF IF X ELSE X"); !slices.Equal(got, []string{"(IF(IFXELSEX))"}) {
			t.Errorf("%s: got %q", rules, got)
		}
	}
	// There is no conflict between the two levels, and so nothing to remove.
	if n := count(t, read(t, "%left '-'\n%left '+'\n%%\ne : e '+' t | t ; t : '-' t | 'x' ;"), "- x + - x + x"); n != "1" {
		t.Errorf("%s parses", n)
	}
}

func TestAMissingRuleIsBlamedAndCanBeSupplied(t *testing.T) {
	const text = "link = \"//\" host [ \":\" port ] path\nhost = <name, see [URI]>\npath = *\"/\""
	_, err := read(t, text).Parser().First("//a")
	if err == nil || !strings.Contains(err.Error(), "expected host (given only in prose)") {
		t.Errorf("got %v", err)
	}
	other := grammar.With("other", []byte("name ::= [a-z]+ path\npath ::= \"!\""))
	_, err = read(t, text, other).Parser().First("//a!:1")
	if err == nil || !strings.Contains(err.Error(), "expected port (not defined)") {
		t.Errorf("got %v", err)
	}
	g := read(t, text, other, grammar.Plug("Port", nd.Natural()))
	tree, err := g.Parser().Unique("//a!:80/")
	if err != nil || len(g.Warnings()) > 0 {
		t.Fatal(err, g.Warnings())
	}
	if port, ok := grammar.Value[int](tree.Children()[3]); port != 80 || !ok {
		t.Errorf("the port is %v in %v", port, tree)
	}
}

func TestCheck(t *testing.T) {
	g := read(t, `s ::= a | b | c | lost | gone
a ::= a "x" | "y"
b ::= gap d gap | "z"
d ::= b
c ::= gap*
gap ::= " "?
lost ::= "x" lost
spare ::= "q"`)
	var got []string
	for _, f := range g.Check() {
		got = append(got, fmt.Sprintf("%d:%d %s %s", f.Line, f.Column, f.Kind, f.Rule))
	}
	want := []string{"1:26 undefined gone", "7:1 unproductive lost", "8:1 unreachable spare", "3:1 cycle b",
		"5:7 empty-repetition c", "2:1 left-recursion a", "3:1 left-recursion b"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestCheckSeesThroughEachKindOfExpression(t *testing.T) {
	for body, want := range map[string]string{
		`s*`:              "cycle empty-repetition left-recursion",
		`"x"+ s | "y"`:    "",
		`s{2} | "x"`:      "left-recursion",
		`s{1,2} | "x"`:    "cycle left-recursion",
		`s{0} "x"`:        "",
		`&s "x"`:          "left-recursion",
		`!"x" s`:          "unproductive cycle left-recursion",
		`/a*/ s | "x"`:    "cycle left-recursion",
		`("x"? - "") s?`:  "",
		`("x"? - "y") s?`: "cycle left-recursion",
	} {
		var kinds []string
		for _, f := range read(t, "s ::= "+body, grammar.Notation("w3c")).Check() {
			kinds = append(kinds, string(f.Kind))
		}
		if got := strings.Join(kinds, " "); got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestExplainNamesTheCause(t *testing.T) {
	for _, c := range []struct {
		text, input, span string
		cause             grammar.Cause
	}{
		{`e ::= e "-" e | "(" e ")" | "n"`, "n-(n-n-n)", "n-n-n", grammar.CauseAssociativity},
		{`e ::= e e | "n"`, "nnn", "nnn", grammar.CauseAssociativity},
		{`e ::= e "+" e | e "*" e | "n"`, "n+n*n", "n+n*n", grammar.CausePrecedence},
		{`e ::= e op e | "n"  op ::= "+" | "*"`, "n+n*n", "n+n*n", grammar.CausePrecedence},
		{`e ::= sum | neg | "n"  sum ::= e "+" e  neg ::= "-" e`, "-n+n", "-n+n", grammar.CausePrecedence},
		{`s ::= "i" s | "i" s "e" s | "x"`, "iixex", "iixex", grammar.CauseDanglingElse},
		{`s ::= "i" s ("e" s)? | "x"`, "iixex", "iixex", grammar.CauseDanglingElse},
		{`s ::= long | short | "x"  short ::= "i" s  long ::= "i" s "e" s`, "iixex", "iixex", grammar.CauseDanglingElse},
		{`s ::= w+  w ::= ws [a-z] ws  ws ::= " "*`, "abcdefg  hijk", "  ", grammar.CauseBlanks},
		{`s ::= "x" | s`, "x", "x", grammar.CauseSelfDerivation},
		{`s ::= word | name  word ::= "if"  name ::= [a-z]+`, "if", "if", grammar.CauseOverlap},
		{`s ::= ([a-z] | "x")*`, "abcdefghxi", "x", grammar.CauseOverlap},
		{`s ::= n n  n ::= [0-9]+`, "123", "123", grammar.CauseBoundary},
		{`s ::= ("a"+)+`, "aa", "aa", grammar.CauseBoundary},
		{"NP -> 'it' | NP PP\nPP -> 'on' NP", "it on it on it", "it on it on it", grammar.CauseAttachment},
		{"VP -> 'saw' NP | VP PP\nNP -> 'it' | NP PP\nPP -> 'here'", " saw  it here", "saw  it here", grammar.CauseAttachment},
	} {
		found, err := read(t, c.text).Explain(c.input)
		if err != nil || len(found) != 1 {
			t.Errorf("%s: got %v, %v", c.text, found, err)
			continue
		}
		a := found[0]
		if span := c.input[a.Span.Start:a.Span.End]; span != c.span || a.Cause != c.cause || a.Cause.Advice() == "" || a.Readings[0].Line != 1 {
			t.Errorf("%s: got %q at %q, want %q at %q: %v", c.text, a.Cause, span, c.cause, c.span, a.Readings)
		}
	}
}

func TestActionsOnAMillionLevels(t *testing.T) {
	const depth = 1_000_000
	tree, err := read(t, `n ::= "(" n ")" | "."`).Parser().First(strings.Repeat("(", depth) + "." + strings.Repeat(")", depth))
	if err != nil {
		t.Fatal(err)
	}
	got, err := grammar.Actions[int, int]{"n": func(t grammar.Tree, level int, eval func(grammar.Tree, int) int) int {
		if t.Alternative() == 1 {
			return level
		}
		return eval(t.Children()[1], level+1)
	}}.Eval(tree, 0)
	if got != depth || err != nil || len(tree.String()) != 12*depth+7 {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestActionsThatDoNotFitAreErrors(t *testing.T) {
	tree, _ := read(t, `pair ::= item item  item ::= "x"`).Parser().First("xx")
	one := func(grammar.Tree, any, func(grammar.Tree, any) int) int { return 1 }
	for want, actions := range map[string]grammar.Actions[any, int]{
		"rule pair needs an action":        {"item": one},
		"no such rule; did you mean item?": {"itme": one},
		`the terminal "x" has no meaning; use it`: {"pair": func(t grammar.Tree, _ any, eval func(grammar.Tree, any) int) int {
			return eval(t.Children()[0].Children()[0], nil)
		}},
	} {
		if _, err := actions.Eval(tree, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLongListsTakeLinearSteps(t *testing.T) {
	input := strings.Repeat("x,", 200_000) + "x"
	for _, text := range []string{`l ::= l "," "x" | "x"`, `l ::= "x" "," l | "x"`, `l ::= "x" ("," "x")*`, `l ::= (l ",")? "x"`} {
		if tree, err := read(t, text).Parser().Unique(input, nd.MaxSteps(100*len(input))); err != nil || tree.Text() != input {
			t.Errorf("%s: %v", text, err)
		}
	}
}
