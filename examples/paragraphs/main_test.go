package main

import (
	"bufio"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/ambi/ambi/examples/internal/clitest"
)

func report(paragraphs, words int) string {
	return fmt.Sprintf("paragraphs: %d\nwords: %d\n", paragraphs, words)
}

func TestTheRunsInTheHelpAreTrue(t *testing.T) { clitest.CheckHelp(t, run) }

func TestCommand(t *testing.T) {
	clitest.Check(t, run, []clitest.Case{
		{Stdin: "", Out: report(0, 0)},
		{Stdin: " \n\n\t", Out: report(0, 0)},
		{Args: []string{"one", "two"}, Out: report(1, 2)},
		{Stdin: "one two\nthree\n\nfour\n", Out: report(2, 4)},
		{Stdin: "one two\r\nthree\r\n \t\r\nfour\r\n\r\n", Out: report(2, 4)},
		{Stdin: "\r\rone two\rthree\r\r\rfour", Out: report(2, 4)},
		{Stdin: "\ufeff\n\none", Out: report(1, 1)},
		{Stdin: "\xff\xfea\x00\n\x00\n\x00b\x00", Out: report(2, 2)},
		{Stdin: strings.Repeat("word ", 1_000_000), Out: report(1, 1_000_000)},
	})
}

// A generator repeats a text, and notes the most memory in use meanwhile.
type generator struct {
	text       string
	read, size int
	peak       uint64
}

func (g *generator) Read(p []byte) (int, error) {
	if g.read == g.size {
		return 0, io.EOF
	}
	n := copy(p, g.text[g.read%len(g.text):])
	g.read += n
	if g.read%(1<<20) < n {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		g.peak = max(g.peak, stats.HeapAlloc)
	}
	return n, nil
}

func TestAHundredMegabytesAreStreamed(t *testing.T) {
	text := strings.Repeat("Pack my box with five dozen liquor jugs, señor.\n", 20) + "\n"
	n := 100_000_000 / len(text)
	if !clitest.Full() {
		n /= 5
	}
	in := &generator{text: text, size: n * len(text)}
	var printed strings.Builder
	out := bufio.NewWriter(&printed)
	err := run(nil, in, out)
	out.Flush()
	if err != nil || printed.String() != report(n, 180*n) || in.peak > 16<<20 {
		t.Errorf("got %q, %v, with %d bytes in use", &printed, err, in.peak)
	}
}

func FuzzAgreesWithSplitting(f *testing.F) {
	for _, text := range []string{"a b\nc\n\nd", "a\r\n\r\nb\r\n", "\n\r é \r \r", "a\n \n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 500 || !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\ufeff") {
			return
		}
		paragraphs, words, before := 0, 0, 0
		for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
			n := len(strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }))
			if n > 0 && before == 0 {
				paragraphs++
			}
			words, before = words+n, n
		}
		var printed strings.Builder
		out := bufio.NewWriter(&printed)
		err := run(nil, iotest.OneByteReader(strings.NewReader(text)), out)
		out.Flush()
		if err != nil || printed.String() != report(paragraphs, words) {
			t.Errorf("%q: got %q, %v; want %d and %d", text, &printed, err, paragraphs, words)
		}
	})
}
