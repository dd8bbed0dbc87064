package main

import "testing"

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
