package railroad_test

import (
	"encoding/xml"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/cmd/ambi/internal/railroad"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/corpora"
)

func read(t *testing.T, text string, opts ...grammar.Option) *railroad.Diagrams {
	t.Helper()
	g, err := grammar.Read("g", []byte(text), opts...)
	if err != nil {
		t.Fatal(err)
	}
	return railroad.New(g)
}

// A picture is a diagram as read back from its markup.
type picture struct {
	bounds image.Rectangle
	boxes  []image.Rectangle
	labels []string
	rails  [][]image.Point // each has the points of one stroke
}

func look(t *testing.T, svg string) (p picture) {
	t.Helper()
	decoder, inText := xml.NewDecoder(strings.NewReader(svg)), false
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return p
		} else if err != nil {
			t.Fatalf("%v in %.2000s", err, svg)
		}
		if text, ok := token.(xml.CharData); ok && inText {
			p.labels = append(p.labels, string(text))
		}
		element, _ := token.(xml.StartElement)
		attributes := map[string]string{}
		for _, a := range element.Attr {
			attributes[a.Name.Local] = a.Value
		}
		n := func(name string) int { v, _ := strconv.Atoi(attributes[name]); return v }
		area := image.Rect(n("x"), n("y"), n("x")+n("width"), n("y")+n("height"))
		switch name := element.Name.Local; {
		case name == "style" || name == "script" || attributes["style"] != "":
			t.Fatalf("a strict policy would refuse %v", element)
		case name == "svg":
			p.bounds = area
		case name == "rect" && attributes["class"] == "":
			p.boxes = append(p.boxes, area)
		case name == "path":
			p.rails = strokes(attributes["d"])
		}
		inText = element.Name.Local == "text"
	}
}

var command = regexp.MustCompile(`([A-Z])([-\d ]+)`)

// strokes leaves out the arrows and the bars, which are drawn by relative moves.
func strokes(path string) (all [][]image.Point) {
	for stroke := range strings.SplitSeq(path, "M") {
		if stroke == "" || strings.ContainsAny(stroke, "lv") {
			continue
		}
		var at image.Point
		var points []image.Point
		for _, c := range command.FindAllStringSubmatch("M"+stroke, -1) {
			switch c[1] {
			case "M":
				fmt.Sscan(c[2], &at.X, &at.Y)
			case "H":
				fmt.Sscan(c[2], &at.X)
			case "V":
				fmt.Sscan(c[2], &at.Y)
			case "Q":
				fmt.Sscan(c[2], new(int), new(int), &at.X, &at.Y)
			}
			points = append(points, at)
		}
		all = append(all, points)
	}
	return all
}

// looseEnds counts the ends of rails and the sides of boxes that touch nothing else.
func (p picture) looseEnds() (loose int) {
	all := slices.Clone(p.rails)
	for _, b := range p.boxes {
		y := (b.Min.Y + b.Max.Y) / 2
		all = append(all, []image.Point{{b.Min.X, y}, {b.Max.X, y}})
	}
	touches := func(at image.Point, stroke []image.Point) bool {
		for i := 1; i < len(stroke); i++ {
			line := image.Rectangle{stroke[i-1], stroke[i]}.Canon()
			if straight := line.Dx() == 0 || line.Dy() == 0; at == stroke[i-1] || at == stroke[i] || straight && at.In(image.Rectangle{line.Min, line.Max.Add(image.Pt(1, 1))}) {
				return true
			}
		}
		return false
	}
	for i, stroke := range all {
		for _, end := range []image.Point{stroke[0], stroke[len(stroke)-1]} {
			meets := func(other []image.Point) bool { return touches(end, other) }
			if !slices.ContainsFunc(all[:i], meets) && !slices.ContainsFunc(all[i+1:], meets) {
				loose++
			}
		}
	}
	return loose
}

// check looks for what a reader would see to be wrong.
func (p picture) check(t *testing.T, name string) {
	t.Helper()
	for i, box := range p.boxes {
		if !box.In(p.bounds) || slices.ContainsFunc(p.boxes[:i], box.Overlaps) {
			t.Fatalf("%s: the box %v is outside %v, or on another", name, box, p.bounds)
		}
	}
	for _, stroke := range p.rails {
		for i := 1; i < len(stroke); i++ {
			line := image.Rectangle{stroke[i-1], stroke[i]}.Canon().Inset(-1)
			if !line.In(p.bounds) || slices.ContainsFunc(p.boxes, func(b image.Rectangle) bool { return b.Inset(1).Overlaps(line) }) {
				t.Fatalf("%s: the rail %v is outside %v, or crosses a box", name, stroke, p.bounds)
			}
		}
	}
	conditions := 0
	for _, label := range p.labels {
		if label == "but not" || strings.HasSuffix(label, "followed by") {
			conditions++
		}
	}
	if loose := p.looseEnds(); loose != 2+2*conditions {
		t.Errorf("%s: %d loose ends", name, loose)
	}
}

