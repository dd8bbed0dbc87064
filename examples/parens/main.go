// Parens prints every (rest, result) of a grammar of nested brackets.
//
//	go run ./examples/parens '()'
//	go run ./examples/parens -grammar depth -just '((()())())'
//	go run ./examples/parens -grammar cyclic -just '()()()'
package main

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `parens [flags] [BRACKETS]

Parens prints the list of successes of a grammar of nested brackets: each
(rest of the input, result). Without an argument, it reads standard input.

  tree    P ::= "(" P ")" P | ""                  gives a tree
  depth   the same                                gives the depth of nesting
  two     P ::= "(" P ")" P | "[" P "]" P | ""    gives a tree
  cyclic  T ::= "(" T ")" | T T | ""              has infinitely many parses

For example:

  $ parens '()'
  ("", Bin(Nil,Nil))
  ("()", Nil)
  $ parens -grammar depth -just '((()())())'
  ("", 3)`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
	name := flags.String("grammar", "tree", "tree, depth, two (kinds of bracket) or cyclic")
	just := flags.Bool("just", false, "only the results that use the whole input")
	text, err := cli.Input(flags, args, in)
	if err != nil {
		return err
	}
	switch *name {
	case "tree":
		return list(out, parens, text, *just)
	case "depth":
		return list(out, nesting, text, *just)
	case "two":
		return list(out, twoKinds, text, *just)
	case "cyclic":
		if forest, err := cyclic.Forest(text); err == nil {
			if _, finite := forest.Count(); !finite {
				fmt.Fprintln(out, "infinitely many parses; in these, no T derives itself:")
			}
		}
		return list(out, cyclic, text, *just)
	}
	return fmt.Errorf("there is no grammar %q: try tree, depth, two or cyclic", *name)
}

func list[T any](out io.Writer, p nd.Text[T], text string, just bool) error {
	if just {
		p = nd.Just(p)
	}
	for result, err := range p.Results(text) {
		if err == nil {
			_, err = fmt.Fprintf(out, "(%q, %v)\n", result.Rest, result.Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
