package nd_test

import (
	"fmt"

	"github.com/ambi/ambi/nd"
)

func ExampleNewState() {
	seen := nd.NewState([]int{})
	noted := nd.Update(seen, nd.Digit(), func(seen []int, n int) []int { return append(seen, n) })
	fmt.Println(nd.Right(nd.Many(noted), nd.Get[string](seen)).Parse("12"))
	// Output: [{ [1 2]} {2 [1]} {12 []}] <nil>
}

func ExampleGet() {
	fmt.Println(nd.Get[string](nd.NewState("initial")).First(""))
	// Output: initial <nil>
}

func ExampleUpdate() {
	total := nd.NewState(0)
	term := nd.Update(total, nd.Natural(), func(total, n int) int { return total + n })
	fmt.Println(nd.CommaList(nd.Right(term, nd.Get[string](total))).First("1,2,3"))
	// Output: [1 3 6] <nil>
}

func ExampleRequire() {
	last := nd.NewState(0)
	greater := nd.Require(last, nd.Matched(nd.Many1(nd.Digit())), func(last int, digits string) bool { return len(digits) > last })
	longer := nd.Update(last, greater, func(_ int, digits string) int { return len(digits) })
	fmt.Println(nd.Just(nd.Many(longer)).Parse("123"))
	// Output: [{ [123]} { [1 23]}] <nil>
}

func ExampleScope() {
	depth := nd.NewState(0)
	open := nd.Update(depth, nd.Symbol('('), func(n int, _ rune) int { return n + 1 })
	tree := nd.Fix("tree", func(tree nd.Text[string]) nd.Text[string] {
		leaf := nd.Map2(nd.Regexp("[a-z]"), nd.Get[string](depth), func(s string, n int) string { return fmt.Sprint(s, n) })
		inner := nd.Map(nd.Between(open, nd.Many(tree), nd.Symbol(')')), func(kids []string) string { return fmt.Sprint(kids) })
		return nd.Alt(leaf, nd.Scope(depth, inner))
	})
	fmt.Println(tree.First("(a(b)c)"))
	// Output: [a1 [b2] c1] <nil>
}

func ExampleSymbolTable() {
	outer := nd.SymbolTable[string]{}.With("x", "int")
	inner := outer.With("x", "bool")
	fmt.Println(inner.Lookup("x"))
	fmt.Println(outer.Lookup("x"))
	// Output:
	// bool true
	// int true
}

func ExampleBlock() {
	word := nd.Regexp(`\w+`)
	entry := nd.Fix("entry", func(entry nd.Text[string]) nd.Text[string] {
		return nd.Alt(word, nd.Map2(word, nd.Right(nd.Symbol(':'), nd.Block(entry)), func(head string, body []string) string {
			return fmt.Sprint(head, body)
		}))
	})
	outline := nd.Layout(nd.AnyOf(nd.Space(), nd.LineComment("#")), nd.Block(entry))
	fmt.Println(outline.First("a:  # two\n    b\n\n    c:\n        d\ne\n"))
	fmt.Println(outline.First("a:\n    b\n  c\n"))
	// Output:
	// [a[b c[d]] e] <nil>
	// [] 3:3: this line's indentation matches no enclosing block
	//     c
	//     ^
}

func ExampleAligned() {
	body := nd.Right(nd.Symbol(':'), nd.Block(nd.Natural()))
	choice := nd.Seq(nd.Right(nd.Keyword("if"), body), nd.Option(nd.Aligned(nd.Right(nd.Keyword("else"), body))))
	fmt.Println(nd.Block(choice).First("if:\n  1\n  2\nelse:\n  3\nif:\n  4\n"))
	// Output: [{[1 2] [[3]]} {[4] []}] <nil>
}

func ExampleWithin() {
	tag := nd.Within(nd.Space(), nd.Between(nd.Token("{{"), nd.Regexp(`\w+`), nd.Token("}}")))
	parts, _ := nd.Many(nd.Alt(nd.Regexp(`[^{]+`), tag)).First("{{ a }} {{ b }}")
	fmt.Printf("%q\n", parts)
	// Output: ["a" " " "b"]
}

func ExampleBlanks() {
	commented := nd.Seq(nd.Blanks(), nd.Regexp(`\w+`))
	words, _ := nd.Layout(nd.AnyOf(nd.Space(), nd.BlockComment("/*", "*/")), nd.Many(commented)).First("a /* note */ b")
	fmt.Printf("%q\n", words)
	// Output: [{"" "a"} {" /* note */ " "b"}]
}
