package playground

import (
	"encoding/base64"
	"flag"
	"fmt"
	"net/http/httptest"
	"os"
	"testing"
)

var screenshot = flag.String("screenshot", "", "save a picture of the page in this file, and of the dark page beside it")

func (b *browser) save(suffix string) {
	if *screenshot != "" {
		data, _ := base64.StdEncoding.DecodeString(fmt.Sprint(b.call("Page.captureScreenshot")["data"]))
		if err := os.WriteFile(*screenshot+suffix, data, 0o666); err != nil {
			b.t.Fatal(err)
		}
	}
}

// Everything here is done by keyboard.
func TestThePageInABrowser(t *testing.T) {
	b := newBrowser(t)
	server := httptest.NewServer(New())
	defer server.Close()
	const (
		count  = `$("#count").textContent`
		leaves = `[...document.querySelectorAll("#tree text")].map((t) => t.textContent).join(" ")`
		marked = `[...document.querySelectorAll("#input-marks mark")].map((m) => m.className + ":" + m.textContent)`
	)
	b.call("Emulation.setEmulatedMedia", "features", []any{map[string]string{"name": "prefers-color-scheme", "value": "light"}})
	b.call("Page.navigate", "url", server.URL)
	b.expect(count, "5 parses")
	b.expect(marked, ":1 + 2 * 3,: - 4")
	b.expect(`$("article h3").textContent + document.querySelectorAll("article:first-child figure svg").length`, "1 + 2 * 3 is ambiguous as expr: precedence2")
	b.save("")

	first := b.eval(leaves)
	b.tabTo("next")
	b.press("Enter", 13)
	b.expect(`$("#index").value`, "1")
	if b.eval(leaves) == first {
		t.Error("the next tree is the same")
	}
	b.fill("index", "99")
	b.press("Enter", 13)
	b.expect(`$("#index").value + $("#next").ariaDisabled`, "4true")
	b.tabTo("tree")
	b.press("ArrowLeft", 37)
	b.expect(`$("#index").value + $("#right").ariaBusy`, "3false")

	link, shown := b.eval("location.href"), b.eval(leaves)
	b.call("Page.navigate", "url", "about:blank")
	b.call("Page.navigate", "url", link)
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
	b.press("Enter", 13)
	b.expect(`$("#input").value`, hostile)
	b.expect(count, "2 parses")
	b.expect(leaves, `s t "`+hostile+`"`)
	b.expect(`document.images.length + document.title + $("#verdict").textContent.split(":")[0]`, "0ambi playgroundambiguous")

	light := b.eval(`getComputedStyle(document.body).backgroundColor`)
	b.call("Emulation.setEmulatedMedia", "features", []any{map[string]string{"name": "prefers-color-scheme", "value": "dark"}})
	b.expect(`getComputedStyle(document.body).backgroundColor != "`+light+`"`, "true")
	b.tabTo("samples")
	for range 3 {
		b.press("ArrowDown", 40)
	}
	b.expect(`$("#samples").value`, "english.cfg")
	b.expect(count, "5 parses")
	b.expect(`performance.getEntriesByType("resource").every((r) => r.name.startsWith(location.origin))`, "true")
	b.save(".dark.png")

	b.expect(`$("#costs").checkVisibility()`, "false")
	b.fill("grammar", `s ::= t %cost 2 | u %cost 1  t ::= "a"  u ::= "a"`)
	b.fill("input", "a")
	b.expect(`$("#cost").textContent`, "This parse costs 2, and is 26.9% likely")
	b.tabTo("order")
	b.press("ArrowDown", 40)
	b.expect(`$("#cost").textContent`, "This parse costs 1, and is 73.1% likely")
	b.expect(leaves, `s u "a"`)
	b.expect(`$("figcaption").textContent`, "line 1: t (26.9% likely)")
	b.save(".costs.png")
}
