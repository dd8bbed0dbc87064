package engine

import (
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/value"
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

func TestALongParseIsCountedWithoutBeingRecorded(t *testing.T) {
	actions := 0
	busy := func(text string) *graph.Node {
		n := literal(text)
		for range 2 * maxTracePerByte {
			n = graph.Then(n, func(*value.Builder) { actions++ })
		}
		return n
	}
	nested := graph.Named(graph.Rule, "P") // P ::= "(" P ")" P | "", whose layers do not repeat as it nests
	nested.Kids = []*graph.Node{graph.New(graph.Alt, graph.New(graph.Seq, busy("("), nested, busy(")"), nested), graph.New(graph.Empty))}
	list, long := graph.New(graph.Seq, atLeast(0, busy("a")), atLeast(0, busy("a"))), 200_000
	once := graph.New(graph.Seq, atLeast(0, busy("a")), graph.New(graph.Alt, busy("b"), busy("c"), busy("c")))
	for _, c := range []struct {
		name                 string
		root                 *graph.Node
		text                 string
		wantsParse, recorded bool
		parses               int64
	}{
		{"one parse", once, strings.Repeat("a", long) + "b", false, false, 1},
		{"one that is wanted", once, strings.Repeat("a", long) + "b", true, true, 1},
		{"a short one", once, strings.Repeat("a", 1000) + "b", false, true, 1},
		{"two", once, strings.Repeat("a", long) + "c", false, false, 2},
		{"many", list, strings.Repeat("a", long), false, false, int64(long + 1)},
		{"no cache", nested, strings.Repeat("(", long) + strings.Repeat(")", long), false, true, 1},
	} {
		err := meter.Catch(func() {
			r := New()
			r.Open(c.root, true, graph.Input{Text: c.text}, len(c.text))
			f := r.Forest(c.wantsParse)
			q, before := f.Query(), actions
			q.Next()
			q.Build()
			if n := f.Query().Len().Int64(); n != c.parses || (f.only != nil) != c.recorded || actions-before != 2*maxTracePerByte*len(c.text) {
				t.Errorf("%s: %d parses, recorded %v, and %d actions", c.name, n, f.only != nil, actions-before)
			}
		})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}
