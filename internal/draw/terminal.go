// Package draw writes trees and forests for people and for other programs.
// Whatever the format, the user's text stays text.
package draw

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/ambi/ambi/grammar"
)

// A Palette colours text for a terminal. The zero Palette leaves it plain.
type Palette struct{ On bool }

func (p Palette) paint(code, text string) string {
	if !p.On || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Strong marks a heading.
func (p Palette) Strong(text string) string { return p.paint("1", text) }

// Alert marks what is wrong.
func (p Palette) Alert(text string) string { return p.paint("1;31", text) }

// Faint marks what matters less.
func (p Palette) Faint(text string) string { return p.paint("2", text) }

func (p Palette) rule(name string) string { return p.paint("36", Safe(name)) }
func (p Palette) text(text string) string { return p.paint("32", text) }

func isLeaf(t grammar.Tree) bool { return t.Rule() == "" && len(t.Children()) == 0 }

const (
	maxInline = 12 // terminals that are written after their rule
	maxIndent = 60 // levels, beyond which the depth is given as a number
)

// Tree writes t with a line for each node.
func (p Palette) Tree(out *bufio.Writer, t grammar.Tree) {
	p.lines(t, strconv.Quote, func(line string) { out.WriteString(line + "\n") })
}

func (p Palette) lines(t grammar.Tree, quote func(string) string, emit func(string)) {
	var left []int // by depth: how many children of the node there are yet to come
	inlined := false
	for depth, node := range t.Walk() {
		if inlined && depth == len(left) {
			continue
		}
		left = left[:depth]
		var line strings.Builder
		if depth > 0 {
			left[depth-1]--
			line.WriteString(p.Faint(branches(left)))
		}
		leaves := node.Children()
		inlined = len(leaves) <= maxInline
		for i := 0; inlined && i < len(leaves); i++ {
			inlined = isLeaf(leaves[i])
		}
		var words []string
		if !isLeaf(node) {
			words = append(words, p.rule(nameOf(node)))
		}
		if len(leaves) == 0 {
			leaves = []grammar.Tree{node}
		}
		for i := 0; inlined && i < len(leaves); i++ {
			words = append(words, p.text(quote(leaves[i].Text())))
		}
		emit(line.String() + strings.Join(words, " "))
		left = append(left, len(node.Children()))
	}
}

// nameOf names a node. One with no rule is a group within a rule.
func nameOf(t grammar.Tree) string {
	if t.Rule() == "" {
		return "( )"
	}
	return t.Rule()
}

func branches(left []int) string {
	var line strings.Builder
	last := len(left) - 1
	if last >= maxIndent {
		fmt.Fprintf(&line, "[%d] ", last+1)
	}
	for _, more := range left[last*min(last/maxIndent, 1) : last] {
		line.WriteString([]string{"   ", "│  "}[min(more, 1)])
	}
	return line.String() + []string{"└─ ", "├─ "}[min(left[last], 1)]
}
