package lattice

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/graph"
)

func literal(text string) *graph.Node { return graph.Named(graph.Literal, text) }

func many(n *graph.Node) *graph.Node {
	return graph.Detailed(graph.Repeat, graph.Detail{Max: graph.Unbounded}, n)
}

// list is the grammar in the package's comment, whose items may also be lists.
func list() *graph.Node {
	rule, ws := graph.Named(graph.Rule, "list"), many(literal(" "))
	item := graph.New(graph.Seq, ws, graph.New(graph.Alt, literal("a"), rule))
	rule.Kids = []*graph.Node{graph.New(graph.Seq, literal("["), ws, many(item), literal("]"))}
	return rule
}

func recogniser(t *testing.T, root *graph.Node, o Options) (*Recogniser, *plan.Plan) {
	p, err := plan.Of(root, plan.Variant{Complete: true})
	if err != nil {
		t.Fatal(err)
	}
	o.Steps, o.Trusted = math.MaxInt, map[*graph.Node]bool{}
	return New(&run.State{Trace: new(trace.Trace), Meter: meter.Meter{MaxMemory: math.MaxInt, MaxSteps: math.MaxInt}}, p, o), p
}

func (r *Recogniser) setText(text string) {
	r.state.Input.Text, r.state.Horizon, r.state.Beyond = text, len(text), plan.EndSymbol
}

func TestPathsAreCountedInLayersThatAreUsedAgain(t *testing.T) {
	const lists = 5000
	r, p := recogniser(t, list(), Options{})
	r.setText("[" + strings.Repeat("[  a]", lists) + "]")
	if got, want := r.Count(p, false).Paths, new(big.Int).Exp(big.NewInt(3), big.NewInt(lists), nil); got.Cmp(want) != 0 {
		t.Errorf("the count has %d bits, want %d", got.BitLen(), want.BitLen())
	}
	if len(r.sets) > 20 {
		t.Errorf("%d sets of threads", len(r.sets))
	}
	r.Reset()
	if r.state.Meter.Memory != 0 {
		t.Errorf("%d bytes are still held", r.state.Meter.Memory)
	}
}

func TestARecogniserStopsGoesOnAndGoesBack(t *testing.T) {
	for _, o := range []Options{{}, {SharesAll: true}} {
		r, p := recogniser(t, list(), o)
		prefix := strings.Repeat("[ a", 1000) + strings.Repeat("]", 998)
		r.setText(prefix)
		saved := r.advance(p.Root, r.begin(p.Root, run.Site{Plan: p}), len(prefix), func(*layer, int, int) {})
		for _, c := range []struct {
			rest    string
			accepts bool
		}{{"]]", true}, {"]", false}, {"]]]", false}, {" a][]]", true}, {"]]", true}} {
			r.setText(prefix + c.rest)
			r.state.Meter.Restart()
			accepts := false
			r.advance(p.Root, saved, len(prefix+c.rest)+1, func(l *layer, _, _ int) { accepts = accepts || l.accept != none })
			if steps := r.state.Meter.Steps; accepts != c.accepts || steps > 200*(len(c.rest)+1) {
				t.Errorf("%+v, then %q: %v in %d steps", o, c.rest, accepts, steps)
			}
		}
	}
}

func TestMemoryDoesNotGrowWithWhatHasBeenPassed(t *testing.T) {
	sum := graph.Named(graph.Rule, "sum")
	sum.Kids = []*graph.Node{graph.New(graph.Alt, graph.New(graph.Seq, sum, literal("+1")), literal("1"))}
	r, p := recogniser(t, many(graph.New(graph.Seq, sum, literal(";"))), Options{})
	r.state.Meter.MaxMemory = 2 * minCache
	r.setText(strings.Repeat("1+1;", 100_000)) // each makes a shared call, whose layers cannot serve again
	if err := meter.Catch(func() {
		if got := r.Count(p, false).Paths; got.Int64() != 1 {
			t.Errorf("got %v", got)
		}
	}); err != nil {
		t.Error(err)
	}
}
