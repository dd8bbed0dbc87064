package nd_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/cliffs"
	"github.com/ambi/ambi/nd"
)

// outline reads words, of which one with a colon has a block, and lists in brackets.
func outline() nd.Text[[]string] {
	blank, word := nd.AnyOf(nd.Space(), nd.LineComment("#"), nd.BlockComment("/*", "*/")), nd.Label(nd.Regexp(`\w+`), "word")
	show := func(head string, body []string) string { return fmt.Sprint(head, body) }
	return nd.Layout(blank, nd.Block(nd.Fix("entry", func(entry nd.Text[string]) nd.Text[string] {
		return nd.Alt(word,
			nd.Map2(word, nd.Right(nd.Symbol(':'), nd.Block(entry)), show),
			nd.Map2(word, nd.Within(blank, nd.Parenthesized(nd.CommaList(word))), show))
	})))
}

func blockCliff() cliffs.Cliff {
	return cliffs.Cliff{Name: "blocks", Parser: cliffs.Length(outline()), Item: "a:\n  b # c\n  d:\n    e(f,\ng)\n", Close: "h\n", Typo: "h ?"}
}

func TestBlocks(t *testing.T) {
	check(t, nd.Just(outline()), map[string]string{
		"  a\n  b":                   `("", [a b])`,
		"\n# c\n/* d */ a\n":         `("", [a])`,
		"a /* b\n c */ :\n d":        `("", [a[d]])`,
		"a: /* b\n c */\n d":         `("", [a[d]])`,
		"a:\n  f(b,\nc # d\n)\n  e":  `("", [a[f[b c] e]])`,
		"a:\r\n\tb\r\n \r\n\tc\r\nd": `("", [a[b c] d])`,
	})
}

func TestMistakesInBlocks(t *testing.T) {
	for text, want := range map[string]string{
		"a:\n    b\n  c":       "3:3: this line's indentation matches no enclosing block",
		"a:\n\tb\n        c":   "3:9: this line's indentation matches no enclosing block",
		"a:\n b:\n   c\n  d\n": "4:3: this line's indentation matches no enclosing block",
		"a\n  b":               "2:3: this line is indented, but no block begins here",
		"a:\n b\n\n  c":        "4:3: this line is indented, but no block begins here",
		"a:\nb":                "2:1: expected an indented block",
		"a:\n":                 "2:1: expected an indented block",
		"a:\n  ?b":             `2:3: unexpected "?", expected word`,
		"?a":                   `1:1: unexpected "?", expected end of line or word`,
		"a: b":                 `1:4: unexpected "b", expected end of line`,
		"a:\n b\n?":            `3:1: unexpected "?", expected end of input or word`,
		"f\n(a)":               `2:1: unexpected "(", expected end of input or word`,
	} {
		for name, engine := range engines {
			_, err := outline().First(text, engine)
			if got, _, _ := strings.Cut(fmt.Sprint(err), "\n"); got != want {
				t.Errorf("%q, %s: got %s, want %s", text, name, got, want)
			}
		}
	}
}

func TestABlockMayStandBetweenKeywords(t *testing.T) {
	p := nd.Layout(nd.Space(), nd.Between(nd.Keyword("begin"), nd.Block(nd.Natural()), nd.Keyword("end")))
	check(t, p, map[string]string{"begin\n  1\n  2\nend": `("", [1 2])`, "begin\n1\n2\nend": `("", [1 2])`})
}

func TestEachCommentOfABlockIsHandedOutOnce(t *testing.T) {
	item := nd.Sequence(nd.Blanks(), nd.Regexp(`\w+`), nd.Blanks())
	got, err := nd.Layout(nd.AnyOf(nd.Space(), nd.LineComment("#")), nd.Seq(nd.Block(item), nd.Blanks())).Unique("#1\na #2\n\n#3\nb\n#4")
	if want := `{[["#1\n" "a" " #2"] ["\n#3\n" "b" ""]] "\n#4"}`; fmt.Sprintf("%q", got) != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestABlockThatIsYetToComeIsUnfinished(t *testing.T) {
	for text, want := range map[string]bool{"a:": true, "a:\n": true, "a:\n  ": true, "a:\n # c\n": true, "a:\nb": false, "a\n b": false} {
		if e := as[*nd.SyntaxError](t, errorOf(outline().First(text))); e.Unfinished != want {
			t.Errorf("%q: got %v", text, e.Unfinished)
		}
	}
}
