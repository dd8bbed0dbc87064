// Search measures the ambiguity search beside bison's counterexamples, on the
// grammars that Basten labelled for AmbiDexter.
//
//	go run -C bench ./search [-time 10s] [DIRECTORY]
//
// The directory has the grammars and their LABELS.tsv; it is $AMBI_CORPORA/yacc
// unless given. Without bison on the path, its column is left empty.
package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
)

var limit = flag.Duration("time", 10*time.Second, "how long each tool has for each grammar")

func main() {
	log.SetFlags(0)
	flag.Parse()
	directory := filepath.Join(os.Getenv("AMBI_CORPORA"), "yacc")
	if flag.NArg() > 0 {
		directory = flag.Arg(0)
	}
	labels, err := os.ReadFile(filepath.Join(directory, "LABELS.tsv"))
	if err != nil {
		log.Fatalf("%v\nname the directory, or set AMBI_CORPORA", err)
	}

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "grammar\tlabel\tambi\t\ttime\tbison\ttime")
	ours, theirs := map[explore.Verdict]int{}, map[explore.Verdict]int{}
	for _, line := range strings.Split(strings.TrimSpace(string(labels)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		if len(fields) < 3 {
			log.Fatalf("LABELS.tsv: %q is not a file, a label and a length", line)
		}
		file := filepath.Join(directory, fields[0])
		verdict, detail, took := timed(search, file)
		other, _, otherTook := timed(bison, file)
		ours[verdict]++
		theirs[other]++
		fmt.Fprintf(table, "%s\t%s %s\t%s\t%s\t%v\t%s\t%v\n", fields[0], fields[1], fields[2], verdict, detail, took, other, otherTook)
	}
	fmt.Fprintln(table)
	for _, verdict := range []explore.Verdict{explore.Ambiguous, explore.Unambiguous, explore.Unknown} {
		fmt.Fprintf(table, "%s\tambi %d\tbison %d\n", verdict, ours[verdict], theirs[verdict])
	}
	table.Flush()
}

func timed(tool func(context.Context, string) (explore.Verdict, string, error), file string) (explore.Verdict, string, time.Duration) {
	ctx, cancel := context.WithTimeout(context.Background(), *limit)
	defer cancel()
	start := time.Now()
	verdict, detail, err := tool(ctx, file)
	if err != nil {
		log.Fatalf("%s: %v", file, err)
	}
	return verdict, detail, time.Since(start).Round(time.Millisecond)
}

func search(ctx context.Context, file string) (verdict explore.Verdict, detail string, err error) {
	g, err := grammar.Load(file)
	if err != nil {
		return "", "", err
	}
	language, err := explore.New(g.WordParser())
	if err != nil {
		return "", "", err
	}
	f, err := language.Search(ctx, explore.SearchOptions{})
	switch {
	case f.Shortest:
		detail = fmt.Sprint("shortest ", f.Length)
	case f.Verdict == explore.Ambiguous:
		detail = fmt.Sprintf("length %d, checked %d", f.Length, f.Checked)
	case f.Verdict == explore.Unknown:
		detail = fmt.Sprint("checked ", f.Checked)
	}
	return f.Verdict, detail + f.Proof, err
}

// bison takes a unifying counterexample for ambiguous, even if time then ran
// out on another conflict, and no conflict for unambiguous.
func bison(ctx context.Context, file string) (verdict explore.Verdict, detail string, err error) {
	if _, err := exec.LookPath("bison"); err != nil {
		return "", "", nil
	}
	scratch, err := os.MkdirTemp("", "bison")
	if err != nil {
		return "", "", err
	}
	defer os.RemoveAll(scratch)
	command := exec.CommandContext(ctx, "bison", "-Wcounterexamples", "-o", filepath.Join(scratch, "out.c"), file)
	command.Env = append(os.Environ(), "LC_ALL=C")
	output, err := command.CombinedOutput()
	switch {
	case bytes.Contains(output, []byte("  Example: ")):
		return explore.Ambiguous, "", nil
	case ctx.Err() != nil || bytes.Contains(output, []byte("conflict")):
		return explore.Unknown, "", nil
	case err != nil:
		return "", "", fmt.Errorf("bison: %w\n%s", err, output)
	}
	return explore.Unambiguous, "", nil
}
