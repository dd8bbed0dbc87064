package plan_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

type parser = nd.Text[string]

var a, b = nd.Token("a"), nd.Token("b")

func nodeOf(p parser) *graph.Node { return typed.Parser[string, string](p).Node() }

func planOf(t *testing.T, p parser) *plan.Plan {
	t.Helper()
	planned, err := plan.Of(nodeOf(p), plan.Variant{})
	if err != nil {
		t.Fatal(err)
	}
	return planned
}

func TestWhatANodeCanBeginWith(t *testing.T) {
	for _, c := range []struct {
		name                       string
		p                          parser
		first                      string
		nullable, passable, single bool
	}{
		{"a literal", nd.Token("ab"), "a", false, false, true},
		{"a choice", nd.Alt(a, nd.Token("c")), "a c", false, false, false},
		{"its first result", nd.Determ(nd.Alt(a, b)), "a-b", false, false, true},
		{"an option and more", nd.Right(nd.Option(a), b), "a-b", false, false, false},
		{"a repetition", nd.Matched(nd.Many(a)), "a", true, true, false},
		{"the end", nd.As(nd.End[string](), ""), "end", true, false, true},
		{"a Peek", nd.Peek(a), "a", true, false, true},
		{"a Not under a layout", nd.Layout(nd.Space(), nd.Right(nd.Not(a), nd.Alt(a, b))), "b", false, false, false},
	} {
		n := planOf(t, c.p).Root
		got := fmt.Sprint(symbols(n.First.Set), n.Nullable, n.Passable, n.Single)
		if want := fmt.Sprint(c.first, c.nullable, c.passable, c.single); got != want {
			t.Errorf("%s: first, nullable, passable and single are %s, want %s", c.name, got, want)
		}
	}
}

func TestSetsLookPastBlanks(t *testing.T) {
	first := planOf(t, nd.Layout(nd.Symbol('_'), a)).Root.First
	if past, raw := symbols(first.Set), symbols(first.Raw()); past != "a" || raw != "_ a" || !first.Blank.Plain['_'] {
		t.Errorf("first is %q past blanks, and %q without", past, raw)
	}
}

func TestLeftRecursionAndCyclesAreFound(t *testing.T) {
	for _, c := range []struct {
		name        string
		body        func(s parser) parser
		loop, cycle bool
	}{
		{"S = a S | b", func(s parser) parser { return nd.Alt(nd.Right(a, s), b) }, false, false},
		{"S = S a | b", func(s parser) parser { return nd.Alt(nd.Left(s, a), b) }, true, false},
		{"S = a? S b | b", func(s parser) parser { return nd.Alt(nd.Between(nd.Option(a), s, b), b) }, true, false},
		{"S = S a? | b", func(s parser) parser { return nd.Alt(nd.Left(s, nd.Option(a)), b) }, true, true},
	} {
		if s := planOf(t, nd.Fix("S", c.body)).Root; (s.Loop != nil) != c.loop || (s.Cycle != nil) != c.cycle {
			t.Errorf("%s: Loop is %v, and Cycle %v", c.name, s.Loop, s.Cycle)
		}
	}
}

func TestLeftRecursionThroughDetermIsRefusedIfCertainAndElseWatched(t *testing.T) {
	after := func(before parser) parser {
		return nd.Fix("S", func(s parser) parser { return nd.Determ(nd.Alt(nd.Between(before, s, a), b)) })
	}
	empty := nd.Token("")
	_, err := plan.Of(nodeOf(after(empty)), plan.Variant{})
	if e, ok := errors.AsType[*plan.Error](err); !ok || !slices.Equal(e.Rules, []string{"S"}) || !strings.Contains(e.Reason, "Determ") {
		t.Errorf("got %v", err)
	}
	p := planOf(t, after(nd.Filter(empty, func(string) bool { return false })))
	if determ := p.Root.Kids[0]; p.HasLoops || determ.WatchedLoop == nil {
		t.Errorf("HasLoops is %v, and WatchedLoop %v", p.HasLoops, determ.WatchedLoop)
	}
}

func TestALongChoiceIsLookedUp(t *testing.T) {
	var numbers []parser
	for i := range 200 {
		numbers = append(numbers, nd.Token(fmt.Sprint(i)))
	}
	arms, sawEnd := planOf(t, nd.Alt(numbers...)).Root.Index.Arms(nil, "123x")
	if !slices.Equal(arms, []int32{1, 12, 123}) || sawEnd {
		t.Errorf("got %v, %v", arms, sawEnd)
	}
}

func TestParsersOfOneShapeShareAPlan(t *testing.T) {
	bind := planOf(t, nd.Bind(a, nd.Token)).Root
	linker := plan.Linker{Epoch: graph.NewEpoch()}
	link := func(text string) *plan.Plan {
		instance, err := linker.Link(bind, nodeOf(nd.Alt(nd.Token(text), nd.Token("z"))))
		if err != nil {
			t.Fatal(err)
		}
		return instance.Plan
	}
	if x, again, y := link("x"), link("x"), link("y"); x != again || x == y {
		t.Errorf("the plans for x, x and y are %p, %p and %p", x, again, y)
	}
}
