// Regex reads a regular expression over a and b by an attributed grammar, after
// Nicollin's lecture notes on building parsers. It prints its trees, the tree
// that the priorities select, and its shortest words; or else its automaton.
//
//	go run ./examples/regex 'a + b * . a'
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

func main() { cli.Main(run) }

// short bounds the input, since its ambiguous grammar takes cubic time.
var short = nd.MaxInput(1000)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags("regex [flags] [EXPRESSION]")
	dot := flags.Bool("dot", false, "print the automaton, for Graphviz")
	initial := flags.Int("i", 0, "its initial state")
	free := flags.Int("n", 1, "the least of its other states")
	length := flags.Int("length", 3, "list the words up to this length, of 8 at most")
	text, err := cli.Input(flags, args, in)
	switch {
	case err != nil:
		return err
	case *initial < 0 || *initial >= *free || *length < 0 || *length > 8:
		return errors.New("the flags must have 0 <= i < n, and 0 <= length <= 8")
	case !*dot:
		return describe(out, text, *length)
	}
	build, err := automata.prioritised().First(text, short)
	if err == nil {
		final, delta := build(*initial, *free)
		writeDOT(out, *initial, final, delta)
	}
	return err
}

func describe(out io.Writer, text string, length int) error {
	forest, err := trees.ambiguous().Forest(text, short)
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
		if shown++; shown > 10 {
			fmt.Fprintln(out, "  ...")
			break
		}
		fmt.Fprintln(out, " ", tree)
	}
	tree, err := trees.prioritised().Unique(text)
	if err != nil {
		return err
	}
	words, err := languages(length).prioritised().First(text)
	fmt.Fprintf(out, "by priority: %s\nwords up to length %d: %v\n", tree, length, words)
	return err
}
