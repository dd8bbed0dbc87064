// Sql parses SELECT statements, and prints their clauses. On a terminal it is a
// prompt that completes on Tab, and asks for another line if a statement is unfinished.
//
//	go run ./examples/sql
package main

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/examples/sql/grammar"
)

const usage = `sql [STATEMENTS]

Sql parses SELECT statements, and prints their clauses. Without an argument, it
reads standard input. If that is a terminal, Tab completes keywords and the names
of a small shop's tables, and Ctrl-D ends.

  SELECT [DISTINCT] item, ... FROM source [JOIN source ON expr]... [WHERE expr]
    [GROUP BY expr, ...] [ORDER BY expr [ASC | DESC], ...] [LIMIT n];

For example:

  $ sql 'select name, price * 2 from products where not price < 10 limit 3;'
  select name (* price 2)
  from products
  where (NOT (< price 10))
  limit 3`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	if len(args) == 0 && in == os.Stdin && term.IsTerminal(int(os.Stdin.Fd())) {
		return onTerminal()
	}
	text, err := cli.Input(cli.Flags(usage), args, in)
	if err != nil {
		return err
	}
	return show(out, text)
}

func show(out io.Writer, text string) error {
	queries, err := grammar.Script.First(text)
	for i, q := range queries {
		if i > 0 {
			fmt.Fprintln(out)
		}
		for _, clause := range q.Clauses() {
			fmt.Fprintln(out, clause)
		}
	}
	return err
}

func onTerminal() error {
	fd := int(os.Stdin.Fd())
	before, err := term.MakeRaw(fd)
	if err != nil {
		return err
	}
	defer term.Restore(fd, before)
	t := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{os.Stdin, os.Stdout}, "")
	if width, height, err := term.GetSize(fd); err == nil && width > 0 {
		t.SetSize(width, height)
	}
	return converse(t)
}
