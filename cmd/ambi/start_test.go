package main

import (
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"
)

// Every run pays for what a package builds in its variables, so a pattern or a parser belongs in a sync.OnceValue.
// Package nd has more room for the parsers that it gives to every grammar, and notation for its many OnceValues.
func TestPackagesDoLittleWorkAtStart(t *testing.T) {
	const usual = 16 << 10
	allowed := map[string]int{"nd": 100 << 10, "grammar/internal/notation": 28 << 10}

	self := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^$")
	self.Env = append(os.Environ(), "GODEBUG=inittrace=1")
	trace, err := self.CombinedOutput()
	inits := regexp.MustCompile(`(?m)^init github.com/ambi/ambi/(\S+) .* (\d+) bytes`).FindAllStringSubmatch(string(trace), -1)
	if err != nil || len(inits) == 0 {
		t.Fatalf("no trace of the packages' start (%v):\n%s", err, trace)
	}
	for _, m := range inits {
		bytes, _ := strconv.Atoi(m[2])
		if most := max(usual, allowed[m[1]]); bytes > most {
			t.Errorf("%s allocates %d bytes at start, and may %d", m[1], bytes, most)
		}
	}
}
