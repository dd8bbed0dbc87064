package playground

import "strings"

const (
	grammarValue = `$("#grammar").value`
	inputValue   = `$("#input").value`
	offers       = `$$("#completions > *").map((e) => e.textContent).join(" ")`
)

func followCitedLines(b *browser) {
	large := largeSample()
	large.Input = "do1(1-2-3);"
	b.open(large)
	b.activate("figcaption button")
	b.expect(selection, `grammar:sum ::= number ("+" number)* | sum "-" sum`)
	b.activate("article .span")
	b.expect(selection, "input:1-2-3")

	b.eval(`$("#grammar").focus(), $("#grammar").selectionStart = 1e9`)
	b.call("Input.insertText", "text", `step123 ::= "again"`)
	b.expect(`$("#grammar-problems").textContent`, "503:1: step123 is defined twice, here and on line 127; join them with |")
	b.click(`$$("#grammar-problems button")[1]`)
	b.expect(selection, `grammar:step123 ::= "do123" "(" sum ")"`)
	b.expect(inside(`$$(".tall .gutter div div").find((n) => n.textContent == "127")`, ".tall"), "true")
	b.activate("#grammar-problems button")
	b.expect(selection, "grammar:step123")
	b.expect(`$(".gutter .error").textContent`, "503")
	b.expect(`Math.abs($(".gutter .error").getBoundingClientRect().y - $("#grammar-marks mark").getBoundingClientRect().y) < 5`, "true")
	b.save("errors")

	b.call("Input.insertText", "text", "other")
	b.fill("input", strings.Repeat("do1(1); ", 100)+"do2(?);")
	b.expect(count, "No parse")
	b.eval(`$("#input").scrollLeft = 0`)
	b.click(`$("#input-problems li")`)
	b.expect(selection, "input:?")
	b.expect(inside(`$("#input-marks mark")`, "#input"), "true")
}

func acceptCompletions(b *browser) {
	b.open(largeSample())
	b.fill("input", "do1(1);\ndo49")
	b.pressWith(ctrl, " ")
	b.expect(`document.activeElement.parentNode.id`, "completions")
	b.save("completions")
	b.eval(`$$("#completions button").find((e) => e.textContent == '"do493"').focus()`)
	b.press("ArrowRight", "Enter")
	b.expect(inputValue, "do1(1);\ndo494")
	b.expect(offers, `Next: "("`)
	b.click(`$("#completions button")`)
	b.expect(offers, `Next: number`)
	b.press("ArrowUp", "Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight")
	b.expect(offers, `Next: ")" "+" "-" number`)
	b.pressWith(ctrl, " ")
	b.expect(`document.activeElement.textContent`, `")"`)
	b.press("Escape")
	b.expect(selection, "input:")
}

func keepDrafts(b *browser) {
	const mine, drafts = "/* note: */\n" + `mine ::= "a" | "a"`, `$("#drafts").children.length`
	url := b.open()
	b.fill("grammar", mine)
	b.expect(`$("#samples").selectedOptions[0].text.split(" · ")[0]`, `mine ::= "a" | "a"`)
	b.fill("input", "my input")
	b.tabTo("samples")
	b.press("Home", "ArrowDown")
	b.expect(inputValue, bundled[1].Input)
	b.save("drafts")
	b.activate("#resume")
	b.expect(grammarValue+" + "+inputValue, mine+"my input")

	b.activate("#search")
	b.expect(inputValue, "a")
	b.eval("window.old = true, history.replaceState(null, ``), location.reload()")
	b.expect("window.old ?? "+inputValue, "a")
	b.tabTo("earlier")
	b.press("ArrowDown")
	b.expect(inputValue, "my input")

	// This is a link of the first release.
	b.eval(`location.hash = "grammar=s+%3A%3A%3D+s+s+%7C+%22a%22&input=aaa&start=s&index=1"`)
	b.expect(count+` + $("#index").value`, "2 parses1")
	b.fill("input", "aaaa")
	b.expect(drafts, "2")
	b.eval("history.back()")
	b.expect(grammarValue, mine)

	// Another tab changes the draft, and this one then does not write over it.
	b.eval(`Object.entries(localStorage).forEach(([key, json]) => localStorage.setItem(key, JSON.stringify({...JSON.parse(json), time: 1})))`)
	b.fill("input", "later")
	b.expect(drafts, "3")

	b.visit(url)
	b.activate("#resume")
	b.expect(grammarValue+" + "+inputValue, mine+"later")
	b.eval("window.confirm = () => false")
	b.activate("#discard")
	b.expect(drafts, "3")
	b.eval("window.confirm = () => true")
	b.activate("#discard")
	b.expect(drafts, "2")
}

func fillTheStorage(b *browser) {
	b.open()
	b.eval(`(() => { for (let size = 1 << 22, i = 0; size; i++) try { localStorage.setItem(i, "x".repeat(size)) } catch { size >>= 1 } })()`)
	b.fill("grammar", `mine ::= "a"`)
	b.expect(`$("#unsaved").hidden`, "false")
	b.tabTo("samples")
	b.press("Home")
	b.expect(count, "5 parses")
	b.activate("#resume")
	b.expect(grammarValue, `mine ::= "a"`)
	b.eval("localStorage.clear()")
	b.fill("input", "a")
	b.expect(`$("#unsaved").hidden`, "true")
}

func giveLineEnds(b *browser) {
	const spelt = `$("#inputAs").value + ":" + ` + inputValue
	b.open(Sample{Name: "lines", Grammar: "s = 1*(word CRLF)\nword = 1*\"a\" / \"aa\"\n", Input: "a\r\n"})
	b.expect(spelt+" + "+count, "crlf:a\n1 parse")
	b.tabTo("inputAs")
	b.press("Home")
	b.fill("input", "a\naa\n")
	b.expect(count, "No parse")
	b.settle()
	b.save("crlf")
	b.activate("#input-problems button:not(.link)")
	b.expect(count+" + "+marked, "2 parses:aa")

	b.tabTo("inputAs")
	b.press("Home")
	b.activate("#search")
	b.expect(`(`+spelt+").toLowerCase()", "crlf:aa\n")
	b.settle()
	b.expect(count, "2 parses")

	b.fill("grammar", "s = CR LF LF (%x00 / %x00)\n")
	b.activate("#search")
	b.expect(spelt, "escapes:\\r\n\n\\x00")
	b.settle()
	b.visit(b.eval("location.href"))
	b.expect(count, "2 parses")
}

func changeSettings(b *browser) {
	b.open(Sample{Name: "query", Grammar: `s ::= "select" name  name ::= [a-z]+`, Input: "SELECT ab -- all"})
	b.activate("#show-settings")
	b.tabTo("tokens")
	b.press(" ", "Tab", " ")
	b.expect(marked, "error:-")
	b.fill("comments", "--, /* */")
	b.expect(leaves, `s "SELECT" name "ab"`)
	b.save("settings")
	b.visit(b.eval("location.href"))
	b.expect(count+` + $("#show-settings").textContent`, "1 parseSettings (3)")

	b.open(Sample{Name: "words", Grammar: `s ::= "a" "b"`, Input: "a b", Words: new(true)})
	b.expect(count, "1 parse")
	b.activate("#show-settings")
	b.tabTo("words")
	b.press("End")
	b.expect(count, "No parse")
}
