// Paragraphs counts the paragraphs and words of a text of any length, which it
// reads as a stream. An empty line ends a paragraph.
//
//	go run ./examples/paragraphs < README.md
//
// It is listing 8 of Lepigre and Raffalli's paper on DeCaP.
package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

// Between paragraphs, any white space is blank. Within one, a line end is
// blank only if the next line is not empty.
//
//	text      ::= paragraph*
//	paragraph ::= word+
//	word      ::= [^ #x9#xD#xA]+
var (
	space     = nd.OneOf(" \t")
	lineEnd   = nd.Determ(nd.Alt(nd.As(nd.Token("\r\n"), '\n'), nd.OneOf("\r\n")))
	interWord = nd.Alt(space, nd.Left(lineEnd, nd.Not(nd.Right(nd.Greedy(space), lineEnd))))

	word      = nd.Lexeme(nd.As(nd.Greedy1(nd.NoneOf(" \t\r\n")), 1))
	paragraph = nd.Layout(interWord, nd.Determ(nd.Fold(word, word, func(a, b int) int { return a + b })))
	record    = nd.Layout(nd.OneOf(" \t\r\n"), paragraph)
)

const usage = `paragraphs [TEXT]

Paragraphs counts the paragraphs and words of a text. Without an argument, it
reads standard input as a stream, which may be of any length.

  text      ::= paragraph*    with empty or blank lines between them
  paragraph ::= word+         with spaces, tabs or one line end between them

For example:

  $ printf 'one two\nthree\n\nfour\n' | paragraphs
  paragraphs: 2
  words: 4`

func main() { cli.Main(run) }

func run(args []string, in io.Reader, out *bufio.Writer) error {
	rest, err := cli.Parse(cli.Flags(usage), args)
	if err != nil {
		return err
	}
	if len(rest) > 0 {
		in = strings.NewReader(strings.Join(rest, " "))
	}
	paragraphs, words := 0, 0
	for count, err := range nd.Stream(record, cli.NewReader(in)) {
		if err != nil {
			return err
		}
		paragraphs, words = paragraphs+1, words+count
	}
	fmt.Fprintf(out, "paragraphs: %d\nwords: %d\n", paragraphs, words)
	return nil
}
