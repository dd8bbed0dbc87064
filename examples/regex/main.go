// Regex reads a regular expression by an attributed grammar, after
// Nicollin's lecture notes on building parsers. It prints its trees, the tree
// that the priorities select, and its shortest words; or else its automaton.
//
//	go run ./examples/regex 'a + b * . a'
//	go run ./examples/regex -usual '(a|b)*c'
//	go run ./examples/regex -dot -i 2 -n 5 'a . b . b + a *'
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `regex [flags] [EXPRESSION]

Regex prints the trees of a regular expression, the one that the priorities
select, and its shortest words; or, with -dot, its automaton. Without an
argument, it reads standard input.

                   by default    with -usual
  a letter         a  b          a to z, A to Z, 0 to 9
  the empty word   1             ε
  no word          0             ∅
  brackets         (x)           (x)
  repetition       x*            x*       binds tightest
  concatenation    x . y         xy
  union            x + y         x|y      binds loosest

For example:

  $ regex 'a + b . a'
  trees: 2
    (a + (b . a))
    ((a + b) . a)
  by priority: (a + (b . a))
  words up to length 3: {a, ba}
  $ regex -usual '(a|b)*c'
  trees: 1
    ((a|b)*c)
  by priority: ((a|b)*c)
  words up to length 3: {c, ac, bc, aac, abc, bac, bbc}`

func main() { cli.Main(run) }

// short bounds the input, since its ambiguous grammar takes cubic time.
var short = nd.MaxInput(1000)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
	asUsual := flags.Bool("usual", false, "read the usual notation, as in (a|b)*c")
	dot := flags.Bool("dot", false, "print the automaton, for Graphviz")
	initial := flags.Int("i", 0, "its initial state")
	free := flags.Int("n", 1, "the least of its other states")
	length := flags.Int("length", 3, "list the words up to this length, of 8 at most")
	text, err := cli.Input(flags, args, in)
	if err != nil {
		return err
	}
	syntax := algebraic
	if *asUsual {
		syntax = usual
	}
	switch {
	case *initial < 0 || *initial >= *free || *length < 0 || *length > 8:
		return errors.New("the flags must have 0 <= i < n, and 0 <= length <= 8")
	case !*dot:
		return describe(out, syntax, text, *length)
	}
	build, err := automata.prioritised(syntax).First(text, short)
	if err == nil {
		final, delta := build(*initial, *free)
		writeDOT(out, *initial, final, delta)
	}
	return err
}

func describe(out io.Writer, syntax notation, text string, length int) error {
	forest, err := syntax.trees.ambiguous(syntax).Forest(text, short)
	if err != nil {
		return err
	}
	count, _ := forest.Count()
	fmt.Fprintln(out, "trees:", count)
	shown := 0
	for tree, err := range forest.All() {
		if err != nil {
			return err
		}
		if shown == 10 {
			fmt.Fprintln(out, "  ...")
			break
		}
		fmt.Fprintln(out, " ", tree)
		shown++
	}
	tree, err := syntax.trees.prioritised(syntax).Unique(text)
	if err != nil {
		return err
	}
	words, err := languages(length).prioritised(syntax).First(text)
	fmt.Fprintf(out, "by priority: %s\nwords up to length %d: %v\n", tree, length, words)
	return err
}
