package grammar_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

func TestHowTokensAreCut(t *testing.T) {
	const name = "\nNAME ::= [a-zé]+"
	for _, s := range []sample{
		{text: `s ::= NAME+` + name, counts: counts{"ab": 1, " a\u00a0b\r\n": 1, "a1": 0, "": 0}},
		{text: `s ::= "if" NAME | NAME NAME "!"` + name, counts: counts{"if if": 1, "iffy a!": 1, "if a!": 0, "ifé": 0, "ifa": 0}},
		{text: `t ::= NAME ("<" t ">")? | NAME ">>" NAME` + name, counts: counts{"a<b<c<d> >>": 1, "a<b>>c>": 1, "a > > b": 0}},
		{text: `s ::= "ORDER BY" NAME` + name, counts: counts{"ORDER\n BY a": 1, "ORDERBY a": 0}},
		{text: `s ::= "x" "=" [0-9]+ ("," '"' [^"]* '"')?`, counts: counts{`x = 12, " a "`: 1, "x=1 2": 0}},
		{text: `s ::= (INT | REAL)+  INT ::= [0-9]+  REAL ::= [0-9]+ ("." [0-9]+)?`, counts: counts{"1.5": 1, "15": 2}},
		{text: `s ::= (NAME NL)+  NL ::= #xD? #xA` + name, counts: counts{"a \r\n b\n": 1, "a b\n": 0, "a": 0}},
		{text: `s ::= NAME WS NAME  WS ::= [ #x9]+` + name, counts: counts{"a  b": 1, "ab": 0}},
		{text: `s ::= NAME* EOF` + name, counts: counts{"a b ": 1, "": 1}},
		{text: `s ::= (!"end" NAME)* "."` + name, counts: counts{"ending a.": 1, "a end.": 0}},
		{text: `s ::= id+  id ::= NAME - "end"` + name, counts: counts{"ending a": 1, "a end": 0}},
		{text: "%token NEST\ns ::= NEST+  NEST ::= '(' (NEST | 'a')* ')'", counts: counts{"(a(a)) ()": 1, "(a )": 0, "(()": 0}},
		{text: "%skip dots\ns ::= NAME+  dots ::= '.'+" + name, counts: counts{".a..b": 1, "a b": 0}},
		{text: "%left '+'\ne ::= e '+' e | NAME" + name, counts: counts{"ab + c+d": 1}},
		{text: "%ignore-case\ns ::= 'été' NAME" + name, counts: counts{"ÉTé a": 1, "été A": 0}},
		{text: "%comment '--'\n%comment '--[[' ']]'\ns ::= NAME ('-' NAME)*" + name, counts: counts{"a--b\r-c": 1, "a --[[\n]] - b": 1, "a -- -\nb": 0}},
		{text: "%comment 'rem'\ns ::= NAME NAME" + name, counts: counts{"remark rem x\n a": 1}},
		{text: "%token ID\n%%\ne : e '+' ID | ID ;\n", counts: counts{"ID+ID": 1, "IDID": 0}},
	} {
		checkCounts(t, read(t, s.text, grammar.Tokens()), s)
	}
}

func TestCaseAndCommentsWithoutTokens(t *testing.T) {
	for _, s := range []sample{
		{text: `s ::= "ab" [c-d]`, counts: counts{"Ab{x}c": 1, "abC": 0, "a{}bc": 0, "ab c": 0}},
		{text: "S -> 'ab' 'c'", counts: counts{"AB{x}C": 1, "aB c {}": 1, "abc": 0}},
	} {
		checkCounts(t, read(t, s.text, grammar.IgnoreCase(), grammar.Comment("{", "}")), s)
	}
	words := sample{text: "S -> 'Ab' 'é'", counts: counts{"aB É": 1, "ab e": 0}}
	checkCounts(t, read(t, words.text, grammar.IgnoreCase()), words)
	if _, err := grammar.Read("g", []byte(words.text), grammar.Comment("", "}")); err == nil {
		t.Error("a comment was taken that nothing opens")
	}
}

