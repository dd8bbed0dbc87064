package clitest

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/cli"
	"github.com/ambi/ambi/nd"
)

// CheckHelp checks that the command's help shows a run, and that every run it
// shows is true. A run is a line that begins with "  $ ", and below it, up to
// the next run or the end of the indented block, what is printed.
func CheckHelp(t *testing.T, run cli.Command) {
	t.Helper()
	runs := strings.Split(help(t, run), "\n  $ ")[1:]
	if len(runs) == 0 {
		t.Fatal("the help shows no run")
	}
	for _, shown := range runs {
		line, below, _ := strings.Cut(shown+"\n", "\n")
		c, err := commandLine.First(line)
		if err != nil {
			t.Fatal(err)
		}
		c.Out = indentedBlock(below)
		Check(t, run, []Case{c})
	}
}

// help returns what --help writes to standard error.
func help(t *testing.T, run cli.Command) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "help"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	stderr := os.Stderr
	os.Stderr = file
	_, err = Output(run, "", "--help")
	os.Stderr = stderr
	if !errors.Is(err, flag.ErrHelp) {
		t.Fatalf("--help: got %v", err)
	}
	text, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// indentedBlock returns the indented lines that text begins with, and the empty
// lines among them, without the indentation.
func indentedBlock(text string) string {
	var block strings.Builder
	for line := range strings.Lines(text) {
		line, indented := strings.CutPrefix(line, "  ")
		if !indented && line != "\n" {
			break
		}
		block.WriteString(line)
	}
	return strings.TrimRight(block.String(), "\n") + "\n"
}

// As much of the shell's syntax as the runs need.
//
//	commandLine ::= ("printf" word "|")? name word*
//	word        ::= "'" [^']* "'" | [-.,/0-9A-Za-z]+
var (
	word = nd.Lexeme(nd.Alt(
		nd.Between(nd.Symbol('\''), nd.Regexp(`[^']*`), nd.Symbol('\'')),
		nd.Regexp(`[-.,/0-9A-Za-z]+`),
	))
	printf = nd.Map(nd.Between(nd.Keyword("printf"), word, nd.Symbol('|')), strings.NewReplacer(`\n`, "\n").Replace)

	commandLine = nd.Layout(nd.Space(), nd.Map2(nd.Alt(printf, nd.Succeed[string]("")), nd.Many1(word),
		func(stdin string, words []string) Case { return Case{Args: words[1:], Stdin: stdin} }))
)
