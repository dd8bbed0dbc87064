package playground

import (
	"encoding/base64"
	"flag"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page in this folder; first.png is the README's")

// What the page shows.
const (
	count  = `$("#count").textContent`
	leaves = `$$("#tree text").map((t) => t.textContent).join(" ")`
	marked = `$$("#input-marks mark").map((m) => m.className + ":" + m.textContent)`
	// The editor that has the focus, and what is selected in it.
	selection = `((e) => e.id + ":" + e.value.slice(e.selectionStart, e.selectionEnd))(document.activeElement)`
)

// One browser serves all the parts, since it is slow to start. Each has a server, and so a storage, of its own.
func TestThePageInABrowser(t *testing.T) {
	testsize.OnlyFull(t, "it drives a browser for most of a minute")
	b := newBrowser(t)
	for name, part := range map[string]func(*browser){
		"parses": stepThroughParses, "fitting": fitATree, "pointing": pointAtNodes, "large": walkALargeTree, "deep": showADeepTree,
		"outline": walkTheOutline, "saving": saveATree, "lines": followCitedLines, "completions": acceptCompletions,
		"drafts": keepDrafts, "storage": fillTheStorage, "line ends": giveLineEnds, "settings": changeSettings,
		"sentences": takeSentences, "diagrams": followDiagrams, "compare": compareGrammars,
		"keyboard": tabThroughEverything, "phone": useAPhone,
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			b.resize(1280, 800)
			b.prefer("light")
			part(b)
		})
	}
}

// open shows a new playground, and waits for its first parse.
func (b *browser) open(own ...Sample) (url string) {
	b.t.Helper()
	server := httptest.NewServer(New(own...))
	b.t.Cleanup(server.Close)
	b.visit(server.URL)
	b.eval("localStorage.clear()") // in case an earlier server had the port
	return server.URL
}

func (b *browser) visit(url string) {
	b.t.Helper()
	b.call("Page.navigate", "url", "about:blank")
	b.expect("location.href", "about:blank")
	b.call("Page.navigate", "url", url)
	b.settle()
}

func (b *browser) settle() {
	b.t.Helper()
	b.expect(`$("#right").ariaBusy + $("#completions").ariaBusy`, "falsefalse")
}

func (b *browser) resize(width, height int) {
	b.call("Emulation.setDeviceMetricsOverride", "width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 500)
}

func (b *browser) prefer(scheme string) {
	b.call("Emulation.setEmulatedMedia", "features", []any{map[string]string{"name": "prefers-color-scheme", "value": scheme}})
}

func (b *browser) save(name string) {
	if *screenshots == "" {
		return
	}
	b.settle()
	for _, scheme := range []string{"dark", "light"} {
		b.prefer(scheme)
		data, _ := base64.StdEncoding.DecodeString(fmt.Sprint(b.call("Page.captureScreenshot", "captureBeyondViewport", b.eval("innerWidth < 500") == "true")["data"]))
		if err := os.WriteFile(filepath.Join(*screenshots, strings.TrimSuffix(name+"."+scheme, ".light")+".png"), data, 0o666); err != nil {
			b.t.Fatal(err)
		}
	}
}

// largeSample has a grammar of 500 rules, and an input whose tree has over 5,000 nodes.
// Rule step123 is on line 127.
func largeSample() Sample {
	const kinds = 495
	var rules, input strings.Builder
	var names []string
	for i := range kinds {
		names = append(names, fmt.Sprint("step", i))
		fmt.Fprintf(&rules, "step%d ::= \"do%[1]d\" \"(\" sum \")\"\n", i)
	}
	for i := range 350 {
		fmt.Fprintf(&input, "do%d(%d + %d);\n", i*7%kinds, i, i+1)
	}
	head := "%skip blank\nprogram ::= (step \";\")*\nstep ::= " + strings.Join(names, " | ") + "\n"
	return Sample{Name: "large", Grammar: head + rules.String() + "sum ::= number (\"+\" number)* | sum \"-\" sum\n%token number\nnumber ::= [0-9]+\nblank ::= [ #xA]\n", Input: input.String() + strings.Repeat("do1(1+2+3);\n", 70)}
}

func stepThroughParses(b *browser) {
	b.open()
	b.expect(count, "5 parses")
	b.expect(marked, ":1 + 2 * 3,: - 4")
	b.expect(`$("article h3").textContent + document.querySelectorAll("article:first-child figure svg").length`, "1 + 2 * 3 is ambiguous as expr: precedence2")
	b.save("first")

	first := b.eval(leaves)
	b.tabTo("next")
	b.press("Enter")
	b.expect(`$("#index").value`, "1")
	if b.eval(leaves) == first {
		b.t.Error("the next tree is the same")
	}
	b.fill("index", "99")
	b.press("Enter")
	b.expect(`$("#index").value + $("#next").ariaDisabled`, "4true")
	b.tabTo("tree")
	b.press("ArrowLeft")
	b.expect(`$("#index").value + $("#right").ariaBusy`, "3false")

	link, shown := b.eval("location.href"), b.eval(leaves)
	b.visit(link)
	b.expect(leaves, shown)

	b.fill("input", "1 + 😀 + 2")
	b.expect(count, "No parse")
	b.expect(marked, "error:😀")
	b.expect(`$("#input-problems").textContent.split(",")[0]`, `1:5: unexpected "😀"`)

	b.fill("grammar", "s ::= (")
	b.expect(`$("#grammar-problems").textContent.split(",")[0]`, "1:8: unexpected end of input")

	const hostile = `</text><img src=x onerror=document.title=1>&amp;`
	b.fill("grammar", `s ::= t | t  t ::= "`+hostile+`"`)
	b.tabTo("search")
	b.press("Enter")
	b.expect(`$("#input").value`, hostile)
	b.expect(count, "2 parses")
	b.expect(leaves, `s t "`+hostile+`"`)
	b.expect(`document.images.length + document.title + $("#verdict").textContent.split(":")[0]`, "0ambi playgroundambiguous")

	light := b.eval(`getComputedStyle(document.body).backgroundColor`)
	b.prefer("dark")
	b.expect(`getComputedStyle(document.body).backgroundColor != "`+light+`"`, "true")
	b.tabTo("samples")
	b.press("Home", "ArrowDown", "ArrowDown")
	b.expect(`$("#samples").value`, "english.cfg")
	b.expect(count, "5 parses")
	b.expect(`performance.getEntriesByType("resource").every((r) => r.name.startsWith(location.origin))`, "true")

	b.expect(`$("#costs").checkVisibility()`, "false")
	b.fill("grammar", `s ::= t %cost 2 | u %cost 1  t ::= "a"  u ::= "a"`)
	b.fill("input", "a")
	b.expect(`$("#cost").textContent`, "This parse costs 2, and is 26.9% likely")
	b.tabTo("order")
	b.press("ArrowDown")
	b.expect(`$("#cost").textContent`, "This parse costs 1, and is 73.1% likely")
	b.expect(leaves, `s u "a"`)
	b.expect(`$("figcaption").textContent`, "line 1: t (26.9% likely)")
	b.save("costs")
}