func lexicalRules(g *grammar.Grammar) (names []string) {
	for _, f := range g.Check() {
		if f.Kind == grammar.Lexical {
			names = append(names, f.Rule)
		}
	}
	return names
}

func TestWhichRulesAreTakenForLexical(t *testing.T) {
	const characters = "\nletter ::= [a-z]\ndigit ::= [0-9]"
	for text, want := range map[string]string{
		`s ::= "let" id "=" n  id ::= letter (letter | digit)*  n ::= digit+` + characters:        "id n",
		`s ::= id ("," id)*  id ::= letter | id letter | id digit` + characters:                   "id",
		`s ::= "(" n ")"  n ::= digit n | digit` + characters:                                     "n",
		`s ::= real ";"  real ::= int "." int  int ::= digit+` + characters:                       "real",
		`s ::= range ";"  range ::= int ".." int  int ::= digit+` + characters:                    "int",
		`s ::= path ";"  path ::= id ("." id)*  id ::= letter+` + characters:                      "id",
		`s ::= text+  text ::= "'" ([^'] | "''")* "'"`:                                            "text",
		`s ::= call+  call ::= id "(" ")"  id ::= /[a-z]+/`:                                       "id",
		`s ::= ARROW LET  ARROW ::= "-" ">"  LET ::= "let" ID  ID ::= letter+` + characters:       "ARROW ID",
		`s ::= op var  op ::= "+" | "-"  var ::= "x" | "y"`:                                       "",
		`s ::= "(" list ")"  list ::= (id | s)*  id ::= (letter | "_") letter*` + characters:      "id",
		"<s> ::= <n> + <n>\n<n> ::= <d> | <n> <d>\n<d> ::= 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9": "n",
	} {
		if got := strings.Join(lexicalRules(read(t, text, grammar.Tokens())), " "); got != want {
			t.Errorf("%s\nhas the tokens %q, want %q", text, got, want)
		}
	}
}

func TestATokenIsNeverEmptyToCheck(t *testing.T) {
	g := read(t, `s ::= n*  n ::= "-"? [0-9]* ("." [0-9]+)?`, grammar.Tokens())
	if findings := g.Check(); len(findings) != 1 || findings[0].Kind != grammar.Lexical {
		t.Errorf("got %v", findings)
	}
}

func TestAParserOfTokensCanBeAPartOfAnother(t *testing.T) {
	g := read(t, `s ::= "if" NAME | NAME "=" NAME  NAME ::= [a-z]+`, grammar.Tokens())
	trees, err := nd.ListOf1(g.Parser(), nd.Symbol('|')).Unique("if if | iffy = if|if a")
	if want := `[(s "if" (NAME "if")) (s (NAME "iffy") "=" (NAME "if")) (s "if" (NAME "a"))]`; err != nil || fmt.Sprint(trees) != want {
		t.Errorf("got %v, %v", trees, err)
	}
}

func TestAPlugIsAToken(t *testing.T) {
	g := read(t, `s ::= "n" N+`, grammar.Tokens(), grammar.Plug("N", nd.Natural()))
	tree, err := g.Parser().Unique("n 12 3")
	if err != nil || len(tree.Children()) != 3 || tree.Children()[1].Text() != "12" {
		t.Errorf("got %v, %v", tree, err)
	}
}

const smallLanguage = `%tokens
%comment "//"
%comment "/*" "*/"
%token LONG
program ::= statement program | ""
statement ::= "var" names ";" | "print" sum ";" | NAME "=" sum ";" | "if" sum "{" program "}"
names ::= NAME | NAME "," names
sum ::= sum ("+" | "/" | "<" | "<<") term | term
term ::= NAME | NUMBER | STRING | LONG | "*" term | "(" sum ")" | "[" sum "]"
NAME ::= [a-z] [a-z0-9]*
NUMBER ::= [0-9]+ ("." [0-9]+)?
STRING ::= '"' [^"]* '"'
LONG ::= "[" (LONG | [a-z0-9 ])* "]" "!"`

