package grammar_test

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

// These are small languages of our own, each laid out and spelt as a well-known specification is.
func TestSpecificationsThatAssumeALexer(t *testing.T) {
	for _, c := range []struct {
		like, name, text, with string
		options                []grammar.Option
		lexical                string
		counts                 counts
	}{{
		like: "Lox", name: "g.md", options: []grammar.Option{grammar.Comment("//", "")},
		text: fenced(`# Scripts

'''ebnf
script → step* EOF ;
step   → "show" value ";" | WORD "=" value ";" ;
value  → atom ( ( "/" | "==" ) atom | "." WORD )* ;
atom   → "none" | AMOUNT | TEXT | WORD ;
'''

And their words:

'''ebnf
AMOUNT → DIGIT+ ( "." DIGIT+ )? ;
TEXT   → "\"" <any char except "\"">* "\"" ;
WORD   → ALPHA ( ALPHA | DIGIT )* ;
ALPHA  → "a" ... "z" | "_" ;
DIGIT  → "0" ... "9" ;
'''
`),
		lexical: "AMOUNT TEXT WORD",
		counts:  counts{"show none; shown=1.5/a1.b;// c": 1, "show \"a // b\"==1.x;": 1, "showa;": 0, "a = 1 .5;": 0, "a = b = = c;": 0},
	}, {
		like: "Lua", name: "g.html",
		text: "<p>The syntax:\n<pre>\n\tbody ::= {step}\n\n\tstep ::= Name &lsquo;<b>=</b>&rsquo; value | <b>do</b> body <b>end</b>\n\n" +
			"\tvalue ::= <b>nil</b> | Name | Text | value &lsquo;<b>[</b>&rsquo; value &lsquo;<b>]</b>&rsquo; | Name Text\n</pre>\n",
		with:    "%skip blank\nName ::= /[a-z]+/\nText ::= /(?s)\\[\\[.*?\\]\\]/\nblank ::= /\\s+/ | '--' Text | /--.*/",
		lexical: "Name Text",
		counts:  counts{"do done = nil end": 1, "a = b[c[d]] --[[\n]] e = f[[g]] -- h": 1, "doa = b end": 0, "a = b --[[ ]] ]": 0},
	}, {
		like: "Thrift", name: "g.md", options: []grammar.Option{grammar.Comment("#", ""), grammar.Comment("/*", "*/")},
		text: `## Records

    [1] Record ::= 'record' Name '{' ( Whole ':' Type Name ('=' Value)? ','? )* '}'
    [2] Type   ::= Name | 'i32' | 'list' '<' Type '>'

## Values

    [3] Value  ::= Whole | Real | Name
    [4] Whole  ::= '-'? Digit+
    [5] Real   ::= '-'? Digit* ('.' Digit+)? ( 'e' Whole )?
    [6] Name   ::= Letter ( Letter | Digit | '.' )*
    [7] Letter ::= ['a'-'z']
    [8] Digit  ::= ['0'-'9']
`,
		lexical: "Whole Real Name",
		counts: counts{"record a { 1: i32 list /* c */ 12: list<list<i32x>> b.c = -1.5e3 } # d": 1, "record a { 1: i32 b = }": 0,
			"record a { 1: i32 b = 12 }": 2}, // which is whole and real
	}, {
		like: "Turtle", name: "g.bnf", options: []grammar.Option{grammar.Comment("#", ""), grammar.IgnoreCase()},
		text: `facts ::= ( "USE" SPACE LINK | term ( 'a' | term ) term '.' )*
term ::= LINK | SPACE | NAME | WHOLE | REAL | BLANK | '[' term term ']'

@terminals

LINK  ::= '<' [^#x00-#x20<>]* '>'
SPACE ::= PART? ':'
NAME  ::= SPACE PART
PART  ::= [a-z] ( [a-z.]* [a-z] )?
WHOLE ::= [0-9]+
REAL  ::= [0-9]* '.' [0-9]+
BLANK ::= '[' #x20* ']'
`,
		lexical: "LINK SPACE NAME WHOLE REAL BLANK",
		counts:  counts{"use a: <x#y> # z\na:b.c a a:.": 1, "[ ] a 1. [:a :b] :c 1.5.": 1, "a: b a :c.": 0, "<x y> a :b.": 0},
	}, {
		like: "SQL", name: "g.bnf", options: []grammar.Option{grammar.Comment("--", ""), grammar.IgnoreCase()},
		text: `--h2 Queries
--/h2

<query> ::= GET <item> [ { <comma> <item> }... ] FROM <name>

<item> ::= <name> | <number> | <string> | DAY <day string>

<name> ::= <name start> [ { <name start> | <digit> }... ]

<name start> ::= !! See the Syntax Rules

<number> ::= <digits> [ <period> [ <digits> ] ] [ E <digits> ]

<digits> ::= <digit>...

<string> ::= [ N ] <quote> [ <string part>... ] <quote>

<string part> ::= <nonquote character> | <quote> <quote>

<nonquote character> ::= !! See the Syntax Rules

<day string> ::= <quote> <digits> <period> <digits> <quote>

<digit> ::= 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9

<comma> ::= ,

<period> ::= .

<quote> ::= '
`,
		with:    "<name start> ::= [A-Za-z] | \"_\"\n<nonquote character> ::= [^']",
		lexical: "name number string day string",
		counts:  counts{"get n, 1.e3, 'it''s -- so' FROM t1 -- all": 1, "GET day '1.2', days From t": 1, "get a b from t": 0, "get day '1 .2' from t": 0},
	}} {
		t.Run(c.like, func(t *testing.T) {
			options := append(c.options, grammar.Tokens())
			if c.with != "" {
				options = append(options, grammar.With("words", []byte(c.with)))
			}
			g, err := grammar.Read(c.name, []byte(c.text), options...)
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(lexicalRules(g), " "); got != c.lexical {
				t.Errorf("the tokens are %q, want %q", got, c.lexical)
			}
			checkCounts(t, g, sample{text: c.text, counts: c.counts})
		})
	}
}
