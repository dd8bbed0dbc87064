// Package tree walks syntax trees of any depth.
package tree

import (
	"go/ast"
	"slices"
)

// Walk is [ast.Inspect] without the recursion, which a long sum would overflow.
// It visits the children of a node if visit returns true. The root has depth 1.
func Walk(root ast.Node, visit func(n ast.Node, depth int) bool) {
	type entry struct {
		node  ast.Node
		depth int
	}
	for stack := []entry{{root, 1}}; len(stack) > 0; {
		last := len(stack) - 1
		parent := stack[last]
		stack = stack[:last]
		if !visit(parent.node, parent.depth) {
			continue
		}
		ast.Inspect(parent.node, func(n ast.Node) bool {
			if n != nil && n != parent.node {
				stack = append(stack, entry{n, parent.depth + 1})
			}
			return n == parent.node
		})
		slices.Reverse(stack[last:])
	}
}
