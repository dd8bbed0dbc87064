// Driver is one side of the benchmark against ANTLR. This file serves both, with another that has load.
//
//	driver GRAMMAR START trees INPUT...    prints a hash of each tree, or "refused"
//	driver GRAMMAR START N INPUT...        parses all, and then N times more; prints its peak
//	                                       of kilobytes after the first, and the best nanoseconds of the others
package main

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"
	"time"
)

// A parser returns what writes the tree of a text, or nil if there is none.
type parser func(text string) (write func(*bufio.Writer))

func main() {
	parse, texts := load(os.Args[1], os.Args[2]), []string{}
	for _, file := range os.Args[4:] {
		data, err := os.ReadFile(file)
		if err != nil {
			log.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	if os.Args[3] == "trees" {
		printTrees(parse, texts)
		return
	}
	pass := func() time.Duration {
		began := time.Now()
		for _, text := range texts {
			if parse(text) == nil {
				log.Fatal("an input is refused")
			}
		}
		return time.Since(began)
	}
	best, kilobytes := pass(), peak()
	passes, _ := strconv.Atoi(os.Args[3])
	for range passes {
		best = min(best, pass())
	}
	fmt.Println(kilobytes, best.Nanoseconds())
}

func printTrees(parse parser, texts []string) {
	for _, text := range texts {
		write := parse(string([]rune(text)))
		if write == nil {
			fmt.Println("refused")
			continue
		}
		hash := sha256.New()
		out := bufio.NewWriter(hash)
		write(out)
		out.Flush()
		fmt.Printf("%x\n", hash.Sum(nil)[:8])
	}
}

// peak returns 0 where there is no /proc.
func peak() (kilobytes int) {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	fmt.Sscan(rest, &kilobytes)
	return kilobytes
}
