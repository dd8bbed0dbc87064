// This program runs old and new builds of the same commands, and fails if they differ in what is promised: standard
// output and the exit code. The wording of messages may change, so standard error is shown but not compared.
//
// Its first argument is a directory in which .ci/compatible has put the source of the release, and the builds in old
// and new. Any others are more grammar files.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A comparison counts the runs that it has made with both builds.
type comparison struct {
	dir               string
	runs, differences int
}

// An outcome is what a run gave.
type outcome struct {
	out, messages string
	code          int
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("run .ci/compatible, which builds what this program compares")
	}
	c := &comparison{dir: os.Args[1]}
	c.examples()
	c.grammars(os.Args[2:])
	if c.differences > 0 {
		log.Fatalf("%d of %d runs differ from the release", c.differences, c.runs)
	}
	fmt.Printf("ok: %d runs are as in the release\n", c.runs)
}

// run runs a command of the build "old" or "new", in the source of the release.
func (c *comparison) run(build, stdin string, command ...string) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	var out, messages strings.Builder
	cmd := exec.CommandContext(ctx, filepath.Join(c.dir, build, command[0]), command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = filepath.Join(c.dir, "release"), strings.NewReader(stdin), &out, &messages
	err := cmd.Run()
	if cmd.ProcessState == nil || !cmd.ProcessState.Exited() {
		log.Fatalf("the %s %.200q: %v", build, command, err)
	}
	return outcome{out.String(), messages.String(), cmd.ProcessState.ExitCode()}
}

// differ runs both builds, and describes how they differ, or returns "".
func (c *comparison) differ(stdin string, command ...string) string {
	c.runs++
	old := make(chan outcome)
	go func() { old <- c.run("old", stdin, command...) }()
	is := c.run("new", stdin, command...)
	was := <-old
	if was.out == is.out && was.code == is.code {
		return ""
	}
	wasLines, isLines := strings.Split(was.out+"\n", "\n"), strings.Split(is.out+"\n", "\n")
	i := 0
	for i < min(len(wasLines), len(isLines))-1 && wasLines[i] == isLines[i] {
		i++
	}
	return fmt.Sprintf("%.300s, with input %.200q, at line %d of the output\n  was exit %d, %.300q %.100q\n  is  exit %d, %.300q %.100q",
		fmt.Sprintf("%q", command), stdin, i+1, was.code, wasLines[i], was.messages, is.code, isLines[i], is.messages)
}

func (c *comparison) report(difference string) {
	if difference != "" {
		c.differences++
		fmt.Println(difference)
	}
}

// nearMisses returns n texts that are each one slip away from one of texts. They are the same on every run.
func nearMisses(texts []string, n int) (misses []string) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune(strings.Join(texts, "") + " x")
	for range n {
		text := []rune(texts[random.IntN(len(texts))])
		start := random.IntN(len(text) + 1)
		end := min(start+1, len(text))
		before, at, after := string(text[:start]), string(text[start:end]), string(text[end:])
		other := string(alphabet[random.IntN(len(alphabet))])
		slips := []string{before + after, before + other + after, before + other + at + after, before + at + at + after, before}
		misses = append(misses, slips[random.IntN(len(slips))])
	}
	return misses
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
