package graph_test

import (
	"fmt"
	"testing"

	"github.com/ambi/ambi/internal/graph"
)

func ExampleUnion() {
	class := graph.Union(graph.Range{Lo: 'd', Hi: 'f'}, graph.Range{Lo: '0', Hi: '9'}, graph.Range{Lo: 'a', Hi: 'c'})
	fmt.Printf("%c\n", class.Ranges)
	fmt.Println(class.Has('f'), class.Has('g'), class.Complement().Has('g'))
	// Output:
	// [{0 9} {a f}]
	// true false true
}

func ExampleNode_Match() {
	greek := graph.Detailed(graph.Char, graph.Detail{Class: graph.Union(graph.Range{Lo: 'α', Hi: 'ω'})})
	in := &graph.Input{Text: "λx"}
	for _, pos := range []int{0, 2, 3} {
		end := greek.Match(in, pos)
		fmt.Println(end, in.SawEnd)
	}
	// Output:
	// 2 false
	// -1 false
	// -1 true
}

func TestSizeCountsEachUseAndSaturates(t *testing.T) {
	n := graph.Named(graph.Literal, "a")
	for _, want := range []int{3, 7, 15, 31, 63, 127, 255, 255} {
		n = graph.New(graph.Seq, n, n)
		if n.Size() != want {
			t.Fatalf("got %d, want %d", n.Size(), want)
		}
	}
}

func TestAnEpochTellsOldNodesFromNew(t *testing.T) {
	old := graph.New(graph.Empty)
	stamp := graph.NewEpoch()
	if fresh := graph.New(graph.Empty); !old.Before(stamp) || fresh.Before(stamp) {
		t.Errorf("Before is %v for the old node, and %v for the new", old.Before(stamp), fresh.Before(stamp))
	}
}
