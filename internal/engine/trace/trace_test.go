package trace_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/engine/value"
	"github.com/ambi/ambi/internal/graph"
)

type action = func(*value.Builder)

func newTrace(text string) *trace.Trace {
	return &trace.Trace{Values: value.Builder{Text: text}, Meter: &meter.Meter{MaxMemory: math.MaxInt, MaxSteps: math.MaxInt}}
}

func act(t *trace.Trace, slot int32) {
	t.Grow()
	t.PutActs(trace.ActOf(slot))
}

// An engine tries a word, backtracks, and takes a longer one. The action runs
// only for the parse that is built.
func Example() {
	t := newTrace("into")
	start := t.Here()
	t.Span(0, 2)
	act(t, 0)
	t.Rewind(start)
	t.Span(0, 4)
	act(t, 0)
	fmt.Print(t)
	t.Build(&plan.Instance{Actions: []action{func(b *value.Builder) { fmt.Println("built", b.PopText()) }}})
	// Output:
	// span 0-4
	// act 0
	// built into
}

// A fragment is written once, and may be included anywhere.
func ExampleTrace_Keep() {
	t := newTrace("ab")
	start := t.Begin()
	t.Span(1, 2)
	act(t, 0)
	fragment := t.Keep(start)
	t.Rewind(start)
	t.Include(fragment)
	t.Include(fragment)
	t.Build(&plan.Instance{Actions: []action{func(b *value.Builder) { fmt.Println(b.PopText()) }}})
	// Output:
	// b
	// b
}

func TestEverySizeOfEventIsReplayed(t *testing.T) {
	spans := []value.Span{{Start: 0, End: 255}, {Start: 255, End: 511}, {Start: 511, End: 511}, {Start: 2, End: 3}, {Start: 9, End: 1 << 30}}
	slots := []int32{0, 200, 255, 1<<16 - 1, 1 << 16}
	tr, actions := newTrace(""), make([]action, 1<<16+1)
	var built []value.Span
	listing := ""
	for i, slot := range slots {
		actions[slot] = func(b *value.Builder) { built = append(built, b.PopSpan()) }
		tr.Span(spans[i].Start, spans[i].End)
		act(tr, slot)
		listing += fmt.Sprintf("span %d-%d\nact %d\n", spans[i].Start, spans[i].End, slot)
	}
	const bits = 0xfedcba9876543210
	actions[1] = func(*value.Builder) {}
	tr.Grow()
	tr.PutScalar(bits)
	act(tr, 1)
	tr.Build(&plan.Instance{Actions: actions})
	if !slices.Equal(built, spans) || tr.Values.Scalar != bits || tr.String() != listing+"scalar 0xfedcba9876543210\nact 1\n" {
		t.Errorf("built %v and %#x of\n%v", built, tr.Values.Scalar, tr)
	}
}

func TestTheValueOfACheckServesOneParseAndIsThenBuiltAgain(t *testing.T) {
	texts, tests, errShort := value.StackOf[string](), 0, errors.New("too short")
	source := graph.Detailed(graph.Check, graph.Detail{Stack: texts.Number, Test: func(b *value.Builder) error {
		tests++
		texts.Push(b, b.PopText())
		if len(*texts.Top(b)) < 2 {
			return errShort
		}
		return nil
	}})
	tr, check, instance := newTrace("ab"), new(plan.Node), &plan.Instance{Sources: []*graph.Node{source}}
	tr.Grow()
	header, inside := tr.PutOpen(), tr.Here()
	for end, want := range []error{errShort, errShort, nil} {
		tr.Rewind(inside)
		tr.Span(0, end)
		if err := tr.CloseCheck(header, check, instance, true); err != want {
			t.Fatalf("up to %d: got %v, want %v", end, err, want)
		}
	}
	for _, want := range []int{3, 4} {
		tr.Build(instance)
		if got := texts.Pop(&tr.Values); got != "ab" || tests != want {
			t.Errorf("got %q after %d tests, want %d", got, tests, want)
		}
	}
}
