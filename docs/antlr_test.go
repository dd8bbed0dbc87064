package docs_test

import (
	"fmt"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/grammars"
)

func Example_antlr() {
	g, _ := grammar.LoadFS(grammars.Files, "Sum.g4")
	tree, _ := g.Parser().First("1 + /* twice */ 2 * x")
	for depth, node := range tree.Walk() {
		if node.Label() == "Product" {
			right, _ := node.Child("right")
			comments, _ := node.Hidden()
			fmt.Println(depth, node.Text(), right.Label(), comments[0].Text)
		}
	}
	// Output: 2 2 * x Name /* twice */
}
