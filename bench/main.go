// Bench measures ambi beside its peers, and prints ratios from one run.
//
//	go run -C bench . [-peers] [-json] [WORKLOAD...]
//
// Before anything is timed, all contenders must give the same values.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

var (
	withPeers  = flag.Bool("peers", false, "add the slow peers, and the workloads that need Marpa or the public test data")
	asJSON     = flag.Bool("json", false, "print one {workload, baseline, ratio} per line, for ambi alone")
	duration   = flag.Duration("time", 4*time.Second, "about how long to measure each workload")
	printInput = flag.Bool("expression", false, "print the input of the calc workloads, and nothing else")
	profile    = flag.String("cpuprofile", "", "run ambi alone, and write a profile to this `file`")
)

func workloads() []workload {
	return slices.Concat(jsonWorkloads, textbookWorkloads, calcWorkloads, golangWorkloads, typoWorkloads, stateWorkloads, tokenWorkloads, partialWorkloads,
		completionWorkloads, costWorkloads, publishedWorkloads, forestWorkloads, commandWorkloads)
}

func main() {
	log.SetFlags(0)
	flag.Usage = usage
	if err := run(parseFlags()); err != nil {
		log.Fatal(err)
	}
}

// run is apart from main so that what it defers is done before any exit.
func run(names []string) error {
	if *printInput {
		fmt.Println(expression())
		return nil
	}
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if *profile != "" {
		file, err := os.Create(*profile)
		if err == nil {
			err = pprof.StartCPUProfile(file)
		}
		if err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	dir, err := scratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	for _, w := range chosen {
		r, err := w.measure()
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		if *asJSON {
			r.printJSON(os.Stdout)
		} else {
			r.print(os.Stdout)
		}
	}
	return nil
}

// parseFlags lets flags come after workloads, too.
func parseFlags() (names []string) {
	for flag.Parse(); flag.NArg() > 0; flag.CommandLine.Parse(flag.Args()[1:]) {
		names = append(names, flag.Arg(0))
	}
	return names
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: go run -C bench . [flags] [WORKLOAD...]")
	flag.PrintDefaults()
	fmt.Fprintln(os.Stderr, "workloads:")
	for _, w := range workloads() {
		fmt.Fprintf(os.Stderr, "  %-16s %s\n", w.name, w.about)
	}
}

func choose(names []string) (chosen []workload, err error) {
	all := workloads()
	if len(names) == 0 {
		return slices.DeleteFunc(all, func(w workload) bool { return w.slow && !*withPeers }), nil
	}
	for _, name := range names {
		i := slices.IndexFunc(all, func(w workload) bool { return w.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no workload %q; -help lists them", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (r report) printJSON(out io.Writer) {
	line, _ := json.Marshal(struct {
		Workload string  `json:"workload"`
		Baseline string  `json:"baseline"`
		Ratio    float64 `json:"ratio"`
	}{r.name, r.contenders[baseline], r.ratio(ambi)})
	fmt.Fprintf(out, "%s\n", line)
}

func (r report) print(out io.Writer) {
	fmt.Fprintf(out, "%s: %s\n%-22s %7s", r.name, r.about, "", "ratio")
	for _, input := range r.inputs {
		fmt.Fprintf(out, " %24s", input)
	}
	for c, name := range r.contenders {
		fmt.Fprintf(out, "\n  %-20s %7.3g", name, r.ratio(c))
		for i := range r.inputs {
			m := r.results[i][c]
			fmt.Fprintf(out, " %24s", strings.TrimSpace(fmt.Sprintf("%9s %9s", roundTime(m.time), roundBytes(m.allocated))))
		}
	}
	fmt.Fprint(out, "\n\n")
}

func roundTime(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}

func roundBytes(n uint64) string {
	if n < 1e5 {
		return fmt.Sprintf("%d B", n)
	}
	return fmt.Sprintf("%.1f MB", float64(n)/1e6)
}