func TestWhatIsDrawn(t *testing.T) {
	for text, want := range map[string]string{
		`s ::= "a" (t | [0-9])? t+  t ::= ""`:     "a|t|[0-9]|t",
		`s ::= "x" ("," "x")*`:                    "x|,",
		`s ::= "x" ("," "y")*`:                    "x|,|y",
		`s ::= "x" ("," ";" "x")*`:                "x|,|;|x",
		`s ::= &"a" !"b" ([a-z] - "c") /d+/`:      "followed by|a|not followed by|b|[a-z]|but not|c|/d+/",
		`s ::= "a b" #xA "<&>"`:                   `a␣b|\n|<&>`,
		`s ::= l<"a">  l<x> ::= x x`:              `l<"a">`,
		"s = 2*4\"a\" 3DIGIT 2*%x41-5A *2<b c>\n": "a|2 to 4 times|DIGIT|3 times|%x41-5A|2 or more times|b c|up to 2 times",
		"%%\ns : 'a' { f() } 'b' | %empty ;":      "a|b",
		"grammar G; s : A*? ~A EOF ; A : 'a' ;":   "as few as will do|A|~(A)|EOF",
		"S → aSb | ε":                             "a|S|b",
	} {
		d := read(t, text)
		p := look(t, d.SVG(d.Rules[0], railroad.DefaultWidth))
		p.check(t, text)
		if got := strings.Join(p.labels, "|"); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	d := read(t, `s ::= "n" [0-9]+`, grammar.Tokens())
	if got := look(t, d.SVG(d.Rules[0], 500)).labels; len(d.Rules) != 1 || !slices.Equal(got, []string{"n", "[0-9]"}) {
		t.Errorf("a token with no name: %d rules, %q", len(d.Rules), got)
	}
}

func TestLongRulesAreWrapped(t *testing.T) {
	row := strings.Repeat(`"word" `, 30)
	for _, body := range []string{row, "(" + row + ")* " + row, `"a" | (` + row + `| "b")+ "c"`, strings.Repeat(`"word" | `, 99) + `"z"`} {
		d := read(t, "s ::= "+body)
		for _, width := range []int{400, 860} {
			p := look(t, d.SVG(d.Rules[0], width))
			p.check(t, body)
			if p.bounds.Dx() > width || p.bounds.Dx() < width/2 || len(p.boxes) != strings.Count(body, `"`)/2 {
				t.Errorf("%s at %d: %v, %d boxes", body, width, p.bounds, len(p.boxes))
			}
		}
	}
}

func TestLinksGoBothWays(t *testing.T) {
	other := grammar.With("other", []byte(`far ::= t  t ::= "u"  spare ::= "v"`))
	d := read(t, "<s> ::= <a b> <a b> <t> <far> <lost>\n<a b> ::= <t> <a b>\n<t> ::= 't'", other)
	var got []string
	for _, r := range d.Rules {
		line := r.ID + " by"
		for _, user := range r.UsedBy {
			line += " " + user.Name
		}
		got = append(got, line)
	}
	if want := []string{"rule-s by", "rule-a~20b by s", "rule-t by s a b", "rule-far by s", "rule-t.2 by far"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	checkPage(t, d)
}

// checkPage checks that the page is well formed, and refers to nothing but its own parts.
func checkPage(t *testing.T, d *railroad.Diagrams) {
	t.Helper()
	var page strings.Builder
	if err := d.Page(&page, "<script>", railroad.DefaultWidth); err != nil {
		t.Fatal(err)
	}
	ids, links := map[string]bool{}, []string{}
	for decoder := xml.NewDecoder(strings.NewReader(page.String())); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		}
		element, _ := token.(xml.StartElement)
		if err != nil || element.Name.Local == "script" {
			t.Fatalf("%v at %v", err, element)
		}
		for _, a := range element.Attr {
			if a.Name.Local == "id" {
				ids["#"+a.Value] = true
			} else if a.Name.Local == "href" || a.Name.Local == "src" {
				links = append(links, a.Value)
			}
		}
	}
	if i := slices.IndexFunc(links, func(link string) bool { return !ids[link] }); i >= 0 || len(ids) != len(d.Rules) || len(links) < len(ids) {
		t.Errorf("%d rules, %d places, %d links, of which number %d leads nowhere", len(d.Rules), len(ids), len(links), i)
	}
}

func TestOddGrammars(t *testing.T) {
	for _, text := range []string{
		`s ::= ""`, `s ::= ("" | "")* ""+ ""?`, "<a\x1b\"&'> ::= '</svg><script>' | '\uffff\u202e' <a\x1b\"&'>",
		"s = 0\"a\" *0s\n", `s ::= "日本語" "` + strings.Repeat("long", 500) + `"`,
		"s ::= " + strings.Repeat(`("a" | "b" `, 150) + strings.Repeat(")*", 150),
	} {
		d := read(t, text)
		look(t, d.SVG(d.Rules[0], 1)).check(t, text)
		checkPage(t, d)
	}
	checkPage(t, read(t, "s ::= "+strings.Repeat(`"a" "b"? | `, 10_000)+strings.Repeat(`"c" `, 10_000)))
}

func checkFiles(t *testing.T, paths []string) {
	for _, path := range paths {
		g, err := grammar.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		d := railroad.New(g)
		for _, r := range d.Rules {
			look(t, d.SVG(r, 500)).check(t, path+": "+r.Name)
		}
		checkPage(t, d)
	}
}

func TestTheSampleGrammars(t *testing.T) {
	paths, _ := filepath.Glob("../../../../grammars/*.*[^o]")
	if len(paths) < 5 {
		t.Fatalf("found only %q", paths)
	}
	checkFiles(t, paths)
}

func TestPublishedGrammars(t *testing.T) {
	checkFiles(t, slices.Concat(corpora.Glob(t, "abnf/grammars/*"), corpora.Glob(t, "ebnf/*/*")))
}
