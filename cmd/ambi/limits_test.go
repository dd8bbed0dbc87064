package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

func TestLinesAreAnsweredAsTheyCome(t *testing.T) {
	inFolder(t, "sum", `e ::= e "+" e | "n"`)
	typed, keyboard := io.Pipe()
	screen, out := io.Pipe()
	code := make(chan int)
	go func() { code <- run(t.Context(), []string{"count", "sum", "--lines"}, typed, out, io.Discard) }()
	answers := bufio.NewReader(screen)
	for _, c := range [][2]string{{"n+n+n\n", "2\n"}, {"n\r", "1\n"}, {"\nn+\r\n", "0\n"}} {
		io.WriteString(keyboard, c[0])
		if got, _ := answers.ReadString('\n'); got != c[1] {
			t.Errorf("%q: got %q", c[0], got)
		}
	}
	keyboard.Close()
	if got := <-code; got != found {
		t.Errorf("exit code %d", got)
	}
}

func TestAmountsMayHaveSuffixes(t *testing.T) {
	for _, c := range []struct {
		text string
		kilo int64
		want int // 0 if it is refused
	}{
		{"1500", 1024, 1500}, {"0x10", 1024, 16}, {"1_000", 1000, 1000}, {"1G", 1024, 1 << 30}, {"1.5k", 1024, 1536},
		{"2MiB", 1024, 2 << 20}, {"2MB", 1024, 2_000_000}, {"7 B", 1024, 7}, {"2M", 1000, 2_000_000},
		{"2MB", 1000, 0}, {"G", 1024, 0}, {"2X", 1024, 0}, {"1e3", 1024, 0}, {"", 1024, 0},
	} {
		a := amount{kilo: c.kilo}
		if err := a.Set(c.text); a.n != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%q: got %d, %v", c.text, a.n, err)
		}
	}
}

func TestLimitsHoldAndSayWhatToRaise(t *testing.T) {
	doubling := `r60 ::= "" | ""`
	for i := 59; i >= 0; i-- {
		doubling = fmt.Sprintf("r%d ::= r%d r%d\n", i, i+1, i+1) + doubling
	}
	inFolder(t, "doubling", doubling, "as", `s ::= a*  a ::= "a"`, "nested", `s ::= "(" s ")" | ""`)
	long := strings.Repeat("a", 200_000)
	for _, c := range []struct {
		line, stdin string
		code        int
		says        string
	}{
		{"count as --max-memory 1M", long, done, "1\n"},
		{"parse as --max-memory 1M", long, failed, "raise it with --max-memory"},
		{"count as --max-memory 100K", long, failed, "(MaxMemory is 102400); raise it with --max-memory"},
		{"count as --lines --max-input 1K", strings.Repeat("a\n", 2000) + long, failed, "stdin:2001: the input is too long"},
		{"count nested --lines --max-depth 3", "()\n(((())))\n", failed, "in rule s at 2:4; raise it with --max-depth"},
		{"count as --max-steps -1K", "", failed, "write a number"},
		{"count as --max-steps 0K", "", failed, "must be above 0"},
		{"count doubling", "", failed, "raise it with --max-steps"},
		{"search doubling --max-memory 10M", "", done, "not seen: sentences on which the parser needs more than"},
		{"check doubling", "", done, "61 rules"},
	} {
		t.Run(c.line, func(t *testing.T) {
			if strings.HasPrefix(c.line, "count doubling") || strings.HasPrefix(c.line, "search doubling") {
				testsize.OnlyFull(t, "it takes seconds to reach the default limit")
			}
			if got := ambi(t, c.stdin, strings.Fields(c.line)...); got.code != c.code || !strings.Contains(got.out+got.messages, c.says) {
				t.Errorf("exit code %d, %.100q, %q", got.code, got.out, got.messages)
			}
		})
	}
}

func TestAdviceNamesOnlyAFlagOfTheVerb(t *testing.T) {
	err := &nd.LimitError{Limit: "MaxSteps"}
	if with, without := remedy(countCommand(), err), remedy(searchCommand(), err); !strings.Contains(with, "--max-steps") || without != "" {
		t.Errorf("got %q and %q", with, without)
	}
}

func TestSearchTakesALargeVocabulary(t *testing.T) {
	var rules strings.Builder
	rules.WriteString("S -> S S 'x' | 'x'\n")
	for i := range 20_000 {
		fmt.Fprintf(&rules, "S -> 'w%d' S\n", i)
	}
	inFolder(t, "words.cfg", rules.String())
	if got := ambi(t, "", "search", "words.cfg", "--max-length", "1", "--timeout", "10m"); !strings.Contains(got.out, "up to length 1") {
		t.Errorf("got %+v", got)
	}
}
