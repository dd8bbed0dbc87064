package draw

import (
	"bufio"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar"
)

// Penn writes t on one line, in the brackets of the Penn Treebank.
func Penn(out *bufio.Writer, t grammar.Tree) {
	brackets(out, t, "(", ")", func(text string) string { return text }, pennWord)
	out.WriteByte('\n')
}

var pennBrackets = strings.NewReplacer("(", "-LRB-", ")", "-RRB-")

// pennWord returns text as one word. The format has no quotes.
func pennWord(text string) string {
	return pennBrackets.Replace(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, text))
}

// LaTeX writes t for Sašo Živanović's package forest.
func LaTeX(out *bufio.Writer, t grammar.Tree) {
	out.WriteString("\\begin{forest}\n")
	brackets(out, t, "[", "]", func(text string) string { return "[" + text + "]" }, latexWord)
	out.WriteString("\n\\end{forest}\n")
}

var latexSigns = strings.NewReplacer(`\`, `\textbackslash{}`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`,
	"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, " ", `\textvisiblespace{}`,
	"{", `\{`, "}", `\}`, "#", `\#`, "$", `\$`, "%", `\%`, "&", `\&`, "_", `\_`)

// latexWord puts text in braces if it has anything that forest might take for its own.
func latexWord(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return text
	}
	return "{" + latexSigns.Replace(Safe(strings.NewReplacer("\n", `\n`, "\t", `\t`).Replace(text))) + "}"
}

// brackets writes each rule between open and close. It leaves out terminals that match nothing.
func brackets(out *bufio.Writer, t grammar.Tree, open, close string, leaf, word func(string) string) {
	opened := 0
	for depth, node := range t.Walk() {
		for ; opened > depth; opened-- {
			out.WriteString(close)
		}
		if isLeaf(node) && node.Text() == "" {
			continue
		}
		if depth > 0 {
			out.WriteByte(' ')
		}
		if isLeaf(node) {
			out.WriteString(leaf(word(node.Text())))
			continue
		}
		out.WriteString(open + word(node.Rule()))
		opened++
	}
	out.WriteString(strings.Repeat(close, opened))
}

var antlrBlanks = strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`)

// ANTLR writes t on one line, as that tool's toStringTree does.
func ANTLR(out *bufio.Writer, t grammar.Tree) {
	opened, name := 0, "" // a rule has brackets only if it turns out to have children
	for depth, node := range t.Walk() {
		if name != "" && depth > opened {
			out.WriteByte('(')
			opened++
		}
		out.WriteString(name)
		for ; opened > depth; opened-- {
			out.WriteByte(')')
		}
		if depth > 0 {
			out.WriteByte(' ')
		}
		name = node.Rule()
		if node.TokenType() == "EOF" {
			out.WriteString("<EOF>")
		} else if name == "" {
			antlrBlanks.WriteString(out, strings.Map(func(r rune) rune { return r }, node.Text())) // a stray byte becomes U+FFFD
		}
	}
	out.WriteString(name + strings.Repeat(")", opened) + "\n")
}
