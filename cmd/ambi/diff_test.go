package main

import "testing"

func TestDiff(t *testing.T) {
	inFolder(t, "left", `s ::= s "-" n | n  n ::= [0-9]`, "right", `s ::= n "-" s | n  n ::= [0-9]  two ::= n "-" n`, "r.abnf", "s = DIGIT *(\"-\" DIGIT)\n",
		"plus.y", "%token P \"+\"\n%%\ns : P ;", "minus.y", "%token P \"-\"\n%%\ns : P ;",
		"a.y", "%token N\n%%\ns : s '-' N | N ;", "b.cfg", "S -> 'N' | 'N' '-' 'N'", "palindromes", `s ::= "a" s "a" | "a" | ""`, "letters", `s ::= "a"*`)
	checkTurns(t, []turn{
		{"diff left right", "", outcome{0, "same: both are regular", ""}},
		{"diff left r.abnf --format json", "", outcome{0, `{"verdict":"same","sentence":null,"only_in":null,"checked":0}` + "\n", ""}},
		{"diff left right --second-start two", "", outcome{1, "only the first…length 1…shortest…\"0\"…left has:…right gives up:…1:2: unexpected end of input", ""}},
		{"diff left right --trees --format json", "", outcome{1, `{"verdict":"different","sentence":"0-0-0","only_in":null,"checked":4}` + "\n", ""}},
		{"diff left r.abnf --trees", "", outcome{1, "different trees…left has:…r.abnf has:", ""}},
		{"diff left left --trees --max-length 9", "", outcome{0, "unknown: the sentences are proved the same…up to length 9", ""}},
		{"diff b.cfg a.y --format json", "", outcome{1, `{"verdict":"different","sentence":"N - N - N","only_in":2,"checked":4}` + "\n", ""}},
		{"diff palindromes letters --max-length 30", "", outcome{0, "unknown: no sentence up to length 30 differs…--max-length", ""}},
		{"diff plus.y minus.y --format json", "", outcome{1, `"verdict":"different","sentence":"+"`, ""}},
		{"diff plus.y plus.y", "", outcome{0, "same", ""}},
		{"diff letters - --words", `s ::= [a-b]*`, outcome{1, `"b"`, ""}},
		{"diff left -", `s ::= [0-9]`, outcome{1, `"0-0"`, ""}},
		{"diff left", "", outcome{2, "", "usage"}},
		{"diff - -", "", outcome{2, "", "only one"}},
		{"diff left none", "", outcome{2, "", "none"}},
	})
}

func TestEachVerbTakesAGrammarForANTLR(t *testing.T) {
	inFolder(t, "P.g4", "parser grammar P; options { tokenVocab = L; } s : (x=a | b)+ none EOF # All ; a : 'go' ID ; b : 'go' ID | TAB ; none : ;",
		"L.g4", `lexer grammar L; GO : 'go' ; ID : [a-z]+ ; TAB : '\t' ; WS : ' ' -> skip ;`)
	checkTurns(t, []turn{
		{"parse P.g4 --format antlr", "go on\t", outcome{0, `(s (a go on) (b \t) none <EOF>)` + "\n" + `(s (b go on) (b \t) none <EOF>)` + "\n", ""}},
		{"parse P.g4 --format json --nth 0", "go on", outcome{0, `"label":"All"…"field":"x"…"token":"GO"…"token":"EOF"`, ""}},
		{"parse P.g4 --prefixes --start a --format sexp", "go on and on", outcome{0, `(a "go" "on") "and on"` + "\n", ""}},
		{"parse P.g4 --forest", "go  on", outcome{0, "digraph…on", ""}},
		{"count P.g4", "go a go b", outcome{0, "4\n", ""}},
		{"count P.g4", "go go", outcome{1, "0\n", `1:4: unexpected "go", expected ID`}},
		{"count P.g4 --total", "go a", outcome{0, "-0.693147181\n", ""}},
		{"count P.g4 --ignore-case", "GO A", outcome{0, "2\n", ""}},
		{"count P.g4 --skip a", "", outcome{2, "", "a lexer of its own"}},
		{"count L.g4", "", outcome{2, "", "give the parser grammar"}},
		{"explain P.g4", " go on", outcome{1, "1:2: s can read this in 2 ways", ""}},
		{"complete P.g4", "go on g", outcome{0, "unfinished\n" + `  "go"  at 6`, ""}},
		{"check P.g4", "", outcome{0, "notation antlr, start s", ""}},
		{"generate P.g4 --start a", "", outcome{0, "go a\n", ""}},
		{"search P.g4 --format json", "", outcome{1, `"sentence":"go a","length":2`, ""}},
	})
	if text := withItsLexer("parser grammar P;", "P.g4", ""); text != "parser grammar P;\n"+`lexer grammar L; GO : 'go' ; ID : [a-z]+ ; TAB : '\t' ; WS : ' ' -> skip ;` {
		t.Errorf("the playground gets %q", text)
	}
}
