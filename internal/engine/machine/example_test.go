package machine_test

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ambi/ambi/internal/engine/machine"
	"github.com/ambi/ambi/internal/engine/meter"
	"github.com/ambi/ambi/internal/engine/plan"
	"github.com/ambi/ambi/internal/engine/run"
	"github.com/ambi/ambi/internal/engine/trace"
	"github.com/ambi/ambi/internal/typed"
	"github.com/ambi/ambi/nd"
)

// A list of digits in brackets: its code, the trace of a run, and the value that
// the trace builds. Action 0 opens the list, and action 2 pushes a digit's value.
func Example() {
	digits := nd.Between(nd.Symbol('['), nd.Many(nd.Digit()), nd.Symbol(']'))
	p := planOf(digits, plan.Variant{Complete: true})
	program := machine.For(p, machine.Ordered)
	fmt.Print("code:\n", program.Listing())

	m, state := start(program, "[12]")
	end, status := m.Next()
	fmt.Println("found:", status == machine.Found, "end:", end, "choice points left:", m.More())
	fmt.Print("trace:\n", state.Trace)

	state.Trace.Build(p.Own)
	fmt.Println("value:", typed.Parser[string, []int](digits).Take()(&state.Trace.Values))
	// Output:
	// code:
	//  2  byte "["
	//  3  act 0
	//  4  switch [0-9] -> 8, "]" -> 19, else -> 5
	//  5  fail
	//  8  hold
	//  9  stride [0-9]
	// 10  span
	// 11  act 2 -> 4
	// 19  byte "]"
	// 20  match end
	// 21  return
	// found: true end: 4 choice points left: false
	// trace:
	// act 0
	// span 1-3
	// act 2
	// value: [1 2]
}

// Where no value is wanted, and no digit can follow, the loop is one instruction.
func Example_stride() {
	digits := nd.Left(nd.Matched(nd.Many(nd.Digit())), nd.Symbol(';'))
	fmt.Print("code:\n", machine.For(planOf(digits, plan.Variant{}), machine.Ordered).Listing())
	// Output:
	// code:
	//  2  hold
	//  3  stride [0-9]
	//  4  span
	//  5  byte ";"
	//  6  return
}

// Anything may follow this loop, so each round leaves a choice point, and Next
// backtracks to the latest for each further result.
func Example_backtracking() {
	program := machine.For(planOf(nd.Matched(nd.Many(nd.Symbol('a'))), plan.Variant{}), machine.Ordered)
	fmt.Print("code:\n", program.Listing())
	m, state := start(program, "aab")
	for m.More() {
		end, _ := m.Next()
		fmt.Print("end ", end, ": ", state.Trace)
	}
	// Output:
	// code:
	//  2  hold
	//  3  switch "a" -> 5, else -> 10
	//  5  try -> 7, else -> 10
	//  7  byte "a" -> 3
	// 10  span
	// 11  return
	// end 2: span 0-2
	// end 1: span 0-1
	// end 0: span 0-0
}

func planOf[T any](p nd.Text[T], variant plan.Variant) *plan.Plan {
	planned, err := plan.Of(typed.Parser[string, T](p).Node(), variant)
	if err != nil {
		panic(err)
	}
	return planned
}

// start does for one machine what package engine does for a run.
func start(program *machine.Program, text string) (*machine.Machine, *run.State) {
	state := &run.State{Horizon: len(text), Beyond: plan.EndSymbol}
	state.Meter = meter.Meter{MaxDepth: math.MaxInt, MaxMemory: math.MaxInt, MaxSteps: math.MaxInt}
	state.Trace = &trace.Trace{Meter: &state.Meter}
	state.Input.Text, state.Trace.Values.Text = text, text
	m := new(machine.Machine)
	m.Start(state, new(machine.Memo), program, nil, run.Site{})
	return m, state
}

// The second part cannot fail, so the first result needs no search: no choice
// point is left for giving a letter back.
func Example_firstResult() {
	word := nd.Determ(nd.Matched(nd.Seq(nd.Many(nd.Symbol('a')), nd.Many(nd.Symbol('b')))))
	fmt.Print("code:\n", machine.For(planOf(word, plan.Variant{}), machine.Ordered).Listing())
	// Output:
	// code:
	//  2  hold
	//  3  stride "a"
	//  4  stride "b"
	//  5  span
	//  6  return
}

// A Check has a section of the trace, unless it just makes a number of a text.
func Example_checks() {
	text := nd.Matched(nd.Greedy1(nd.Digit()))
	number, short := nd.TryMap(text, strconv.Atoi), nd.Filter(text, func(s string) bool { return len(s) < 3 })
	m, state := start(machine.For(planOf(nd.Seq(nd.Left(number, nd.Symbol(',')), short), plan.Variant{}), machine.Ordered), "255,12")
	m.Next()
	fmt.Print(state.Trace)
	// Output:
	// scalar 0xff
	// act 4
	// section
	// span 4-6
	// test 5
}
