package main

import (
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/golang/corpus"
	"github.com/ambi/ambi/examples/golang/extension"
	"github.com/ambi/ambi/examples/golang/grammar"
	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestTheOutputCompilesAndRuns(t *testing.T) {
	plain, err := clitest.Output(run, "", "testdata/collatz.gox")
	if err != nil {
		t.Fatal(err)
	}
	if formatted, err := format.Source([]byte(plain)); string(formatted) != plain {
		t.Errorf("gofmt would change the output (%v):\n%s", err, plain)
	}
	for _, kept := range []string{"//go:noinline\nfunc steps", "continue // goes to the test\n"} {
		if !strings.Contains(plain, kept) {
			t.Errorf("%q is lost:\n%s", kept, plain)
		}
	}
	name := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(name, []byte(plain), 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := exec.Command("go", "run", name).CombinedOutput(); string(got) != "3 8 111\nten\n" {
		t.Errorf("got %s, %v from\n%s", got, err, plain)
	}
}

func TestCommand(t *testing.T) {
	body := func(statements string) string { return "package p\n\nfunc f() {\n" + statements + "\n}\n" }
	clitest.Check(t, run, []clitest.Case{
		{Stdin: body("\tif a then g(x) where x := 1"), Out: body("\tif a {\n\t\t{\n\t\t\tx := 1\n\t\t\tg(x)\n\t\t}\n\t}")},
		{Stdin: body("if a then if b then x() else y()"), Err: "stdin:4:1: ambiguous Statement\n  if a then if b then x() else y()\n  " + strings.Repeat("^", 32) + "\n"},
		{Stdin: body("y := x where x := 1"), Err: "stdin:4:8: unexpected"},
		{Args: []string{"-with", "where"}, Stdin: body("do {} while x"), Err: "stdin:4:7: unexpected"},
		{Args: []string{"-with", "until"}, Err: `no extension "until"`},
		{Args: []string{"-with", "", "-depth", "7"}, Stdin: body("((x))"), Out: body("\t(x)")},
		{Args: []string{"-with", "", "-depth", "6"}, Stdin: body("((x))"), Err: "the tree is 7 deep"},
		{Args: []string{"a.go", "b.go"}, Err: "one file at most"},
		{Args: []string{"testdata/missing.go"}, Err: "missing.go"},
		{Args: []string{"-readings"}, Stdin: body("\ta[b](func() {\n})"),
			Out: "stdin:4:2: call or conversion: a[b](func() { ...\nstdin:4:2: index or instantiation: a[b]\nreadings: 3\n"},
		{Args: []string{"-readings"}, Stdin: body("a b"), Err: "stdin:4:3: unexpected"},
	})
}

func TestExtensionsLeavePlainGoAsItIs(t *testing.T) {
	files, err := corpus.Sample(100)
	if err != nil {
		t.Fatal(err)
	}
	extended := grammar.New(extension.IfThen, extension.Where, extension.DoWhile)
	for _, f := range files {
		want, _, _ := grammar.Go.Parse(f.Name, f.Source)
		if got, _, err := extended.Parse(f.Name, f.Source); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the trees differ (%v)", f.Name, err)
		}
	}
}
