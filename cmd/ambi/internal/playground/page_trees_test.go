package playground

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	fits    = `$("#tree").scrollWidth <= $("#tree").clientWidth && $("#tree").scrollHeight <= $("#tree").clientHeight`
	font    = `+$("#tree g").getAttribute("font-size")`
	root    = `$("#tree text")`
	pointed = `$$("#grammar-pointed mark, #input-pointed mark").map((m) => m.textContent).join(" ~ ")`
	spoken  = `$("#tree .spoken").textContent`
)

func label(text string) string {
	return fmt.Sprintf(`$$("#tree text").find((t) => t.textContent == %q)`, text)
}

// inside is true if the middle of an element is within a pane.
func inside(element, pane string) string {
	return `((a, b) => a.x + a.width / 2 > b.x && a.x + a.width / 2 < b.right && a.y + a.height / 2 > b.y && a.y + a.height / 2 < b.bottom)(` +
		element + `.getBoundingClientRect(), $("` + pane + `").getBoundingClientRect())`
}

var jsonSample = Sample{Name: "json", Input: `{"name": "ambi", "tags": ["go", "parser"], "stars": [1,23]}`, Grammar: `text = ws value ws
value = object / array / number / string
object = begin-object [ member *( value-separator member ) ] "}"
member = string name-separator value
array = "[" [ value *( value-separator value ) ] "]"
begin-object = "{" ws
name-separator = ":" ws
value-separator = "," ws
number = 1*DIGIT
string = quotation-mark *char quotation-mark
char = unescaped
unescaped = %x20-21 / %x23-5B
unescaped =/ %x5D-7E
quotation-mark = %x22
ws = *" "
`}

func fitATree(b *browser) {
	b.open(jsonSample)
	b.expect(fits+" && "+font+" > 9.7 && "+inside(root, "#tree"), "true")
	b.save("json")

	before := b.eval(leaves)
	b.click(label("object"))
	b.expect(leaves, `text ws "" value object {"name": "a… ws ""`)
	b.click(`$("#tree .rest")`)
	b.expect(leaves, before)

	b.activate("#unfold")
	b.expect(fits+` && !$("#tree .rest") && `+inside(root, "#tree"), "true")
	b.save("json-whole")
	x, y := b.middleOf(`$("#tree")`)
	b.call("Input.dispatchMouseEvent", "type", "mouseWheel", "x", x, "y", y, "deltaX", 0, "deltaY", -100, "modifiers", ctrl)
	b.expect(fits, "false")
	left := b.eval(`$("#tree").scrollLeft`)
	b.mouse("Pressed", x, y)
	b.mouse("Moved", x-60, y)
	b.mouse("Released", x-60, y)
	b.expect(`Math.round($("#tree").scrollLeft - `+left+`)`, "60")
	b.press("0")
	b.expect(fits, "true")
	b.expect(leaves, before)
}

func pointAtNodes(b *browser) {
	b.open(Sample{Name: "faces", Grammar: "/* 😀 */ all ::= pair<face>+\nface ::= '😀' | 'é' ')'\npair<x> ::= x ',' x", Input: "😀,é)"})
	b.hover(`$$("#tree .rule").at(-1)`)
	b.expect(pointed, "face ~ 'é' ')' ~ é)")
	b.save("pointing")
	b.hover(label(`","`))
	b.expect(pointed, "pair ~ x ',' x ~ ,")
	b.hover(`$("h1")`)
	b.expect(pointed, "")

	b.tabTo("tree")
	b.press("ArrowDown", "ArrowDown", "ArrowDown")
	b.expect(pointed, "face ~ '😀' ~ 😀")
	b.press("ArrowRight", "ArrowRight")
	b.expect(pointed, "face ~ 'é' ')' ~ é)")
	b.press("Enter")
	b.expect(leaves, `all pair face "😀" "," face é)`)

	b.fill("grammar", "all ::= (")
	b.expect(`$("#parses").className`, "stale")
	b.hover(root)
	b.expect(pointed, "😀,é)") // and nothing in a grammar that the tree is not of
}

