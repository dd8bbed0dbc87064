// Lambda reads a term of the λ-calculus, and prints it and its normal form.
//
//	go run ./examples/lambda '(\x.\y.x y)'
//	go run ./examples/lambda -ambiguous '\x.x y z'
package main

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

func main() { cli.Main(run) }

// shallow keeps terms within what the functions on them, which recurse, can handle.
var shallow = nd.MaxDepth(maxSize)

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags("lambda [flags] [TERM]")
	bare := flags.Bool("ambiguous", false, "read a term without brackets, and print all its readings")
	steps := flags.Int("steps", 10_000, "give up on a normal form after this many steps")
	text, err := cli.Input(flags, args, in)
	if err != nil {
		return err
	}
	if *bare {
		return readings(out, text)
	}
	t, err := bracketed.First(text, shallow)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, t)
	if t, err = normalise(t, *steps); err == nil {
		fmt.Fprintln(out, "=>", t)
	}
	return err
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
