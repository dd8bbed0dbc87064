package engine

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
)

func literal(text string) *graph.Node { return graph.Named(graph.Literal, text) }

func atLeast(n int, kid *graph.Node) *graph.Node {
	return graph.Detailed(graph.Repeat, graph.Detail{Min: n, Max: graph.Unbounded}, kid)
}

// answerer returns the engine that has answered for the whole input.
func (r *Run) answerer() string {
	switch {
	case r.cursor == nil:
		return "machine"
	case r.cursor.recogniser != nil:
		return "lattice"
	}
	return "chart"
}

func TestEachEngineTakesWhatItIsBestAt(t *testing.T) {
	letters, words := atLeast(0, literal("a")), atLeast(0, atLeast(1, literal("a")))
	triples := graph.Named(graph.Rule, "S") // S ::= "a" S S S | ""
	triples.Kids = []*graph.Node{graph.New(graph.Alt, graph.New(graph.Seq, literal("a"), triples, triples, triples), graph.New(graph.Empty))}
	a := func(n int) string { return strings.Repeat("a", n) }
	for _, c := range []struct {
		name   string
		root   *graph.Node
		text   string
		engine string
	}{
		{"no ambiguity", letters, a(100_000), "machine"},
		{"a mistake, and no ambiguity", letters, a(100_000) + "?", "machine"},
		{"a first parse with no backtracking", words, a(1000), "machine"},
		{"a choice point at every byte", words, a(100_000), "lattice"},
		{"a mistake after local ambiguity", words, a(1000) + "?", "lattice"},
		{"the same in a short input", words, a(100) + "?", "chart"},
		{"a mistake after ambiguity all over", triples, a(300) + "?", "chart"},
	} {
		r, found := New(), false
		err := meter.Catch(func() {
			r.Open(c.root, true, graph.Input{Text: c.text}, len(c.text))
			found = r.First()
		})
		if err != nil || found == strings.HasSuffix(c.text, "?") || r.answerer() != c.engine {
			t.Errorf("%s: the %s gives %v, %v; want the %s", c.name, r.answerer(), found, err, c.engine)
		}
		r.Close()
	}
}
