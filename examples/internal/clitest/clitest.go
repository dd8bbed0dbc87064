// Package clitest runs the example commands in tests.
package clitest

import (
	"bufio"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/cli"
)

// Full reports whether $AMBI_FULL asks for tests at their full size. Call it
// within a test: the cache of go test does not see what is read before.
func Full() bool { return os.Getenv("AMBI_FULL") != "" }

// A Case is a command line, and what it prints.
type Case struct {
	Args  []string
	Stdin string
	Out   string
	Err   string // part of the error, if there is to be one
}

// Output returns what the command prints.
func Output(run cli.Command, stdin string, args ...string) (string, error) {
	var printed strings.Builder
	out := bufio.NewWriter(&printed)
	err := run(args, strings.NewReader(stdin), out)
	out.Flush()
	return printed.String(), err
}

// Check runs the cases.
func Check(t *testing.T, run cli.Command, cases []Case) {
	t.Helper()
	for _, c := range cases {
		out, err := Output(run, c.Stdin, c.Args...)
		if out != c.Out || (err != nil) != (c.Err != "") || err != nil && !strings.Contains(err.Error(), c.Err) {
			t.Errorf("%.80q on %.80q:\n got %.400q, %v\nwant %.400q, %s", c.Args, c.Stdin, out, err, c.Out, c.Err)
		}
	}
}

// Corpus returns the files of public test data that match pattern, in the
// directory that AMBI_CORPORA names. Without that variable, it skips the test.
func Corpus(t testing.TB, pattern string) []string {
	t.Helper()
	directory := os.Getenv("AMBI_CORPORA")
	if directory == "" {
		t.Skip("set AMBI_CORPORA to run this test on public test data")
	}
	pattern = filepath.Join(directory, pattern)
	files, err := filepath.Glob(pattern)
	if len(files) == 0 {
		t.Fatalf("nothing matches %s (%v)", pattern, err)
	}
	return files
}

var update = flag.Bool("update", false, "write the det copies of the grammars anew")

// CheckDetCopy checks that the file name_det.go is name.go with det for nd, and
// with Deterministic for the one name that it declares.
func CheckDetCopy(t *testing.T, name, declared string) {
	t.Helper()
	original, err := os.ReadFile(name + ".go")
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := strings.Cut(string(original), "\npackage ")
	want := "// Code generated from " + name + ".go by go test -update. DO NOT EDIT.\n\npackage " +
		strings.NewReplacer("nd.", "det.", "/nd\"", "/det\"", declared+" is ", "Deterministic is ", declared+" = ", "Deterministic = ").Replace(code)
	if *update {
		err = os.WriteFile(name+"_det.go", []byte(want), 0o666)
	}
	if got, _ := os.ReadFile(name + "_det.go"); err != nil || string(got) != want {
		t.Errorf("%s_det.go is out of date; run go test -update (%v)", name, err)
	}
}
