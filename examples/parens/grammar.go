package main

import (
	"strings"

	"github.com/ambi/ambi/nd"
)

// foldParens reads nested brackets, and combines what is inside the first pair
// with what comes after it.
//
//	P ::= "(" P ")" P | ""
func foldParens[T any](combine func(inside, after T) T, empty T) nd.Text[T] {
	return nd.Fix("P", func(p nd.Text[T]) nd.Text[T] {
		return nd.Alt(nd.Map2(nd.Parenthesized(p), p, combine), nd.Succeed[string](empty))
	})
}

var (
	parens  = foldParens(node("Bin"), nil)
	nesting = foldParens(func(inside, after int) int { return max(inside+1, after) }, 0)
)

// P ::= "(" P ")" P | "[" P "]" P | ""
var twoKinds = nd.Fix("P", func(p nd.Text[*tree]) nd.Text[*tree] {
	return nd.Alt(
		nd.Map2(nd.Parenthesized(p), p, node("Round")),
		nd.Map2(nd.Between(nd.Symbol('['), p, nd.Symbol(']')), p, node("Square")),
		nd.Succeed[string, *tree](nil),
	)
})

// This has the language of P. But T can derive T T and then T again, so every
// sentence has infinitely many parses.
//
//	T ::= "(" T ")" | T T | ""
var cyclic = nd.Fix("T", func(t nd.Text[*tree]) nd.Text[*tree] {
	return nd.Alt(
		nd.Map(nd.Parenthesized(t), func(inside *tree) *tree { return &tree{"Wrap", []*tree{inside}} }),
		nd.Map2(t, t, node("Join")),
		nd.Succeed[string, *tree](nil),
	)
})

// A tree that is nil prints as Nil.
type tree struct {
	label string
	kids  []*tree
}

func node(label string) func(a, b *tree) *tree {
	return func(a, b *tree) *tree { return &tree{label, []*tree{a, b}} }
}

// String does not recurse, since a tree may be millions deep.
func (t *tree) String() string {
	type step struct {
		tree *tree
		text string // to write in place of a tree, if not empty
	}
	var out strings.Builder
	for todo := []step{{tree: t}}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch {
		case next.text != "":
			out.WriteString(next.text)
		case next.tree == nil:
			out.WriteString("Nil")
		default:
			out.WriteString(next.tree.label + "(")
			for i, after := len(next.tree.kids)-1, ")"; i >= 0; i, after = i-1, "," {
				todo = append(todo, step{text: after}, step{tree: next.tree.kids[i]})
			}
		}
	}
	return out.String()
}
