package main

import (
	"bufio"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{"12 * (13 - 7) - 40 + 10"}, Out: "42\n"},
		{Args: []string{"5-3-2"}, Out: "0\n"},
		{Args: []string{"2**3**2"}, Out: "512\n"},
		{Args: []string{"-3", "**", "2"}, Out: "-9\n"},
		{Args: []string{"0.1 + 0.2"}, Out: "0.3\n"},
		{Args: []string{"1/0"}, Out: "+Inf\n"},
		{Args: []string{"1 +"}, Err: `1:4: unexpected end of input, expected "(", "-" or number`},
		{Args: []string{"1e999"}, Err: "1:1: number out of range"},
		{Stdin: "\ufeff1+1\r\n\r\n2*3", Out: "2\n6\n"},
		{Stdin: "1+1\r\r2*3\r", Out: "2\n6\n"},
		{Stdin: "\xff\xfe1\x00+\x001\x00\r\x00\n\x002\x00", Out: "2\n2\n"},
		{Stdin: "1\r\n\r\n2 $ 2\r\n3\r\n", Out: "1\n3\n", Err: `3:3: unexpected "$"`},
	})
}

func TestThePromptShowsMistakesAndGoesOn(t *testing.T) {
	var printed strings.Builder
	out := bufio.NewWriter(&printed)
	err := session(bufio.NewReader(strings.NewReader("6*7\n)\n1\n")), out, true)
	const want = ">> 42\n>> 2:1: unexpected \")\", expected \"(\", \"-\" or number\n  )\n  ^\n>> 1\n>> \n"
	out.Flush()
	if err != nil || printed.String() != want {
		t.Errorf("got %q, %v", &printed, err)
	}
}
