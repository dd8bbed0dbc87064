package syntax

import "fmt"

func ExampleExpr_All() {
	item, comma := &Expr{Kind: Name, Text: "item"}, &Expr{Kind: Literal, Text: ","}
	list := New(Seq, item, Repeated(New(Seq, comma, item), 0, -1))
	for e := range list.All() {
		fmt.Println(e.Depth, e)
	}
	// Output:
	// 3 (item ("," item){0,})
	// 0 item
	// 2 ("," item){0,}
	// 1 ("," item)
	// 0 ","
	// 0 item
}

// A greedy choice is one alternative, since its arms depend on one another.
func ExampleExpr_Parts() {
	choice := New(Alt, &Expr{Kind: Name, Text: "a"}, &Expr{Kind: Name, Text: "b"})
	fmt.Println(choice.Parts(Alt), choice.Parts(Seq))
	choice.Greedy = true
	fmt.Println(choice.Parts(Alt))
	// Output:
	// [a b] [(a | b)]
	// [(a || b)]
}
