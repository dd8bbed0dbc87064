package nd_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ambi/ambi/nd"
)

// A readerFunc gives one piece of text for each read.
type readerFunc func() (string, error)

func (f readerFunc) Read(p []byte) (int, error) {
	piece, err := f()
	return copy(p, piece), err
}

// cut reads text in pieces that end after each byte whose bit is set in cuts.
func cut(text string, cuts int) io.Reader {
	var pieces []io.Reader
	start := 0
	for i := range len(text) {
		if cuts>>i&1 == 1 || i == len(text)-1 {
			pieces, start = append(pieces, strings.NewReader(text[start:i+1])), i+1
		}
	}
	return io.MultiReader(pieces...)
}

func streamed[T any](p nd.Text[T], r io.Reader, opts ...nd.RunOption) string {
	var records []string
	for v, err := range nd.Stream(p, r, opts...) {
		if err != nil {
			records = append(records, err.Error())
		} else {
			records = append(records, fmt.Sprint(v))
		}
	}
	return strings.Join(records, "|")
}

var line = nd.Left(nd.Matched(nd.Many(nd.Class(`\pL`))), nd.Alt(nd.Token("\r\n"), nd.Token("\r"), nd.Token("\n")))

func TestNothingDependsOnHowReadsAreCut(t *testing.T) {
	spanned := nd.MapSpan(name, func(s string, at nd.Span) string { return fmt.Sprint(s, at) })
	byte2 := nd.Scan("two bytes", func(s string) (string, int, bool) { return s[:min(2, len(s))], min(2, len(s)), len(s) > 0 })
	for _, c := range []struct {
		p          nd.Text[string]
		text, want string
	}{
		{line, "", ""},
		{line, "é\r\n世\r\ra\n", "é|世||a"},
		{line, "a\r\nb1é\r\n", "a|2:2: unexpected \"1\", expected \"\\n\", \"\\r\", \"\\r\\n\" or \\pL\n  b1é\n   ^"},
		{nd.Matched(nd.Any()), "😀\xe4\xb8a\xf0\x9f", "😀|\xe4|\xb8|a|\xf0|\x9f"},
		{nd.Layout(blank, spanned), " é/*a*/bc ", "é{1 3}|bc{8 10}"},
		{nd.Layout(blank, name), " /**/ //a", ""},
		{nd.Layout(blank, name), "a(*(**)*)b", "a|b"},
		{nd.Layout(blank, nd.Alt(nd.Keyword("if"), nd.As(name, "name"))), "if iffy if", "if|name|if"},
		{nd.Matched(nd.Alt(nd.Matched(nd.Float()), nd.Matched(nd.Any()))), "1.5e3e1.e+", "1.5e3|e|1|.|e|+"},
		{nd.Regexp(`a*b|a`), "aabaaa", "aab|a|a|a"},
		{nd.Alt(nd.Token("abc"), nd.Token("ab"), letterA), "abcabaab", "abc|ab|a|ab"},
		{nd.Alt(nd.As(nd.Just(letterA), "last"), letterA), "aaa", "a|a|last"},
		{nd.Left(catalan, nd.Symbol(';')), "aaa;a;aa;", "((aa)a)|a|(aa)"},
		{catalan, "aaaa", "(((aa)a)a)"},
		{nd.Bind(nd.Digit(), func(n int) nd.Text[string] { return nd.Matched(nd.Repeat(nd.Any(), 0, n)) }), "2é13abc9", "é1|abc|"},
		{nd.Left(nd.Until(nd.Token("--")), nd.Token("--")), "a-b---c--", "a-b|-c"},
		{byte2, "abcde", "ab|cd|e"},
		{nd.Matched(nd.Many(letterA)), "aab", "aa|1:3: unexpected \"b\"\n  aab\n    ^"},
		{nd.Token("abc"), "abcab", "abc|1:4: unexpected \"ab\", expected \"abc\"\n  abcab\n     ^^\n  did you mean \"abc\"?"},
	} {
		for cuts := range 1 << max(len(c.text)-1, 0) {
			r := cut(c.text, cuts)
			if cuts%3 == 0 {
				r = iotest.DataErrReader(r)
			}
			if got := streamed(c.p, r); got != c.want {
				t.Errorf("%q cut at %b:\n got %q\nwant %q", c.text, cuts, got, c.want)
				break
			}
		}
	}
}

func TestPositionsCountFromTheStartOfTheStream(t *testing.T) {
	for _, text := range []string{strings.Repeat("é\r\n", 50_000) + "é?", strings.Repeat("世界 ", 50_000) + "?" + strings.Repeat("x", 999)} {
		p := nd.Layout(nd.Space(), nd.MapSpan(name, func(s string, at nd.Span) bool { return text[at.Start:at.End] == s }))
		want := errorOf(nd.Layout(nd.Space(), nd.Many(name)).First(text, nd.FileName("f")))
		var last error
		for ok, err := range nd.Stream(p, iotest.HalfReader(strings.NewReader(text)), nd.FileName("f")) {
			last = err
			if err == nil && !ok {
				t.Fatal("a span does not slice the stream")
			}
		}
		got := as[*nd.SyntaxError](t, last)
		got.Expected = as[*nd.SyntaxError](t, want).Expected
		if got.Error() != want.Error() || text[got.Offset] != '?' {
			t.Errorf("got\n%v\nwant\n%v", got, want)
		}
	}
}

