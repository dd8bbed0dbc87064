package main

import (
	"strings"
	"testing"
)

func TestDerivations(t *testing.T) {
	inFolder(t, "g", `s ::= a b  a ::= "x" a | ""  b ::= "y"*`, "sum", `e ::= e "+" e | "n"`)
	for line, want := range map[string]string{
		"parse g -e xyy --derivation leftmost":              "  s\n⇒ a b\n⇒ \"x\" a b\n⇒ \"x\" b\n⇒ \"x\" \"y\" \"y\"\n",
		"parse g -e xyy --derivation rightmost":             "  s\n⇒ a b\n⇒ a \"y\" \"y\"\n⇒ \"x\" a \"y\" \"y\"\n⇒ \"x\" \"y\" \"y\"\n",
		"parse g --derivation leftmost":                     "  s\n⇒ a b\n⇒ b\n⇒ ε\n",
		"parse g -e y --derivation rightmost --format json": `{"steps":[[{"rule":"s"}],[{"rule":"a"},{"rule":"b"}],[{"rule":"a"},{"text":"y"}],[{"text":"y"}]]}` + "\n",
	} {
		if got := ambi(t, "", strings.Fields(line)...); got != (outcome{0, want, ""}) {
			t.Errorf("%s: %#v", line, got)
		}
	}
	checkTurns(t, []turn{
		{"parse sum -e n+n+n --derivation leftmost", "", outcome{0, `⇒ e "+" e "+" e…` + "\n\n  e\n…" + `⇒ "n" "+" e` + "\n", ""}},
		{"parse g --derivation leftmost", strings.Repeat("y", 20_000), outcome{2, "", "too long to write"}},
		{"parse g --derivation left", "", outcome{2, "", "--derivation is leftmost or rightmost"}},
		{"parse g --derivation leftmost --format dot", "", outcome{2, "", "--derivation is printed as text"}},
	})
}
