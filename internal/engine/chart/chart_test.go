package chart

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

var texts = value.StackOf[string]()

// pairs is S ::= S S | "a", whose value shows the brackets.
func pairs() *graph.Node {
	s := graph.Named(graph.Rule, "S")
	pair := graph.Then(graph.New(graph.Seq, s, s), func(b *value.Builder) {
		right, left := texts.Pop(b), texts.Pop(b)
		texts.Push(b, "("+left+right+")")
	})
	letter := graph.Then(graph.Named(graph.Literal, "a"), func(b *value.Builder) { texts.Push(b, "a") })
	s.Kids = []*graph.Node{graph.New(graph.Alt, pair, letter)}
	return s
}

func build(root *graph.Node, text string) (*Chart, *run.State) {
	p, err := plan.Of(root, plan.Variant{})
	if err != nil {
		panic(err)
	}
	s := &run.State{Input: graph.Input{Text: text}, Horizon: len(text), Beyond: plan.EndSymbol,
		Meter: meter.Meter{MaxDepth: math.MaxInt, MaxMemory: math.MaxInt, MaxSteps: math.MaxInt}}
	s.Trace = &trace.Trace{Meter: &s.Meter}
	return new(Recogniser).Build(s, p.Root, run.Site{Plan: p}), s
}

// latest returns the value of the parse that is in the trace.
func latest(c *Chart, s *run.State) string {
	s.Trace.Build(c.site.Plan.Own)
	return texts.Pop(&s.Trace.Values)
}

func ExampleRecogniser_Build() {
	c, _ := build(pairs(), "aaa")
	for r, it := range c.items {
		if n := c.nodeOf(ref(r)); n.Named() {
			fmt.Println(n.Text, it.start, it.end)
		}
	}
	// Output:
	// S 0 1
	// S 0 2
	// S 1 2
	// S 0 3
	// S 1 3
	// S 2 3
}

func ExampleChart_Walk() {
	c, s := build(pairs(), "aaa")
	w := c.Walk(s, plan.Anything, false)
	for end, ok := w.Next(); ok; end, ok = w.Next() {
		fmt.Println(latest(c, s), "up to", end)
	}
	// Output:
	// ((aa)a) up to 3
	// (a(aa)) up to 3
	// (aa) up to 2
	// a up to 1
}

func ExampleChart_Shared() {
	c, s := build(pairs(), "aaa")
	nodes, _ := c.Shared(s, 100)
	fmt.Println(nodes[0].Rule, "is")
	for _, way := range nodes[0].Ways {
		left, right := nodes[way[0]], nodes[way[1]]
		fmt.Println(left.Rule, left.Start, left.End, "and", right.Rule, right.Start, right.End)
	}
	// Output:
	// S is
	// S 0 1 and S 1 3
	// S 0 2 and S 2 3
}

func TestCountsAreCatalanNumbers(t *testing.T) {
	for _, n := range []int64{0, 1, 5, 60} {
		want := new(big.Int).Binomial(2*n, n)
		want.Div(want, big.NewInt(n+1))
		c, s := build(pairs(), strings.Repeat("a", int(n+1)))
		if got := c.Total(s, c.Count(s)); got.Cmp(want) != 0 {
			t.Errorf("%d letters: got %v, want %v", n+1, got, want)
		}
	}
}

func TestSeekGoesWhereTheWalkDoes(t *testing.T) {
	c, s := build(pairs(), "aaaaaa")
	var walked, sought []string
	w := c.Walk(s, plan.Look{Set: plan.Only(plan.EndSymbol)}, false)
	for _, ok := w.Next(); ok; _, ok = w.Next() {
		walked = append(walked, latest(c, s))
	}
	counts := c.Count(s)
	for k := range int64(42) {
		s.Trace.Rewind(trace.Point{})
		c.Seek(s, counts, big.NewInt(k))
		sought = append(sought, latest(c, s))
	}
	if !slices.Equal(walked, sought) {
		t.Errorf("walked %v, sought %v", walked, sought)
	}
}

func TestACycleCountsOnlyWhereItIsUsed(t *testing.T) {
	loop := graph.Named(graph.Rule, "loop")
	loop.Kids = []*graph.Node{graph.New(graph.Alt, loop, graph.Named(graph.Literal, "b"))}
	root := graph.New(graph.Alt, loop, graph.Named(graph.Literal, "bb"))
	for text, want := range map[string]bool{"b": true, "bb": false} {
		if c, s := build(root, text); c.Infinite(s) != want {
			t.Errorf("%q: infinite is not %v", text, want)
		}
	}
}

func TestOnlyTheSmallestAmbiguitiesAreGiven(t *testing.T) {
	c, s := build(pairs(), "aaaa")
	var spans []string
	for _, a := range c.Ambiguities(s, 10) {
		spans = append(spans, fmt.Sprint(a.Readings[0].Start, a.Readings[0].End, len(a.Readings)))
	}
	if want := []string{"0 3 2", "1 4 2"}; !slices.Equal(spans, want) {
		t.Errorf("got %q, want %q", spans, want)
	}
}
