package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// marpa runs the script that $AMBI_MARPA names, which drives Marpa::R2 on a
// grammar in NLTK's notation and prints the number of parses of each line.
func marpa(input string, args ...string) (string, error) {
	script := os.Getenv("AMBI_MARPA")
	if script == "" {
		return "", errors.New("set AMBI_MARPA to a script that drives Marpa; see docs/performance.md")
	}
	return output(input, "perl", append([]string{script}, args...)...)
}

// output runs a command on input, and returns what it prints.
func output(input, name string, args ...string) (string, error) {
	var complaint strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1") // as Marpa has
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", name, err, &complaint)
	}
	return strings.TrimSpace(string(out)), err
}
