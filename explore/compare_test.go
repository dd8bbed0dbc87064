package explore_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

func parserOfFile(t testing.TB, text string) nd.Text[grammar.Tree] {
	t.Helper()
	g, err := grammar.Read("g", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return g.Parser()
}

func compared[T any](t testing.TB, p, q nd.Text[T], steps int) explore.Comparison[string] {
	t.Helper()
	a, err := explore.New(p)
	b, other := explore.New(q)
	if err != nil || other != nil {
		t.Fatal(err, other)
	}
	c, err := explore.Compare(context.Background(), a, b, explore.SearchOptions{MaxSteps: steps})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func ExampleCompare() {
	item := nd.Symbol('a')
	before, _ := explore.New(nd.ListOf(item, nd.Symbol(',')))
	after, _ := explore.New(nd.Many(nd.Left(item, nd.Option(nd.Symbol(',')))))
	c, _ := explore.Compare(context.Background(), before, after, explore.SearchOptions{})
	fmt.Println(c.Verdict, c.Sentence, c.OnlyIn, c.Shortest)
	fmt.Println(c.Refusal.Expected)
	// Output:
	// different a, 2 true
	// ["a"]
}

const flatArithmetic = `e ::= e "+" e | e "*" e | "-" e | e "!" | "(" e ")" | "f(" (e ("," e)*)? ")" | n  n ::= /[0-9]+/ %skip b  b ::= " "`

func TestTheUsualRewritesAreProved(t *testing.T) {
	const rest = ` n ::= /[0-9]+/ %skip b  b ::= " "`
	for name, pair := range map[string][2]string{
		"other names":     {`s ::= "(" s ")" s | ""`, `t ::= "" | "(" t ")" t`},
		"inlining":        {`s ::= p s "]" | q  p ::= "[" q  q ::= "a" | "<" s ">"`, `s ::= "[" ("a" | "<" s ">") s "]" | r  r ::= "a" | "<" s ">"`},
		"finite":          {`s ::= [a-c] ("x" | "y")`, `s ::= "ax" | "ay" | [bc] [xy]`},
		"regular":         {`s ::= ("a" | "b")*`, `s ::= t ("b" t)*  t ::= "" | t "a"`},
		"mutual":          {`s ::= "a" ("b" "a")*`, `s ::= t "a"  t ::= s "b" | ""`},
		"left factoring":  {`s ::= "i" s | "i" s "e" s | "x"`, `s ::= "i" s ("e" s)? | "x"`},
		"left recursion":  {`e ::= e "+" t | t  t ::= t "*" f | f  f ::= "(" e ")" | "a"`, `E ::= T X  X ::= "+" T X | ""  T ::= F Y  Y ::= "*" F Y | ""  F ::= "(" E ")" | "a"`},
		"layers":          {flatArithmetic, `e ::= e "+" t | t  t ::= u "*" t | u  u ::= "-" u | p  p ::= p "!" | a  a ::= "(" e ")" | "f(" l ")" | n  l ::= "" | m  m ::= e | m "," e` + rest},
		"repetitions":     {flatArithmetic, `x ::= y (("+" | "*") y)*  y ::= "-"* ("(" x ")" | "f(" ")" | "f(" (x ",")* x ")" | n) "!"*` + rest},
		"declarations":    {`e ::= e "+" e | e "*" e | "(" e ")" | "a"` + "\n%left \"+\"\n%left \"*\"", `e ::= e "+" t | t  t ::= t "*" f | f  f ::= "(" e ")" | "a"`},
		"another start":   {`s ::= e  e ::= "(" e ")" | "a"`, `e ::= "(" e ")" | "a"`},
		"an exception":    {`s ::= w ("," w)*  w ::= [a-z]+ - "if"`, `s ::= s "," v | v  v ::= [a-z]+ - "if"`},
		"two notations":   {"list = \"(\" *(list / %x61) \")\"\n", `l ::= "(" i ")"  i ::= "" | i l | i "a"`},
		"tokens":          {"%tokens\ns ::= s name | name\nname ::= [a-z]+", "%tokens\ns ::= word+\nword ::= [a-z]+"},
		"ANTLR's grammar": {"grammar A; s : e EOF ; e : e '*' e | e '+' e | '(' e ')' | N ; N : [0-9] ;", "grammar B; s : e EOF ; e : t ('+' t)* ; t : f ('*' f)* ; f : N | '(' e ')' ; N : [0-9] ;"},
	} {
		if c := compared(t, parserOfFile(t, pair[0]), parserOfFile(t, pair[1]), 1_000_000); c.Verdict != explore.Same {
			t.Errorf("%s: %+v", name, c)
		}
	}
}

func TestAShortestDifferenceIsFound(t *testing.T) {
	deep := `s ::= ` + strings.Repeat(`"(" x `, 20) + ` t  x ::= [a-z] | "[" s "]"  `
	for _, c := range []struct {
		a, b, want string
		onlyIn     int
	}{
		{`s ::= "a"*`, `s ::= "a"+`, "", 1},
		{`s ::= "a" s "b" | ""`, `s ::= "a"* "b"*`, "a", 2},
		{`s ::= "a"{0,70}`, `s ::= "a"*`, strings.Repeat("a", 71), 2},
		{deep + `t ::= "x" | "y"`, deep + `t ::= "x"`, strings.Repeat("(a", 20) + "y", 1},
		{`s ::= [a-z]+ - "if"`, `s ::= [a-z]+ - "int"`, "if", 2},
		{`s ::= /a|ab/ "c"`, `s ::= ("a" | "ab") "c"`, "abc", 2},
		{flatArithmetic, strings.Replace(flatArithmetic, `("," e)*`, `("," e)?`, 1), "f(0,0,0)", 1},
		{"s = %x61 %x80-FE\n", "s = %x61 %x80-FF\n", "a\xff", 2},
		{"grammar A; s : N+ EOF ; N : [0-9] ;", "grammar A; s : N N? EOF ; N : [0-9] ;", "000", 1},
	} {
		got := compared(t, parserOfFile(t, c.a), parserOfFile(t, c.b), 2_000_000)
		if got.Sentence != c.want || got.OnlyIn != c.onlyIn || got.Refusal == nil || !got.Shortest && len(c.want) < 8 {
			t.Errorf("%s\n%s\ngot %+v", c.a, c.b, got)
		}
	}
}

func TestWhatLexersDifferInIsFound(t *testing.T) {
	const rules = "grammar A; s : 'go' ID EOF ; "
	for other, want := range map[string]string{
		rules + "ID : [a-y]+ ; B : ' ' -> skip ;":                                     "go z",
		rules + "KW : 'while' ; ID : [a-z]+ ; B : ' ' -> skip ;":                      "go while",
		rules + "ID : [a-z]+ ; B : [ \\t] -> skip ;":                                  "go a\t",
		rules + "ID : [a-z]+ ; B : ' ' -> skip ; C : '/*' .*? '*/' -> skip ;":         "go a/**/",
		rules + "options { caseInsensitive = true; } ID : [a-z]+ ; B : ' ' -> skip ;": "go aA",
		`s ::= "go " [a-z]+`: "",
	} {
		c := compared(t, parserOfFile(t, rules+"ID : [a-z]+ ; B : ' ' -> skip ;"), parserOfFile(t, other), 300_000)
		if c.Verdict != explore.Different || c.Sentence != want && want != "" || c.Checked != -1 {
			t.Errorf("%s: %+v", other, c)
		}
	}
}

func TestWordsWithOtherAliasesAreNotTheSame(t *testing.T) {
	var languages []*explore.Language[[]grammar.Word, grammar.Tree]
	for _, alias := range []string{"+", "-"} {
		g, _ := grammar.Read("g.y", []byte("%token P \""+alias+"\"\n%%\ns : P ;"))
		language, _ := explore.New(g.WordParser())
		languages = append(languages, language)
	}
	if c, err := explore.Compare(context.Background(), languages[0], languages[1], explore.SearchOptions{MaxSteps: 10_000}); c.Verdict == explore.Same || c.Checked > 0 || err != nil {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestBytesThatAreNoCharactersAreSearchedToo(t *testing.T) {
	language, _ := explore.New(parserOfFile(t, "s = LF (%xFF / %xF0-FF)\n"))
	if found, err := language.Search(context.Background(), explore.SearchOptions{}); found.Sentence != "\n\xff" || err != nil {
		t.Errorf("got %+v, %v", found, err)
	}
}

// Rules are those of a random grammar: by nonterminal, alternatives, in which a digit is a nonterminal.
type rules [][]string

func randomAlternative(r *rand.Rand, nonterminals int) (text string) {
	for range r.IntN(4) {
		text += string(("ababab" + "012345"[:nonterminals] + "012345"[:nonterminals])[r.IntN(6+2*nonterminals)])
	}
	return text
}

func (g rules) parser(determ int) nd.Text[bool] {
	var parsers []nd.Text[bool]
	var defines []func(nd.Text[bool])
	for i := range g {
		p, define := nd.Declare[string, bool](fmt.Sprint("r", i))
		parsers, defines = append(parsers, p), append(defines, define)
	}
	for i, alternatives := range g {
		var arms []nd.Text[bool]
		for _, alternative := range alternatives {
			arm := nd.Succeed[string](true)
			for _, c := range alternative {
				switch {
				case c == 'b' && determ == 1:
					arm = nd.Left(arm, nd.Greedy1(nd.Symbol('b')))
				case c == 'b' && determ == 2:
					arm = nd.Left(arm, nd.Not(nd.Symbol('b')))
				case c >= 'a':
					arm = nd.Left(arm, nd.Symbol(c))
				default:
					arm = nd.Left(arm, parsers[c-'0'])
				}
			}
			arms = append(arms, arm)
		}
		defines[i](nd.Alt(arms...))
	}
	return parsers[0]
}

// changed returns g after a rewrite that keeps its language, or after a slip.
func (g rules) changed(r *rand.Rand) (h rules) {
	for _, alternatives := range g {
		h = append(h, slices.Clone(alternatives))
	}
	i := r.IntN(len(h))
	k, self := r.IntN(len(h[i])), fmt.Sprint(i)
	at := strings.IndexAny(h[i][k], "012345")
	switch kind := r.IntN(6); {
	case kind == 0 && at >= 0: // inlining
		old := h[i][k]
		h[i] = slices.Delete(h[i], k, k+1)
		for _, inner := range g[old[at]-'0'] {
			h[i] = append(h[i], old[:at]+inner+old[at+1:])
		}
	case kind == 1 && len(h) < 6: // the removal of left recursion
		tail, tails, heads := fmt.Sprint(len(h)), []string{""}, []string{}
		for _, alternative := range h[i] {
			if rest, ok := strings.CutPrefix(alternative, self); ok {
				tails = append(tails, rest+tail)
			} else {
				heads = append(heads, alternative+tail)
			}
		}
		if len(heads) > 0 {
			h = append(h, tails)
			h[i] = heads
		}
	case kind == 2:
		h[i] = append(h[i], randomAlternative(r, len(h)))
	case kind == 3:
		h[i][k] = randomAlternative(r, len(h))
	case kind == 4 && len(h[i]) > 1:
		h[i] = slices.Delete(h[i], k, k+1)
	default:
		slices.Reverse(h[i])
	}
	return h
}

func TestComparisonsAgreeWithBruteForce(t *testing.T) {
	const longest = 7
	inputs := []string{""}
	for i := 0; len(inputs[i]) < longest; i++ {
		inputs = append(inputs, inputs[i]+"a", inputs[i]+"b")
	}
	r, verdicts := rand.New(rand.NewPCG(18, 1)), map[explore.Verdict]int{}
	rounds := testsize.Pick(60, 400)
	for range rounds {
		g := make(rules, 1+r.IntN(3))
		for i := range g {
			for range 2 + r.IntN(2) {
				g[i] = append(g[i], randomAlternative(r, len(g)))
			}
		}
		h, determ := g.changed(r).changed(r), max(r.IntN(8)-5, 0)
		p, q := nd.Matched(g.parser(determ)), nd.Matched(h.parser(determ))
		accepts := func(p nd.Text[string], input string) bool {
			_, err := p.First(input)
			return err == nil
		}
		shortest := longest + 1
		if i := slices.IndexFunc(inputs, func(input string) bool { return accepts(p, input) != accepts(q, input) }); i >= 0 {
			shortest = len(inputs[i])
		}
		c := compared(t, p, q, 30_000)
		verdicts[c.Verdict]++
		right := min(c.Checked, longest) < shortest
		switch c.Verdict {
		case explore.Same:
			right = shortest > longest
		case explore.Different:
			right = right && accepts(p, c.Sentence) == (c.OnlyIn == 1) && accepts(q, c.Sentence) == (c.OnlyIn == 2) && c.Length == len(c.Sentence) &&
				(!c.Shortest || min(c.Length, longest+1) == shortest)
		default:
			right = right && shortest > 4
		}
		if !right {
			t.Fatalf("%q and %q (%d) first differ at length %d, but got %+v", g, h, determ, shortest, c)
		}
	}
	t.Log(verdicts)
	if verdicts[explore.Same] < rounds*3/8 || verdicts[explore.Different] < rounds/4 {
		t.Errorf("too few were decided: %v", verdicts)
	}
}
