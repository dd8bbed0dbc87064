package grammar_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

func TestWhatPeopleBorrowFromOtherTools(t *testing.T) {
	checkNamed(t, []namedSample{
		// Regular expressions.
		{"g", "bnf", "<s> ::= <n> '!'\n<n> ::= /0b[01]+/ ; binary", "", counts{"0b10!": 1, "0b!": 0}},
		{"g", "iso", `n = /^[0-9]+$/, "x" ;`, "", counts{"12x": 1, "": 0, "12": 0}},
		{"g", "iso", `n = "a", "" /"b"/ "c" ;`, "", counts{"b": 1, "abc": 0}},
		{"g", "wirth", "s = n | 'x'\nn = #'[0-9]+'", "", counts{"12": 1, "": 0}},
		{"g.ebnf", "wirth", "s = n {'-' n}\nn = r\"\\d+\"", "", counts{"12-3": 1, `\d+`: 0}},
		{"g.ebnf", "wirth", "s = {r\"x\"}\nr = 'y'", "", counts{"yx": 1, "x": 0}},

		// Comments, counts, ranges and prose.
		{"g", "w3c", "s ::= 'a' t? -- why not: two?\nt ::= 'b'?", "", counts{"ab": 1}},
		{"g", "bnf", `<s> ::= <h>{2} {"x"}` + "\n<h> ::= 'f'", "", counts{"ffxx": 1, "f2": 0}},
		{"g", "w3c", `s ::= "a" | "b" | ... | "e"`, "", counts{"d": 1, "f": 0}},
		{"g", "wirth", "s = 'a' | t\nt = ... # the rest\nu = 'b'", "t is given only in prose", counts{"a": 1, "": 0}},
		{"g", "bnf", `<s> ::= "a" | (? one of "?!" ?)`, "only in prose", counts{"a": 1}},
		{"g", "wirth", "s -> 'a' | <t>\nt -> ? a name ?", "t is given only in prose", counts{"a": 1}},
		{"g", "wirth", `s ::= "a" <not('"')>* ;`, "only in prose", counts{"a": 1}},
		{"g", "arrows", "S -> a S (0.8)   # use '->'\nS -> b (.2)", "", counts{"aab": 1}},

		// Other ways to define a rule.
		{"g", "wirth", "s :: 'a' t\nt :: 'b' | s", "", counts{"aab": 1}},
		{"g", "wirth", "s: t (t)*\nt: 'a'\n : 'b' u\nu\n : 'c'", "", counts{"abca": 1}},
		{"g", "wirth", "s: s s | A\n ;", "A is not defined", counts{"": 0}},
		{"g", "wirth", "s -> 'a' s ;\ns -> 'b' ;", "", counts{"aab": 1}},
		{"g.jison", "yacc", "%lex\n%%\n\\d+ return 'N'\n/lex\n%%\ne : e 'PLUS' N | N | PLUS ;", "", counts{"N PLUS N": 1, "PLUS": 1}},

		{"g", "w3c", "e ::= 'x' e'\ne' ::= '+' e | ε", "", counts{"x+x": 1}},
		{"g", "wirth", "e = 'x' e'\ne' = ['+' e]", "", counts{"x+x": 1}},
		{"g.md", "wirth", "So:\n\n```antlr\ns : t+ ;\n```\n\n```antlr\nt\n  : 'a'\n  | 'b'\n  ;\n```", "", counts{"ab": 1}},

		{"g", "wirth", "s -> (t | 'b')* ;;\nt -> 'a' ;", "", counts{"ab": 1}},
		{"g", "wirth", "s ::= {w} 'x'\nw ::= [ \\t\\n]", "", counts{" \t\nx": 1}},
		{"g", "w3c", "s ::=\n | t\n | u\nt ::=\n | 'a'\nu ::= 'b' (\n | 'c'\n | 'd')", "not read as an empty one", counts{"": 0, "a": 1, "b": 0, "bd": 1}},
		{"g", "w3c", "s ::= t\n | u\nt ::=\n | 'a' v\nu ::=\n | 'b'\nv ::=\n | 'c'", "", counts{"": 2, "a": 1}},
		{"g", "w3c", "d ::= '0'-'9' | 'b'-'a'", "read as a range", counts{"5": 1, "b": 1, "a": 0}},

		{"g.ebnf", "wirth", `n = (["0"-"9"]) {"x"}`, "class of what is in the quotes", counts{"5": 1, "": 0}},

		// Slips that leave a grammar readable.
		{"g", "wirth", "s ::= {t}\nt ::= 'let' v = e\ne ::= '1'\nu ::= v", "beginning of a new rule", counts{"let": 1}},
		{"g", "bnf", "<s> ::= 'a' digit\n<digit> ::= '1'", "the rule is written <digit>", counts{"a digit": 1}},
		{"g", "w3c", "s ::= 'a' | /* any letter */\nt ::= s | /* nothing */", "only a comment", counts{"": 1}},
		{"g", "bnf", "<s> ::= GO <n>\n\tEND\n\tRUN\n\tNEW\n<n> ::= 1 | 2", "if it is an alternative", counts{"GO 1 END RUN NEW": 1}},
		{"g", "iso", "m = {d}, ? EOI ? | 'y' ;\nd = 'x' ;", "only in prose", counts{"y": 1}},
		{"g", "wirth", "s = a + (a | 'b')\na = 'a'", "read as a repetition", counts{"aab": 1}},
		{"g", "bnf", "<s> ::= <if>\n<if> ::= if 'x'", "", counts{"if x": 1}},
	})
}

