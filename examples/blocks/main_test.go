package main

import (
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Stdin: "int ** p # two\r\n\r\nx = f(1,\r\n  2) * 3\r\n", Out: "declare p as pointer to pointer to int\nset x to (* (call f 1 2) 3)\n"},
		{Stdin: "f\n(1)\n", Out: "evaluate f\nevaluate 1\n"},
		{Stdin: "if a:\n  if b:\n    1\nelse:\n  2\n", Out: "if a\n    if b\n        evaluate 1\n    else\n        evaluate 2\n"},
		{Stdin: "if a:\n  if b:\n    1\n  else:\n    2\n", Out: "if a\n    if b\n        evaluate 1\n        else\n            evaluate 2\n"},
		{Stdin: "while a:\n    b\n  c\n", Err: "3:3: this line's indentation matches no enclosing block"},
		{Stdin: "while a:\nb\n", Err: "2:1: expected an indented block"},
		{Stdin: "x = 1 +\n2\n", Err: "1:8: unexpected"},
	})
}
