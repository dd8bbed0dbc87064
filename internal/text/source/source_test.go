package source

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestAPositionCanBeReachedInTwoSteps(t *testing.T) {
	const text = "a\r\né\r\r\n\n世b\r"
	for from := range text {
		for to := from; to <= len(text); to++ {
			if to < len(text) && !utf8.RuneStart(text[to]) {
				continue
			}
			if got, want := Locate(text, from).After(text[from:], to-from), Locate(text, to); got != want {
				t.Errorf("by way of %d: got %v, want %v", from, got, want)
			}
		}
	}
	if got := Locate(text, len(text)); got != (Position{len(text), 6, 1}) {
		t.Errorf("the end is at %v", got)
	}
}

func TestTheCaretStandsUnderItsCharacter(t *testing.T) {
	for text, want := range map[string]string{
		"a\tX":            "  a   X\n      ^",
		"\t\tX":           "          X\n          ^",
		"世界X":             "  世界X\n      ^",
		"e\u0301X":        "  e\u0301X\n   ^",
		"a\r\nbX\r\nc":    "  bX\n   ^",
		"\x1b\u202e\xffX": "  ␛\ufffd\ufffdX\n     ^",
		strings.Repeat("é", 999) + "X" + strings.Repeat("b", 999): "  ..." + strings.Repeat("é", 50) + "X" + strings.Repeat("b", 39) + "...\n" + strings.Repeat(" ", 55) + "^",
	} {
		at := strings.Index(text, "X")
		if got := Excerpt(text, at, at+1); got != want {
			t.Errorf("%.30q: got\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestCaretsCoverASpanToTheEndOfItsLine(t *testing.T) {
	if got := Excerpt("a世b\ncd", 1, 8); got != "  a世b\n   ^^^" {
		t.Errorf("got\n%s", got)
	}
}
