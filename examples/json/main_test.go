package main

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestCommand(t *testing.T) {
	deep := strings.Repeat("[", 1_000_000) + strings.Repeat("]", 1_000_000)
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{`{"b": [1, 2e3], "a": null}`}, Out: `{"a":null,"b":[1,2000]}` + "\n"},
		{Args: []string{"-1.5"}, Out: "-1.5\n"},
		{Stdin: " [\"\\u00e9\\n<\", true, {}]\r\n", Out: `["é\n<",true,{}]` + "\n"},
		{Stdin: deep, Out: deep + "\n"},
		{Stdin: strings.Repeat("[", 2_000_000), Err: "nested too deeply"},
		{Stdin: "", Err: "1:1: unexpected end of input, expected value"},
		{Stdin: "\ufeff[1]", Out: "[1]\n"},
		{Stdin: "\xff\xfe[\x001\x00]\x00", Err: "looks like UTF-16LE"},
		{Stdin: "\"caf\xe9\"", Err: "JSON must be UTF-8"},
		{Args: []string{"[1, 2,, 3]"}, Err: "1:7: unexpected \",\", expected value\n  [1, 2,, 3]\n        ^"},
		{Args: []string{"-recover", "[1, 2]"}, Out: "[1,2]\n"},
	})
}

func TestHelp(t *testing.T) { clitest.CheckHelp(t, run) }

func TestRecoverReportsEveryMistakeInOrder(t *testing.T) {
	out, err := clitest.Output(run, `[1, 2,, tru, {"a" 4}]`, "-recover")
	if want := `[1,2,<mistake "">,<mistake "tru">,{"?":<mistake "\"a\" 4">}]` + "\n"; out != want || err == nil {
		t.Fatalf("got %s, %v", out, err)
	}
	lines := strings.Split(err.Error(), "\n")
	for i, place := range []string{"1:7: ", "1:9: ", "1:19: "} {
		if len(lines) != 9 || !strings.HasPrefix(lines[3*i], place) {
			t.Fatalf("mistake %d is not at %s:\n%v", i+1, place, err)
		}
	}
}
