package lexer

import (
	"math"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/graph"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A scan counts no steps. So the text is changed under it: one that read on would
// find the closer that is put in its way.
func TestLongestDoesNotReadAgainWhatAScanHasRead(t *testing.T) {
	m, err := Longest(graph.New(graph.Drop, typed.Parser[string, string](nd.Regexp(`<[^>]*>`)).Node()))
	if err != nil {
		t.Fatal(err)
	}
	open := strings.Repeat("<abc ", 1000)
	for text, want := range map[string]int{open + "> >": len(open) + 1, open + "  .": -1} {
		in := &graph.Input{Text: text, Meter: &meter.Meter{Context: t.Context(), MaxSteps: math.MaxInt, MaxMemory: math.MaxInt}}
		for pos := 0; pos < len(open)/2; pos += len("<abc ") {
			if end := m.Match(in, pos); end != want {
				t.Fatalf("the match at %d ends at %d, want %d", pos, end, want)
			}
			if pos > 0 {
				in.Text = text[:len(open)-1] + ">" + text[len(open):]
			}
		}
	}
}