func TestReadErrorsArePassedOn(t *testing.T) {
	broken := errors.New("broken")
	for text, want := range map[string]string{"": "broken", "a\nb\n": "a|b|broken", "a\nb": "a|broken", "a\r": "broken", "a\n\xc3": "a|broken"} {
		if got := streamed(line, io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken))); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
	if got := streamed(line, readerFunc(func() (string, error) { return "", nil })); got != io.ErrNoProgress.Error() {
		t.Errorf("a reader that gives nothing: got %q", got)
	}
}

func TestARecordIsYieldedBeforeTheNextIsRead(t *testing.T) {
	for piece, p := range map[string]nd.Text[string]{
		"ab\n":      line,
		"aaa;":      nd.Left(catalan, nd.Symbol(';')),
		"ab":        nd.Regexp(`a+b`),
		" [1, [2]]": array,
		" a = 1;":   nd.Layout(blank, nd.Left(name, nd.Between(nd.Symbol('='), nd.Natural(), nd.Symbol(';')))),
	} {
		reads, records := 0, 0
		for _, err := range nd.Stream(p, readerFunc(func() (string, error) { reads++; return piece, nil })) {
			records++
			if err != nil || reads != records {
				t.Errorf("%q: record %d came after %d reads, %v", piece, records, reads, err)
			}
			if records == 2 {
				break
			}
		}
	}
}

func TestAStreamKeepsOnlyItsRecord(t *testing.T) {
	inUse := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	piece := strings.Repeat("a", 999) + "\n"
	before, records := inUse(), 0
	for _, err := range nd.Stream(line, readerFunc(func() (string, error) { return piece, nil })) {
		records++
		if err != nil {
			t.Fatal(err)
		} else if records == 20_000 {
			if grown := inUse() - before; grown > 2<<20 {
				t.Errorf("after 20 MB, %d bytes more are in use", grown)
			}
			break
		}
	}
}

func TestMaxInputLimitsARecordAndNotTheStream(t *testing.T) {
	const text = "abc\nabc\nabcd\nabc\n"
	for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		if got := streamed(line, r, nd.MaxInput(4)); got != "abc|abc|the input is too long (MaxInput is 4)" {
			t.Error(got)
		}
	}
	endless := readerFunc(func() (string, error) { return "aaaa", nil })
	if got := streamed(line, endless, nd.MaxInput(100_000)); got != "the input is too long (MaxInput is 100000)" {
		t.Error(got)
	}
}

func TestALongRecordInSmallReadsIsNotParsedOverAndOver(t *testing.T) {
	attempts := 0
	p := nd.Right(nd.Filter(nd.Any(), func(rune) bool { attempts++; return true }), nd.As(line, 1))
	text := strings.Repeat("a", 300_000) + "\n"
	if got := streamed(p, iotest.OneByteReader(strings.NewReader(text))); got != "1" || attempts > 5000 {
		t.Errorf("got %s after %d attempts", got, attempts)
	}
}

func TestAStreamPassesOnGrammarErrors(t *testing.T) {
	if got := streamed(nd.Text[int]{}, strings.NewReader("a")); !slices.Contains(strings.Fields(got), "grammar:") {
		t.Error(got)
	}
}

func TestARecordOfBytesDoesNotWaitForTheRestOfACharacter(t *testing.T) {
	record := nd.Bind(nd.Map(nd.Take[string](1), func(size string) int { return int(size[0]) }), nd.Take[string])
	for _, data := range []string{"a\xc2", "\xf4", "\xe4\xb8", "é\xf0\x9f\x98"} {
		for name, forced := range engines {
			if name == "lattice" { // which looks one byte past any record
				continue
			}
			reads := 0
			r := readerFunc(func() (string, error) { reads++; return string(rune(len(data))) + data, nil })
			for got, err := range nd.Stream(record, r, forced) {
				if got != data || err != nil || reads != 1 {
					t.Errorf("%s: got %q, %v after %d reads; want %q", name, got, err, reads, data)
				}
				break
			}
		}
	}
}

func TestBytesAndCharactersMixHoweverReadsAreCut(t *testing.T) {
	const text = "é世\xe4\xb8é"
	for _, char := range []nd.AnyParser[string]{nd.Any(), nd.Symbol('世'), nd.Token("\ufffd"), nd.NoneOf("é"), nd.Regexp(`[^世]`), nd.Identifier()} {
		p := nd.AnyOf(char, nd.Take[string](1))
		for name, forced := range engines {
			want := streamed(p, strings.NewReader(text), forced)
			for cuts := 0; cuts < 1<<(len(text)-1); cuts += 5 {
				if got := streamed(p, cut(text, cuts), forced); got != want {
					t.Fatalf("%s, cut at %b: got %q, want %q", name, cuts, got, want)
				}
			}
		}
	}
}
