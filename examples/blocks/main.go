// Blocks reads a small indented language with declared type names, and says what
// each statement is.
//
//	printf 'type cell\ncell * next\nwidth * height\n' | go run ./examples/blocks
package main

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
)

const usage = `blocks [PROGRAM]

Blocks reads a program that is indented as in Python and declares its types as
in C, and says what each statement is. A type lasts to the end of its block.
Without an argument, it reads standard input.

  type NAME             declares a type; int is one already
  TYPE *NAME            declares a variable, with any number of stars
  if EXPR:              with a block, and then perhaps else: and another
  while EXPR:           with a block
  EXPR = EXPR, or EXPR  of numbers, variables, calls, + - * / < and brackets

For example:

  $ printf 'if a < 2:\n  type cell\n  cell * next\ncell * next\n' | blocks
  if (< a 2)
      type cell
      declare next as pointer to cell
  evaluate (* cell next)`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	text, err := cli.Input(cli.Flags(usage), args, in)
	if err != nil {
		return err
	}
	statements, err := program.Unique(text)
	write(out, statements, 0)
	return err
}

// A node is a statement with its block, or an expression with its operands.
type node struct {
	label string
	kids  []node
}

func leaf(label string) node { return node{label: label} }

func (n node) String() string {
	if n.kids == nil {
		return n.label
	}
	text := "(" + n.label
	for _, kid := range n.kids {
		text += " " + kid.String()
	}
	return text + ")"
}

func write(out io.Writer, statements []node, depth int) {
	for _, s := range statements {
		fmt.Fprintf(out, "%*s%s\n", 4*depth, "", s.label)
		write(out, s.kids, depth+1)
	}
}
