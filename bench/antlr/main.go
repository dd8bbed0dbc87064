// Antlr times ambi against the Go parser that ANTLR generates from the same grammar:
//
//	go run -C bench ./antlr -jar antlr-complete.jar -start RULE GRAMMAR.g4 [INPUT...]
//
// Without inputs it takes the files in the folder examples beside the grammar. It needs
// Java, and builds in a scratch directory. Inputs that both refuse are left out, and any
// other difference between their trees ends the run.
//
// Each side is a process that reads the inputs, and lexes and parses them to trees. Cold is
// all of that process, with ambi's loading of the grammar. Warm is the best of its later passes.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	jar := flag.String("jar", os.Getenv("AMBI_ANTLR_JAR"), "ANTLR's complete jar `FILE`")
	start := flag.String("start", "", "the start `RULE`")
	runs := flag.Int("runs", 3, "the number of cold runs, and of warm passes")
	flag.Parse()
	if flag.NArg() == 0 || *jar == "" || *start == "" || *runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*jar, flag.Arg(0), *start, flag.Args()[1:], *runs); err != nil {
		log.Fatal(err)
	}
}

func run(jar, grammar, start string, inputs []string, runs int) error {
	if len(inputs) == 0 {
		err := filepath.WalkDir(filepath.Join(filepath.Dir(grammar), "examples"), func(path string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() && !slices.Contains([]string{".tree", ".errors"}, filepath.Ext(path)) {
				inputs = append(inputs, path)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	scratch, err := os.MkdirTemp("", "antlr")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	sides, err := build(scratch, jar, grammar, start)
	if err != nil {
		return err
	}
	inputs, err = agreed(sides, inputs)
	if err != nil {
		return err
	}
	var best [2]measure
	for round := range runs + 1 {
		for i, s := range sides {
			if err := best[i].take(s, inputs, round == runs, runs); err != nil {
				return err
			}
		}
	}
	ours, theirs := best[0], best[1]
	fmt.Printf("%d inputs agree\n%-8s %10s %10s %8s\n", len(inputs), "", "ambi", "ANTLR", "ratio")
	fmt.Printf("%-8s %9.3fs %9.3fs %8.3f\n", "cold", ours.cold.Seconds(), theirs.cold.Seconds(), ours.cold.Seconds()/theirs.cold.Seconds())
	fmt.Printf("%-8s %9.4fs %9.4fs %8.3f\n", "warm", ours.warm.Seconds(), theirs.warm.Seconds(), ours.warm.Seconds()/theirs.warm.Seconds())
	if theirs.kilobytes > 0 {
		fmt.Printf("%-8s %8dMB %8dMB %8.3f\n", "memory", ours.kilobytes>>10, theirs.kilobytes>>10, float64(ours.kilobytes)/float64(theirs.kilobytes))
	}
	return nil
}

// A side is the command line of a driver, before its mode and inputs.
type side []string

func (s side) run(mode string, inputs []string) (lines []string, err error) {
	cmd := exec.Command(s[0], slices.Concat(s[1:], []string{mode}, inputs)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	return strings.Fields(string(out)), err
}

// agreed returns the inputs that have a tree.
func agreed(sides [2]side, inputs []string) (kept []string, err error) {
	ours, err := sides[0].run("trees", inputs)
	theirs, other := sides[1].run("trees", inputs)
	if err := errors.Join(err, other); err != nil {
		return nil, err
	}
	for i, input := range inputs {
		switch {
		case ours[i] != theirs[i]:
			return nil, fmt.Errorf("%s: the trees differ: %s, and ANTLR's %s", input, ours[i], theirs[i])
		case ours[i] != "refused":
			kept = append(kept, input)
		}
	}
	if kept == nil {
		return nil, errors.New("no input parses")
	}
	return kept, nil
}

// A measure has the least of each figure.
type measure struct {
	cold, warm time.Duration
	kilobytes  int
}

func (m *measure) take(s side, inputs []string, warm bool, runs int) error {
	passes, began := 0, time.Now()
	if warm {
		passes = runs
	}
	out, err := s.run(strconv.Itoa(passes), inputs)
	elapsed := time.Since(began)
	if err != nil {
		return err
	}
	var kilobytes int
	var best time.Duration
	if _, err := fmt.Sscan(strings.Join(out, " "), &kilobytes, &best); err != nil {
		return err
	}
	if warm {
		m.warm = best
	} else if m.cold == 0 || elapsed < m.cold {
		m.cold, m.kilobytes = elapsed, kilobytes
	}
	return nil
}
