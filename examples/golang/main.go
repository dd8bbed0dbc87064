// Golang is a preprocessor: it reads Go with some extensions, and prints plain
// Go. It can also list the readings of plain Go that syntax alone leaves open.
//
//	go run ./examples/golang examples/golang/testdata/collatz.gox
//	echo 'package p; var x = a[b](c)' | go run ./examples/golang -readings
//
// The grammar is in the directory grammar, and the extensions in extension.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"io"
	"os"
	"strings"

	"github.com/ambi/ambi/examples/golang/extension"
	"github.com/ambi/ambi/examples/golang/grammar"
	"github.com/ambi/ambi/examples/golang/internal/tree"
	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

const usage = `golang [-with NAMES | -readings] [FILE]

Golang reads Go with some extensions, and prints plain Go. With -readings, it
lists what syntax alone leaves open in plain Go. Without a file, it reads
standard input. Each extension adds a statement:

  do     "do" Block "while" Expression
  where  (ReturnStmt | SimpleStmt) "where" IdentifierList ":=" ExpressionList
  then   "if" Expression "then" Statement ("else" Statement)?

For example:

  $ printf 'package p; func f() { if ok then g() }' | golang
  package p

  func f() {
  	if ok {
  		g()
  	}
  }
  $ printf 'package p; var x = a[b](c)' | golang -readings
  stdin:1:20: call or conversion: a[b](c)
  stdin:1:20: index or instantiation: a[b]
  readings: 3`

func main() { cli.Main(run) }

var extensions = map[string]grammar.Extension{"do": extension.DoWhile, "where": extension.Where, "then": extension.IfThen}

func run(args []string, in io.Reader, out *bufio.Writer) error {
	flags := cli.Flags(usage)
	with := flags.String("with", "do,where,then", "the `extensions` to allow")
	readings := flags.Bool("readings", false, "list what syntax alone leaves open in plain Go")
	depth := flags.Int("depth", 10_000, "the deepest tree to print")
	memory := flags.Int("memory", 1000, "the most `megabytes` for the parser to work in")
	files, err := cli.Parse(flags, args)
	if err != nil {
		return err
	}
	name, source, err := read(files, in)
	if err != nil {
		return err
	}
	limit := nd.MaxMemory(*memory * 1e6)
	if *readings {
		return listReadings(out, name, source, limit)
	}
	var chosen []grammar.Extension
	for word := range strings.FieldsFuncSeq(*with, func(r rune) bool { return r == ',' }) {
		if extensions[word] == nil {
			return fmt.Errorf("there is no extension %q: there are do, where and then", word)
		}
		chosen = append(chosen, extensions[word])
	}
	return preprocess(out, grammar.New(chosen...), name, source, *depth, limit)
}

func read(files []string, in io.Reader) (name, source string, err error) {
	var data []byte
	switch len(files) {
	case 0:
		name = "stdin"
		data, err = io.ReadAll(in)
	case 1:
		name = files[0]
		data, err = os.ReadFile(name)
	default:
		err = errors.New("give one file at most")
	}
	return name, string(data), err
}

func preprocess(out io.Writer, g *grammar.Grammar, name, source string, maxDepth int, limit nd.RunOption) error {
	file, positions, err := g.Parse(name, source, limit)
	if err != nil {
		return err
	}
	deepest := 0
	tree.Walk(file, func(_ ast.Node, depth int) bool {
		deepest = max(deepest, depth)
		return true
	})
	if deepest > maxDepth { // go/printer recurses
		return fmt.Errorf("%s: the tree is %d deep, which is more than -depth allows", name, deepest)
	}
	file.Comments, err = grammar.Comments(source, limit)
	if err != nil {
		return err
	}
	return format.Node(out, positions, file)
}

func listReadings(out io.Writer, name, source string, limit nd.RunOption) error {
	choices, count, err := grammar.Readings(name, source, limit)
	if err != nil {
		return err
	}
	line, lineStart, seen := 1, 0, 0
	for _, c := range choices {
		for ; seen < c.Start; seen++ {
			if source[seen] == '\n' {
				line, lineStart = line+1, seen+1
			}
		}
		text, _, cut := strings.Cut(source[c.Start:c.End], "\n")
		if short := fmt.Sprintf("%.60s", text); cut || short != text {
			text = strings.TrimSpace(short) + " ..."
		}
		fmt.Fprintf(out, "%s:%d:%d: %s or %s: %s\n", name, line, c.Start-lineStart+1, c.Readings[0], c.Readings[1], text)
	}
	fmt.Fprintln(out, "readings:", count)
	return nil
}
