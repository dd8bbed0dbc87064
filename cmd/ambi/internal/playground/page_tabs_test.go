package playground

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// What goes beyond a window of 390 pixels.
const overflowing = `$$("body *").filter((e) => !e.closest(".behind, svg, #railroads section > div") && e.getBoundingClientRect().right > 390.5).map((e) => e.id || e.tagName)`

func takeSentences(b *browser) {
	const random = `$("#random").textContent`
	b.open(largeSample())
	b.activate("#tab-sentences")
	b.expect(`$$("#shortest button").length + " " + $$("#shortest button")[1].textContent`, "12 do0(0);")
	b.save("sentences")
	before := b.eval(random)
	b.activate("#others")
	b.expect(fmt.Sprintf("%s != %q", random, before), "true")
	b.activate("#shortest button:nth-child(2)")
	b.expect(inputValue+` + $("#parses").hidden + $("#earlier").length`, "do0(0);false2")

	b.activate("#tab-sentences")
	b.fill("grammar", `s ::= "<b>" | "é"`)
	b.expect(`$$("#shortest button").map((e) => e.textContent)`, "é,<b>")
}

func followDiagrams(b *browser) {
	const current = `document.activeElement.querySelector("h3").textContent`
	b.open(largeSample())
	b.activate("#tab-diagrams")
	b.expect(`$$("#railroads section").length`, "500")
	b.fill("rule", "step321")
	b.press("Enter")
	b.expect(current, "step321")
	b.press("Tab", "Tab", "Enter")
	b.expect(current, "sum")
	b.expect(inside(`document.activeElement.querySelector("svg")`, "#railroads")+` && location.hash.includes("grammar=")`, "true")
	b.save("diagrams")
	b.press("Tab", "Enter")
	b.expect(selection, "grammar:sum")
	b.expect(`getComputedStyle($("#railroads .literal rect")).fill != getComputedStyle($("#railroads .nonterminal rect")).fill`, "true")

	b.fill("grammar", `s ::= "</text><img/src=x>"`)
	b.expect(`$$("#railroads text").length + $("#railroads text").textContent.replaceAll('"', "") + document.images.length`, "1</text><img/src=x>0")
}

func compareGrammars(b *browser) {
	const captions = `$$("#difference figcaption").map((e) => e.textContent)`
	b.open(largeSample())
	b.activate("#tab-compare")
	b.activate("#copy-first")
	b.eval(`$("#other").focus(), $("#other").setSelectionRange(...Array(2).fill($("#other").value.indexOf("\nstep301 ")))`)
	b.call("Input.insertText", "text", ` | "skip"`)
	b.activate("#run-compare")
	b.expect(captions, "not in the first grammar,in the second grammar")
	b.expect(`$("#difference .refusal").textContent.split(" ", 2).join(" ")`, "1:1: unexpected")
	b.hover(`$$("#difference .rule").at(-1)`)
	b.expect(`$$("#other-pointed mark").map((m) => m.textContent)`, `step300,"skip"`)
	b.save("compare")
	b.activate("#difference .span")
	b.expect(inputValue+" + "+count, "skip;No parse")

	b.open(Sample{Name: "left", Grammar: `s ::= s "a" | "a"`})
	b.activate("#tab-compare")
	b.fill("other", `s ::= (`)
	b.activate("#run-compare")
	b.expect(`$("#comparison").textContent + $("#other").ariaInvalid`, "The second grammar has a mistake.true")
	b.fill("other", "s = %x61 s / %x61\n")
	b.activate("#run-compare")
	b.expect(`$("#comparison").textContent.startsWith("same")`, "true")
	b.tabTo("compareTrees")
	b.press(" ")
	b.activate("#run-compare")
	b.expect(captions, "in the first grammar,in the second grammar")
	b.resize(390, 844)
	b.expect(overflowing, "")
	b.save("phone-difference")

	b.activate("#copy-first")
	b.expect(`$("#drafts").children.length + $("#comparison").textContent`, "2")
}

// eachTab shows the tabs in turn, by keyboard.
func (b *browser) eachTab(visit func(name string)) {
	for name := range strings.SplitSeq(b.eval(`$$("[role=tabpanel]").map((e) => e.id)`), ",") {
		b.eval(`$("[role=tab][aria-selected=true]").focus()`)
		if name != "parses" {
			b.press("ArrowRight")
		}
		b.expect(`$("#`+name+`").checkVisibility() && $("#`+name+`").ariaBusy != "true"`, "true")
		visit(name)
	}
}

func tabThroughEverything(b *browser) {
	// Tab stops once in a row of buttons, and the arrows do the rest.
	const missed = `$$("button, input, select, textarea, a, .picture, #outline").filter((e) => e.checkVisibility() && !e.disabled && ` +
		`!(e.closest("[role=toolbar], [role=tablist]") ?? e).reached).map((e) => e.id || e.textContent)`
	b.open(Sample{Name: "sum", Grammar: `e ::= e "+" e | "1"`, Input: "1+1+1"})
	b.activate("#show-settings")
	b.eval(`addEventListener("keyup", ({target}) => (target.closest("[role=toolbar], [role=tablist]") ?? target).reached = true)`)
	b.eachTab(func(string) {
		for i := 0; i < 100 && b.eval(missed) != ""; i++ {
			b.press("Tab")
		}
		b.expect(missed, "")
	})
	b.save("help")

	for _, notation := range grammar.Notations() {
		example := b.eval(`$$("#notations dt").find((e) => e.textContent == "` + notation + `").nextSibling.firstChild.textContent`)
		if _, err := grammar.Read("help", []byte(example), grammar.Notation(notation)); err != nil {
			b.t.Errorf("the help on %s: %v", notation, err)
		}
	}
}

func useAPhone(b *browser) {
	b.resize(390, 844)
	b.open(jsonSample)
	b.expect(fits+" && "+font+" > 9.7", "true")
	b.save("phone-json")

	b.eval(`$("#tree").scrollIntoView()`)
	x, y := b.middleOf(`$("#tree")`)
	for _, spread := range []float64{20, 30, 40, 60} {
		kind := map[bool]string{true: "touchStart", false: "touchMove"}[spread == 20]
		b.call("Input.dispatchTouchEvent", "type", kind, "touchPoints", []map[string]float64{{"x": x - spread, "y": y}, {"x": x + spread, "y": y}})
	}
	b.call("Input.dispatchTouchEvent", "type", "touchEnd", "touchPoints", []any{})
	b.expect(font+" > 14 && visualViewport.scale == 1", "true")

	b.eval(`$("#samples").focus()`)
	b.press("ArrowDown")
	b.expect(count, "5 parses")
	b.eachTab(func(name string) {
		b.expect(overflowing+` + document.documentElement.scrollWidth`, "390")
		b.save("phone-" + name)
		b.activate("#show-settings")
	})
}
