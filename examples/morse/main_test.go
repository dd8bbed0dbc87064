package main

import (
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	args, dots := strings.Fields, strings.Repeat(".", 100)
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{"... --- ..."}, Out: "readings: 1\nSOS\n"},
		{Args: args("... --- ..."), Out: "readings: 1\nSOS\n"},
		{Stdin: "\ufeff .... .. / -- .\r\n", Out: "readings: 1\nHI ME\n"},
		{Args: []string{".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --.."},
			Out: "readings: 1\nABCDEFGHIJKLMNOPQRSTUVWXYZ\n"},
		{Args: args("-.-"), Out: "readings: 4\nK\nNT\nTA\nTET\n"},
		{Args: args("--"), Out: "readings: 2\nM\nTT\n"},
		{Args: args("-"), Out: "readings: 1\nT\n"},
		{Args: args("../-"), Out: "readings: 2\nEE T\nI T\n"},
		{Args: args("-limit 2 -.-"), Out: "readings: 4\nK\nNT\n"},
		{Args: args("-.- -nth 3"), Out: "readings: 4\nTET\n"},
		{Args: args("-nth 4 -.-"), Out: "readings: 4\n", Err: "there is no parse 4"},
		{Args: args("-nth 010 -.-"), Out: "readings: 4\n", Err: "there is no parse 10"},
		{Args: args("-limit 1 " + dots), Out: "readings: 17943803336550012914104102513\n" + strings.Repeat("E", 100) + "\n"},
		{Args: args("-nth 17943803336550012914104102512 " + dots), Out: "readings: 17943803336550012914104102513\n" + strings.Repeat("S", 33) + "E\n"},
		{Args: args(dots + dots + "x"), Err: `1:201: unexpected "x"`},
		{Args: []string{"... ----- ..."}, Err: `1:8: unexpected "-"`},
		{Stdin: "\n", Err: "unexpected end of input, expected a letter in . and -"},
	})
}

func encode(reading string) string {
	var code strings.Builder
	for _, letter := range reading {
		code.WriteString(codes[letter-'A'])
	}
	return code.String()
}

func TestSOSHas192Readings(t *testing.T) {
	out, err := clitest.Output(run, "", "...---...")
	head, list, _ := strings.Cut(out, "\n")
	readings := strings.Fields(list)
	distinct := slices.Compact(slices.Sorted(slices.Values(readings)))
	if err != nil || head != "readings: 192" || len(readings) != 192 || len(distinct) != 192 {
		t.Fatalf("%s, with %d listed and %d distinct; %v", head, len(readings), len(distinct), err)
	}
	for _, reading := range readings {
		if encode(reading) != "...---..." {
			t.Errorf("%s is not a reading", reading)
		}
	}
}

func TestWordLists(t *testing.T) {
	words := func(content string, message ...string) []string {
		file := filepath.Join(t.TempDir(), "words")
		if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return append([]string{"-words", file}, message...)
	}
	const list = "sos\r\nso\r\nS\r\nSOS\r\ncafé\r\nit's\r\n"
	clitest.Check(t, run, []clitest.Case{
		{Args: words(list, "...---..."), Out: "readings: 2\nSO S\nSOS\n"},
		{Args: words(list, "... --- ..."), Out: "readings: 2\nSO S\nSOS\n"},
		{Args: words(list, "... --- / ..."), Out: "readings: 1\nSO S\n"},
		{Args: words("\xff\xfes\x00o\x00s\x00", "...---..."), Out: "readings: 1\nSOS\n"},
		{Args: words(list, "-"), Err: "expected a word of the list"},
		{Args: words("123\n", "."), Err: "has no words of the letters A to Z"},
		{Args: []string{"-words", filepath.Join(t.TempDir(), "missing"), "."}, Err: "missing"},
	})
}

func FuzzCountAgreesWithATable(f *testing.F) {
	for _, message := range []string{"...---...", "-", "", ".-x", "-----.-.-.--..-"} {
		f.Add(message)
	}
	grammar := withoutGaps.letters()
	f.Fuzz(func(t *testing.T, message string) {
		if len(message) > 300 || strings.Contains(message, "/") {
			return
		}
		ways := make([]big.Int, len(message)+1) // to read each suffix
		ways[len(message)].SetInt64(int64(min(len(message), 1)))
		for i := len(message) - 1; i >= 0; i-- {
			for _, code := range codes {
				if strings.HasPrefix(message[i:], code) {
					ways[i].Add(&ways[i], &ways[i+len(code)])
				}
			}
		}
		want := &ways[0]
		forest, err := grammar.Forest(message)
		if (err == nil) != (want.Sign() > 0) {
			t.Fatalf("%q: %v, but there are %v readings", message, err, want)
		} else if err != nil {
			return
		}
		count, _ := forest.Count()
		middle, err := forest.Nth(new(big.Int).Rsh(want, 1))
		if count.Cmp(want) != 0 || err != nil || encode(middle) != message {
			t.Errorf("%q: %v readings, want %v; the middle one is %q, %v", message, count, want, middle, err)
		}
	})
}

func TestTheLikeliestReadingsComeFirst(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"counts":  "word,count\r\nso,6\r\ns,1\r\nsos,1\r\nnan,2\r\nnever,0\r\nl'eau,5\r\n",
		"swapped": "  6 so\n  1 s\n\n  1 sos\n  2 nan",
		"slip":    "so 6\nsos many\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// SOS has the probability 0.1, and SO S has 0.6 × 0.1.
	clitest.Check(t, run, []clitest.Case{
		{Args: []string{"-frequencies", "counts", "...---..."}, Out: " 62.50%  SOS\n 37.50%  SO S\n"},
		{Args: []string{"-frequencies", "swapped", "-limit", "1", "... --- ..."}, Out: " 62.50%  SOS\n"},
		{Args: []string{"-frequencies", "counts", "-"}, Err: "unexpected"},
		{Args: []string{"-frequencies", "slip", "..."}, Err: "is not a word and its count"},
	})
}
