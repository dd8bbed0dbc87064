package main

import (
	"strings"
	"testing"
)

const statements = `program ::= statement*
statement ::= "print" sum ";" | NAME "=" sum ";"
sum ::= NAME ("-" NAME)*
NAME ::= [a-z]+
`

func TestFlagsAreSuggestedOnlyIfTheInputThenParses(t *testing.T) {
	inFolder(t, "g.ebnf", statements, "declared.ebnf", "%tokens\n"+statements,
		"g.y", "%%\ne : e '+' 'n' | 'n' ;", "g.abnf", `s = "a" "/" "b"`, "get.ebnf", `s ::= "GET"`,
		"names.ebnf", `s ::= "USE"? LABEL  LABEL ::= [a-z]+ ":"`)
	for _, c := range []struct{ args, input, want string }{
		{"g.ebnf", "print a;", "--tokens"},
		{"g.ebnf", "\ufeffa = b;\r\nb = c;\r\n", "--tokens"},
		{"g.ebnf", "# one\nPrint a; /* two\n*/\n", "--tokens --ignore-case --comment='/* */' --comment='#'"},
		{"g.ebnf --tokens", "PRINT a;", "--ignore-case"},
		{"g.ebnf --tokens", "print a -- less\n- b;", "--comment='--'"},
		{"g.ebnf --tokens", "print a; --[[ one\ntwo ]]", "--comment='--[[ ]]'"},
		{"g.ebnf --tokens", strings.Repeat("print a;\n", 10_000) + "a = b;// late", "--comment='//'"},
		{"g.ebnf --tokens", "print a;#done", "--comment='#'"},
		{"g.ebnf --tokens", "-- one\n--[[\nprint a;\n]]\n", "--comment='--[[ ]]' --comment='--'"},
		{"names.ebnf", "use a:", "--tokens --ignore-case"},
		{"declared.ebnf", "print a; (* so *)", "--comment='(* *)'"},
		{"g.y", "n+n", "--tokens"},
		{"get.ebnf", "get\n", "--ignore-case"},

		{"g.ebnf", "print a; print;", ""},
		{"g.ebnf --tokens", "PRINT a", ""},
		{"g.ebnf --tokens", "print a;;", ""},
		{"g.ebnf --tokens", "print a;;print b;", ""},
		{"g.ebnf --tokens", "print a;#b", ""},
		{"g.ebnf --tokens", "print a; /* open", ""},
		{"declared.ebnf", "print a b;", ""},
		{"g.abnf", "a / b", ""},
	} {
		got := ambi(t, c.input, strings.Fields("parse "+c.args)...)
		_, hint, _ := strings.Cut(got.messages, "the input parses with ")
		if got.code != 1 || strings.TrimSpace(hint) != c.want {
			t.Errorf("%s on %.40q: exit %d, want a hint of %q in\n%s", c.args, c.input, got.code, c.want, got.messages)
		}
	}
}

func TestEveryVerbGoesByTokens(t *testing.T) {
	inFolder(t, "g.ebnf", statements, "names.ebnf", "s ::= NAME+\nNAME ::= [a-b]+",
		"sum.ebnf", "e ::= e 'or' e | id\nid ::= [a-z] [a-z0-9]*", "pair.ebnf", "s ::= pair+\npair ::= '<' '>'")
	for line, want := range map[string]string{
		"check g.ebnf --tokens":                                 "g.ebnf:4:1: lexical: NAME is one token",
		"check pair.ebnf --tokens --token pair":                 "pair.ebnf:2:1: lexical: pair is one token",
		"check pair.ebnf --tokens --token pear":                 "there is no rule pear",
		"check g.ebnf --comment=":                               "--comment takes one mark",
		"search names.ebnf":                                     "ambiguous: this sentence",
		"search names.ebnf --tokens":                            "unambiguous",
		"search sum.ebnf --tokens --max-length 11 --timeout 1s": "ambiguous: this sentence, of length 11",
		"generate names.ebnf --tokens --limit 4":                "a\nb\naa\na a\n",
		"explain sum.ebnf --tokens -e a1\tor\tb\tor\tc":         "cause: associativity",
	} {
		got := ambi(t, "", strings.Split(line, " ")...)
		if !strings.Contains(got.out+got.messages, want) {
			t.Errorf("%s: want %q in\n%s%s", line, want, got.out, got.messages)
		}
	}
}