func TestTokensTakeLinearStepsOnAMegabyte(t *testing.T) {
	p := read(t, smallLanguage).Parser()
	for name, c := range map[string]struct{ open, item, close string }{
		"statements":           {"", "var printer, if; // so\nif a1 << 2.5 { print \"x\" + (b / [c]); /* and */ }\n", ""},
		"a list to the right":  {"var ", "print, variable, ", "z;"},
		"a list to the left":   {"print ", "ab << 12 < ", "1;"},
		"one token":            {`print "`, "lorem ipsum ", `";`},
		"comments not closed":  {"print ", "abcdefgh /* ", "1;"},
		"tokens that are deep": {"print ", "[a [b c]! d]! + [abcdefgh] + ", "1;"},
	} {
		for _, typo := range []string{"", " ?"} {
			var steps []int
			for _, size := range []int{1 << 16, 1 << 20} {
				input, n := c.open+strings.Repeat(c.item, size/len(c.item))+c.close+typo, 0
				_, err := nd.As(p, true).Unique(input, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Tally = func(more int) { n += more } })))
				mistake, _ := errors.AsType[*nd.SyntaxError](err)
				if typo == "" && err != nil || typo != "" && (mistake == nil || mistake.Offset != len(input)-1) {
					t.Fatalf("%s%s: %.200v", name, typo, err)
				}
				steps = append(steps, n)
			}
			t.Logf("%s%s: %.1f steps a byte", name, typo, float64(steps[1])/(1<<20))
			if steps[1] > 17*steps[0]+100 || slices.Contains(steps, 0) {
				t.Errorf("%s%s: 16 times the input takes %v steps", name, typo, steps)
			}
		}
	}
}

func TestSearchProvesWhatOnlyTheLexerMakesUnambiguous(t *testing.T) {
	const rules = `
		e ::= "nil" | NAME | INT | REAL | e "(" e ")" | "(" e ")"
		NAME ::= [a-z]+
		INT ::= [0-9]+`
	const real = `  REAL ::= [0-9]+ "." [0-9]+`
	parser := func(text string) nd.Text[grammar.Tree] { return read(t, text, grammar.Tokens()).Parser() }
	keyword, name := parser(`s ::= "nil"`), parser(`s ::= NAME  NAME ::= [a-z]+`)
	for what, c := range map[string]struct {
		parser nd.Text[grammar.Tree]
		proved bool
	}{
		"keywords and names": {parser(`s ::= ("print"? e ";")*` + rules + real), true},
		"not LR(1)":          {parser(`s ::= "a" s "a" | "b" s "b" | "nil" | NAME ";"` + rules + real), true},
		"rules that tie":     {parser(`s ::= e` + rules + real + ` | [1-9]`), false},
		"literals that tie":  {parser("%ignore-case\ns ::= 'a' | 'A'"), false},
		"two lexers":         {nd.Alt(keyword, name), false},
		"more than a lexer":  {nd.Alt(keyword, nd.Right(nd.Token("nil"), nd.Succeed[string](grammar.Tree{}))), false},
	} {
		if isProvedUnambiguous(t, c.parser) != c.proved {
			t.Errorf("%s: want a proof: %v", what, c.proved)
		}
	}
}

func TestAnotherFileMaySupplyTheLexer(t *testing.T) {
	const words = "%skip blank\nblank ::= ' ' | '{' [^}]* '}'\nName ::= [a-z]+\n"
	s := sample{text: `s ::= "do" Name`, counts: counts{"do {it} now": 1, "donow": 0, "do\nnow": 0}}
	checkCounts(t, read(t, s.text, grammar.Tokens(), grammar.With("words", []byte(words))), s)
	checkCounts(t, read(t, s.text, grammar.With("words", []byte("%tokens\n"+words))), s)

	s.counts = counts{"do now": 0, "donow": 1}
	checkCounts(t, read(t, s.text, grammar.With("words", []byte(words))), s)
	s = sample{text: "%skip dot\ns ::= 'do' Name\ndot ::= '.'", counts: counts{"do.now": 1, "do now": 0}}
	checkCounts(t, read(t, s.text, grammar.Tokens(), grammar.With("words", []byte(words))), s)
}
