package draw

import (
	"bufio"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/grammar"
)

// comparison returns the tree of a<b.
func comparison(t *testing.T) grammar.Tree {
	t.Helper()
	g, err := grammar.Read("test", []byte("less ::= name \"<\" name\nname ::= \"a\" | \"b\""))
	if err != nil {
		t.Fatal(err)
	}
	tree, err := g.Parser().First("a<b")
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func written(write func(*bufio.Writer)) string {
	var text strings.Builder
	out := bufio.NewWriter(&text)
	write(out)
	out.Flush()
	return text.String()
}

func TestATreeForATerminal(t *testing.T) {
	const want = `less
├─ name "a"
├─ "<"
└─ name "b"
`
	tree := comparison(t)
	if got := written(func(out *bufio.Writer) { Palette{}.Tree(out, tree) }); got != want {
		t.Errorf("got\n%s", got)
	}
	coloured := written(func(out *bufio.Writer) { Palette{On: true}.Tree(out, tree) })
	if !strings.HasPrefix(coloured, "\x1b[36mless\x1b[0m\n") || colours().ReplaceAllString(coloured, "") != want {
		t.Errorf("in colour, got %q", coloured)
	}
}

func TestATreeAsJSON(t *testing.T) {
	const want = `{"rule":"less","start":0,"end":3,"rest":"\"\n","children":[` +
		`{"rule":"name","start":0,"end":1,"children":[{"text":"a","start":0,"end":1}]},` +
		`{"text":"<","start":1,"end":2},` +
		`{"rule":"name","start":2,"end":3,"children":[{"text":"b","start":2,"end":3}]}]}` + "\n"
	if got := written(func(out *bufio.Writer) { JSON(out, comparison(t), `,"rest":`+JSONString("\"\n")) }); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAPictureHasParentsAboveTheirChildren(t *testing.T) {
	svg := written(func(out *bufio.Writer) {
		if err := SVG(out, []grammar.Tree{comparison(t)}); err != nil {
			t.Fatal(err)
		}
	})
	type label struct {
		Text string  `xml:",chardata"`
		X    float64 `xml:"x,attr"`
		Y    float64 `xml:"y,attr"`
	}
	var picture struct {
		Labels []label `xml:"text"`
	}
	err := xml.Unmarshal([]byte(svg), &picture)
	want := []label{
		{"less", 74.2, 27.6},
		{"name", 30.8, 73.6}, {`"a"`, 30.8, 119.6},
		{`"<"`, 74.2, 73.6},
		{"name", 117.6, 73.6}, {`"b"`, 117.6, 119.6},
	}
	if err != nil || !slices.Equal(picture.Labels, want) {
		t.Errorf("got %v, %v", picture.Labels, err)
	}
}

func TestColumnsThatDoNotFitGoBelow(t *testing.T) {
	columns := [][]string{{"one", "1"}, {"two"}}
	for width, want := range map[int]string{12: "  one    two\n  1\n\n", 11: "  one\n  1\n\n  two\n\n"} {
		if got := written(func(out *bufio.Writer) { sideBySide(out, columns, width) }); got != want {
			t.Errorf("in %d cells: got %q, want %q", width, got, want)
		}
	}
}

func TestShortenCountsCharacters(t *testing.T) {
	for text, want := range map[string]string{"ééééé": "ééééé", "αβγδεζ": "αβ…εζ"} {
		if got := Shorten(text, 5); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
