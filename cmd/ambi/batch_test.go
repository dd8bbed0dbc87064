package main

import "testing"

func TestAGrammarFromStandardInput(t *testing.T) {
	inFolder(t, "g", `s ::= t t`, "input", "a a\n")
	const sum = `e ::= e "+" e | "n"`
	checkTurns(t, []turn{
		{"count - -e n+n+n", sum, outcome{0, "2\n", ""}},
		{"count - input", "\ufeff%%\r\ns : 'a' 'a' ;\r\n", outcome{0, "1\n", ""}},
		{"count g --with - -e tt", `t ::= "t"`, outcome{0, "1\n", ""}},
		{"check -", sum, outcome{0, "stdin:1:1: left-recursion…stdin: notation w3c", ""}},
		{"count -", sum, outcome{2, "", "give the input with -e or in a file"}},
		{"count - input -", sum, outcome{2, "", "give the input with -e or in a file"}},
		{"count - --with - -e n", sum, outcome{2, "", "only one grammar can come from standard input"}},
		{"check -", "", outcome{2, "", "stdin"}},
	})
}

func TestABatchTiesEachResultToItsInput(t *testing.T) {
	inFolder(t, "g", `s ::= "a"+`, "one", "a\n", "lines", "a\nb\naa\n")
	checkTurns(t, []turn{
		{"count g --lines lines", "", outcome{1, "1\n0\n1\n", `lines:2:1: unexpected "b", expected "a"`}},
		{"count g --lines lines -q", "", outcome{1, "1\n0\n1\n", ""}},
		{"count g -e a -e ab", "", outcome{1, "1\n0\n", `input 2:1:2: unexpected "b"`}},
		{"count g --lines lines --format json -q", "", outcome{1, `{"count":"1","input":1,"file":"lines","line":1}
{"count":"0","input":2,"file":"lines","line":2,"error":{"line":2,"column":1,"message":"lines:2:1: unexpected \"b\", expected \"a\""}}
{"count":"1","input":3,"file":"lines","line":3}`, ""}},
		{"count g one --format json --total", "", outcome{0, `{"total":"0.000000000","input":1,"file":"one"}`, ""}},
		{"count g one --format xml", "", outcome{2, "", "--format is text or json"}},
		{"parse g --lines lines --format json --origin", "", outcome{1, `"end":1,"input":1,"file":"lines","line":1,"children"…"end":2,"input":3,"file":"lines","line":3,"children"`, "lines:2:1"}},
		{"parse g one -e a --format json --origin", "", outcome{0, `"end":1,"input":1,"children"…"end":1,"input":2,"file":"one","children"`, ""}},
		{"parse g one -e a --format json", "", outcome{0, `{"rule":"s","start":0,"end":1,"children"…{"rule":"s","start":0,"end":1,"children"`, ""}},
		{"parse g one --origin", "", outcome{2, "", "--origin needs --format json"}},
		{"complete g --lines --format json -q", "b\n", outcome{1, `{"status":"wrong","next":[],"input":1,"file":"stdin","line":1}`, ""}},
	})
}
