package query

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

const sums = `e ::= e "+" e | "n"`

func load(t *testing.T, source string, byWords bool) *grammar.Grammar {
	t.Helper()
	g, err := grammar.Read("test", []byte(source), grammar.Words(byWords))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		source, text      string
		byWords, prefixes bool
		want              string
	}{
		{source: sums, text: "n+n+n+n", want: "5"},
		{source: sums, text: " n + n  + n + n", byWords: true, want: "5"},
		{source: sums, text: "n+n+n+n", prefixes: true, want: "9"}, // 1 + 1 + 2 + 5
		{source: `e ::= e | "n"`, text: "n", want: "infinite"},
	} {
		p := NewParser(load(t, c.source, c.byWords), c.prefixes)
		n, err := p.Count(c.text)
		if got := FormatCount(n); got != c.want || err != nil || p.MayCycle() != (n == nil) {
			t.Errorf("%+v: got %s, %v, and MayCycle is %v", c, got, err, p.MayCycle())
		}
	}
	_, err := NewParser(load(t, sums, true), false).Count("n  + +")
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); !ok || mistake.Column != 6 {
		t.Errorf("got %v, want a mistake in column 6", err)
	}
}

func TestTheRestOfSomeWordsIsText(t *testing.T) {
	var got []string
	for p, err := range NewParser(load(t, sums, true), true).List("n  +  n ") {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, fmt.Sprintf("%v %q", p.Tree, p.Rest))
	}
	if want := []string{`(e (e "n") "+" (e "n")) ""`, `(e "n") "+  n"`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASharedForestOfWordsHasSpansInBytes(t *testing.T) {
	nodes, err := NewParser(load(t, sums, true), false).Shared(" n + n + n")
	var got []string
	for _, n := range nodes {
		if n.Rule == "e" {
			got = append(got, fmt.Sprintf("%d-%d:%d", n.Start, n.End, len(n.Ways)))
		}
	}
	slices.Sort(got)
	if want := []string{"1-10:2", "1-2:1", "1-6:1", "5-10:1", "5-6:1", "9-10:1"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestASearchGivesItsSentenceAsText(t *testing.T) {
	for byWords, want := range map[bool]string{false: "n+n+n", true: "n + n + n"} {
		language, err := NewLanguage(load(t, sums, byWords))
		if err != nil {
			t.Fatal(err)
		}
		f, err := language.Search(t.Context(), explore.SearchOptions{})
		if err != nil || f.Sentence != want || Summary(f) != "ambiguous: this sentence, of length 5, is a shortest one" {
			t.Errorf("got %q, %v: %s", f.Sentence, err, Summary(f))
		}
	}
}
