package outline_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/outline"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
)

func rule(name string) *plan.Node {
	return &plan.Node{Kind: plan.Rule, Text: name, Source: graph.Named(graph.Rule, name)}
}

// A walker notes three parses of a pair of words over three letters. The last is
// like the first, and is dropped.
func ExampleOutline_Readings() {
	pair, word := rule("pair"), rule("word")
	o, splits := new(outline.Outline), []int32{2, 1, 2}
	next := func() bool {
		if len(splits) == 0 {
			return false
		}
		o.Rewind(0)
		o.Open(pair, 0, 0)
		o.Leaf(word, 0, 0, splits[0])
		o.Leaf(word, 0, splits[0], 3)
		o.Close(3)
		splits = splits[1:]
		return true
	}
	m := &meter.Meter{MaxMemory: math.MaxInt, MaxSteps: math.MaxInt}
	for _, reading := range o.Readings(m, outline.Item{Node: pair, End: 3}, next) {
		fmt.Print(reading.Rule, ":")
		for _, part := range reading.Parts {
			fmt.Printf(" %s %d-%d", part.Rule, part.Start, part.End)
		}
		fmt.Println()
	}
	// Output:
	// pair: word 0-2 word 2-3
	// pair: word 0-1 word 1-3
}

func TestSmallestKeepsWhatContainsNoOther(t *testing.T) {
	inner, outer := &plan.Node{Rank: 1}, &plan.Node{Rank: 2}
	item := func(n *plan.Node, start, end int32) outline.Item {
		return outline.Item{Node: n, Start: start, End: end}
	}
	got := outline.Smallest([]outline.Item{
		item(outer, 0, 9), item(inner, 2, 6), item(outer, 1, 3), item(inner, 1, 3), item(inner, 2, 6), item(inner, 1, 4),
	})
	if want := []outline.Item{item(inner, 1, 3), item(outer, 1, 3), item(inner, 2, 6)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
