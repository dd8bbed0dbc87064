// Lambda reads a term of the λ-calculus, and prints it and its normal form.
//
//	go run ./examples/lambda '(\x.\y.x) y'
//	go run ./examples/lambda -ambiguous '\x.x y z'
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `lambda [flags] [TERM]

Lambda prints a term of the λ-calculus, with each application in brackets, and
then its normal form. Without an argument, it reads standard input.

  term ::= name | "(" term ")" | term term | ("\" | "λ") name "." term

As usual, application groups to the left, and a body reaches as far to the right
as it can. A name may have several letters, so xy is one name, and x y is two.

  $ lambda '(\x.x) y'
  (\x.x y)
  => y

A term that is written wholly as lambda prints it, with one pair of brackets
for each application and no others, is read that way. So (\x.x y) applies \x.x
to y, unless -usual is given:

  $ lambda -usual '(λx.x y)'
  \x.(x y)
  => \x.(x y)`

func main() { cli.Main(run) }

// shallow keeps terms within what the functions on them, which recurse, can handle.
var shallow = nd.MaxDepth(maxSize)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
	allReadings := flags.Bool("ambiguous", false, "read a term without brackets, and print all its readings")
	onlyUsual := flags.Bool("usual", false, "read the usual notation, even if the term is written as lambda prints it")
	steps := flags.Int("steps", 10_000, "give up on a normal form after this many steps")
	text, err := cli.Input(flags, args, in)
	if err != nil {
		return err
	}
	if *allReadings {
		return readings(out, text)
	}
	t, err := read(text, *onlyUsual)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, t)
	t, err = normalise(t, *steps)
	if err == nil {
		fmt.Fprintln(out, "=>", t)
	}
	return err
}

// read tries the bracketed notation first, so that what is printed reads back.
func read(text string, onlyUsual bool) (*term, error) {
	if !onlyUsual {
		t, err := bracketed.First(text, shallow)
		if _, mistake := errors.AsType[*nd.SyntaxError](err); !mistake {
			return t, err
		}
	}
	t, err := usual.First(text, shallow)
	if err == nil && t.size > maxSize { // a long application is a deep tree
		return nil, fmt.Errorf("the term has more than %d nodes", maxSize)
	}
	return t, err
}

func readings(out io.Writer, text string) error {
	forest, err := ambiguous.Forest(text, shallow)
	if err != nil {
		return err
	}
	count, _ := forest.Count()
	fmt.Fprintln(out, "readings:", count)
	for t, err := range forest.All() {
		if err == nil {
			_, err = fmt.Fprintln(out, t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
