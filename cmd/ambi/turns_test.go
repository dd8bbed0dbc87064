package main

import (
	"strings"
	"testing"
)

// A turn is a command line with its standard input, and the outcome. That has
// parts of what is printed, with … between them.
type turn struct {
	line, stdin string
	want        outcome
}

func hasInOrder(text, parts string) bool {
	if parts == "" {
		return text == ""
	}
	for part := range strings.SplitSeq(parts, "…") {
		_, rest, found := strings.Cut(text, part)
		if !found {
			return false
		}
		text = rest
	}
	return true
}

func checkTurns(t *testing.T, turns []turn) {
	t.Helper()
	for _, c := range turns {
		got := ambi(t, c.stdin, strings.Fields(c.line)...)
		if got.code != c.want.code || !hasInOrder(got.out, c.want.out) || !hasInOrder(got.messages, c.want.messages) {
			t.Errorf("ambi %s:\n got %d\n%s%s\nwant %#v", c.line, got.code, got.out, got.messages, c.want)
		}
	}
}