func walkALargeTree(b *browser) {
	b.open(largeSample())
	b.expect(`$("#size").textContent + $("#rules").children.length`, "6,433 nodes500")
	b.expect(fits+" && "+inside(root, "#tree"), "true")
	b.save("large")
	b.click(`$$("#tree .rest").at(-1)`)
	b.expect(fits, "false")

	b.activate("#unfold")
	b.expect(fits+" && "+inside(root, "#tree"), "true")
	b.save("large-whole")

	b.eval(`$("#input").selectionStart = $("#input").value.indexOf("300 + 301")`)
	b.activate("#to-cursor")
	b.press("ArrowUp", "ArrowUp", "ArrowUp")
	b.expect(pointed, `step120 ~ "do120" "(" sum ")" ~ do120(300 + 301)`)
	for mark, pane := range map[string]string{`$("#grammar-pointed mark")`: "#grammar", `$("#input-pointed mark")`: "#input", label("step120"): "#tree"} {
		b.expect(inside(mark, pane), "true")
	}
	b.press("+")
	b.expect(font+` > 14 && $$("#tree text").length < 100`, "true")
	b.save("large-near")
	left := b.eval(`$("#tree").scrollLeft`)
	b.pressWith(shift, "ArrowRight")
	b.expect(`Math.round($("#tree").scrollLeft - `+left+`)`, "80")
}

func showADeepTree(b *browser) {
	b.open(Sample{Name: "deep", Grammar: `list ::= list "a" | "b"`, Input: "b" + strings.Repeat("a", 9000)})
	b.expect(fits+" && "+inside(root, "#tree"), "true")
	b.activate("#unfold")
	b.expect(fits, "true")
	b.save("deep")
	b.eval(`$("#input").selectionStart = 0`)
	b.activate("#to-cursor")
	b.expect(spoken, `"b", level 9002`)
	b.expect(inside(label(`"b"`), "#tree"), "true")
	b.activate("#as-outline")
	b.expect(inside(`$("#outline-selected .leaf")`, "#outline"), "true")
}

func walkTheOutline(b *browser) {
	const selected = `$("#outline-selected").textContent + $("#outline-selected").ariaExpanded`
	b.open(largeSample())
	b.activate("#as-outline")
	b.tabTo("outline")
	b.press("End", "ArrowUp", "ArrowLeft")
	b.expect(selected, "step1do1(1+2+3)true")
	b.expect(pointed, `step1 ~ "do1" "(" sum ")" ~ do1(1+2+3)`)
	b.save("outline")
	b.press("ArrowLeft")
	b.expect(selected, "step1do1(1+2+3)false")
	b.expect(`$("#outline-selected").nextSibling?.textContent ?? $("#outline").scrollBy(0, 50)`, `";"`)
	b.press("Home", "Enter")
	b.expect(`$$("[role=treeitem]").length`, "1")
	b.click(`$(".twist")`)
	b.hover(`$$("[role=treeitem]")[3]`)
	b.expect(pointed, `step0 ~ "do0" "(" sum ")" ~ do0`)
}

func saveATree(b *browser) {
	folder := b.t.TempDir()
	b.call("Page.setDownloadBehavior", "behavior", "allow", "downloadPath", folder)
	b.open(Sample{Name: "wide", Grammar: `s ::= t+  t ::= "<&" " "`, Input: strings.Repeat("<& ", 200)})
	b.activate("#save")
	var picture struct {
		Labels []string `xml:"g>text"`
	}
	for deadline := time.Now().Add(*patience); ; time.Sleep(20 * time.Millisecond) {
		data, err := os.ReadFile(filepath.Join(folder, "tree.svg"))
		if err == nil {
			err = xml.Unmarshal(data, &picture)
		}
		if err == nil {
			break
		} else if time.Now().After(deadline) {
			b.t.Fatal(err)
		}
	}
	if want := append([]string{"s"}, slices.Repeat([]string{"t", `"<&"`, `" "`}, 200)...); !slices.Equal(picture.Labels, want) {
		b.t.Errorf("the file has %q", picture.Labels)
	}
}