func TestGBNFAsLlamaCppHasIt(t *testing.T) {
	checkNamed(t, []namedSample{
		{"g.gbnf", "gbnf", "root ::= a\na ::= \"x\"\na ::= \"y\"", "only the last definition counts", counts{"y": 1, "x": 0}},
		{"g.gbnf", "gbnf", "root ::= (\n  \"a\" # so\n  [\\]\\-] )\nb-2 ::=\n  \"#\" |\n  \"\\x41\"", "", counts{"a-": 1}},
		{"g.gbnf", "gbnf", "root ::= a_b a_b\na_b ::= \"x\"", "llama.cpp refuses this: its names", counts{"xx": 1}},
		{"g.gbnf", "gbnf", "root ::= \"a\"\n  | \"b\"", "llama.cpp refuses this: a rule goes on", counts{"b": 1}},
		{"g.gbnf", "gbnf", `root ::= [\.] "\/"`, "llama.cpp refuses this: its escapes", counts{"./": 1}},
	})
}

func TestARefusalGivesItsCause(t *testing.T) {
	for _, c := range [][3]string{
		{"g", "a ::= b?\nb ::= c $ d\nc ::= (d)? e\nd ::= 'x'? =", "g:2:9: unexpected \"$\""},
		{"g", "a ::= b $ c", "if this is a terminal, put it in quotes"},
		{"g", "a : b (c)*\nb : Op= c", "g:2:7: unexpected \"=\""},
		{"g", "a ::= x | y | ... | z", "need quotes"},
		{"g.abnf", "a = b / c d*\nb = \"x\"", "a count comes before it"},
		{"g", "e: N | \"or\"i\nN: /[0-9]+/", "g: this looks like Lark"},
		{"g", "a ::= 0-9+", "a range is written [0-9]"},
		{"g", `a = "\"" ( ^"x" )* ;`, "all characters but some are written"},
		{"g.abnf", "a = 'x' / %x20", "whose strings have double quotes"},
		{"g.md", "# Grammar\n\nThe settings are in the menu.\n", "no rules were found in this Markdown page"},
		{"g.md", "Rules\n\n$$\n\\begin{align}\n&A \\to b\n\\end{align}\n$$", "looks like LaTeX"},
		{"g.ebnf", "@@grammar::Calc\nstart = x:e $ ;", "looks like TatSu"},
		{"g.y", "{\nmodule P where\n}\n%tokentype { T }\n%%\nE : a { 1 }", "looks like Happy"},
		{"g.mly", "%token A\n%%\ne: x = list(A) { x }\n%inline f: A { 1 }", "looks like Menhir"},
		{"g", "terminal A;\nnon terminal e;\ne ::= A {: f(); :};", "looks like CUP"},
		{"g", "PARSER_BEGIN(P)\nclass P {}\nPARSER_END(P)", "looks like JavaCC"},
		{"g", "grammar;\npub E: i32 = { <n:N> => n };", "looks like LALRPOP"},
		{"g", "grammar org.x.Y with z.T\nM: es+=E*;", "looks like Xtext"},
		{"g", "COMPILER C\nPRODUCTIONS\nC = 'a' (. f(); .) .\nEND C.", "looks like Coco/R"},
		{"g.bnf", "{ parserClass=\"P\" }\nroot ::= item * {pin=1}", "looks like Grammar-Kit"},
		{"g.cf", "EAdd. Exp ::= Exp \"+\" Exp1 ;\ncoercions Exp 1 ;", "looks like BNFC"},
		{"g.grm", "\"Start Symbol\" = <S>\n{Id} = {Letter} + [_]\n<S> ::= Id", "looks like GOLD"},
		{"g", "statement:\n  expression(opt) ;\n  block\nblock:\n  { }", "looks like the C standard's"},
	} {
		if _, err := grammar.Read(c[0], []byte(c[1])); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("%s\ngot %v, want %s", c[1], err, c[2])
		}
	}
}

func TestCheckSuggestsAStartThatIsRecursive(t *testing.T) {
	findings := read(t, "d ::= [0-9]\ne ::= '(' f ')' | n\nf ::= e e\nn ::= d+").Check()
	if want := "e is never used, from the start rule d; it leads to the most rules"; !strings.Contains(fmt.Sprint(findings), want) {
		t.Errorf("got %v, want %s", findings, want)
	}
}

func TestRulesThatUseALabelledBlockAreTaken(t *testing.T) {
	const page = "So:\n\n```\nFile = { Line } .\n```\n\nAnd:\n\n```\nLine = Sum \";\" .\n```\n\nLast:\n\n```ebnf\nSum = N { \"+\" N } .\nN = \"1\" .\n```\n"
	checkNamed(t, []namedSample{{"g.md", "wirth", page, "", counts{"1+1;1;": 1}}})
}

func TestOneOddRuleDoesNotSilentlyMakeArrowsOfEBNF(t *testing.T) {
	g := read(t, "a → ( b \",\" )* ;\nb → ( c \".\" )* ;\nc → ( \"x\" )? @ ;")
	if want := "3:14: doubt: EBNF cannot have this"; !strings.Contains(fmt.Sprint(g.Warnings()), want) {
		t.Errorf("got %v, want %s", g.Warnings(), want)
	}
}
