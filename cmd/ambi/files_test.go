package main

import (
	"bytes"
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"
)

// A fileCase is a grammar file that is easy to misread. It is counted on its input, or checked if it has none.
type fileCase struct {
	ID, File, Grammar string
	Input             *string
	Args              []string
	Parses            string
	Says              string // a pattern for the messages
}

func TestFilesThatAreEasyToMisread(t *testing.T) {
	data, err := os.ReadFile("testdata/files.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var c fileCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.ID, func(t *testing.T) {
			inFolder(t, c.File, c.Grammar)
			args := []string{"check", c.File}
			if c.Input != nil {
				args = []string{"count", c.File, "-e", *c.Input}
			}
			got := ambi(t, "", append(args, c.Args...)...)
			if c.Input != nil && strings.TrimSpace(got.out) != c.Parses {
				t.Errorf("got %q, want %s parses\n%s", got.out, c.Parses, got.messages)
			}
			if said := got.out + got.messages; !regexp.MustCompile(c.Says).MatchString(said) {
				t.Errorf("got %q, want a match of %s", said, c.Says)
			}
		})
	}
}
