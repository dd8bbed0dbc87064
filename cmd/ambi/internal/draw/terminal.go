// Package draw writes trees and forests for people and for other programs.
// Whatever the format, the user's text stays text.
package draw

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"

	"github.com/ambi/ambi/grammar"
)

// A Palette colours text for a terminal. The zero Palette leaves it plain.
type Palette struct{ On bool }

func (p Palette) paint(code, text string) string {
	if !p.On || text == "" {
		return text
	}
	return string(p.end(append(p.begin(nil, code), text...)))
}

const faint, green = "2", "32"

func (p Palette) begin(line []byte, code string) []byte {
	if p.On {
		return append(append(append(line, "\x1b["...), code...), 'm')
	}
	return line
}

func (p Palette) end(line []byte) []byte {
	if p.On {
		return append(line, "\x1b[0m"...)
	}
	return line
}

// Strong marks a heading.
func (p Palette) Strong(text string) string { return p.paint("1", text) }

// Alert marks what is wrong.
func (p Palette) Alert(text string) string { return p.paint("1;31", text) }

// Faint marks what matters less.
func (p Palette) Faint(text string) string { return p.paint(faint, text) }

func (p Palette) rule(name string) string { return p.paint("36", Safe(name)) }

func isLeaf(t grammar.Tree) bool { return t.Rule() == "" && len(t.Children()) == 0 }

const (
	maxInline = 12 // terminals that are written after their rule
	maxIndent = 60 // levels, beyond which the depth is given as a number
)

// Tree writes t with a line for each node.
func (p Palette) Tree(out *bufio.Writer, t grammar.Tree) {
	p.lines(t, strconv.AppendQuote, func(line []byte) { out.Write(append(line, '\n')) })
}

// lines calls emit with each line, which is valid only during the call.
func (p Palette) lines(t grammar.Tree, quote func([]byte, string) []byte, emit func([]byte)) {
	var line []byte
	names := map[string]string{}
	// By depth, the nodes that are yet to come there.
	for left := [][]grammar.Tree{{t}}; len(left) > 0; {
		depth := len(left) - 1
		if len(left[depth]) == 0 {
			left = left[:depth]
			continue
		}
		node := left[depth][0]
		left[depth], line = left[depth][1:], line[:0]
		if depth > 0 {
			line = p.end(appendBranches(p.begin(line, faint), left[1:]))
		}
		if node.TokenType() == "EOF" {
			emit(append(line, "EOF"...))
			continue
		}
		if isLeaf(node) {
			emit(p.end(quote(p.begin(line, green), node.Text())))
			continue
		}
		if names[node.Rule()] == "" {
			names[node.Rule()] = p.rule(nameOf(node))
		}
		line = append(line, names[node.Rule()]...)
		inline, below := splitChildren(node)
		for _, leaf := range inline {
			line = p.end(quote(p.begin(append(line, ' '), green), leaf.Text()))
		}
		if below != nil {
			left = append(left, below)
		}
		emit(line)
	}
}

// splitChildren returns what has its text written on the line of a rule's node,
// or else the children, which get lines of their own.
func splitChildren(node grammar.Tree) (inline, below []grammar.Tree) {
	children := node.Children()
	switch {
	case len(children) == 0:
		return []grammar.Tree{node}, nil
	case len(children) > maxInline || slices.ContainsFunc(children, func(t grammar.Tree) bool { return !isLeaf(t) || t.TokenType() == "EOF" }):
		return nil, children
	}
	return children, nil
}

// nameOf names a node. One with no rule is a group within a rule.
func nameOf(t grammar.Tree) string {
	if t.Rule() == "" {
		return "( )"
	}
	return t.Rule()
}

// appendBranches draws the lines that lead to a node, given what is yet to come
// at each depth from 1 down to its own.
func appendBranches(line []byte, left [][]grammar.Tree) []byte {
	last := len(left) - 1
	if last >= maxIndent {
		line, left, last = fmt.Appendf(line, "[%d] ", last+1), left[last:], 0
	}
	for _, siblings := range left[:last] {
		if len(siblings) > 0 {
			line = append(line, "│  "...)
		} else {
			line = append(line, "   "...)
		}
	}
	if len(left[last]) > 0 {
		return append(line, "├─ "...)
	}
	return append(line, "└─ "...)
}
