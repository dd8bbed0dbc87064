package main

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	args := strings.Fields
	clitest.Check(t, run, []clitest.Case{
		{Args: args("()"), Out: "(\"\", Bin(Nil,Nil))\n(\"()\", Nil)\n"},
		{Stdin: "()\r\n", Out: "(\"\", Bin(Nil,Nil))\n(\"()\", Nil)\n"},
		{Stdin: "", Out: "(\"\", Nil)\n"},
		{Args: args(")("), Out: "(\")(\", Nil)\n"},
		{Args: args("-just ()"), Out: "(\"\", Bin(Nil,Nil))\n"},
		{Args: args("-just ()()"), Out: "(\"\", Bin(Nil,Bin(Nil,Nil)))\n"},
		{Args: args("-just (())"), Out: "(\"\", Bin(Bin(Nil,Nil),Nil))\n"},
		{Args: args("-just )("), Err: `1:1: unexpected ")", expected "(" or end of input`},
		{Args: args("-just (()"), Err: `1:4: unexpected end of input, expected "(" or ")"`},
		{Args: args("-grammar depth ((()())())"), Out: "(\"\", 3)\n(\"((()())())\", 0)\n"},
		{Args: args("-grammar depth -just ((()())())"), Out: "(\"\", 3)\n"},
		{Args: args("-grammar two -just ([])[]"), Out: "(\"\", Round(Square(Nil,Nil),Square(Nil,Nil)))\n"},
		{Args: args("-grammar two -just ([)]"), Err: `1:3: unexpected ")", expected "(", "[" or "]"`},
		{Args: args("-grammar cyclic -just ()()()"), Out: `infinitely many parses; in these, no T derives itself:
("", Join(Join(Wrap(Nil),Wrap(Nil)),Wrap(Nil)))
("", Join(Wrap(Nil),Join(Wrap(Nil),Wrap(Nil))))
`},
		{Args: args("-grammar cyclic -just (()"), Err: "1:4: unexpected end of input"},
		{Args: args("-grammar three ()"), Err: `there is no grammar "three"`},
	})
}

func TestAMillionDeep(t *testing.T) {
	const n = 1_000_000
	text := strings.Repeat("(", n) + strings.Repeat(")", n)
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{"-just", "-grammar", "depth"}, Stdin: text, Out: "(\"\", 1000000)\n"},
		{Args: []string{"-just"}, Stdin: text, Out: `("", ` + strings.Repeat("Bin(", n) + "Nil" + strings.Repeat(",Nil)", n) + ")\n"},
		{Args: []string{"-just"}, Stdin: text[:2*n-1], Err: "1:2000000: unexpected end of input"},
	})
}

func FuzzGrammarsAgreeWithACounter(f *testing.F) {
	for _, text := range []string{"", "(()())()", "(()", ")(", "([])", "(x)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		open, deepest, balanced := 0, 0, strings.Trim(text, "()") == ""
		for _, r := range text {
			open += map[rune]int{'(': 1, ')': -1}[r]
			deepest, balanced = max(deepest, open), balanced && open >= 0
		}
		balanced = balanced && open == 0
		if depth, err := nesting.Unique(text); (err == nil) != balanced || balanced && depth != deepest {
			t.Errorf("%q: depth %d, %v; want %d, balanced %v", text, depth, err, deepest, balanced)
		}
		if _, err := twoKinds.Unique(text); !strings.Contains(text, "[") && (err == nil) != balanced {
			t.Errorf("%q, of two kinds: %v; balanced %v", text, err, balanced)
		}
		if len(text) > 40 {
			return
		}
		if tree, err := cyclic.First(text); (err == nil) != balanced || balanced && 2*strings.Count(tree.String(), "Wrap") != len(text) {
			t.Errorf("%q, cyclic: %v, %v; balanced %v", text, tree, err, balanced)
		}
	})
}
