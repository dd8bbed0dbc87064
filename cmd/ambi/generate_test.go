package main

import (
	"slices"
	"strings"
	"testing"
)

func TestNearMissesAreRefusedAsTheyArePrinted(t *testing.T) {
	inFolder(t, "sum", `e ::= e "+" e | "(" e ")" | [0-9]`, "words", "S -> 'a' S 'b' | 'c'", "quoted", `s ::= '"' [#x20-#x7E]* '"' | ("a" #xA)+`)
	for _, g := range []string{"sum", "words", "quoted"} {
		misses := ambi(t, "", "generate", g, "--near-misses", "40", "--seed", "1")
		different := slices.Compact(slices.Sorted(strings.Lines(misses.out)))
		if counts := ambi(t, misses.out, "count", g, "--lines", "-q"); len(different) != 40 || counts.out != strings.Repeat("0\n", 40) {
			t.Errorf("%s: %v has the counts %q", g, misses, counts.out)
		}
	}
}

func TestGenerateTests(t *testing.T) {
	inFolder(t, "g", "s ::= (\"a\" | \"b\")+ | !\"c\" \"c\"\nspare ::= \"d\"", "one", "S -> 'a'", "endless", `s ::= "a" s`)
	checkTurns(t, []turn{
		{"generate g --cover", "", outcome{1, "ab\n", `g:1:22: not covered in s: !"c" "c": the parser refuses…1 rule (spare)…4 of 5 alternatives covered, by 1 sentence`}},
		{"generate g --cover --size 0 --format json -q", "", outcome{1, "\"aa\"\n\"b\"\n", "not covered"}},
		{"generate one --cover -q", "", outcome{0, "a\n", ""}},
		{"generate endless --cover", "", outcome{1, "", "matches nothing…0 of 1 alternative"}},
		{"generate one --near-misses 5 --seed 1", "", outcome{0, "a a\n", "found only 2 near misses"}},
		{"generate endless --near-misses 1", "", outcome{1, "", "no sentence"}},
		{"generate g --cover --seed 1", "", outcome{2, "", "--seed has no effect without --random or --near-misses"}},
		{"generate g --cover --near-misses 1", "", outcome{2, "", "none of the others"}},
	})
}
