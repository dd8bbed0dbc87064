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

func TestDiagram(t *testing.T) {
	inFolder(t, "g", `s ::= "(" t ")"  t ::= "leaf"`)
	checkTurns(t, []turn{
		{"diagram g", "", outcome{0, `<!DOCTYPE html>…<title>g</title>…prefers-color-scheme…id="rule-s"…href="#rule-t"…id="rule-t"…Used by <a href="#rule-s">`, ""}},
		{"diagram g --format svg", "", outcome{0, "<svg xmlns=…<title>s</title>…<style>…>(</text>…</svg>\n", ""}},
		{"diagram g --format svg --rule t", "", outcome{0, "<title>t</title>…>leaf</text>", ""}},
		{"diagram g --format svg --rule u", "", outcome{2, "", "g: there is no rule u"}},
		{"diagram g --rule t", "", outcome{2, "", "--rule has no effect without --format svg"}},
		{"diagram g --format png", "", outcome{2, "", "--format is html or svg"}},
		{"diagram g --width 0", "", outcome{2, "", "--width must be above 0"}},
	})
}

func TestAGrammarFromStandardInput(t *testing.T) {
	inFolder(t, "g", `s ::= t t`, "input", "a a\n")
	const sum = `e ::= e "+" e | "n"`
	checkTurns(t, []turn{
		{"count - -e n+n+n", sum, outcome{0, "2\n", ""}},
		{"count - input", "\ufeff%%\r\ns : 'a' 'a' ;\r\n", outcome{0, "1\n", ""}},
		{"count g --with - -e tt", `t ::= "t"`, outcome{0, "1\n", ""}},
		{"check -", sum, outcome{0, "stdin:1:1: left-recursion…stdin: notation w3c", ""}},
		{"count -", sum, outcome{2, "", "give the input with -e or in a file"}},
		{"count - input -", sum, outcome{2, "", "give the input with -e or in a file"}},
		{"count - --with - -e n", sum, outcome{2, "", "only one grammar can come from standard input"}},
		{"check -", "", outcome{2, "", "stdin"}},
	})
}
