package machine_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// Some begin with others, some differ only after eight bytes, and one begins as
// a comment does.
var words = []string{"i", "if", "iff", "in", "interface", "interfaces", "interfacé", "é", "/", "//"}

// randomParser gives values that show each choice and span.
func randomParser(r *rand.Rand, depth int) nd.Text[string] {
	word := words[r.IntN(len(words))]
	if depth == 0 {
		return []nd.Text[string]{nd.Token(word), nd.Keyword(word), nd.Determ(nd.Identifier())}[r.IntN(5)%3]
	}
	p, q := randomParser(r, depth-1), randomParser(r, r.IntN(depth))
	switch r.IntN(11) {
	case 0:
		return nd.Map2(p, q, func(a, b string) string { return "(" + a + " " + b + ")" })
	case 1:
		return nd.Right(nd.Not(p), q)
	case 2:
		return nd.Determ(p)
	case 3:
		return nd.Fix("rule", func(nd.Text[string]) nd.Text[string] { return p })
	case 4:
		return nd.MapSpan(nd.Matched(p), func(text string, at nd.Span) string { return fmt.Sprint(text, at) })
	case 5:
		return nd.Map(nd.Many(p), func(list []string) string { return fmt.Sprint(list) })
	case 6:
		return nd.Label(p, fmt.Sprint("label ", depth))
	case 7:
		return nd.Label(nd.Right(nd.Symbol('i'), nd.Matched(nd.OneOf("fn"[:1+r.IntN(2)]))), "pair")
	}
	return nd.Alt(p, nd.Map(q, strings.ToUpper), randomParser(r, 0))
}

// The chart has none of the machine's ways to look ahead.
func TestWordsAndShortcutsChangeNoResultAndNoError(t *testing.T) {
	outcome := func(p nd.Text[string], text string, force engine.Force) (_ string, ok bool) {
		results, err := p.Parse(text, nd.RunOption(typed.NewOption(func(o *engine.Options) { o.Force = force })))
		return fmt.Sprint(results, err), err == nil
	}
	r, parsed := rand.New(rand.NewPCG(1, 2)), 0
	for round := range 400 {
		p := randomParser(r, 3)
		if round%2 == 0 {
			p = nd.Layout(nd.Alt(nd.Token(" "), nd.BlockComment("/*", "*/")), p)
		}
		for range 20 {
			var text string
			for range 1 + r.IntN(3) {
				text += []string{"", "", " ", "/**/"}[r.IntN(4)] + words[r.IntN(len(words))]
			}
			text += "        "[:r.IntN(2)*8]
			want, ok := outcome(p, text, engine.UseChart)
			if got, _ := outcome(p, text, engine.UseMachine); got != want {
				t.Fatalf("round %d, on %q:\n got %s\nwant %s", round, text, got, want)
			}
			if ok {
				parsed++
			}
		}
	}
	if parsed < 1000 {
		t.Errorf("only %d texts had a parse", parsed)
	}
}
