package docs_test

import (
	"fmt"
	"testing"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
	"github.com/ambi/ambi/properties"
)

func Example_readme() {
	// E ::= E "-" E | number
	expr := nd.Fix("E", func(e nd.Text[int]) nd.Text[int] {
		minus := nd.Map2(nd.Left(e, nd.Symbol('-')), e, func(x, y int) int { return x - y })
		return nd.Alt(minus, nd.Natural())
	})
	fmt.Println(nd.Just(expr).Parse("8-4-2")) // (8-4)-2, then 8-(4-2)
	// Output: [{ 2} { 6}] <nil>
}

func Example_list() {
	results, _ := nd.Many(nd.Digit()).Parse("12x")
	for _, r := range results {
		fmt.Printf("%v, leaving %q\n", r.Value, r.Rest)
	}
	// Output:
	// [1 2], leaving "x"
	// [1], leaving "2x"
	// [], leaving "12x"
}

func Example_sequence() {
	type point struct{ x, y int }
	comma := nd.Symbol(',')
	pair := nd.Map2(nd.Left(nd.Integer(), comma), nd.Integer(), func(x, y int) point { return point{x, y} })
	route := nd.Layout(nd.Space(), nd.Many1(nd.Parenthesized(pair)))

	fmt.Println(route.First("(1, 2) (3, -4)"))
	_, err := route.First("(1, 2) (3; 4)")
	fmt.Println(err)
	// Output:
	// [{1 2} {3 -4}] <nil>
	// 1:10: unexpected ";", expected ","
	//   (1, 2) (3; 4)
	//            ^
}

// difference ::= difference "-" difference | number
var difference = nd.Fix("difference", func(d nd.Text[string]) nd.Text[string] {
	return nd.Alt(
		nd.Map3(d, nd.Token("-"), d, func(x, op, y string) string { return "(" + x + op + y + ")" }),
		nd.Matched(nd.Natural()),
	)
})

func Example_forest() {
	forest, _ := difference.Forest("1-2-3-4")
	fmt.Println(forest.Count())
	for tree := range forest.All() {
		fmt.Println(tree)
	}
	// Output:
	// 5 true
	// (((1-2)-3)-4)
	// ((1-(2-3))-4)
	// ((1-2)-(3-4))
	// (1-((2-3)-4))
	// (1-(2-(3-4)))
}

func Example_unique() {
	_, err := difference.Unique("1-2-3")
	fmt.Println(err)
	// Output:
	// 1:1: ambiguous difference
	//   1-2-3
	//   ^^^^^
	//   reading 1: difference("1-2") "-" difference("3")
	//   reading 2: difference("1") "-" difference("2-3")
}

func Example_leftRecursion() {
	// total ::= total "-" number | number
	total := nd.Fix("total", func(total nd.Text[int]) nd.Text[int] {
		next := nd.Right(nd.Symbol('-'), nd.Natural())
		return nd.Alt(nd.Map2(total, next, func(x, y int) int { return x - y }), nd.Natural())
	})
	fmt.Println(total.Unique("8-4-2"))
	// Output:
	// 2 <nil>
}

var route = nd.Layout(nd.Space(), nd.Many1(nd.Parenthesized(nd.Seq(nd.Left(nd.Integer(), nd.Symbol(',')), nd.Integer()))))

func TestRouteIsUnambiguous(t *testing.T) {
	properties.Check(t, properties.Unambiguous(route))
}

func TestTheAccidentsAreFoundAndTheCuresWork(t *testing.T) {
	search := func(p nd.Text[string]) explore.Outcome[string, string] {
		language, _ := explore.New(p)
		outcome, _ := language.Search(t.Context(), explore.SearchOptions{MaxSteps: 200_000})
		return outcome
	}
	words := func(word nd.Text[string]) nd.Text[string] { return nd.Matched(nd.Layout(nd.Space(), nd.Many(word))) }
	for i, c := range []struct {
		accident, cure nd.Text[string]
		length         int
	}{
		{words(nd.Identifier()), words(nd.Name(`\pL+`)), 2},
		{nd.Alt(nd.Keyword("nil"), nd.Regexp("[a-z]+")), nd.Alt(nd.Keyword("nil"), nd.Name("[a-z]+", "nil")), 3},
		{nd.Matched(nd.Many(nd.Many1(nd.Digit()))), nd.Matched(nd.Many(nd.Greedy1(nd.Digit()))), 2},
	} {
		if found := search(c.accident); found.Verdict != explore.Ambiguous || found.Length != c.length || search(c.cure).Verdict == explore.Ambiguous {
			t.Errorf("row %d: got %+v, or the cure is ambiguous", i, found)
		}
	}
	if got := search(nd.Matched(route)).Verdict; got != explore.Unambiguous {
		t.Errorf("route is %s", got)
	}
}
