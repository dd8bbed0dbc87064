package main

import (
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

//go:embed driver/driver.go peer.go.txt
var sources embed.FS

var (
	vocabulary = regexp.MustCompile(`tokenVocab\s*=\s*(\w+)`)
	maker      = regexp.MustCompile(`(?m)^func (New\w+)\(input antlr\.(CharStream|TokenStream)\)`)
)

func command(dir string, args ...string) error {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, out)
	}
	return nil
}

// build makes ambi's driver, and then ANTLR's.
func build(scratch, jar, grammar, start string) (sides [2]side, err error) {
	ours, theirs, generated := filepath.Join(scratch, "ours"), filepath.Join(scratch, "theirs"), filepath.Join(scratch, "parser")
	sides = [2]side{{ours, grammar, start}, {theirs, grammar, start}}
	if err := command(".", "go", "build", "-o", ours, "github.com/ambi/ambi/bench/antlr/driver"); err != nil {
		return sides, err
	}
	if err := generate(generated, jar, grammar); err != nil {
		return sides, err
	}
	files, _ := filepath.Glob(filepath.Join(generated, "*.go"))
	driver, _ := sources.ReadFile("driver/driver.go")
	peer, _ := sources.ReadFile("peer.go.txt")
	text := string(peer)
	for _, file := range files {
		code, err := os.ReadFile(file)
		if err != nil {
			return sides, err
		}
		if m := maker.FindStringSubmatch(string(code)); m != nil {
			text = strings.ReplaceAll(text, "NewFrom"+m[2], m[1])
		}
	}
	err = errors.Join(
		os.WriteFile(filepath.Join(scratch, "driver.go"), driver, 0o666),
		os.WriteFile(filepath.Join(scratch, "peer.go"), []byte(text), 0o666),
		os.WriteFile(filepath.Join(scratch, "go.mod"), []byte("module peer\n\ngo 1.26\n\nrequire github.com/antlr4-go/antlr/v4 v4.13.1\n"), 0o666))
	if err != nil {
		return sides, err
	}
	return sides, command(scratch, "go", "build", "-mod=mod", "-o", theirs, ".")
}

// generate runs ANTLR on a grammar, and first on its lexer if it names one.
func generate(into, jar, grammar string) error {
	text, err := os.ReadFile(grammar)
	if err != nil {
		return err
	}
	files := []string{filepath.Base(grammar)}
	if m := vocabulary.FindSubmatch(text); m != nil {
		files = []string{string(m[1]) + ".g4", files[0]}
	}
	jar, err = filepath.Abs(jar)
	if err != nil {
		return err
	}
	return command(filepath.Dir(grammar), append([]string{"java", "-jar", jar, "-Dlanguage=Go", "-encoding", "UTF-8", "-no-listener", "-package", "parser", "-o", into}, files...)...)
}
