package grammar

import (
	"iter"
	"strconv"
	"strings"

	"github.com/ambi/ambi/nd"
)

// A Tree is a parse, or a part of one. Its nodes are rules, and its leaves
// terminals. Groups and repetitions make no nodes: their parts are children of
// the rule around them.
type Tree struct {
	label    *label // nil for a terminal
	text     string
	start    int
	children []Tree
}

// A label is what the nodes made by one alternative have in common.
type label struct {
	grammar     *Grammar
	rule        string
	alternative int
	value       any // from a Plug, whose nodes each have a label of their own
}

// Rule returns the name of the rule, or "" for a terminal.
func (t Tree) Rule() string {
	if t.label == nil {
		return ""
	}
	return t.label.rule
}

// Alternative returns which of the rule's alternatives was taken, from 0.
func (t Tree) Alternative() int {
	if t.label == nil {
		return 0
	}
	return t.label.alternative
}

// Text returns the part of the input that t covers.
func (t Tree) Text() string { return t.text }

// Span returns where [Tree.Text] is, in bytes. It leaves out skipped blanks.
func (t Tree) Span() nd.Span { return nd.Span{Start: t.start, End: t.start + len(t.text)} }

// Children returns the rules and terminals that t is made of, in order.
func (t Tree) Children() []Tree { return t.children }

// Value returns the value of a node that a [Plug] of that type has made.
func Value[T any](t Tree) (v T, ok bool) {
	if t.label != nil {
		v, ok = t.label.value.(T)
	}
	return v, ok
}

// Walk yields t and all below it, parents first, each with its depth from 0.
// It does not recurse, so a tree may be millions deep.
func (t Tree) Walk() iter.Seq2[int, Tree] {
	return func(yield func(int, Tree) bool) {
		for path := [][]Tree{{t}}; len(path) > 0; {
			depth := len(path) - 1
			if len(path[depth]) == 0 {
				path = path[:depth]
				continue
			}
			next := path[depth][0]
			if path[depth] = path[depth][1:]; !yield(depth, next) {
				return
			}
			if len(next.children) > 0 {
				path = append(path, next.children)
			}
		}
	}
}

// String returns t as an S-expression: (rule child...), with terminals quoted.
func (t Tree) String() string {
	var out strings.Builder
	open := 0
	for depth, node := range t.Walk() {
		out.WriteString(strings.Repeat(")", open-depth))
		if open = depth; depth > 0 {
			out.WriteByte(' ')
		}
		if node.label == nil {
			out.WriteString(strconv.Quote(node.text))
			continue
		}
		out.WriteString("(" + symbol(node.label.rule))
		if open++; len(node.children) == 0 && node.text != "" {
			out.WriteString(" " + strconv.Quote(node.text))
		}
	}
	return out.String() + strings.Repeat(")", open)
}

// symbol writes a name so that it is one symbol, between bars if need be.
func symbol(name string) string {
	if quoted := strconv.Quote(name); strings.ContainsAny(name, " ()|;") || len(quoted) != len(name)+2 {
		return "|" + strings.ReplaceAll(quoted[1:len(quoted)-1], "|", `\|`) + "|"
	}
	return name
}
